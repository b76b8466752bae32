/** What a solver back end is given, and what it reports. */
import type { PrimeModel } from "../check/specification.js";
import type { StoredSearch } from "../emit/manifest.js";
import type { PrimeSolution } from "../flat/model.js";
import type { Int } from "../syntax/tree.js";
import type { Instance } from "../translate/instance.js";
import type { OpenedModel } from "../translate/model.js";

export { SolverError } from "../flat/errors.js";
export type { PrimeSolution };

export interface Statistics {
  /** From the Essence′ text to the start of the search. */
  buildSeconds: number;
  searchSeconds: number;
  /** Of the flat model. Each of these is absent where the solver does not report it. */
  variables?: number;
  constraints?: number;
  nodes?: number;
  failures?: number;
  /** Nodes and failures were counted only as far as the last solution. */
  partialCounts?: true;
}

/**
 * The run is being measured. Where a solver cannot both count its whole search and report each better
 * solution at once, this says which matters more.
 */
export type Measuring = "counts" | "improvements";

/** How the next variable to branch on is chosen. */
export interface Ordering {
  /** One of Essence's. */
  readonly heuristic?: string;
  /** This many items of `branching on` are settled before the others. All of them by default. */
  readonly leading?: number;
  /** Present if the manifest guides the search. It counts only without a heuristic. */
  readonly guided?: StoredSearch;
}

/** Where several engines share a job, which of them gave each part of the answer. */
export interface Credit {
  found?: string;
  proved?: string;
}

/** Solvers keep a seed in 32 bits, and each engine of `auto` adds a little to it. */
export const MAX_SEED = 2_000_000_000;

export interface Job {
  readonly model: PrimeModel;
  readonly instance: Instance;
  readonly optimising: boolean;
  /** How many solutions are wanted, or `Infinity`. It does not apply when optimising. */
  readonly solutions: number;
  readonly measuring?: Measuring;
  /** A solution needs the helper variables too, so the decompositions stay as the text has them. */
  readonly withHelpers?: boolean;
  readonly ordering: Ordering;
  /** For random choices. */
  readonly seed?: number;
  /** The most cores to use. */
  readonly jobs?: number;
  /** How many of them it may use just now, where models take turns. With none, its engines pause. */
  readonly cores?: () => number;
  /** The process's memory, in bytes, past which engines are ended while others can go on. */
  readonly memoryLimit?: number;
  /**
   * The best solution that is known elsewhere: another model's, or the user's. It may lack any variable, and
   * break this model's symmetry breaking. A solver that heeds it reports only better ones.
   */
  readonly outside?: () => PrimeSolution | undefined;
  /**
   * Judges values of the model's variables that need not meet all of its constraints. If they stand for a
   * solution of the specification, it gives them back with its objective.
   */
  readonly admit?: (candidate: PrimeSolution) => PrimeSolution | undefined;
  /** The model's manifest, if the caller has read it already. */
  readonly opened?: OpenedModel;
  /** By `performance.now`. The solver should stop itself by then. */
  readonly deadline: number;
  /** Once this fires, the solver must be stopped. */
  readonly stop: AbortSignal;
  /** The back end fills in what it learns. */
  readonly statistics: Partial<Statistics>;
  readonly credit: Credit;
  /** From here on the thread is free to hear a signal. */
  readonly onLaunch: () => void;
  /** The search has started: just now, or at this time by `performance.now`. */
  readonly onSearch: (at?: number) => void;
  readonly onSolution: (solution: PrimeSolution) => void;
  /** Hears that no solution has a better objective than this. */
  readonly onBound: (objective: Int) => void;
  /** Hears the engines at work, whenever they change. */
  readonly onEngines: (names: readonly string[]) => void;
  /** Hears of trouble that does not end the run, such as one engine failing while others go on. */
  readonly onWarning: (message: string) => void;
  /** Hears why the solver's word that its search has ended is no proof. */
  readonly onDoubt: (reason: string) => void;
}

export interface Backend {
  /** Identifies the solver, its version and its settings. */
  readonly identity: () => string;
  /** Starts what can be started before there is a model. It is no part of a run's time. */
  readonly prepare: (warm?: boolean) => Promise<void>;
  /** False if it is to be stopped at once when the deadline comes. */
  readonly stopsItself?: boolean;
  /** True if the whole search space has been explored. */
  readonly run: (job: Job) => Promise<boolean>;
}
