/** Bounds work that never yields to the event loop, such as checking a `where` or refining. */
import { watched } from "./watchdog.js";

export class OutOfTime extends Error {}

/** A timer cannot wait for longer than this many milliseconds. */
export const LONGEST_WAIT = 2 ** 31 - 1;

/**
 * Throws `OutOfTime` if the work is not done by the deadline, which is by `performance.now`. V8 then
 * ends it wherever it is, and runs no `finally`, so whatever it was changing must be thrown away.
 */
export function withinTime<T>(deadline: number, work: () => T): T {
  const left = Math.ceil(deadline - performance.now());
  if (left > LONGEST_WAIT) return work();
  if (left <= 0) throw new OutOfTime();
  const done = watched(left, work);
  if (!done) throw new OutOfTime();
  return done.result;
}

/** The result, or nothing if the work is not done by the deadline. */
export function unlessLate<T>(deadline: number, work: () => T): T | undefined {
  try {
    return withinTime(deadline, work);
  } catch (error) {
    if (error instanceof OutOfTime) return undefined;
    throw error;
  }
}

export const deadlineAfter = (seconds = Infinity): number => performance.now() + seconds * 1000;

export const secondsUntil = (deadline: number): number => (deadline - performance.now()) / 1000;

export const secondsSince = (start: number): number => (performance.now() - start) / 1000;
