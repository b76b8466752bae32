/**
 * A new thread compiles our code as it goes, and a new worker the solver's, which would count against
 * whichever model came first. So both are exercised off the clock, and again when either is replaced.
 */
import { keepSpare } from "../../engines/minizinc/pool.js";
import { hostOf } from "../../solve/solvers.js";
import { isSolved } from "../results.js";
import { attempt, type Task, type Watcher } from "./attempt.js";

/** In Node and in Chromium, the time to start a search settles after about this many in one worker. */
const DRILLS = 10;

/** The run that is about to be measured is rehearsed too, for the code that only real models reach. */
const REHEARSAL = { rounds: 2, seconds: 1 };

const DRILL = {
  name: "warm-up.eprime",
  text: `language ESSENCE' 1.0
find q : matrix indexed by [int(1..6)] of int(1..6)
such that allDiff(q), forAll i, j : int(1..6) . i < j -> |q[i] - q[j]| != j - i`,
};

/** The solvers that have run on this thread. */
const warmed = new Set<string | undefined>();
/** Those whose worker outlasts a run. Another starts a new one each time, whatever the model. */
const lasting = new Set<string | undefined>();

/** The next runs may be of another specification, which reaches other code. */
export function rehearseAgain(): void {
  warmed.clear();
}

export async function warmUp(task: Task, watcher: Watcher): Promise<void> {
  const { settings } = task;
  const { solver } = settings;
  const { host } = hostOf(settings);
  // Savile Row starts a new Java for every run, and does the building itself.
  if (host === "savilerow") return;
  const hasWarmWorker = (): boolean => host === "embedded" && keepSpare();
  if (warmed.has(solver) && (!lasting.has(solver) || hasWarmWorker())) return;
  const isDrilled = lasting.has(solver) && hasWarmWorker();

  const unwatched: Watcher = { ...watcher, onStart: () => undefined };
  const finishes = async (each: Task): Promise<boolean> =>
    !watcher.signal.aborted && isSolved(await attempt(each, unwatched, "counts"));
  if (!warmed.has(solver)) {
    const rehearsal = { ...task, timeLimit: Math.min(task.timeLimit, REHEARSAL.seconds) };
    for (let round = 0; round < REHEARSAL.rounds; round++) if (!(await finishes(rehearsal))) break;
    warmed.add(solver);
  }
  if (isDrilled && hasWarmWorker()) return;
  const drill: Task = {
    specification: DRILL,
    dialect: "prime",
    model: DRILL,
    settings,
    timeLimit: 10,
  };
  for (let round = 0; round < DRILLS; round++) {
    if (!(await finishes(drill)) || !hasWarmWorker()) break;
    lasting.add(solver);
  }
}
