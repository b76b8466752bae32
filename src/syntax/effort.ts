/** A rough count of the work done, by which the command tells a heavy run from a quick one without a timer. */

/** Characters read, turns of loops and nodes built. Between them, these take a few megabytes. */
const HEAVY = 200_000;

let done = 0;
/** The soonest first. */
const listeners: { readonly due: number; readonly hear: () => void }[] = [];

/** `hear` is called once, in the midst of the work, when this much more is done. */
export function afterEffort(amount: number, hear: () => void): void {
  listeners.push({ due: done + amount, hear });
  listeners.sort((a, b) => a.due - b.due);
}

export const whenHeavy = (hear: () => void): void => afterEffort(HEAVY, hear);

export const effortSoFar = (): number => done;

/** About a hundredth of a second of work. */
const BETWEEN_LOOKS = 2000;

let look: (() => void) | undefined;
let sinceLook = 0;

/** Does work that never yields, and calls `meanwhile` now and then in its midst. That may end the work by throwing. */
export function interleaved<T>(meanwhile: () => void, work: () => T): T {
  const outer = look;
  look = meanwhile;
  try {
    return work();
  } finally {
    look = outer;
  }
}

function lookUp(meanwhile: () => void): void {
  sinceLook = 0;
  look = undefined;
  try {
    meanwhile();
  } finally {
    look = meanwhile;
  }
}

export function noteEffort(amount: number): void {
  done += amount;
  if (look && (sinceLook += amount) > BETWEEN_LOOKS) lookUp(look);
  while (listeners[0] && done >= listeners[0].due) listeners.shift()?.hear();
}
