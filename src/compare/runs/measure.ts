/** One run: a warm-up if one is needed, an attempt, and a second attempt if the first was short. */
import { SolverError } from "../../engines/backend.js";
import { ModelTooLarge } from "../../flat/errors.js";
import { Undecodable } from "../../solve/solve.js";
import { InputError } from "../../syntax/diagnostic.js";
import { isSolved, secondsOf, untimed, type Measurement } from "../results.js";
import { attempt, brief, type Task, type Watcher } from "./attempt.js";
import { warmUp } from "./warm-up.js";

export type { Task };

/** A run this short is much affected by what else the machine does, so it is made twice. */
const REPEAT_BELOW_SECONDS = 1;

/** A run that is solved within this time is made again if that gives the counts of its whole search. */
const RECOUNT_BELOW_SECONDS = 10;

/** The quicker of two attempts, with the improvements of the first and the counts of the second. The times of those improvements are scaled to fit it. */
function merged(first: Measurement, second: Measurement): Measurement {
  const quicker = secondsOf(second) < secondsOf(first) ? second : first;
  if (first.count) return { ...quicker, count: first.count };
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
    await warmUp(task, watcher);
    if (watcher.signal.aborted) return untimed("dropped");
    const first = await attempt(task, watcher, "improvements");
    const short =
      first.partialCounts && !first.count ? RECOUNT_BELOW_SECONDS : REPEAT_BELOW_SECONDS;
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
