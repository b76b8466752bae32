/** What a comparison finds. This is also the form of its JSON output. */
import type { VariableChoice } from "../emit/model.js";

export const RESULTS_VERSION = 1;

export type RunStatus =
  | "optimal"
  | "satisfiable"
  | "unsatisfiable"
  /** It may still have a solution, not proved optimal. */
  | "timeout"
  /** Stopped or not started, since the model was clearly beaten in the race. */
  | "dropped"
  /** The comparison was interrupted before this run had ended. */
  | "skipped"
  | "too-big"
  /** The model is streamlined, and has no solution. The specification may have some. */
  | "emptied"
  | "failed"
  /** Its solution violates the specification. */
  | "invalid";

/** A better solution, with the seconds since building began. Of several components, it has the first. */
export interface Improvement {
  readonly seconds: number;
  readonly objective: number | string;
}

/** The solutions that a run has counted. They are all of the model's only if it `isCounted`. */
export interface Count {
  /** Different values of the specification's variables. */
  readonly solutions: number;
  /** The assignments of the model's variables that stood for them. */
  readonly encodings: number;
  /** How many of the solutions were checked against the specification. */
  readonly validated: number;
  /** A hash of the set of solutions, in whatever order they came. */
  readonly digest: string;
}

export type MeasureName =
  | "time"
  | "build"
  | "search"
  | "nodes"
  | "failures"
  | "variables"
  | "constraints"
  | "objective"
  | "solutions"
  | "encodings";

/** One model on one instance, as it is stored. */
export interface Measurement {
  readonly status: RunStatus;
  readonly buildSeconds: number;
  readonly searchSeconds: number;
  /** Digits in a string, where a number would not be exact. */
  readonly objective?: number | string;
  /** Every component of a lexicographic objective. `objective` is then the first. */
  readonly objectives?: readonly (number | string)[];
  readonly variables?: number;
  readonly constraints?: number;
  readonly nodes?: number;
  readonly failures?: number;
  /** Nodes and failures were counted only as far as the last solution. */
  readonly partialCounts?: true;
  /** The objective over time. A long list is thinned, but keeps its first and last. */
  readonly improvements?: readonly Improvement[];
  /** Where all solutions were asked for. */
  readonly count?: Count;
  /** The solution, or the best one, as an Essence file. */
  readonly solution?: string;
  readonly message?: string;
}

/** What is ranked: a model, or a model under one solver where several are compared. */
export interface Contestant {
  readonly model: string;
  /** One of the comparison's `solvers`. */
  readonly solver?: string;
}

export interface Run extends Measurement, Contestant {
  readonly instance: string;
  /** One of the comparison's `seeds`. */
  readonly seed?: number;
  /** Taken from an earlier comparison, or from a planned command. */
  readonly reused: boolean;
}

/** Counts in the model's text, before any parameter is known. */
export interface Structure {
  readonly finds: number;
  /** The most dimensions of any variable. */
  readonly dimensions: number;
  readonly constraints: number;
  readonly globals: readonly string[];
}

/** Why a model's solutions may not be the specification's, each once. */
export interface Traits {
  /** It leaves a representation's symmetry unbroken, so it may find a solution many times. */
  readonly kernel?: boolean;
  /** How far it breaks the symmetry of unnamed types, if at all. */
  readonly unnamedSymmetryBreaking?: string;
  readonly streamliners?: readonly number[];
}

export interface ComparedModel extends Traits {
  readonly name: string;
  readonly text: string;
  /** What `--model-id` takes. A hand-written model has none, and no choices or estimate. */
  readonly id?: string;
  /** What `--model` takes. Results that were stored before models had labels have none. */
  readonly label?: string;
  readonly choices: readonly VariableChoice[];
  /** Absent where the model has no implied constraint. */
  readonly implied?: readonly string[];
  readonly channelled: boolean;
  readonly estimate?: { readonly variables: number; readonly cost: number };
  readonly structure: Structure;
}

export interface Standing extends Contestant {
  /** Models whose scores differ by no more than noise share a rank. */
  readonly rank: number;
  readonly tied: boolean;
  readonly solved: number;
  /** How many of its runs are scored. After an interruption, that is not all. */
  readonly scored?: number;
  /** How many of those were never started. The score is then no measurement, and only orders it. */
  readonly notRun?: number;
  /** PAR2: the mean time in seconds, with each unsolved instance as twice the time limit. */
  readonly score: number;
  /** Where another measure than time ranks the models: its mean over the solved runs. */
  readonly figure?: number;
  readonly dropped: boolean;
  /** It gave an invalid solution, or made a claim that another's valid solution refutes. */
  readonly wrong: boolean;
}

