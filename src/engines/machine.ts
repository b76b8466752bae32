/** The cores and the memory that a search may use. */
import { availableParallelism, totalmem } from "node:os";

export const allCores = (): number => availableParallelism();

/** Of the whole process, in bytes. */
export const memoryInUse = (): number => process.memoryUsage.rss();

/** Memory grows between two looks at it, so this keeps a run under 2 GB. */
export const USUAL_MEGABYTES = 1600;

/** The part of the machine's memory that is never passed. */
const FULL = 0.75;

/**
 * The memory in use, in bytes, past which engines and models are ended while others can go on.
 * With no figure, what the process holds already does not count, since it may be the caller's.
 */
export function memoryLimitOf(megabytes?: number): number {
  const asked = megabytes ? megabytes * 2 ** 20 : memoryInUse() + USUAL_MEGABYTES * 2 ** 20;
  return Math.min(asked, FULL * Math.min(totalmem(), process.constrainedMemory() || Infinity));
}

/** The part of that limit past which nothing more is started. */
export const CROWDED = 0.7;

/** The memory of what has been ended takes a moment to come back. */
export const EVICTION_MILLISECONDS = 1000;
