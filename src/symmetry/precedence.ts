/** The global that says that values first occur in order. */
import { applyGlobal } from "../syntax/build.js";
import { globalServing } from "../syntax/globals.js";
import type { Expr } from "../syntax/tree.js";

/** `ranks` is a list in core form, in which the values count from 1. */
export const firstOccurInOrder = (ranks: Expr): Expr =>
  applyGlobal(globalServing("values-in-order"), [ranks]);
