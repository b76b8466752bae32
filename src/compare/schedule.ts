/** Makes the runs that are not stored yet, several at a time, and drops the beaten models. */
import type { Task } from "./runs/measure.js";
import { isBeaten } from "./race.js";
import { isSolved, secondsOf, untimed, type Measurement } from "./results.js";
import { Runner } from "./runs/runner.js";
import type { RunStore } from "./store.js";

export interface Place {
  readonly model: number;
  readonly instance: number;
}

export type Results = (Measurement & { reused: boolean })[][];

export interface Schedule {
  readonly jobs: number;
  readonly race: boolean;
  /** For each model, the race that it is in. There is one by default. */
  readonly heats?: readonly string[];
  /** Make every run again, whatever is stored. */
  readonly rerun: boolean;
  readonly signal?: AbortSignal;
  /** Called several times a second. */
  readonly onProgress: (done: number, running: readonly (Place & { seconds: number })[]) => void;
  /** Hears, after each run, what an interruption would leave. */
  readonly onResults?: (results: Results) => void;
}

interface Active extends Place {
  readonly runner: Runner;
  readonly control: AbortController;
}

/** `tasks[model][instance]`, and the results likewise. Here an instance under each seed is one of its own. */
export async function runAll(
  tasks: readonly (readonly Task[])[],
  store: RunStore,
  { jobs, race, heats, rerun, signal, onProgress, onResults }: Schedule,
): Promise<Results> {
  const keys = tasks.map((row) => row.map((task) => store.keyOf(task)));
  const stored = keys.map((row) => row.map((key) => (rerun ? undefined : store.load(key))));
  const rows = stored.map((row) => [...row]);
  const active = new Set<Active>();
  const dropped = new Set<number>();

  const beaten = (model: number): boolean => {
    const spent = rows[model]!.map((run, instance) => {
      if (!run) return undefined;
      return isSolved(run) || run.status === "dropped"
        ? secondsOf(run)
        : tasks[model]![instance]!.timeLimit;
    });
    const running = [...active].filter((each) => each.model === model && each.runner.elapsed > 0);
    const live = [...spent];
    for (const { instance, runner } of running) live[instance] = runner.elapsed;
    const heat = rows.filter((_, other) => heats?.[other] === heats?.[model]);
    return race && [spent, live].some((times) => isBeaten(heat, rows[model]!, times));
  };

  // Instance by instance, so that each model has met the early ones before any meets the late.
  const places = tasks[0]!.flatMap((_, instance) => tasks.map((_, model) => ({ model, instance })));
  const queue = places.filter(({ model, instance }) =>
    [undefined, "dropped"].includes(rows[model]![instance]?.status),
  );
  const review = (): void => {
    for (const { model, control } of active) {
      if (beaten(model)) dropped.add(model);
      if (dropped.has(model) || signal?.aborted) control.abort();
    }
    const running = [...active].map((each) => ({ ...each, seconds: each.runner.elapsed }));
    onProgress(places.length - queue.length - active.size, running);
  };

  const results = (): Results =>
    rows.map((row, model) =>
      row.map((run, instance) => ({
        ...(run ??
          (dropped.has(model) ? untimed("dropped", "not run") : untimed("skipped", "interrupted"))),
        reused: run !== undefined && run === stored[model]![instance],
      })),
    );

  async function work(runner: Runner): Promise<void> {
    for (let place; !signal?.aborted && (place = queue.shift());) {
      const { model, instance } = place;
      if (beaten(model)) dropped.add(model);
      if (dropped.has(model)) continue;
      const job = { ...place, runner, control: new AbortController() };
      rows[model]![instance] = undefined;
      active.add(job);
      const result = await runner.run(tasks[model]![instance]!, job.control.signal);
      active.delete(job);
      const interrupted = result.status === "dropped" && !dropped.has(model);
      rows[model]![instance] = interrupted
        ? { ...result, status: "skipped", message: "interrupted" }
        : result;
      if (!interrupted) store.save(keys[model]![instance]!, result);
      onResults?.(results());
      review();
    }
  }

  const runners = Array.from({ length: Math.min(jobs, queue.length) }, () => new Runner());
  const timer = setInterval(review, 100);
  try {
    await Promise.all(runners.map(work));
  } finally {
    clearInterval(timer);
    queue.length = 0;
    for (const { control } of active) control.abort();
    for (const runner of runners) runner.close();
  }
  return results();
}
