/** Measures runs in a thread of its own, so that a crash or a full heap costs only that run. */
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { SHARE_ENV, Worker } from "node:worker_threads";
import { packageRoot } from "../../files/package-root.js";
import type { Task } from "./measure.js";
import { untimed, type Measurement } from "../results.js";
import type { Order, Report } from "./runner-thread.js";

export const runnerScript = (): string => join(packageRoot(), "dist", "runner.cjs");

export const defaultJobs = (): number => Math.min(4, availableParallelism());

const HEAP_MEGABYTES = 2048;
/** How long past its limit a run may take to wind up, before its thread is ended. */
const PATIENCE_SECONDS = 6;

/** Warming a thread takes a second or two, so one is kept this long for the next round of a race. */
const SPARE_SECONDS = 5;

/** The threads that no runner holds, each with the timer that will end it. */
const spares = new Map<Worker, NodeJS.Timeout>();

function end(worker: Worker): void {
  clearTimeout(spares.get(worker));
  spares.delete(worker);
  void worker.terminate();
}

function keep(worker: Worker): void {
  worker.unref();
  spares.set(worker, setTimeout(() => end(worker), SPARE_SECONDS * 1000).unref());
}

function takeThread(): Worker {
  const [spare] = spares.keys();
  if (spare) {
    clearTimeout(spares.get(spare));
    spares.delete(spare);
    spare.ref();
    spare.postMessage("rehearse" satisfies Order);
    return spare;
  }
  const resourceLimits = { maxOldGenerationSizeMb: HEAP_MEGABYTES };
  const worker = new Worker(runnerScript(), { resourceLimits, execArgv: [], env: SHARE_ENV });
  return worker.on("error", () => end(worker));
}

export class Runner {
  private worker?: Worker;
  /** Whether the thread has finished all that it was given. */
  private isIdle = true;
  private started?: number;

  /** Seconds that the present run has taken, without the time to start its thread and solver. */
  get elapsed(): number {
    return this.started === undefined ? 0 : (performance.now() - this.started) / 1000;
  }

  /** A run that the signal stops has the status "dropped". */
  run(task: Task, signal: AbortSignal): Promise<Measurement> {
    const worker = (this.worker ??= takeThread());
    this.isIdle = false;
    let launched = false;
    let provisional: Measurement | undefined;
    return new Promise((resolve) => {
      const finish = (measurement: Measurement): void => {
        clearInterval(watch);
        signal.removeEventListener("abort", stop);
        worker.off("message", hear).off("error", crash);
        this.started = undefined;
        resolve(measurement);
      };
      const abandon = (measurement: Measurement): void => {
        const spent = { [launched ? "searchSeconds" : "buildSeconds"]: this.elapsed };
        finish(provisional ?? { ...measurement, ...spent });
        this.close();
      };
      // While it builds, the thread hears nothing and has started no solver.
      const stop = (): void =>
        launched ? worker.postMessage("stop" satisfies Order) : abandon(untimed("dropped"));
      const hear = (report: Report): void => {
        this.isIdle = report.kind === "done";
        if (report.kind === "done") return finish(report.measurement);
        if (report.kind === "provisional") provisional = report.measurement;
        if (report.kind === "started") this.started = performance.now();
        launched = report.kind === "launched";
      };
      const crash = ({ code, message }: NodeJS.ErrnoException): void =>
        abandon(
          code === "ERR_WORKER_OUT_OF_MEMORY"
            ? untimed("too-big", `building the model took more than ${HEAP_MEGABYTES} MB`)
            : untimed("failed", `the run crashed: ${message}`),
        );
      const watch = setInterval(() => {
        if (this.elapsed > task.timeLimit + (launched ? PATIENCE_SECONDS : 1))
          abandon(untimed("timeout"));
      }, 200);
      signal.addEventListener("abort", stop);
      worker
        .on("message", hear)
        .on("error", crash)
        .postMessage(task satisfies Order);
    });
  }

  close(): void {
    if (this.worker && this.isIdle) keep(this.worker);
    else if (this.worker) end(this.worker);
    this.worker = undefined;
  }
}
