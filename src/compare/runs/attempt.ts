/** A model on an instance, once, with its solutions checked against the specification. */
import { hasObjective } from "../../check/specification.js";
// A run may have a thread of its own, which needs the built-in globals too.
import "../../files/rule-folders.js";
import { objectiveFields, type Objective } from "../../evaluate/objective.js";
import { SolverError, type Measuring } from "../../engines/backend.js";
import { memoryLimitOf } from "../../engines/machine.js";
import { specificationOf, type Portable } from "../../solve/portable.js";
import { solveModel, type Solution } from "../../solve/solve.js";
import { openSolver, type SolverSettings } from "../../solve/solvers.js";
import { deadlineAfter, secondsSince, unlessLate } from "../../engines/time-limit.js";
import { locate, type Diagnostic, type Source } from "../../syntax/diagnostic.js";
import type { Int } from "../../syntax/tree.js";
import { readInstance } from "../../translate/instance.js";
import { validateSolution } from "../../translate/validate.js";
import { untimed, type Improvement, type Measurement } from "../results.js";
import { Tally } from "./tally.js";

/** Everything that a run depends on, as plain data. A hand-written model is its own specification. */
export interface Task extends Portable {
  readonly model: Source;
  readonly parameters?: Source;
  readonly settings: SolverSettings;
  readonly timeLimit: number;
  readonly seed?: number;
  /** Go through all solutions, and count them. */
  readonly counting?: true;
}

export interface Watcher {
  readonly signal: AbortSignal;
  /** Building starts now, and blocks the thread until `onLaunch`. */
  readonly onStart: () => void;
  readonly onLaunch: () => void;
  /** A first measurement, which a second attempt may improve. */
  readonly onProvisional: (measurement: Measurement) => void;
}

const MOST_IMPROVEMENTS = 100;

function thinned(all: readonly Improvement[]): Improvement[] | undefined {
  const step = Math.ceil(all.length / MOST_IMPROVEMENTS);
  const kept = all.filter((_, at) => at === 0 || (all.length - 1 - at) % step === 0);
  return kept.length > 0 ? kept : undefined;
}

export function brief({ message, span }: Diagnostic): string {
  return span ? `${span.source.name}:${locate(span).line}: ${message}` : message;
}

const exactly = (value: Int): number | string =>
  typeof value === "bigint" ? String(value) : value;

/** An attempt that is for its `counts` of nodes is a repeat, and validates no list of solutions. */
export async function attempt(
  task: Task,
  watcher: Watcher,
  measuring: Measuring,
): Promise<Measurement> {
  const spec = specificationOf(task);
  const instance = unlessLate(deadlineAfter(task.timeLimit), () =>
    readInstance(spec, task.parameters),
  );
  if (!instance) {
    const message = "time ran out while the parameters were checked";
    return { ...untimed("timeout", message), buildSeconds: task.timeLimit };
  }
  await openSolver(task.settings).prepare(true);
  let best: Solution | undefined;
  const tally = task.counting && new Tally();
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
    seed: task.seed,
    // The engines of `auto` take turns on the run's one core, and other runs share the process's memory.
    jobs: 1,
    memoryLimit: memoryLimitOf(Infinity),
    solutions: tally ? Infinity : 1,
    validate: !tally,
    measuring,
    onProgress: ({ objective }) => improve(objective),
    signal: watcher.signal,
    onLaunch: watcher.onLaunch,
    onSolution(solution) {
      tally?.add(solution);
      best = tally ? (best ?? solution) : solution;
    },
  }).catch((error: unknown) => {
    // What a solver found before it failed is kept.
    if (best && error instanceof SolverError) return error;
    throw error;
  });
  const failed = result instanceof SolverError;
  const statistics = failed
    ? { buildSeconds: 0, searchSeconds: secondsSince(started) }
    : result.statistics;
  // Whoever has stopped the run is waiting for it to end.
  if (tally && measuring !== "counts" && !watcher.signal.aborted)
    best = tally.validate(({ values }) => validateSolution(spec, instance, values)) ?? best;
  const { objective, objectives } = objectiveFields(best?.objective);
  const found = {
    ...statistics,
    objective: objective === undefined ? undefined : exactly(objective),
    objectives: objectives?.map(exactly),
    improvements: thinned(improvements),
    count: tally?.count,
    solution: best?.text,
  };
  if (best?.faults?.[0]) return { ...found, status: "invalid", message: brief(best.faults[0]) };
  if (failed) return { ...found, status: "failed", message: result.message };
  const { status, stopped } = result;
  if (stopped === "streamliners") return { ...found, status: best ? "satisfiable" : "emptied" };
  const isUnfinished = tally ? !result.exhausted : hasObjective(spec) && status === "satisfiable";
  if (status === "unknown" || isUnfinished) {
    if (stopped === "solver") {
      const message = result.doubt ?? "the solver stopped before the end of its search";
      return { ...found, status: "failed", message };
    }
    return { ...found, status: stopped === "signal" ? "dropped" : "timeout" };
  }
  return { ...found, status };
}
