/// <reference lib="dom" />
/** Runs the `minizinc` package's script in a browser's worker. */
import { SolverError } from "../backend.js";
import type * as Original from "./thread.js";
import type { Message } from "./transcript.js";

/** The build fills this in. */
declare const MINIZINC_VERSION: string;

/** The URLs of `minizinc-worker.js`, `minizinc.wasm` and `minizinc.data`, from the `minizinc` package. */
export interface SolverFiles {
  readonly worker: string;
  readonly wasm: string;
  readonly data: string;
}

let files: SolverFiles | undefined;

/** Says where the solver's files are served. Only solving needs them. */
export function locateSolver(given: SolverFiles): void {
  files = given;
}

export const packageVersion: typeof Original.packageVersion = () => `minizinc@${MINIZINC_VERSION}`;

export const startThread: typeof Original.startThread = (hear, onCrash) => {
  if (!files)
    throw new SolverError("the solver's files have not been located: call locateSolver first");
  const absolute = (url: string): string => new URL(url, location.href).href;
  const worker = new Worker(files.worker);
  worker.onmessage = ({ data }: MessageEvent<Message>) => hear(data);
  worker.onerror = (event) => {
    event.preventDefault();
    onCrash(event.message || "its script could not be loaded");
  };
  return {
    locations: { wasmURL: absolute(files.wasm), dataURL: absolute(files.data) },
    post: (message) => worker.postMessage(message),
    hold: () => undefined,
    end: () => worker.terminate(),
  };
};
