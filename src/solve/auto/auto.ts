/** The default solver: Gecode in the model's order at once, and other engines if that is not enough. */
import type { Backend, Job } from "../backend.js";
import { rangeOf } from "../flat/limits.js";
import type { FlatModel } from "../flat/model.js";
import { packageVersion, prepareWorker } from "../minizinc/embedded.js";
import { runFlat } from "../minizinc/run.js";
import { Contest } from "./contest.js";
import { planFor, type Entry } from "./plan.js";
import { IN_ORDER } from "./strategies.js";

/**
 * The first engine has this long to itself, from the start of its search or, if it is slow to read
 * the model, from its launch. So a small problem always gets the same answer.
 */
const HEAD_START_MILLISECONDS = { searching: 500, launched: 1500 };

async function escalate(job: Job, flat: FlatModel, wanted: number): Promise<boolean> {
  const enumerating = !flat.goal && wanted > 1;
  let due = Infinity;
  let reinforced = false;
  const reinforce = (): void => {
    if (reinforced) return;
    reinforced = true;
    contest.enter(planFor(flat, enumerating));
  };
  const allow = (stage: keyof typeof HEAD_START_MILLISECONDS): void => {
    due = Math.min(due, performance.now() + HEAD_START_MILLISECONDS[stage]);
  };
  const watched: Job = {
    ...job,
    onLaunch: () => (allow("launched"), job.onLaunch()),
    onSearch: () => (allow("searching"), job.onSearch()),
  };
  const contest = new Contest(watched, flat, wanted, reinforce);
  const watch = setInterval(() => {
    // An enumeration that flows needs no help, and so keeps its order.
    const stalled = enumerating ? contest.progressed + HEAD_START_MILLISECONDS.searching : 0;
    if (performance.now() >= Math.max(due, stalled)) reinforce();
  }, 50);
  contest.enter([{ strategy: IN_ORDER, share: 1 }]);
  return contest.result.finally(() => clearInterval(watch));
}

/** With `entries`, those start together, and no other. */
export function auto(entries?: readonly Entry[]): Backend {
  const together = (job: Job, flat: FlatModel, wanted: number): Promise<boolean> => {
    const contest = new Contest(job, flat, wanted);
    contest.enter(entries ?? []);
    return contest.result;
  };
  return {
    identity: () => `auto ${packageVersion()}`,
    prepare: prepareWorker,
    run: (job) => runFlat(job, rangeOf("gecode"), entries ? together : escalate),
  };
}
