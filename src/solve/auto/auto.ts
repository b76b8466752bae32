/** The default solver: Gecode in the model's order at once, and other engines if that is not enough. */
import type { Backend, Job } from "../../engines/backend.js";
import type { FlatModel } from "../../flat/model.js";
import { identityOf, prepareWorker } from "../../engines/minizinc/embedded.js";
import { ENGINES } from "../../engines/minizinc/engines.js";
import { runFlat } from "../../engines/minizinc/run.js";
import { Contest } from "./contest.js";
import { planFor, type Entry } from "./plan.js";
import { IN_ORDER } from "./strategies.js";

/**
 * Milliseconds that the first engine has to itself, so that a small problem always gets the same
 * answer. They count from the start of its search, and grow with the way down to a first solution.
 */
const headStart = ({ search }: FlatModel): number => 500 + search.length / 20;

/** A model of this many constraints takes seconds to read, so a second engine starts to read it too. */
const LARGE = 10_000;
const SLOW_READING_MILLISECONDS = 1000;

/** It is not paused until it has had a core for this many milliseconds, of which reading takes most in a large model. */
const reservedFor = ({ constraints }: FlatModel): number => 1500 + constraints.length / 15;

/** For so long it keeps its core while there is no solution, if the rules declare its order. */
const DIVE_MILLISECONDS = 6000;

async function escalate(job: Job, flat: FlatModel, wanted: number): Promise<boolean> {
  const enumerating = !flat.goal && wanted > 1;
  let waiting: Entry[] | undefined;
  const reinforce = (count = Infinity): void =>
    contest.enter((waiting ??= planFor(flat, enumerating)).splice(0, count));
  let launched = Infinity;
  let searched = Infinity;
  const watched: Job = {
    ...job,
    onLaunch() {
      launched = Math.min(launched, performance.now());
      job.onLaunch();
    },
    onSearch(at) {
      searched = Math.min(searched, performance.now());
      job.onSearch(at);
    },
  };
  const contest = new Contest(watched, flat, wanted, reinforce);
  const watch = setInterval(() => {
    const now = performance.now();
    // An enumeration that flows needs no help, and so keeps its order.
    const quietSince = enumerating ? Math.max(searched, contest.progressed) : searched;
    const slow = flat.constraints.length > LARGE && now > launched + SLOW_READING_MILLISECONDS;
    if (now > quietSince + headStart(flat)) {
      if (flat.goal) contest.improve();
      reinforce();
    } else if (slow && searched > now && !waiting) reinforce(1);
  }, 50);
  // An order that the rules declare is meant to reach a solution with little backtracking.
  const guidedDive = job.ordering.guided ? DIVE_MILLISECONDS : 0;
  // An optimisation's first solution is seldom hard, but its way down may be as long as the reading.
  const dive = Math.max(guidedDive, flat.goal ? 2 * reservedFor(flat) : 0);
  contest.enter([{ strategy: IN_ORDER, share: 1, reserved: reservedFor(flat), dive }]);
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
    identity: () => `auto: ${identityOf(["gecode", "chuffed", "highs"])}`,
    prepare: prepareWorker,
    // Every solution is heard at once, so there is nothing to wait for at the deadline.
    stopsItself: false,
    run: (job) => runFlat(job, ENGINES.gecode.range, entries ? together : escalate),
  };
}
