/** The meanings of the global constraints on tours and on tasks. */
import { zip } from "../syntax/containers.js";
import type { Int } from "../syntax/tree.js";
import { add } from "./arithmetic.js";
import { entryAt, equal, indexValues, type Matrix, type Value } from "./values.js";

/** Each entry is the index of the next one, and they lead round all of them. None leads to itself. */
export function isCircuit(successors: Matrix): boolean {
  const keys = indexValues(successors);
  const [start] = keys;
  if (start === undefined || keys.length === 1) return start === undefined;
  let at: Value | undefined = start;
  for (let steps = 1; steps <= keys.length; steps++) {
    at = entryAt(successors, at);
    if (at === undefined || equal(at, start)) return at !== undefined && steps === keys.length;
  }
  return false;
}

/** No amount is negative, and the tasks that run at any one time need no more than the capacity. */
export function fitsCapacity(
  starts: readonly Int[],
  durations: readonly Int[],
  needs: readonly Int[],
  capacity: Int,
): boolean {
  if (durations.length !== starts.length || needs.length !== starts.length) return false;
  if ([...durations, ...needs, capacity].some((amount) => amount < 0)) return false;
  const changes = zip(zip(starts, durations), needs).flatMap(([[start, duration], need]) => [
    { time: start, change: need },
    { time: add(start, duration), change: -need },
  ]);
  // A task that ends makes room for one that starts at the same time.
  const order = (a: Int, b: Int): number => (a < b ? -1 : a > b ? 1 : 0);
  changes.sort((a, b) => order(a.time, b.time) || order(a.change, b.change));
  let inUse: Int = 0;
  return changes.every(({ change }) => (inUse = add(inUse, change)) <= capacity);
}
