/** One run: a model on an instance, with its solution checked against the specification. */
import { check, hasObjective } from "../check/specification.js";
import { objectiveFields, type Objective } from "../evaluate/objective.js";
import { SolverError, type Measuring } from "../solve/backend.js";
import { ModelTooLarge } from "../solve/flat/model.js";
import { solveModel, Undecodable, type Solution } from "../solve/solve.js";
import { openSolver, type SolverSettings } from "../solve/solvers.js";
import { deadlineAfter, secondsSince, unlessLate } from "../solve/time-limit.js";
import { InputError, locate, type Diagnostic, type Source } from "../syntax/diagnostic.js";
import { parse } from "../syntax/parse/parser.js";
import type { Dialect, Int } from "../syntax/tree.js";
import { readInstance } from "../translate/instance.js";
import { isSolved, secondsOf, untimed, type Improvement, type Measurement } from "./results.js";

/** Everything that a run depends on, as plain data. A hand-written model is its own specification. */
export interface Task {
  readonly specification: Source;
  readonly dialect: Dialect;
  readonly model: Source;
  readonly parameters?: Source;
  readonly settings: SolverSettings;
  readonly timeLimit: number;
}

export interface Watcher {
  readonly signal: AbortSignal;
  /** Building starts now, and blocks the thread until `onLaunch`. */
  readonly onStart: () => void;
  readonly onLaunch: () => void;
  /** A first measurement, which a second attempt may improve. */
  readonly onProvisional: (measurement: Measurement) => void;
}

/** A run this short is mostly the warming of compilers and caches, so it is made twice. */
const REPEAT_BELOW_SECONDS = { cold: 3, warm: 1 };
let thread: keyof typeof REPEAT_BELOW_SECONDS = "cold";

/** A run that is solved within this time is made again if that gives the counts of its whole search. */
const RECOUNT_BELOW_SECONDS = 10;

const MOST_IMPROVEMENTS = 100;

function thinned(all: readonly Improvement[]): Improvement[] | undefined {
  const step = Math.ceil(all.length / MOST_IMPROVEMENTS);
  const kept = all.filter((_, at) => at === 0 || (all.length - 1 - at) % step === 0);
  return kept.length > 0 ? kept : undefined;
}

function brief({ message, span }: Diagnostic): string {
  return span ? `${span.source.name}:${locate(span).line}: ${message}` : message;
}

const exactly = (value: Int): number | string =>
  typeof value === "bigint" ? String(value) : value;

async function attempt(task: Task, watcher: Watcher, measuring: Measuring): Promise<Measurement> {
  const spec = check(parse(task.specification, task.dialect));
  const instance = unlessLate(deadlineAfter(task.timeLimit), () =>
    readInstance(spec, task.parameters),
  );
  if (!instance) {
    const message = "time ran out while the parameters were checked";
    return { ...untimed("timeout", message), buildSeconds: task.timeLimit };
  }
  await openSolver(task.settings).prepare(true);
  let best: Solution | undefined;
  watcher.onStart();
  const started = performance.now();
  const improvements: Improvement[] = [];
  const improve = (reached: Objective | undefined): void => {
    const first = objectiveFields(reached).objective;
    if (first !== undefined && exactly(first) !== improvements.at(-1)?.objective)
      improvements.push({ seconds: secondsSince(started), objective: exactly(first) });
  };
  const result = await solveModel(spec, instance, task.model, {
    ...task.settings,
    timeLimit: task.timeLimit,
    validate: true,
    measuring,
    onProgress: ({ objective }) => improve(objective),
    signal: watcher.signal,
    onLaunch: watcher.onLaunch,
    onSolution: (solution) => (best = solution),
  }).catch((error: unknown) => {
    // What a solver found before it failed is kept.
    if (best && error instanceof SolverError) return error;
    throw error;
  });
  const failed = result instanceof SolverError;
  const statistics = failed
    ? { buildSeconds: 0, searchSeconds: secondsSince(started) }
    : result.statistics;
  const { objective, objectives } = objectiveFields(best?.objective);
  const found = {
    ...statistics,
    objective: objective === undefined ? undefined : exactly(objective),
    objectives: objectives?.map(exactly),
    improvements: thinned(improvements),
    solution: best?.text,
  };
  if (best?.faults?.[0]) return { ...found, status: "invalid", message: brief(best.faults[0]) };
  if (failed) return { ...found, status: "failed", message: result.message };
  const { status, stopped } = result;
  if (stopped === "streamliners") return { ...found, status: best ? "satisfiable" : "emptied" };
  if (status === "unknown" || (hasObjective(spec) && status === "satisfiable")) {
    if (stopped === "solver") {
      const message = "the solver stopped before the end of its search";
      return { ...found, status: "failed", message };
    }
    return { ...found, status: stopped === "signal" ? "dropped" : "timeout" };
  }
  return { ...found, status };
}

/** The quicker of two attempts, with the improvements of the first and the counts of the second. The times of those improvements are scaled to fit it. */
function merged(first: Measurement, second: Measurement): Measurement {
  const quicker = secondsOf(second) < secondsOf(first) ? second : first;
  if (!first.partialCounts) return quicker;
  const pace = secondsOf(quicker) / secondsOf(first);
  const { nodes, failures, partialCounts } = second;
  const improvements = first.improvements?.map((each) => ({
    ...each,
    seconds: each.seconds * pace,
  }));
  return { ...quicker, nodes, failures, partialCounts, improvements };
}

export async function measure(task: Task, watcher: Watcher): Promise<Measurement> {
  try {
    const first = await attempt(task, watcher, "improvements");
    const short = first.partialCounts ? RECOUNT_BELOW_SECONDS : REPEAT_BELOW_SECONDS[thread];
    thread = "warm";
    if (!isSolved(first) || secondsOf(first) >= short) return first;
    watcher.onProvisional(first);
    const second = await attempt(task, watcher, "counts");
    return isSolved(second) ? merged(first, second) : first;
  } catch (error) {
    if (error instanceof Undecodable) return untimed("invalid", error.message);
    if (error instanceof ModelTooLarge) return untimed("too-big", error.message);
    if (error instanceof SolverError) return untimed("failed", error.message);
    if (error instanceof InputError) return untimed("failed", brief(error.diagnostics[0]!));
    throw error;
  }
}