/** How the models that make one choice fared. */
export interface Effect {
  readonly decision: string;
  readonly choice: string;
  readonly models: number;
  /** Their time over that of the best choice for this decision, on instances that both have met. */
  readonly slowdown: number;
  /** Some of those runs did not finish. Each counts for the time that it took, which is too little. */
  readonly penalised: boolean;
}

/** It names the contestant that is shown to be wrong. */
export interface Disagreement extends Contestant {
  readonly instance: string;
  readonly message: string;
}

export interface Comparison {
  readonly version: typeof RESULTS_VERSION;
  readonly specification: string;
  /** Each solver, with its version and options. */
  readonly solver: string;
  /** Their names, where there are several. */
  readonly solvers?: readonly string[];
  /** Each solver's version and options, in the same order. */
  readonly solverVersions?: readonly string[];
  /** Every run was made once with each of these. */
  readonly seeds?: readonly number[];
  /** The solvers, as in `solverVersions`, that have no use for a seed. */
  readonly seedless?: readonly string[];
  /** Set where each run counted all solutions. */
  readonly counting?: true;
  /** What the table of models by instances shows, if one was asked for. */
  readonly measure?: MeasureName;
  /** Set where a greater objective is better. */
  readonly maximising?: true;
  /** The model that `tincture modelling` gives, if it took part. */
  readonly recommended?: string;
  readonly timeLimit: number;
  readonly interrupted: boolean;
  /** Empty where only the models' structure is compared. */
  readonly instances: readonly string[];
  readonly models: readonly ComparedModel[];
  readonly runs: readonly Run[];
  readonly ranking: readonly Standing[];
  /** The ranking's method, in words. */
  readonly method: string;
  readonly effects: readonly Effect[];
  readonly disagreements: readonly Disagreement[];
  /** Absent if no model gave an answer. */
  readonly winner?: Contestant & { readonly command: string };
}

export const contestantOf = ({ model, solver }: Contestant): Contestant =>
  solver === undefined ? { model } : { model, solver };

export const nameOf = ({ model, solver }: Contestant): string =>
  solver === undefined ? model : `${model} with ${solver}`;

export const runsOf = (runs: readonly Run[], { model, solver }: Contestant): Run[] =>
  runs.filter((run) => run.model === model && run.solver === solver);

export const isSolved = ({ status }: Measurement): boolean =>
  status === "optimal" || status === "satisfiable" || status === "unsatisfiable";

/** It went through all the solutions of its model. */
export const isCounted = (run: Measurement): boolean =>
  run.count !== undefined && (isSolved(run) || run.status === "emptied");

/** False if the race or an interruption came before it had started. */
export const wasRun = (run: Measurement): boolean =>
  (run.status !== "dropped" && run.status !== "skipped") || secondsOf(run) > 0;

export const showStatus = (run: Measurement): string => (wasRun(run) ? run.status : "not run");

export const versionOf = (comparison: Comparison, { solver }: Pick<Contestant, "solver">): string =>
  comparison.solverVersions?.[solver ? (comparison.solvers?.indexOf(solver) ?? 0) : 0] ??
  comparison.solver;

/** It finished, or was cut short and so would have taken longer. A failed run's time says nothing. */
export const wasTimed = (run: Measurement): boolean =>
  isSolved(run) || run.status === "timeout" || run.status === "dropped";

/** The objective's components, in the order in which they count. Empty if there is none. */
export const reachedBy = ({ objective, objectives }: Measurement): bigint[] =>
  (objectives ?? (objective === undefined ? [] : [objective])).map(BigInt);

export const showReached = ({ objective, objectives }: Measurement): string =>
  objectives ? `(${objectives.join(", ")})` : String(objective ?? "");

export const secondsOf = (run: Measurement): number => run.buildSeconds + run.searchSeconds;

export const untimed = (status: RunStatus, message?: string): Measurement => ({
  status,
  buildSeconds: 0,
  searchSeconds: 0,
  message,
});
