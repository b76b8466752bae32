/** Work that is worth doing again, but not if that would take much of the time. */

/** It waits this many times as long as it took. */
const WAIT = 8;

export class Pace {
  private due = -Infinity;

  get isDue(): boolean {
    return performance.now() >= this.due;
  }

  /** The work calls the result when it is done. */
  start(): () => void {
    const start = performance.now();
    return () => {
      const end = performance.now();
      this.due = end + WAIT * (end - start);
    };
  }
}

/** A function of the solution at hand, whose result may be that of an earlier solution. */
export function lagging<Solution, T>(
  compute: (solution: Solution) => T,
): (solution: Solution) => T {
  const pace = new Pace();
  let last: { solution: Solution; result: T } | undefined;
  return (solution) => {
    if (!last || (last.solution !== solution && pace.isDue)) {
      const done = pace.start();
      last = { solution, result: compute(solution) };
      done();
    }
    return last.result;
  };
}
