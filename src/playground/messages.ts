/** What the page and its workers say to one another. Every message is plain data. */
import type { Comparison } from "../compare/results.js";
import type { Table } from "../compare/show/cells.js";
import type { Completion } from "../editor/completion.js";
import type { Placement } from "../editor/pictures/placements.js";
import type { Problem } from "../editor/problems.js";
import type { Shown } from "../editor/tables.js";
import type { Lines, Trace } from "../editor/trace.js";
import type { SolverFiles } from "../engines/minizinc/thread.browser.js";
import type { Source } from "../syntax/diagnostic.js";

export const FILES = ["specification", "parameters", "rules"] as const;
export type FileName = (typeof FILES)[number];

/** What messages call the panes' texts. That of the parameters has no ending, since their text says their format. */
export const FILE_NAMES: Readonly<Record<FileName, string>> = {
  specification: "problem.essence",
  parameters: "Parameters pane",
  rules: "my-rules.yaml",
};

/** All that the user has written and chosen. */
export interface Work extends Readonly<Record<FileName, string>> {
  /** The representation picked for some variables. */
  readonly picks: Readonly<Record<string, string>>;
}

/** Each file compressed by gzip, in base 64. */
export type PackedSolver = Readonly<Record<keyof SolverFiles, string>>;
export type SolverBlobs = Readonly<Record<keyof SolverFiles, Blob>>;

export interface Listed {
  readonly name: string;
  readonly id: string;
  readonly label: string;
  readonly cost: string;
}

export interface Overview {
  /** In words, as in "12 models". */
  readonly count: string;
  /** The first is the recommended one. */
  readonly models: readonly Listed[];
  readonly pickers: readonly { readonly variable: string; readonly choices: readonly string[] }[];
  /** Why the user's rules are left out, if they are. */
  readonly caveat?: string;
}

export interface Running {
  readonly work: Work;
  readonly solverFiles: SolverBlobs;
  readonly solver: string;
  readonly timeLimit: number;
}

export interface Chart {
  /** Along x and y. */
  readonly axes: readonly [string, string];
  readonly points: readonly {
    readonly x: number;
    readonly y: number;
    readonly isProved?: boolean;
  }[];
  /** Where x is the time, how far it has got. Each point then holds until the next. */
  readonly seconds?: number;
}

/** Why there is no solution. */
export interface Conflict {
  readonly text: string;
  readonly lines: readonly Lines[];
}

export interface Solved {
  readonly summary: string;
  readonly charts: readonly Chart[];
  /** Set once it is proved that the model has no solution. */
  readonly conflict?: Conflict;
  readonly solutions: readonly {
    /** For a point of a Pareto front, its objective. */
    readonly heading?: string;
    /** As a file in Essence. */
    readonly text: string;
    readonly values: readonly Shown[];
    readonly placements: readonly Placement[];
    /** As CSV files. */
    readonly tables: readonly Source[];
    /** Absent until it is validated. */
    readonly faults?: readonly string[];
  }[];
}

/** What a comparison varies and measures. */
export interface Experiment {
  /** Also run each model with its symmetries unbroken. */
  readonly unbroken: boolean;
  readonly countSolutions: boolean;
  readonly repeats: number;
  readonly measure: "time" | "nodes";
}

export interface Compared {
  readonly comparison: Comparison;
  readonly verdict: readonly string[];
  readonly disagreements: readonly string[];
  readonly tables: readonly Table[];
}

export interface RulesChecked {
  readonly summary: string;
  readonly failures: readonly string[];
  /** Why some checks are inconclusive. */
  readonly doubts: readonly string[];
}

/** For each kind of request, what it takes and what it gives. */
export interface Requests {
  problems: [Work, Record<FileName, Problem[]>];
  completions: [{ work: Work; file: FileName; offset: number }, Completion[]];
  templates: [Work, Source[]];
  overview: [Work, Overview];
  trace: [{ work: Work; id: string }, Trace];
  solve: [Running & { id: string; solutions: number; pareto?: boolean }, Solved];
  compare: [Running & Experiment, Compared];
  checkRules: [Work, RulesChecked];
}

export type Order =
  { readonly kind: keyof Requests; readonly input: unknown } | { readonly kind: "stop" };

export type Report =
  | { readonly kind: "progress"; readonly text: string; readonly part?: number }
  | { readonly kind: "partial" | "done"; readonly output: unknown }
  | { readonly kind: "failed"; readonly message: string };

/** How a request hears a "stop", and makes its reports. */
export interface Watcher<Output = unknown> {
  readonly signal: AbortSignal;
  /** `part` runs from 0 to 1, where it is known. */
  readonly onProgress: (text: string, part?: number) => void;
  /** Hears what to show if the worker is ended before it is done. */
  readonly onPartial: (output: Output) => void;
}
