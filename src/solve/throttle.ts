/** Passes on the latest of a stream of values soon after it comes, and skips those that it overtakes. */

/** The least and the most time from one to the next. */
const SOONEST_MILLISECONDS = 200;
const LATEST_MILLISECONDS = 1000;

/** Within those, the pause is this many times as long as passing on the last one took. */
const REST = 10;

export class Throttle<T> {
  private waiting?: { readonly value: T };
  private timer?: ReturnType<typeof setTimeout>;
  private due = 0;

  /** `pass` may be called from a timer, so it must not throw. */
  constructor(private readonly pass: (value: T) => void) {}

  offer(value: T): void {
    this.waiting = { value };
    const wait = this.due - performance.now();
    if (wait <= 0) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), wait);
  }

  /** Passes on what is waiting, as before work that would hold up the timer. */
  flush(): void {
    const { waiting } = this;
    this.drop();
    if (!waiting) return;
    const started = performance.now();
    this.pass(waiting.value);
    const pause = Math.max(SOONEST_MILLISECONDS, REST * (performance.now() - started));
    this.due = performance.now() + Math.min(LATEST_MILLISECONDS, pause);
  }

  drop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.waiting = undefined;
  }
}
