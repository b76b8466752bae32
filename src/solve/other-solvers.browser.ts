/** A browser runs no other program. */
import { SolverError } from "../engines/backend.js";
import { embedded } from "../engines/minizinc/embedded.js";
import type * as Original from "./other-solvers.js";

function missing(): never {
  throw new SolverError("a browser has only the embedded solvers", "use gecode, chuffed or highs");
}

/** Engines take turns by way of shared memory, which a page has only if its server sends special headers. */
export const auto: typeof Original.auto = () => embedded("gecode", []);
export const nativeMiniZinc: typeof Original.nativeMiniZinc = missing;
export const savileRow: typeof Original.savileRow = missing;
