/**
 * Lists the solutions that differ on some of a model's variables. The others may have very many values
 * for each, so a run that mostly repeats itself starts again, with what it has found ruled out.
 */
import { hasItems, type Value } from "../evaluate/values.js";
import type { Source } from "../syntax/diagnostic.js";
import { parse } from "../syntax/parse/parser.js";
import type { PrimeSolution } from "../engines/backend.js";
import { edited, moreConstraints } from "../engines/edits.js";
import { solvePrime } from "./prime.js";
import { together, type Outcome, type PrimeOptions } from "./run.js";
import { deadlineAfter, secondsUntil } from "../engines/time-limit.js";

/** A solver lists about this many solutions in the time that it takes to start again. */
const REPEATS_BORNE = 500;

const scalarsOf = (value: Value): Value[] =>
  hasItems(value) ? value.items.flatMap(scalarsOf) : [value];

/** The constraint that some of these variables have other values. */
function otherThan({ values }: PrimeSolution, names: readonly string[]): string {
  const differences = names.flatMap((name) => {
    const value = values.get(name) ?? 0;
    if (!hasItems(value)) return `${name} != ${String(value)}`;
    return scalarsOf(value).map((scalar, at) => `flatten(${name})[${at + 1}] != ${String(scalar)}`);
  });
  return differences.join(" \\/ ") || "false";
}

export async function solveDistinctOn(
  names: readonly string[],
  model: Source,
  parameters: Source,
  options: PrimeOptions,
): Promise<Outcome> {
  const { solutions: wanted = 1 } = options;
  const deadline = deadlineAfter(options.timeLimit);
  const found = new Set<string>();
  let earlier: Outcome | undefined;
  for (let source = model; ;) {
    let repeats = 0;
    const isStuck = (): boolean => repeats > REPEATS_BORNE + found.size;
    const onSolution = (solution: PrimeSolution): boolean => {
      const exclusion = otherThan(solution, names);
      if (found.has(exclusion)) repeats++;
      else if (options.onSolution?.(solution) === false) return false;
      return found.add(exclusion).size < wanted && !isStuck();
    };
    const own = { ...options, solutions: Infinity, timeLimit: secondsUntil(deadline), onSolution };
    const outcome = await solvePrime(source, parameters, own);
    earlier = {
      ...outcome,
      status: earlier ? "satisfiable" : outcome.status,
      statistics: earlier ? together(earlier.statistics, outcome.statistics) : outcome.statistics,
    };
    if (outcome.exhausted || !isStuck()) return earlier;
    source = edited(model, [moreConstraints(model, parse(model, "prime").statements, [...found])]);
  }
}
