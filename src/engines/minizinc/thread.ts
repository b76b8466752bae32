/** Runs the `minizinc` package's script, which is written for a browser's worker, in a thread of Node's. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Worker } from "node:worker_threads";
import { WAIT_AT_GATE } from "./gate.js";
import type { Message } from "./transcript.js";

export interface Thread {
  /** The script's first message, which says where its other files are. */
  readonly locations: object;
  post(message: object): void;
  /** Whether it keeps the process from exiting. */
  hold(held: boolean): void;
  end(): void;
}

/** How many messages the solver may run ahead of their reader. */
const MAX_BACKLOG = 512;

/** Supplies what the package's script expects of a browser's worker. */
const HOST = `
const { parentPort, workerData: { script, folder, backlog, compiled } } = require("node:worker_threads");
const waitAt = ${WAIT_AT_GATE};
let gate;
const elapsed = performance.now.bind(performance);
for (const clock of [Date, performance]) {
  const now = clock.now.bind(clock);
  clock.now = () => (waitAt(gate), now());
}
Object.assign(globalThis, {
  require,
  __dirname: folder,
  addEventListener: (_, hear) => parentPort.on("message", (data) => ((gate = data.gate), hear({ data }))),
  postMessage(message) {
    parentPort.postMessage({ ...message, sent: performance.timeOrigin + elapsed() });
    Atomics.add(backlog, 0, 1);
    for (let n; (n = Atomics.load(backlog, 0)) > ${MAX_BACKLOG}; ) Atomics.wait(backlog, 0, n, 5);
  },
});
const { instantiate } = WebAssembly;
WebAssembly.instantiate = async (bytes, imports) => {
  const module = compiled ?? (await WebAssembly.compile(bytes));
  if (!compiled) parentPort.postMessage({ compiled: module });
  return { module, instance: await instantiate(module, imports) };
};
console.log = console.warn = (text) => postMessage({ type: "stderr", value: String(text) });
console.error = (error) => postMessage({ type: "error", message: String(error?.message ?? error) });
require("node:vm").runInThisContext(require("node:fs").readFileSync(script, "utf8"), script);
`;

/** The first worker's machine code. A worker that takes the place of a stopped one starts with it, optimised as it is. */
let compiled: object | undefined;

export const packageScript = (): string =>
  createRequire(import.meta.url).resolve("minizinc/minizinc-worker.js");

export function packageVersion(): string {
  const manifest = readFileSync(join(dirname(packageScript()), "..", "package.json"), "utf8");
  return `minizinc@${(JSON.parse(manifest) as { version: string }).version}`;
}

export function startThread(
  hear: (reply: Message) => void,
  onCrash: (reason?: string) => void,
): Thread {
  const script = packageScript();
  const folder = dirname(script);
  const backlog = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(HOST, {
    eval: true,
    workerData: { script, folder, backlog, compiled },
    execArgv: [],
  });
  worker.on("message", (reply: Message | { compiled: object }) => {
    if ("compiled" in reply) return void (compiled ??= reply.compiled);
    Atomics.sub(backlog, 0, 1);
    hear(reply);
  });
  worker.on("error", ({ message }) => onCrash(message));
  worker.on("exit", () => onCrash());
  return {
    locations: { wasmURL: join(folder, "minizinc.wasm"), dataURL: join(folder, "minizinc.data") },
    post: (message) => worker.postMessage(message),
    hold: (held) => (held ? worker.ref() : worker.unref()),
    end: () => void worker.terminate(),
  };
}
