/** One run of a back end on a model that has been read, within a time limit. */
import {
  hasObjective,
  isMaximising,
  statementsOf,
  type PrimeModel,
} from "../check/specification.js";
import { storedSearchOf } from "../emit/search.js";
import type { Objective } from "../evaluate/objective.js";
import { freeNames } from "../syntax/traverse.js";
import type { Int } from "../syntax/tree.js";
import type { Instance } from "../translate/instance.js";
import type {
  Backend,
  Credit,
  Job,
  Measuring,
  Ordering,
  PrimeSolution,
  Statistics,
} from "../engines/backend.js";
import type { SolverSettings } from "./solvers.js";
import { LONGEST_WAIT, OutOfTime } from "../engines/time-limit.js";

export interface Progress {
  readonly searching: boolean;
  readonly solutions: number;
  readonly objective?: Objective;
  /** No solution has a better objective. */
  readonly bound?: Int;
  /** Empty unless the solver has several. */
  readonly engines: readonly string[];
}

export interface PrimeOptions
  extends SolverSettings, Pick<Job, "cores" | "outside" | "memoryLimit" | "admit" | "opened"> {
  /** How many solutions to find: 1 by default, `Infinity` for all. Ignored with an objective. */
  readonly solutions?: number;
  /** Seconds, for building and searching together. */
  readonly timeLimit?: number;
  readonly signal?: AbortSignal;
  /** For random choices. */
  readonly seed?: number;
  /** The most cores that `auto` may use. All of the machine's by default. */
  readonly jobs?: number;
  /** In place of the model's own. */
  readonly heuristic?: string;
  /** The heuristic settles these variables first, if `branching on` starts with them. */
  readonly leading?: ReadonlySet<string>;
  /** Hears each change in the best objective or the engines at work. */
  readonly onProgress?: (progress: Progress) => void;
  /** Hears of trouble that does not end the run, such as one engine failing while others go on. */
  readonly onWarning?: (message: string) => void;
  readonly measuring?: Measuring;
  /** A solution needs the helper variables too, so the decompositions stay as the text has them. */
  readonly withHelpers?: boolean;
  /** Called once the model is built, which blocks the thread, and a solver is about to start. */
  readonly onLaunch?: () => void;
  /** With an objective, each is better than the last. Returning `false` ends the search. */
  readonly onSolution?: (solution: PrimeSolution) => boolean | void;
}

export type Status = "optimal" | "satisfiable" | "unsatisfiable" | "unknown";

export interface Outcome {
  readonly status: Status;
  /** The whole search space was explored, so there is no other, or no better, solution. */
  readonly exhausted: boolean;
  /** Why the run ended before it had found what was asked for. A solver may have limits of its own. */
  readonly stopped?: "time" | "signal" | "solver" | "streamliners";
  /** The solver came to the end of its search, but for this reason that is no proof. */
  readonly doubt?: string;
  readonly statistics: Statistics;
  readonly credit?: Credit;
  /** No solution has a better objective. */
  readonly bound?: Int;
}

/** The outcome of a run whose time was up before any solver started. */
export const timedOut = (buildSeconds: number): Outcome => ({
  status: "unknown",
  exhausted: false,
  stopped: "time",
  statistics: { buildSeconds, searchSeconds: 0 },
});

/** The statistics of two runs, one after the other. The sizes are those of the first. */
export function together(first: Statistics, second: Statistics): Statistics {
  const sum = (key: "nodes" | "failures"): number | undefined =>
    (first[key] ?? second[key]) === undefined ? undefined : (first[key] ?? 0) + (second[key] ?? 0);
  return {
    ...first,
    buildSeconds: first.buildSeconds + second.buildSeconds,
    searchSeconds: first.searchSeconds + second.searchSeconds,
    nodes: sum("nodes"),
    failures: sum("failures"),
  };
}

/** A solver's clock is not ours. One that stops this close to the deadline has stopped for it. */
const CLOCK_MILLISECONDS = 100;

/** A solver that stops itself reports its statistics, so it gets a moment to do that. */
const GRACE_MILLISECONDS = { solving: 400, measuring: 3000 };

