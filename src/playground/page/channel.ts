/// <reference lib="dom" />
/** A worker that takes one request at a time, and is replaced if it has to be stopped. */
import type { Order, PackedSolver, Report, Requests, SolverBlobs, Watcher } from "../messages.js";
import { unpacked } from "./packing.js";

declare global {
  interface Window {
    /** The workers' script. A page that is opened from a folder can start a worker only from text. */
    tinctureEngine: string;
    tinctureSolver: PackedSolver;
  }
}

/** The request was ended, or passed over for a newer one. */
export class Stopped extends Error {}

/** Its message is for the user. */
export class Failed extends Error {
  constructor(
    message: string,
    /** The request's output as far as it got, if there is any. */
    readonly partial: unknown,
  ) {
    super(message);
  }
}

/** How long a worker has to wind up by itself. After that, what it last reported has to do. */
const PATIENCE_MILLISECONDS = 1500;

let script: string | undefined;

type Listeners<Output> = Partial<Omit<Watcher<Output>, "signal">>;

export class Channel {
  private worker?: Worker;
  private queue: Promise<unknown> = Promise.resolve();
  private abandon?: () => void;
  /** Counts the calls to `stop`, so that a request knows whether one came after it. */
  private stops = 0;

  /** Rejects with `Stopped`, unless it has something to show by then, or with `Failed`. */
  ask<Kind extends keyof Requests>(
    kind: Kind,
    input: Requests[Kind][0],
    listeners: Listeners<Requests[Kind][1]> = {},
  ): Promise<Requests[Kind][1]> {
    const { stops } = this;
    const answer = this.queue.then(() => {
      if (stops !== this.stops) throw new Stopped();
      return this.send({ kind, input }, listeners as Listeners<unknown>);
    });
    this.queue = answer.catch(() => undefined);
    return answer as Promise<Requests[Kind][1]>;
  }

  /** Drops the requests that wait, and ends the one under way. */
  stop(): void {
    const { abandon } = this;
    this.stops++;
    this.worker?.postMessage({ kind: "stop" } satisfies Order);
    window.setTimeout(() => this.abandon === abandon && abandon?.(), PATIENCE_MILLISECONDS);
  }

  private send(order: Order, { onProgress, onPartial }: Listeners<unknown>): Promise<unknown> {
    script ??= URL.createObjectURL(new Blob([window.tinctureEngine], { type: "text/javascript" }));
    const worker = (this.worker ??= new Worker(script));
    return new Promise((resolve, reject) => {
      let partial: { output: unknown } | undefined;
      const fail = (message: string): void => reject(new Failed(message, partial?.output));
      const end = (): void => {
        worker.terminate();
        this.worker = this.abandon = undefined;
      };
      this.abandon = () => {
        end();
        if (partial) resolve(partial.output);
        else reject(new Stopped());
      };
      worker.onerror = ({ message }) => {
        end();
        fail(`the worker crashed: ${message}`);
      };
      worker.onmessage = ({ data }: MessageEvent<Report>) => {
        if (data.kind === "progress") return onProgress?.(data.text, data.part);
        if (data.kind === "partial") {
          partial = data;
          return onPartial?.(data.output);
        }
        this.abandon = undefined;
        if (data.kind === "failed") fail(data.message);
        else resolve(data.output);
      };
      worker.postMessage(order);
    });
  }
}

async function loadSolver(): Promise<SolverBlobs> {
  await new Promise((resolve, reject) => {
    const onerror = (): void => reject(new Error("solver.js could not be loaded"));
    document.head.append(
      Object.assign(document.createElement("script"), {
        src: "solver.js",
        onload: resolve,
        onerror,
      }),
    );
  });
  const blobOf = async (packed: string, type: string): Promise<Blob> =>
    new Blob([await unpacked(packed)], { type });
  const { worker, wasm, data } = window.tinctureSolver;
  return {
    worker: await blobOf(worker, "text/javascript"),
    wasm: await blobOf(wasm, "application/wasm"),
    data: await blobOf(data, "application/octet-stream"),
  };
}

let solver: Promise<SolverBlobs> | undefined;

/** The solver's files. They are large, so they are loaded when they are first needed. */
export const solverFiles = (): Promise<SolverBlobs> =>
  (solver ??= loadSolver().catch((error: unknown) => {
    solver = undefined;
    throw error;
  }));
