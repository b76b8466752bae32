/** Declarations build on one another, so a short file can name a type or an expression too large for any later pass. */
import type { Span } from "../syntax/diagnostic.js";
import { nodesFor, sizeOfExpr } from "../syntax/size.js";
import type { Expr } from "../syntax/tree.js";
import type { Type } from "../syntax/types.js";

const MAX_DEPTH = 100;
const MAX_PARTS = 100_000;

const sizes = new WeakMap<Type, readonly [depth: number, parts: number]>();

function sizeOf(type: Type): readonly [depth: number, parts: number] {
  if (!("items" in type)) return [0, 1];
  let size = sizes.get(type);
  if (!size) {
    const inner = type.items.map(sizeOf);
    const depth = inner.reduce((most, [each]) => Math.max(most, each), 0);
    size = [depth + 1, inner.reduce((sum, [, parts]) => sum + parts, 1)];
    sizes.set(type, size);
  }
  return size;
}

export const depthOf = (type: Type): number => sizeOf(type)[0];

const MAX_NODES = 200_000;

/** Why the expression is past the limit, if it is. Core form repeats named domains, and some operands. */
export const overgrown = (expr: Expr, span: Span | undefined): string | undefined =>
  span && sizeOfExpr(expr) > MAX_NODES + 10 * nodesFor(span)
    ? "this is too large an expression when it is written out in full"
    : undefined;

/** Why the type is past a limit, if it is. */
export function oversized(type: Type): string | undefined {
  const [depth, parts] = sizeOf(type);
  if (depth > MAX_DEPTH) return `this type is nested more than ${MAX_DEPTH} levels deep`;
  return parts > MAX_PARTS ? `this type has more than ${MAX_PARTS} parts in full` : undefined;
}
