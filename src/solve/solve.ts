/** Solves a specification through one of its models: parameters down, a solver, and solutions up. */
import {
  hasObjective,
  isMaximising,
  reportedFinds,
  statementsOf,
  type Specification,
} from "../check/specification.js";
import { isStreamlined } from "../emit/manifest.js";
import { showObjective, type Objective } from "../evaluate/objective.js";
import { compare, type Value } from "../evaluate/values.js";
import { cached } from "../syntax/containers.js";
import { InputError, type Diagnostic, type Source } from "../syntax/diagnostic.js";
import type { Instance } from "../translate/instance.js";
import { openModel } from "../translate/model.js";
import { givensOf, showPrimeParameters } from "../translate/prime.js";
import { showSolution, type Style } from "../translate/solution.js";
import { objectiveOf, validateSolution } from "../translate/validate.js";
import type { PrimeSolution } from "../engines/backend.js";
import { admission } from "./improve/admission.js";
import { omissionOf } from "./renamings.js";
import { solveDistinctOn } from "./distinct.js";
import { inSpecification, searchAskedBy } from "./origins.js";
import { solvePrime } from "./prime.js";
import { timedOut, type Outcome, type PrimeOptions, type Progress } from "./run.js";
import { deadlineAfter, secondsUntil, unlessLate } from "../engines/time-limit.js";
import { Throttle } from "./throttle.js";

export interface Solution {
  /** A value for each decision variable of the specification. */
  readonly values: ReadonlyMap<string, Value>;
  readonly objective?: Objective;
  /** Of a point of a Pareto front: no solution at all dominates it. */
  readonly proved?: boolean;
  /** The solution as an Essence file. */
  readonly text: string;
  /** With `validate`, what the solution violates. Absent if time ran out before that was known. */
  readonly faults?: readonly Diagnostic[];
}

export interface SolveOptions
  extends Omit<PrimeOptions, "onSolution" | "outside" | "opened">, Style {
  /** Only the number of solutions is wanted. */
  readonly counting?: boolean;
  /** The model does not break its symmetries, so it may find one solution many times. */
  readonly kernel?: boolean;
  /** Check each solution against the specification. Those of a streamlined model always are. */
  readonly validate?: boolean;
  /** The best solution that is known elsewhere. `auto` looks only for better ones, so an exhausted search may have none. */
  readonly known?: () => Solution | undefined;
  /** Hears the Essence′ parameter file, and may return its path for messages. */
  readonly onParameters?: (text: string) => string | void;
  /** Hears each solution, or with an objective only the best. They are then not collected. */
  readonly onSolution?: (solution: Solution) => void;
  /** With an objective, hears the best solution so far within a second of its finding. It is not validated. */
  readonly onBest?: (solution: Solution) => void;
}

/** A model that has raced against the recommended one. */
export interface RivalModel extends Source {
  readonly label: string;
  /** Its Essence′ parameter file. */
  readonly parameters: string;
}

export interface SolveResult extends Outcome {
  /** Where the solution and the proof came from, if not from the model that was given. */
  readonly authors?: { readonly found?: RivalModel | "start"; readonly proved?: RivalModel };
  readonly count: number;
  /** Empty if `onSolution` took them. */
  readonly solutions: readonly Solution[];
}

/** The solver's assignment stands for no value of the specification's variables. */
export class Undecodable extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(`the model's solution cannot be decoded: ${diagnostics[0]?.message}`);
  }
}

/** The best solution comes at the time limit, so its validation gets this much longer. */
export const VALIDATION_MILLISECONDS = 2000;

/** Any objective is better than none. */
export function isBetter(
  spec: Specification,
  objective: Objective | undefined,
  other: Objective | undefined,
): boolean {
  if (other === undefined) return true;
  const order = compare(objective ?? null, other);
  return isMaximising(spec) ? order > 0 : order < 0;
}

/** `reported` is the solver's objective, for where the specification gives none. */
export function solutionOf(
  spec: Specification,
  instance: Instance,
  values: ReadonlyMap<string, Value>,
  style: Style,
  reported?: Objective,
): Solution {
  const lettings = showSolution(spec, instance, values, "plain", style);
  const objective = objectiveOf(spec, instance, values) ?? reported;
  if (objective === undefined) return { values, objective, text: lettings };
  const text = lettings.replace("\n\n", `\n\n$ objective: ${showObjective(objective)}\n`);
  return { values, objective, text };
}

/** A specification in Essence′ is its own model. */
function translation(spec: Specification, instance: Instance, model: Source) {
  if (spec.dialect !== "prime") {
    const opened = openModel(model);
    const { owners } = opened;
    return {
      parameters: opened.encode(instance),
      decode: opened.decode.bind(opened, instance),
      encode: opened.encodeSolution.bind(opened, instance),
      owners,
      opened,
    };
  }
  return {
    parameters: givensOf(spec, instance.environment),
    decode: (values: Map<string, Value>) => values,
    encode: (values: ReadonlyMap<string, Value>) => new Map(values),
    owners: undefined,
    opened: undefined,
  };
}

