/**
 * A new thread compiles our code and the solver's as it goes, which would count against whichever model
 * came first. So that run is rehearsed off the clock, and likewise after the solver's worker is replaced.
 */
import { keepSpare } from "../../solve/minizinc/pool.js";
import { hostOf } from "../../solve/solvers.js";
import { deadlineAfter, secondsUntil } from "../../solve/time-limit.js";
import { NOISE_SECONDS } from "../ranking.js";
import { isSolved, secondsOf } from "../results.js";
import { attempt, type Task, type Watcher } from "./attempt.js";

/** In Chromium, the time of a small model settles after about ten runs. */
const REHEARSALS = {
  thread: { rounds: 12, seconds: 2 },
  worker: { rounds: 3, seconds: 0.5 },
};

/** The solvers that have run on this thread. */
const rehearsed = new Set<string | undefined>();
/** Those whose worker outlasts a run. Another starts a new one each time, whatever the model. */
const lasting = new Set<string | undefined>();

export async function warmUp(task: Task, watcher: Watcher): Promise<void> {
  const { solver } = task.settings;
  const { host } = hostOf(task.settings);
  // Savile Row starts a new Java for every run, and does the building itself.
  if (host === "savilerow") return;
  const hasWarmWorker = (): boolean => host === "embedded" && keepSpare();
  if (rehearsed.has(solver) && (!lasting.has(solver) || hasWarmWorker())) return;

  const { rounds, seconds } = REHEARSALS[rehearsed.has(solver) ? "worker" : "thread"];
  let deadline: number | undefined;
  const unwatched: Watcher = {
    ...watcher,
    // Starting the solver's worker takes none of the time for rehearsals.
    onStart: () => void (deadline ??= deadlineAfter(seconds)),
    onLaunch() {
      rehearsed.add(solver);
      watcher.onLaunch();
    },
  };
  for (let round = 0; round < rounds && !watcher.signal.aborted; round++) {
    const left = deadline === undefined ? seconds : secondsUntil(deadline);
    if (left < seconds / 4) break;
    const timeLimit = Math.min(left, task.timeLimit);
    const run = await attempt({ ...task, timeLimit }, unwatched, "counts");
    // What is left to gain on so quick a run is within the noise.
    if (!isSolved(run) || secondsOf(run) < NOISE_SECONDS / 2) break;
    // More rounds would not warm a worker that is replaced after each.
    if (round > 0 && !hasWarmWorker()) break;
  }
  if (hasWarmWorker()) lasting.add(solver);
}
