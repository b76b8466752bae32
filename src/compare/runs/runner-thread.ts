/** The entry point of the thread in which runs are measured. The build bundles it on its own. */
import { parentPort } from "node:worker_threads";
import { measure, type Task } from "./measure.js";
import type { Measurement } from "../results.js";
import { rehearseAgain } from "./warm-up.js";

export type Order = Task | "stop" | "rehearse";
export type Report =
  | { readonly kind: "started" | "launched" }
  | { readonly kind: "provisional" | "done"; readonly measurement: Measurement };

const tell = (report: Report): void => parentPort!.postMessage(report);
let control = new AbortController();

parentPort!.on("message", (order: Order) => {
  if (order === "stop") return control.abort();
  if (order === "rehearse") return rehearseAgain();
  control = new AbortController();
  void measure(order, {
    signal: control.signal,
    onStart: () => tell({ kind: "started" }),
    onLaunch: () => tell({ kind: "launched" }),
    onProvisional: (measurement) => tell({ kind: "provisional", measurement }),
  }).then((measurement) => tell({ kind: "done", measurement }));
});
