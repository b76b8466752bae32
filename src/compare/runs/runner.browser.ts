/** In a browser, runs are built on the caller's thread. Only the solver has a worker of its own. */
import { secondsSince } from "../../engines/time-limit.js";
import { measure, type Task } from "./measure.js";
import type { Measurement } from "../results.js";
import type * as Original from "./runner.js";

/** Building one run would hold up the clock of another. */
export const defaultJobs: typeof Original.defaultJobs = () => 1;

export class Runner implements Pick<Original.Runner, keyof Original.Runner> {
  private started?: number;

  get elapsed(): number {
    return this.started === undefined ? 0 : secondsSince(this.started);
  }

  run(task: Task, signal: AbortSignal): Promise<Measurement> {
    const ignore = (): void => undefined;
    const onStart = (): void => void (this.started = performance.now());
    return measure(task, { signal, onStart, onLaunch: ignore, onProvisional: ignore }).finally(
      () => (this.started = undefined),
    );
  }

  close(): void {
    this.started = undefined;
  }
}
