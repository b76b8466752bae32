/** In a browser a rival is built on the caller's thread, and cannot be paused. Only its solver has a worker. */
import { OutOfTime } from "../../engines/time-limit.js";
import type { Solution } from "../solve.js";
import { runRival } from "./rival.js";
import type * as Original from "./thread.js";

export const BUILDS_APART: typeof Original.BUILDS_APART = false;

export const startRival: typeof Original.startRival = (order, hear) => {
  const deadline = order.deadline - performance.timeOrigin;
  const control = new AbortController();
  let best: Solution | undefined;
  const whileBuilding = (): void => {
    if (performance.now() > deadline) throw new OutOfTime();
  };
  const link = { tell: hear, known: () => best, signal: control.signal, whileBuilding };
  const timer = setTimeout(() => void runRival(order, link));
  return {
    poll: () => undefined,
    offer: (solution) => (best = solution),
    allow: () => undefined,
    end() {
      clearTimeout(timer);
      control.abort();
    },
  };
};
