/// <reference lib="dom" />
/** Runs the `minizinc` package's script in a browser's worker. */
import { SolverError } from "../backend.js";
import type * as Original from "./thread.js";
import type { Message } from "./transcript.js";

/** The build fills this in. */
declare const MINIZINC_VERSION: string;

/** `minizinc-worker.js`, `minizinc.wasm` and `minizinc.data` of the `minizinc` package, each as a URL or a blob. */
export type SolverFiles = Readonly<Record<"worker" | "wasm" | "data", string | Blob>>;

/**
 * Goes before the package's script. In a page that is opened from a folder, a worker can read only the URLs
 * that it has made itself. And the script reports a failure to start only on the console.
 */
const HOST = `
addEventListener("message", ({ data }) => {
  for (const key of ["wasmURL", "dataURL"]) if (data[key]) data[key] = URL.createObjectURL(data[key]);
});
console.log = console.warn = (text) => postMessage({ type: "stderr", value: String(text) });
console.error = (error) => postMessage({ type: "error", message: String(error?.message ?? error) });
`;

interface Loaded {
  readonly script: string;
  readonly wasmURL: Blob;
  readonly dataURL: Blob;
}

let files: SolverFiles | undefined;
let loading: Promise<Loaded> | undefined;

/** Says where the solver's files are. They are fetched when something is first solved. */
export function locateSolver(given: SolverFiles): void {
  [files, loading] = [given, undefined];
}

async function blobOf(file: string | Blob): Promise<Blob> {
  if (typeof file !== "string") return file;
  const response = await fetch(file);
  if (!response.ok) throw new Error(`${file} gave the status ${response.status}`);
  return response.blob();
}

async function load({ worker, wasm, data }: SolverFiles): Promise<Loaded> {
  const [script, binary, dataURL] = await Promise.all([blobOf(worker), blobOf(wasm), blobOf(data)]);
  return {
    script: URL.createObjectURL(new Blob([HOST, script], { type: "text/javascript" })),
    wasmURL: new Blob([binary], { type: "application/wasm" }),
    dataURL,
  };
}

export const packageVersion: typeof Original.packageVersion = () => `minizinc@${MINIZINC_VERSION}`;

export const startThread: typeof Original.startThread = (hear, onCrash) => {
  if (!files)
    throw new SolverError("the solver's files have not been located: call locateSolver first");
  const started = (loading ??= load(files)).then(({ script, ...blobs }) => {
    const worker = new Worker(script);
    worker.onmessage = ({ data }: MessageEvent<Message>) => hear(data);
    worker.onerror = (event) => {
      event.preventDefault();
      onCrash(event.message);
    };
    return { worker, blobs };
  });
  const onceStarted = (action: (running: Awaited<typeof started>) => void): void =>
    void started.then(action, (error: Error) => {
      loading = undefined;
      onCrash(`it could not be loaded: ${error.message}`);
    });
  // It stands for the blobs, which are not there yet.
  const locations = {};
  return {
    locations,
    post: (message) =>
      onceStarted(({ worker, blobs }) =>
        worker.postMessage(message === locations ? blobs : message),
      ),
    hold: () => undefined,
    end: () =>
      void started.then(
        ({ worker }) => worker.terminate(),
        () => undefined,
      ),
  };
};
