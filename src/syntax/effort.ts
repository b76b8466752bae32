/** A rough count of the work done, by which the command tells a heavy run from a quick one without a timer. */

/** Characters read, turns of loops and nodes built. Between them, these take a few megabytes. */
const HEAVY = 200_000;

let done = 0;
let listener: (() => void) | undefined;

/** `hear` is called once, in the midst of the work. */
export function whenHeavy(hear: () => void): void {
  listener = hear;
  done = 0;
}

export const effortSoFar = (): number => done;

export function noteEffort(amount: number): void {
  done += amount;
  if (!listener || done < HEAVY) return;
  const hear = listener;
  listener = undefined;
  hear();
}