function orderingOf(model: PrimeModel, { heuristic, leading }: PrimeOptions): Ordering {
  const items = statementsOf(model, "branching").flatMap((statement) => statement.items);
  const finds = new Set(statementsOf(model, "find").map(({ name }) => name));
  const isLater = (name: string): boolean => finds.has(name) && !!leading && !leading.has(name);
  const later = items.findIndex((item) => [...freeNames(item)].some(isLater));
  return {
    heuristic: heuristic ?? statementsOf(model, "heuristic")[0]?.heuristic,
    leading: later < 0 ? undefined : later,
    guided: storedSearchOf(model),
  };
}

export interface Problem {
  readonly model: PrimeModel;
  readonly instance: Instance;
}

/** `started` is by `performance.now`, and the time limit counts from there. */
export async function runBackend(
  backend: Backend,
  { model, instance }: Problem,
  options: PrimeOptions,
  started: number,
): Promise<Outcome> {
  const { solutions = 1, timeLimit = Infinity, signal, measuring } = options;
  const deadline = started + timeLimit * 1000;
  const optimising = hasObjective(model);
  const grace = GRACE_MILLISECONDS[measuring ? "measuring" : "solving"];
  const control = new AbortController();
  const stop = (): void => control.abort();
  const wait = deadline + (backend.stopsItself === false ? 0 : grace) - performance.now();
  const timer = wait <= LONGEST_WAIT ? setTimeout(stop, Math.max(0, wait)) : undefined;
  signal?.addEventListener("abort", stop);

  const statistics: Partial<Statistics> = {};
  let found = 0;
  let content = false;
  let exhausted = false;
  let searchStarted: number | undefined;
  let doubt: string | undefined;
  const credit: Credit = {};
  let progress: Progress = { searching: false, solutions: 0, engines: [] };
  const advance = (change: Partial<Progress>): void =>
    options.onProgress?.((progress = { ...progress, ...change }));
  advance({});
  const onSearch = (at = performance.now()): void => {
    searchStarted ??= at;
    advance({ searching: true });
  };
  const onSolution = (solution: PrimeSolution): void => {
    if (content) return;
    advance({ solutions: ++found, objective: solution.objective });
    const declined = options.onSolution?.(solution) === false;
    content = declined || (!optimising && found >= solutions);
    if (declined) stop();
  };
  const onBound = (bound: Int): void => {
    const known = progress.bound;
    if (known !== undefined && (isMaximising(model) ? bound >= known : bound <= known)) return;
    advance({ bound });
  };
  try {
    exhausted =
      !signal?.aborted &&
      (await backend.run({
        model,
        instance,
        optimising,
        solutions,
        deadline,
        statistics,
        onSolution,
        measuring,
        credit,
        onSearch,
        onBound,
        cores: options.cores,
        memoryLimit: options.memoryLimit,
        outside: options.outside,
        withHelpers: options.withHelpers,
        admit: options.admit,
        opened: options.opened,
        seed: options.seed,
        jobs: options.jobs,
        ordering: orderingOf(model, options),
        stop: control.signal,
        onLaunch: () => options.onLaunch?.(),
        onEngines: (engines) => advance({ engines }),
        onWarning: (message) => options.onWarning?.(message),
        onDoubt: (reason) => (doubt = reason),
      }));
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", stop);
  }

  const ended = performance.now();
  const searchSeconds = statistics.searchSeconds ?? (ended - (searchStarted ?? ended)) / 1000;
  const buildSeconds = (ended - started) / 1000 - searchSeconds;
  const answer = exhausted && optimising ? "optimal" : "satisfiable";
  const late = ended >= deadline - CLOCK_MILLISECONDS;
  const reason = signal?.aborted ? "signal" : late && !doubt ? "time" : "solver";
  return {
    status: found > 0 ? answer : exhausted ? "unsatisfiable" : "unknown",
    exhausted,
    stopped: exhausted || content ? undefined : reason,
    doubt,
    statistics: { ...statistics, buildSeconds, searchSeconds },
    credit,
    bound: progress.bound,
  };
}
