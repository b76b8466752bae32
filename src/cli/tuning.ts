/** V8's settings for `modelling`. Most of its runs end before optimised code or a larger heap would pay. */
import { setFlagsFromString } from "node:v8";

/** Later engines name these flags otherwise. */
export function tune(flags: readonly string[]): void {
  if (process.versions.v8.startsWith("11.")) setFlagsFromString(flags.join(" "));
}

export const FOR_SHORT_RUNS = [
  "--interrupt-budget=2000000",
  "--regexp-tier-up-ticks=1000",
  "--semi-space-growth-factor=1",
  "--no-parallel-scavenge",
];

/** V8's own, but for a heap that catches up at once. */
export const FOR_LONG_RUNS = [
  "--interrupt-budget=67584",
  "--semi-space-growth-factor=16",
  "--parallel-scavenge",
];
