/** The entry point of a rival's thread. The build bundles it on its own. */
import { workerData } from "node:worker_threads";
import type { Solution } from "../solve.js";
import { runRival } from "./rival.js";
import type { Start } from "./thread.js";

const { order, port, cores } = workerData as Start;
let best: Solution | undefined;
port.on("message", (solution: Solution) => (best = solution));

void runRival(order, {
  tell: (report) => port.postMessage(report),
  known: () => best,
  cores: () => Atomics.load(cores, 0),
  whileBuilding: () => void Atomics.wait(cores, 0, 0),
});
