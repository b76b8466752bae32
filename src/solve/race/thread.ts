/** Runs a rival in a thread of its own, so that its build holds up nothing, and its crash ends nothing else. */
import { join } from "node:path";
import {
  MessageChannel,
  receiveMessageOnPort,
  Worker,
  type MessagePort,
} from "node:worker_threads";
import { packageRoot } from "../../files/package-root.js";
import type { Order, Report, RivalThread } from "./rival.js";

export interface Start {
  readonly order: Order;
  /** Takes reports one way, and better solutions the other. */
  readonly port: MessagePort;
  /** How many cores it may use just now. */
  readonly cores: Int32Array;
}

/** Whether a rival can be built while the recommended model is. */
export const BUILDS_APART: boolean = true;

export function startRival(order: Order, hear: (report: Report) => void): RivalThread {
  const { port1: own, port2: port } = new MessageChannel();
  const cores = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(join(packageRoot(), "dist", "rival.cjs"), {
    workerData: { order, port, cores } satisfies Start,
    transferList: [port],
    execArgv: [],
  });
  const poll = (): void => {
    for (let next; (next = receiveMessageOnPort(own));) hear(next.message as Report);
  };
  const crash = (message: string): void => {
    poll();
    hear({ kind: "crash", message });
  };
  worker.on("error", ({ message }) => crash(message));
  worker.on("exit", () => crash("its thread ended"));
  return {
    poll,
    offer: (best) => own.postMessage(best),
    allow(count) {
      if (Atomics.exchange(cores, 0, count) !== count) Atomics.notify(cores, 0);
    },
    end() {
      own.close();
      worker.unref();
      void worker.terminate();
    },
  };
}
