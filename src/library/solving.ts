/** Solving one instance, or saying why it has no solution. */
import { hasObjective } from "../check/specification.js";
import type { Finalist } from "../compare/streamliners/results.js";
import { diagnose as diagnoseInstance, type Diagnosis } from "../diagnose/diagnosis.js";
import type { Model } from "../emit/model.js";
import { USUAL_OPTIONS } from "../emit/models.js";
import { objectiveFields } from "../evaluate/objective.js";
import { loadRules } from "../files/rule-folders.js";
import { solveAhead, type AheadOptions } from "../solve/ahead.js";
import { requireTradeOff, solveFront } from "../solve/pareto/search.js";
import { brokenIn } from "../solve/renamings.js";
import type { Solution as Found } from "../solve/solve.js";
import { readStart } from "../solve/start.js";
import { brokenByDefault } from "../space/select/symmetries.js";
import { MAX_SEED, SolverError } from "../engines/backend.js";
import { deadlineAfter, secondsUntil, unlessLate } from "../engines/time-limit.js";
import { numbersOf, streamlinersNumbered } from "../streamline/streamliners.js";
import { wholeOf } from "../syntax/parse/parser.js";
import { withinLimits } from "../translate/conditions.js";
import { readInstance } from "../translate/instance.js";
import { showSolution } from "../translate/solution.js";
import {
  opened,
  parametersOf,
  sourceOf,
  valuesOf,
  type Specification,
  type Text,
  type Values,
} from "./inputs.js";
import { generate } from "./models.js";

export interface SolverOptions {
  /**
   * `auto`, `gecode`, `chuffed`, `highs`, `minizinc[:SOLVER]` or `savilerow[:BACKEND]`. The default is
   * `auto` for `solve`, and `gecode` for `compare`, which also takes several between commas.
   */
  readonly solver?: string;
  /** Where Savile Row is, if it is not on PATH. */
  readonly savilerow?: string;
  /** Seconds for each run, and not negative. */
  readonly timeLimit?: number;
  readonly signal?: AbortSignal;
}

export interface SolveOptions extends SolverOptions {
  readonly parameters?: Values;
  /** By default, the one recommended for these parameters. */
  readonly model?: Model | Text;
  /** 1 by default, and `Infinity` for all. With an objective, only the best is returned. */
  readonly solutions?: number;
  /**
   * For a tuple objective, one solution for each point of the Pareto front, in lexicographic order.
   * The answer is `exhausted` if the front is complete.
   */
  readonly pareto?: boolean;
  /**
   * For one solution or an optimum, the recommended model breaks the symmetry of interchangeable values.
   * These are the names of symmetries that it is to leave.
   */
  readonly leaveSymmetries?: readonly string[];
  /** A solution to improve on. The answer is never worse. It cannot go with several `solutions`, or with `pareto`. */
  readonly startFrom?: Values;
  /** For the solver's random choices. */
  readonly seed?: number;
  /** The most cores that `auto` may use. All of them by default. */
  readonly jobs?: number;
  /**
   * Streamlined forms of the recommended model to try before it: each is a list of numbers, or an entry
   * of a short list. At most one solution is then returned.
   */
  readonly shortList?: readonly (readonly number[] | Pick<Finalist, "streamliners">)[];
  /** Hears when the search starts, and of each further or better solution. */
  readonly onProgress?: (progress: SolveProgress) => void;
}

export interface SolveProgress {
  readonly searching: boolean;
  readonly solutions: number;
  /** Of a lexicographic objective, the first component. */
  readonly objective?: number | bigint;
  /** No solution has a better objective. */
  readonly bound?: number | bigint;
}

export interface Solution {
  /** As an Essence solution file. */
  readonly text: string;
  /** Each decision variable's value, in the JSON shapes of docs/input.md. */
  readonly values: Readonly<Record<string, unknown>>;
  /** Of a lexicographic objective, the first component. */
  readonly objective?: number | bigint;
  /** Every component of a lexicographic objective. */
  readonly objectives?: readonly (number | bigint)[];
  /** With `pareto`, whether it is proved that no solution dominates this one. */
  readonly proved?: boolean;
}

export interface Answer {
  readonly status: "optimal" | "satisfiable" | "unsatisfiable" | "unknown";
  /** There is no other, or no better, solution. */
  readonly exhausted: boolean;
  readonly solutions: readonly Solution[];
  /** The interchangeable values whose renamings the search skipped, if there are any. */
  readonly brokenSymmetries?: readonly string[];
  /** Short of a proof: no solution has a better objective than this. */
  readonly bound?: number | bigint;
  /** The model that found the solutions, and the one that proved the answer, where that is a rival of the recommended one. */
  readonly foundBy?: { readonly label: string; readonly text: string };
  readonly provedBy?: Answer["foundBy"];
}

export interface DiagnoseOptions extends SolverOptions {
  readonly parameters?: Values;
}

export function checkTimeLimit({ timeLimit }: SolverOptions): void {
  if (timeLimit !== undefined && !(timeLimit >= 0))
    throw new RangeError("timeLimit must be a number of seconds, and not negative");
}

const unanswered = (): Answer => ({ status: "unknown", exhausted: false, solutions: [] });

