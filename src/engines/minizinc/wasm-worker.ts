/** MiniZinc's WebAssembly build in a worker thread. Its protocol is internal, so it is pinned. */
import { SolverError } from "../backend.js";
import { startThread, type Thread } from "./thread.js";
import { OUT_OF_MEMORY, outOfMemory, type Message } from "./transcript.js";

export interface Reply extends Message {
  readonly files?: Readonly<Record<string, string | null>>;
}

export class WasmWorker {
  readonly ready: Promise<void>;
  private readonly thread: Thread;
  private listener?: { hear(reply: Reply): void; end(error?: unknown): void };
  private ended = false;

  constructor() {
    const hear = (reply: Reply): void => {
      try {
        this.listener?.hear(reply);
      } catch (error) {
        this.end(error);
      }
    };
    this.thread = startThread(hear, (reason = "") =>
      this.end(
        OUT_OF_MEMORY.test(reason)
          ? outOfMemory("the solver")
          : new SolverError(`the solver crashed${reason && `: ${reason}`}`),
      ),
    );
    this.ready = this.request(this.thread.locations, "ready", ({ type, message }) => {
      if (type === "error") throw new SolverError(`the embedded solver cannot start: ${message}`);
    });
    // Whoever needs the worker waits for `ready`, and hears of a failure then.
    this.ready.catch(() => undefined);
    this.hold(false);
  }

  get alive(): boolean {
    return !this.ended;
  }

  /** Whether the worker keeps the process from exiting. */
  hold(held: boolean): void {
    this.thread.hold(held);
  }

  /** Passes on each reply, up to one of the type `last` or until the worker is ended. */
  request(message: object, last: string, hear: (reply: Reply) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.ended) return resolve();
      const end = (error?: unknown): void => {
        this.listener = undefined;
        if (error) reject(error);
        else resolve();
      };
      this.listener = { end, hear: (reply) => (hear(reply), reply.type === last && end()) };
      this.thread.post(message);
    });
  }

  end(error?: unknown): void {
    this.ended = true;
    this.listener?.end(error);
    this.thread.end();
  }
}
