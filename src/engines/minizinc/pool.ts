/** The workers that run the embedded MiniZinc. One that is still fit is used again. */
import { flatLibrary } from "./flat-library.js";
import type { Gate } from "./gate.js";
import type { Message } from "./transcript.js";
import { WasmWorker } from "./wasm-worker.js";

interface Pooled {
  readonly worker: WasmWorker;
  runs: number;
  /** The size of all the models that it has taken. MiniZinc does not give all memory back. */
  load: number;
  spent: boolean;
}

export interface Request {
  /** FlatZinc, as the solver takes it. */
  readonly text: string;
  readonly flags: () => readonly string[];
  /** The solver leaves its worker unfit for another run. */
  readonly spends?: boolean;
  readonly gate?: Gate;
  readonly stop?: AbortSignal;
  readonly hear: (message: Message) => void;
}

const MAX_RUNS = 400;
const MAX_LOAD = 20_000_000;
const MAX_IDLE = 2;

/** After a run with an integer of about 29 bits or more, MiniZinc can misread that integer in the next. */
const LARGE_INTEGER = /\b(?:[2-9]\d{8}|\d{10})/;

const idle: Pooled[] = [];
let library: Record<string, string> | undefined;

/** Starts a worker ahead of its use. True if it has had a run. */
export const keepSpare = (): boolean => spare().runs > 0;

const spare = (): Pooled =>
  (idle[0] ??= { worker: new WasmWorker(), runs: 0, load: 0, spent: false });

async function send(pooled: Pooled, { text, flags, spends, gate, hear }: Request): Promise<void> {
  const { worker } = pooled;
  await worker.ready;
  if (!library) {
    const files = await flatLibrary(worker, "library");
    if (!worker.alive) return;
    library = files;
  }
  const files = { ...library, "model.fzn": text };
  const own = ["--stdlib-dir", "/minizinc/library", "model.fzn"];
  pooled.runs++;
  pooled.load += text.length;
  pooled.spent ||= !!spends || LARGE_INTEGER.test(text);
  const request = { jsonStream: true, files, args: [...flags(), ...own], gate: gate?.cell };
  await worker.request(request, "exit", (message) => {
    pooled.spent ||= !!message.code || message.type === "error";
    hear(message);
  });
}

/** Runs MiniZinc until it ends or is stopped. */
export async function execute(request: Request): Promise<void> {
  const { stop } = request;
  if (stop?.aborted) return;
  const pooled = spare();
  const { worker } = pooled;
  idle.shift();
  worker.hold(true);
  const end = (): void => worker.end();
  stop?.addEventListener("abort", end);
  try {
    await send(pooled, request);
  } finally {
    stop?.removeEventListener("abort", end);
    const worn = pooled.spent || pooled.runs > MAX_RUNS || pooled.load > MAX_LOAD;
    if (worn || idle.length >= MAX_IDLE) worker.end();
    worker.hold(false);
    if (worker.alive) idle.unshift(pooled);
  }
}
