/** Why there is no solution, with the lines to mark. */
import { statementsOf, type Specification } from "../check/specification.js";
import type { SearchOptions } from "../diagnose/conflict.js";
import { diagnose, type Culprit } from "../diagnose/diagnosis.js";
import { showDiagnosis } from "../diagnose/show.js";
import { linesOf, type Lines } from "../editor/trace.js";
import type { RuleSet } from "../rules/rule-set.js";
import { locate } from "../syntax/diagnostic.js";
import type { Instance } from "../translate/instance.js";
import type { Conflict, Watcher } from "./messages.js";

export const UNEXPLAINED: Conflict = {
  text: "The run ended before the constraints that conflict were found.",
  lines: [],
};

const DISPUTED: Conflict = {
  text: "Another model has a solution, so this one is wrong. Check your rules.",
  lines: [],
};

/** All of a constraint's lines, and only the first of an attribute's. */
function linesAt(spec: Specification, { line, column }: Culprit): Lines {
  const whole = statementsOf(spec, "constraint", "minimising", "maximising").find(({ span }) => {
    const start = locate(span);
    return start.line === line && start.column === column;
  });
  return whole ? linesOf(whole.span) : [line, line];
}

export async function conflictIn(
  spec: Specification,
  instance: Instance,
  rules: RuleSet,
  { solver, timeLimit }: SearchOptions,
  { signal, onProgress }: Omit<Watcher, "onPartial">,
): Promise<Conflict> {
  const onTest = (count: number): void => onProgress(`No solution. Finding out why, test ${count}`);
  const diagnosis = await diagnose(spec, instance, rules, { solver, timeLimit, signal, onTest });
  const { status, conflict, variables } = diagnosis;
  if (status !== "unsatisfiable") return status === "unknown" ? UNEXPLAINED : DISPUTED;
  const lines =
    conflict.length > 0
      ? conflict.map((each) => linesAt(spec, each))
      : variables.map(({ line }): Lines => [line, line]);
  return { text: showDiagnosis(diagnosis), lines };
}
