/** A browser cannot end synchronous work, short of ending the worker that does it. */
import type * as Original from "./watchdog.js";

export const watched: typeof Original.watched = (_, work) => ({ result: work() });
