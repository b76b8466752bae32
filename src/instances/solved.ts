/** Solves for the givens of one stage, where random draws do not meet its conditions. */
import { ownGlobals } from "../check/context.js";
import { check, statementsOf, type Specification } from "../check/specification.js";
import { generateModels, USUAL_OPTIONS } from "../emit/models.js";
import type { Random } from "../evaluate/random.js";
import type { Value } from "../evaluate/values.js";
import type { RuleSet } from "../rules/rule-set.js";
import { MAX_SEED, SolverError } from "../engines/backend.js";
import { SCATTERED } from "../engines/flatzinc/orders.js";
import { solveModel } from "../solve/solve.js";
import { secondsUntil, withinTime } from "../engines/time-limit.js";
import { InputError } from "../syntax/diagnostic.js";
import { parse } from "../syntax/parse/parser.js";
import { render } from "../syntax/print/layout.js";
import { statementDoc } from "../syntax/print/printer.js";
import { asWritten } from "../syntax/print/written.js";
import type { Domain, Statement } from "../syntax/tree.js";
import { readInstance } from "../translate/instance.js";
import { between } from "../evaluate/drawing/draw.js";
import { expressionsOf, givensIn } from "./givens.js";
import type { GivenValues } from "./parameters.js";
import type { Stage } from "./stages.js";

/** The answer is one of this many solutions, since this Gecode's random values take no seed. */
const CHOICES = 16;
/** A limit on failures, and not on time, gives the same answer on every machine. */
const FAILURES = 20_000;

export interface Problem {
  readonly stage: Stage;
  /** A finite domain for each of the stage's givens. */
  readonly domains: ReadonlyMap<string, Domain>;
  /** The values from earlier stages. */
  readonly known: GivenValues;
}

/** The stage's givens as decision variables, and its conditions as constraints. */
function specificationOf(spec: Specification, { stage, domains, known }: Problem): Specification {
  const isUsable = (statement: Statement): boolean =>
    expressionsOf(statement)
      .flatMap((each) => givensIn(spec, each))
      .every((name) => known.has(name) || (statement.kind === "letting" && domains.has(name)));
  const usable = statementsOf(spec, "letting", "domain", "unnamed").filter(isUsable);
  const statements = parse(spec.source, spec.dialect).statements.flatMap((each): Statement[] => {
    if (each.kind === "where") {
      const isDue = stage.conditions.some(({ span }) => span.start === each.span.start);
      return isDue ? [{ ...each, kind: "constraint" }] : [];
    }
    if (!("name" in each) || each.kind === "find") return [];
    const domain = domains.get(each.name);
    if (domain) return [{ ...each, kind: "find", domain: asWritten(domain) }];
    return known.has(each.name) || usable.some(({ name }) => name === each.name) ? [each] : [];
  });
  const text = statements.map((each) => render(statementDoc(each), Infinity)).join("\n");
  const program = parse({ name: spec.source.name, text }, spec.dialect === "1.2" ? "1.2" : "1.3");
  return check(program, ownGlobals(spec.scope));
}

/** Nothing if there are no such values, or if the solver cannot find them. Throws `OutOfTime`. */
export async function solveStage(
  spec: Specification,
  problem: Problem,
  rules: RuleSet,
  { random, deadline }: { random: Random; deadline: number },
): Promise<ReadonlyMap<string, Value> | undefined> {
  try {
    const { own, instance, model } = withinTime(deadline, () => {
      const own = specificationOf(spec, problem);
      const instance = readInstance(own, { name: "parameters", text: problem.known.text });
      const [model] = generateModels(own, rules, {
        selection: { kind: "recommended" },
        ...USUAL_OPTIONS,
        channelling: false,
        instances: [instance.environment],
      }).models;
      return { own, instance, model: model! };
    });
    const { solutions } = await solveModel(own, instance, model, {
      solver: "gecode",
      solverOptions: `--fail ${FAILURES}`,
      heuristic: SCATTERED,
      solutions: CHOICES,
      seed: between([0, MAX_SEED], random),
      timeLimit: secondsUntil(deadline),
    });
    return solutions[between([0, solutions.length - 1], random)]?.values;
  } catch (error) {
    // A condition may be one that only the evaluator can decide. Random draws may still meet it.
    if (error instanceof InputError || error instanceof SolverError) return undefined;
    throw error;
  }
}
