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

export interface ComparedModel {
  readonly name: string;
  readonly text: string;
  /** What `--model-id` takes. A hand-written model has none, and no choices or estimate. */
  readonly id?: string;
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
  /** PAR2: the mean time in seconds, with each unsolved instance as twice the time limit. */
  readonly score: number;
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
