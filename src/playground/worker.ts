/// <reference lib="dom" />
/** The entry point of the page's workers. Each takes one request at a time. */
import { SolverError } from "../engines/backend.js";
import { InputError, isStackOverflow, TOO_DEEP } from "../syntax/diagnostic.js";
import type { Order, Report, Watcher } from "./messages.js";
import { SERVICES } from "./services.js";

const tell = (report: Report): void => self.postMessage(report);

function messageOf(error: unknown): string {
  if (error instanceof SolverError) return [error.message, error.hint].filter(Boolean).join(": ");
  if (error instanceof InputError) return error.message;
  return isStackOverflow(error) ? TOO_DEEP.message : String(error);
}

let control = new AbortController();

self.onmessage = async ({ data: order }: MessageEvent<Order>) => {
  if (order.kind === "stop") return control.abort();
  control = new AbortController();
  const watcher: Watcher = {
    signal: control.signal,
    onProgress: (text, part) => tell({ kind: "progress", text, part }),
    onPartial: (output) => tell({ kind: "partial", output }),
  };
  // The page pairs each kind with its input, which a message's type cannot show.
  const serve = SERVICES[order.kind] as (input: unknown, watcher: Watcher) => unknown;
  try {
    tell({ kind: "done", output: await serve(order.input, watcher) });
  } catch (error) {
    tell({ kind: "failed", message: messageOf(error) });
  }
};