/** The Essence′ variables that tell solutions apart. Nothing where, with no `findAux`, all of them do. */
function reportedLeaves(
  spec: Specification,
  owners?: ReadonlyMap<string, string>,
): string[] | undefined {
  const reported = reportedFinds(spec).map(({ name }) => name);
  if (reported.length === statementsOf(spec, "find").length) return undefined;
  if (!owners) return reported;
  return [...owners].flatMap(([leaf, owner]) => (reported.includes(owner) ? leaf : []));
}

/** What a streamlined model has exhausted is only a part of the specification's solutions. */
function withoutProof(outcome: Outcome): Outcome {
  if (!outcome.exhausted) return { ...outcome, bound: undefined };
  const status = outcome.status === "unsatisfiable" ? "unknown" : "satisfiable";
  const credit = { found: outcome.credit?.found };
  return {
    ...outcome,
    status,
    exhausted: false,
    stopped: "streamliners",
    credit,
    bound: undefined,
  };
}

/** Throws `InputError` for bad input, and `SolverError` if the solver is missing or fails. */
export async function solveModel(
  spec: Specification,
  instance: Instance,
  model: Source,
  options: SolveOptions = {},
): Promise<SolveResult> {
  const { solutions: wanted = 1, kernel } = options;
  const streamlined = isStreamlined(model);
  const validate = options.validate || streamlined;
  const deadline = deadlineAfter(options.timeLimit);
  const translated = unlessLate(deadline, () => {
    const { parameters, ...rest } = translation(spec, instance, model);
    return { text: showPrimeParameters(parameters), ...rest };
  });
  if (!translated)
    return { ...timedOut(Math.max(0, options.timeLimit ?? 0)), count: 0, solutions: [] };
  const { text, decode, encode, owners, opened } = translated;
  // A measured run is watched from outside.
  const validated = options.measuring ? Infinity : deadline + VALIDATION_MILLISECONDS;
  const name = options.onParameters?.(text) ?? `${model.name}-param`;

  const solutions: Solution[] = [];
  const seen = new Set<string>();
  let count = 0;
  const translate = (found: PrimeSolution): Solution => {
    let values: Map<string, Value>;
    try {
      values = found.decoded ?? decode(found.values);
    } catch (error) {
      throw error instanceof InputError ? new Undecodable(error.diagnostics) : error;
    }
    return solutionOf(spec, instance, values, options, found.objective);
  };
  const report = (found: PrimeSolution): void => {
    if (options.counting && !kernel && !validate) return void count++;
    const unchecked = translate(found);
    if (kernel && seen.size === seen.add(unchecked.text).size) return;
    const faults = validate
      ? unlessLate(validated, () => validateSolution(spec, instance, unchecked.values))
      : [];
    const solution = { ...unchecked, faults };
    count++;
    if (options.onSolution) options.onSolution(solution);
    else solutions.push(solution);
  };

  const optimising = hasObjective(spec);
  const repeats = kernel && wanted > 1 && !optimising;
  let best: PrimeSolution | undefined;
  const improvements = new Throttle<PrimeSolution>((found) => {
    try {
      options.onBest?.(translate(found));
    } catch (error) {
      // If it stays the best, the end of the run reports this.
      if (!(error instanceof Undecodable)) throw error;
    }
  });
  const onProgress = (progress: Progress): void => {
    // Building the next stage of a lexicographic objective blocks the thread.
    if (!progress.searching) improvements.flush();
    options.onProgress?.(streamlined ? { ...progress, bound: undefined } : progress);
  };
  const onSolution = (found: PrimeSolution): boolean => {
    if (optimising) improvements.offer((best = found));
    else report(found);
    return !repeats || count < wanted;
  };
  const encoded = new WeakMap<Solution, PrimeSolution>();
  const outside = (): PrimeSolution | undefined => {
    const known = options.known?.();
    return known && cached(encoded, known, () => ({ ...known, values: encode(known.values) }));
  };
  const shown = wanted > 1 && !optimising && reportedLeaves(spec, owners);
  const solve = shown ? solveDistinctOn.bind(undefined, shown) : solvePrime;
  // The best so far is reported even if the solver then fails.
  const outcome = await solve(
    model,
    { name, text },
    {
      ...(owners ? searchAskedBy(spec, owners) : { withHelpers: true }),
      admit: opened && admission(spec, instance, model, opened),
      opened,
      ...options,
      solutions: repeats ? Infinity : optimising ? 1 : wanted,
      timeLimit: secondsUntil(deadline),
      outside: options.known && outside,
      onSolution,
      onProgress,
    },
  )
    .catch((error: unknown) => {
      throw error instanceof InputError && owners ? inSpecification(error, spec, model) : error;
    })
    .finally(() => {
      improvements.flush();
      if (best) report(best);
    });
  if (streamlined) return { ...withoutProof(outcome), count, solutions };
  // The one solution that was asked for may be the model's only one, and still have renamings.
  const seemsUnique = wanted === 1 && !optimising && outcome.exhausted && count > 0;
  const exhausted = outcome.exhausted && !(seemsUnique && omissionOf(model));
  return { ...outcome, exhausted, count, solutions };
}