/** Throws `InputError` for bad input, and `SolverError` if the solver is missing or fails. */
export async function solve(spec: Specification, options: SolveOptions = {}): Promise<Answer> {
  const { parameters, model, solutions, solver, savilerow, timeLimit, signal, seed, jobs } =
    options;
  checkTimeLimit(options);
  if (jobs !== undefined && !(jobs >= 1)) throw new RangeError("jobs must be at least 1");
  if (seed !== undefined && !(Number.isInteger(seed) && seed >= 0 && seed <= MAX_SEED))
    throw new RangeError(`seed must be a whole number from 0 to ${MAX_SEED}`);
  if (solutions !== undefined && !(solutions >= 1))
    throw new RangeError("solutions must be at least 1");
  const inner = opened(spec);
  const { shortList = [], onProgress } = options;
  if (
    shortList.length > 0 &&
    (model !== undefined || inner.dialect === "prime" || (solutions ?? 1) > 1)
  )
    throw new TypeError("shortList is for the recommended model, and for one solution");
  if (options.pareto) {
    if (shortList.length > 0 || Number.isFinite(solutions))
      throw new TypeError(
        "pareto gives every point, so it takes no shortList and no number of solutions",
      );
    requireTradeOff(inner);
  }
  const { startFrom } = options;
  if (startFrom !== undefined && (options.pareto || (!hasObjective(inner) && (solutions ?? 1) > 1)))
    throw new TypeError("startFrom is for one solution, or the best");
  const deadline = deadlineAfter(timeLimit);
  const instance = unlessLate(deadline, () => readInstance(inner, parametersOf(parameters)));
  if (!instance) return unanswered();
  const start =
    startFrom === undefined
      ? undefined
      : readStart(inner, instance, valuesOf(startFrom, "solution"));
  const shown = ({ text, values, objective, proved }: Found): Solution => ({
    text,
    values: JSON.parse(showSolution(inner, instance, values, "json")),
    ...objectiveFields(objective),
    ...(proved !== undefined && { proved }),
  });
  const prepared = unlessLate(deadline, () => {
    if (model !== undefined || inner.dialect === "prime")
      return { chosen: model ?? inner.source, ahead: [], broken: [] };
    const { leaveSymmetries } = options;
    // A streamliner may tell the values apart.
    const seeksOne = (hasObjective(inner) || (solutions ?? 1) === 1) && shortList.length === 0;
    const breakSymmetries = seeksOne ? brokenByDefault(inner, leaveSymmetries) : [];
    const { models: best, streamlined } = generate(
      inner,
      { select: "recommended", leaveSymmetries, breakSymmetries },
      instance,
    );
    const [chosen] = withinLimits(wholeOf(inner.source), () => [...best]);
    const ahead = shortList
      .map((each) =>
        "streamliners" in each
          ? each.streamliners
          : streamlinersNumbered(inner, loadRules([]), each),
      )
      .map((each) => ({ numbers: numbersOf(each), source: streamlined(chosen!, each) }));
    const broken = breakSymmetries.length > 0 ? brokenIn(chosen!) : [];
    const rivals = { options: { ...USUAL_OPTIONS, leaveSymmetries, breakSymmetries } };
    return { chosen: chosen!, ahead, broken, rivals };
  });
  if (!prepared)
    return start
      ? { status: "satisfiable", exhausted: false, solutions: [shown(start)] }
      : unanswered();
  const { chosen, ahead, broken, rivals } = prepared;
  const settings: AheadOptions = {
    solutions,
    solver,
    savilerow,
    signal,
    seed,
    jobs,
    start,
    rivals,
    timeLimit: secondsUntil(deadline),
    // A model from elsewhere may leave its symmetries unbroken.
    kernel: model !== undefined,
    onProgress: ({ searching, solutions: count, objective, bound }) =>
      onProgress?.({
        searching,
        solutions: count,
        objective: objectiveFields(objective).objective,
        bound,
      }),
  };
  const source = sourceOf(chosen, "model");
  const result = await (options.pareto
    ? solveFront(inner, instance, source, settings)
    : solveAhead(inner, instance, ahead, source, settings));
  // Only a streamlined model's solutions are validated here.
  for (const { faults } of result.solutions) {
    if (!faults) throw new SolverError("time ran out before a solution was validated");
    if (faults[0])
      throw new SolverError(`the model's answer is not a solution: ${faults[0].message}`);
  }
  const { bound, exhausted, authors: { found, proved: prover } = {} } = result;
  return {
    status: result.status,
    exhausted,
    solutions: result.solutions.map(shown),
    ...(broken.length > 0 && { brokenSymmetries: broken }),
    ...(bound !== undefined && !exhausted && !options.pareto && { bound }),
    ...(typeof found === "object" && { foundBy: { label: found.label, text: found.text } }),
    ...(prover && { provedBy: { label: prover.label, text: prover.text } }),
  };
}

/** Says why there is no solution. `timeLimit` is for the whole, and 60 s by default. */
export async function diagnose(
  spec: Specification,
  options: DiagnoseOptions = {},
): Promise<Diagnosis> {
  const { parameters, solver, savilerow, timeLimit, signal } = options;
  checkTimeLimit(options);
  const inner = opened(spec);
  const instance = readInstance(inner, parametersOf(parameters));
  return diagnoseInstance(inner, instance, loadRules([]), { solver, savilerow, timeLimit, signal });
}
