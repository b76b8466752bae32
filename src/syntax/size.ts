/** Trees share subtrees, so a short text can stand for an expression that no pass could get through. */
import type { Span } from "./diagnostic.js";
import { noteEffort } from "./effort.js";
import { mapChildren } from "./traverse.js";
import type { Expr } from "./tree.js";

const sizes = new WeakMap<Expr, number>();

/** The number of nodes when written out. Shared subtrees are counted each time, but visited once. */
export function sizeOfExpr(expr: Expr): number {
  if (expr.kind === "int" || expr.kind === "name" || expr.kind === "bool") return 1;
  return sizes.get(expr) ?? measured(expr);
}

function measured(expr: Expr): number {
  let size = 1;
  mapChildren(expr, (child) => ((size += sizeOfExpr(child)), child));
  sizes.set(expr, size);
  noteEffort(1);
  return size;
}

/** As many nodes as the length of a specification explains. */
export const nodesFor = (span: Span | undefined): number => 20 * (span?.source.text.length ?? 0);
