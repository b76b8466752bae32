/** What the readers of values share: where a value goes, and how names and matrices fit there. */
import { countValues, MAX_VALUES, valuesOf } from "../../evaluate/enumerate.js";
import type { Ground } from "../../evaluate/ground.js";
import {
  allDifferent,
  collect,
  list,
  matrix,
  type Matrix,
  type Value,
} from "../../evaluate/values.js";
import type { Span } from "../../syntax/diagnostic.js";
import { itemType, type Type } from "../../syntax/types.js";
import type { Cursor } from "./cursor.js";

/** The place that a value is read for. */
export interface Destination {
  readonly type: Type;
  readonly domain?: Ground;
  /** Which of the type's `items` lead here from the whole value, as in "/1/0". */
  readonly path: string;
}

export function innerDestination({ type, domain, path }: Destination, item: number): Destination {
  const inner = domain && "items" in domain ? domain.items[item] : undefined;
  return { type: itemType(type, item), domain: inner, path: `${path}/${item}` };
}

export interface Reading {
  /** The position of a member of an enum or unnamed type, from 1. */
  member(type: string, name: string): number | undefined;
  /** Shown every value read for one destination, to find the place of a faulty one. */
  readonly watch?: { readonly path: string; see(value: Value, span: Span): void };
}

export type Reader<T = Value> = () => T;

export function watched(
  cursor: Cursor,
  destination: Destination,
  { watch }: Reading,
  read: Reader,
): Reader {
  if (watch?.path !== destination.path) return read;
  return () => {
    cursor.peek();
    const start = cursor.at;
    const value = read();
    watch.see(value, cursor.spanFrom(start));
    return value;
  };
}

/** A matrix written without index values takes them from its domain, if the lengths agree. */
export function fitted(items: readonly Value[], domain: Ground | undefined): Matrix {
  if (domain?.kind !== "matrix" || items.length === 0) return list(items);
  const [index] = domain.items;
  if (index.kind === "int" && (domain.indefinite || index.intervals.length === 1)) {
    const low = index.intervals[0]?.[0];
    const high = index.intervals.at(-1)?.[1];
    const start = low !== -Infinity ? low : high !== Infinity ? Number(high) - items.length + 1 : 1;
    if (typeof start === "number") return { kind: "matrix", index: start, items };
  }
  const fits = items.length <= MAX_VALUES && countValues(index) === items.length;
  return fits ? matrix(valuesOf(index), items) : list(items);
}

/** The permutation with these cycles, or nothing if a point occurs twice. */
export function fromCycles(cycles: readonly (readonly Value[])[]): Value | undefined {
  if (!allDifferent(cycles.flat())) return undefined;
  const pairs = cycles
    .filter((cycle) => cycle.length > 1)
    .flatMap((cycle) => cycle.map((point, at) => [point, cycle[(at + 1) % cycle.length]!]));
  return collect("permutation", pairs);
}
