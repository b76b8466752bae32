/// <reference lib="dom" />
/** A browser does not say how much memory is in use. */
import type * as Original from "./machine.js";

export const allCores: typeof Original.allCores = () => navigator.hardwareConcurrency;
export const memoryInUse: typeof Original.memoryInUse = () => 0;
export const memoryLimitOf: typeof Original.memoryLimitOf = () => Infinity;
export const CROWDED = 1;
export const EVICTION_MILLISECONDS = 0;
