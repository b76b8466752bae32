/** Values share their parts, so lettings that each hold the last twice can outgrow any later pass. */
import { depthOf } from "../check/type-size.js";
import type { Type } from "../syntax/types.js";
import { LimitExceeded } from "./arithmetic.js";
import { MAX_VALUES } from "./enumerate.js";
import { hasItems, isTuple, type Value } from "./values.js";

export function checkLength(length: number): void {
  if (length > 4 * MAX_VALUES) throw new LimitExceeded("this list is too long to evaluate");
}

/** Sharing cannot multiply a value much in fewer levels than this, so those are spared the count. */
const DEEP = 8;
const MAX_SCALARS = 1_000_000;

const counts = new WeakMap<object, number>();

/** With every shared part counted each time. */
export function scalarsIn(value: Value): number {
  if (typeof value !== "object" || value === null) return 1;
  let count = counts.get(value);
  if (count === undefined) {
    const parts = isTuple(value) ? value : hasItems(value) ? value.items : [value.value];
    count = parts.reduce<number>((sum, part) => sum + scalarsIn(part), 1);
    counts.set(value, count);
  }
  return count;
}

/** `type` is that of the list. */
export function checkNesting(items: readonly Value[], type: Type | undefined): void {
  if (typeof items[0] !== "object" || !type || depthOf(type) < DEEP) return;
  if (scalarsIn(items) > MAX_SCALARS)
    throw new LimitExceeded("this value is too large to evaluate");
}
