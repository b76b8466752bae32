/** MiniZinc's WebAssembly build in a worker thread. Its protocol is internal, so it is pinned. */
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Worker } from "node:worker_threads";
import { SolverError } from "../backend.js";
import { WAIT_AT_GATE } from "./gate.js";
import type { Message } from "./transcript.js";

/** How many messages the solver may run ahead of their reader. */
const MAX_BACKLOG = 512;

/** Supplies what the package's script expects of a browser's worker. */
const HOST = `
const { parentPort, workerData: { script, folder, backlog } } = require("node:worker_threads");
const waitAt = ${WAIT_AT_GATE};
let gate;
for (const clock of [Date, performance]) {
  const now = clock.now.bind(clock);
  clock.now = () => (waitAt(gate), now());
}
Object.assign(globalThis, {
  require,
  __dirname: folder,
  addEventListener: (_, hear) => parentPort.on("message", (data) => ((gate = data.gate), hear({ data }))),
  postMessage(message) {
    parentPort.postMessage(message);
    Atomics.add(backlog, 0, 1);
    for (let n; (n = Atomics.load(backlog, 0)) > ${MAX_BACKLOG}; ) Atomics.wait(backlog, 0, n, 5);
  },
});
console.log = console.warn = (text) => postMessage({ type: "stderr", value: String(text) });
console.error = (error) => postMessage({ type: "error", message: String(error?.message ?? error) });
require("node:vm").runInThisContext(require("node:fs").readFileSync(script, "utf8"), script);
`;

export const packageScript = (): string =>
  createRequire(import.meta.url).resolve("minizinc/minizinc-worker.js");

export interface Reply extends Message {
  readonly files?: Readonly<Record<string, string | null>>;
}

export class WasmWorker {
  readonly ready: Promise<void>;
  private readonly worker: Worker;
  private readonly backlog = new Int32Array(new SharedArrayBuffer(4));
  private listener?: { hear(reply: Reply): void; end(error?: unknown): void };
  private ended = false;

  constructor() {
    const script = packageScript();
    const folder = dirname(script);
    const workerData = { script, folder, backlog: this.backlog };
    this.worker = new Worker(HOST, { eval: true, workerData, execArgv: [] });
    this.worker.on("message", (reply: Reply) => {
      Atomics.sub(this.backlog, 0, 1);
      try {
        this.listener?.hear(reply);
      } catch (error) {
        this.end(error);
      }
    });
    this.worker.on("error", ({ message }) =>
      this.end(new SolverError(`the solver crashed: ${message}`)),
    );
    this.worker.on("exit", () => this.end(new SolverError("the solver crashed")));
    const locations = {
      wasmURL: join(folder, "minizinc.wasm"),
      dataURL: join(folder, "minizinc.data"),
    };
    this.ready = this.request(locations, "ready", ({ type, message }) => {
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
    if (held) this.worker.ref();
    else this.worker.unref();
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
      this.worker.postMessage(message);
    });
  }

  end(error?: unknown): void {
    this.ended = true;
    this.listener?.end(error);
    void this.worker.terminate();
  }
}
