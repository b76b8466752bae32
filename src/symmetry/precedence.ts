/** The global that says that values first occur in order. */
import { applyGlobal } from "../syntax/build.js";
import { globalNamed } from "../syntax/globals.js";
import type { Expr } from "../syntax/tree.js";

/** `ranks` is a list in core form, in which the values count from 1. */
export function firstOccurInOrder(ranks: Expr): Expr {
  const global = globalNamed("seqPrecede");
  if (!global) throw new Error("the built-in global seqPrecede is missing");
  return applyGlobal(global, [ranks]);
}
