/**
 * Values, and the one total order on each type. Values carry no type: an enum member is its
 * position from 1, and a record is the tuple of its fields in sorted order.
 */
import { hasFirst } from "../syntax/containers.js";
import type { Int } from "../syntax/tree.js";
import type { CollectionKind } from "../syntax/types.js";

export type Tuple = readonly Value[];

export interface Matrix {
  readonly kind: "matrix";
  /** The first of consecutive integers, or every index value in ascending order. */
  readonly index: number | readonly Value[];
  readonly items: readonly Value[];
}

export interface Collection {
  readonly kind: CollectionKind;
  /** Ascending: pairs for a function, sequence or permutation (its moved points), parts for a partition. */
  readonly items: readonly Value[];
}

export interface Variant {
  readonly kind: "variant";
  readonly field: string;
  readonly value: Value;
}

/** `null` is the blank that `encode` puts in an unused slot. No specification can produce it. */
export type Value = Int | boolean | Tuple | Matrix | Collection | Variant | null;

export const isTuple = (value: Value | undefined): value is Tuple => Array.isArray(value);

export const isInt = (value: Value | undefined): value is Int =>
  typeof value === "number" || typeof value === "bigint";

export const hasItems = (value: Value | undefined): value is Matrix | Collection =>
  typeof value === "object" && value !== null && "items" in value;

const isVariant = (value: Value): value is Variant =>
  typeof value === "object" && value !== null && "field" in value;

export const list = (items: readonly Value[]): Matrix => ({ kind: "matrix", index: 1, items });

export function matrix(index: readonly Value[], items: readonly Value[]): Matrix {
  const [first = 1] = index;
  const consecutive = typeof first === "number" && index.at(-1) === first + index.length - 1;
  return {
    kind: "matrix",
    index: consecutive || index.length === 0 ? Number(first) : index,
    items,
  };
}

export const indexAt = ({ index }: Matrix, at: number): Value =>
  typeof index === "number" ? index + at : index[at]!;

export const indexValues = (m: Matrix): Value[] => m.items.map((_, at) => indexAt(m, at));

export function entryAt({ index, items }: Matrix, key: Value): Value | undefined {
  if (typeof index === "number") return typeof key === "number" ? items[key - index] : undefined;
  return items[find(index, key, (each) => each)];
}

/**
 * Integers, Booleans and tuples are ordered as usual. Of two collections, the lesser is the one
 * that has more of the least member on which they differ; a matrix counts as its index-entry pairs.
 */
export function compare(a: Value, b: Value): number {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? -1 : 1;
  if (typeof a !== "object" || typeof b !== "object") return a < b ? -1 : a > b ? 1 : 0;
  if (isTuple(a) || isTuple(b)) return compareLists(a as Tuple, b as Tuple);
  if (a.kind === "variant" || b.kind === "variant") {
    const left = a as Variant;
    const right = b as Variant;
    if (left.field !== right.field) return left.field < right.field ? -1 : 1;
    return compare(left.value, right.value);
  }
  if (a.kind === "matrix" && b.kind === "matrix" && a.index !== b.index) {
    return compareLists(indexedEntries(a), indexedEntries(b));
  }
  return compareLists(a.items, b.items);
}

/**
 * The order `~<`. Of two collections, the lesser has fewer of the least member on which they differ,
 * and that least member is by this order too. Everything else is as in `compare`.
 */
export function compareByTilde(a: Value, b: Value): number {
  if (isTuple(a) && isTuple(b)) return compareLists(a, b, compareByTilde);
  if (isVariant(a) && isVariant(b) && a.field === b.field) return compareByTilde(a.value, b.value);
  if (!hasItems(a) || !hasItems(b)) return compare(a, b);
  if (a.kind === "matrix" && b.kind === "matrix")
    return compareLists(indexedEntries(a), indexedEntries(b), compareByTilde);
  const ascending = ({ items }: Matrix | Collection): Value[] => items.toSorted(compareByTilde);
  return compareLists(ascending(b), ascending(a), compareByTilde);
}

function compareLists(a: readonly Value[], b: readonly Value[], by = compare): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    const order = by(a[at]!, b[at]!);
    if (order !== 0) return order;
  }
  return b.length - a.length;
}

export const equal = (a: Value, b: Value): boolean => compare(a, b) === 0;

export const indexedEntries = (m: Matrix): Tuple[] =>
  m.items.map((item, at) => [indexAt(m, at), item]);

/** `step` is 1 where neighbours have to differ, and 0 where they may be equal. */
function isAscending(items: readonly Value[], step: 0 | 1): boolean {
  for (let at = 1; at < items.length; at++) {
    if (compare(items[at]!, items[at - 1]!) < step) return false;
  }
  return true;
}

export function sorted(items: readonly Value[]): readonly Value[] {
  return isAscending(items, 0) ? items : items.toSorted(compare);
}

export function sortedDistinct(items: readonly Value[]): readonly Value[] {
  if (isAscending(items, 1)) return items;
  return sorted(items).filter((item, at, all) => at === 0 || !equal(all[at - 1]!, item));
}

export const allDifferent = (items: readonly Value[]): boolean =>
  sortedDistinct(items).length === items.length;

export const setOf = (items: readonly Value[]): Collection => ({
  kind: "set",
  items: sortedDistinct(items),
});

/** The first position among ascending items whose key is not below the one wanted. */
function lowerBound(items: readonly Value[], wanted: Value, key: (item: Value) => Value): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compare(key(items[middle]!), wanted) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

function find(items: readonly Value[], wanted: Value, key: (item: Value) => Value): number {
  const at = lowerBound(items, wanted, key);
  return at < items.length && equal(key(items[at]!), wanted) ? at : -1;
}

type Pair = readonly [Value, Value];

export const first = (pair: Value): Value => (pair as Pair)[0];
export const second = (pair: Value): Value => (pair as Pair)[1];

export function includes(collection: Matrix | Collection, member: Value): boolean {
  if (collection.kind === "matrix") return collection.items.some((item) => equal(item, member));
  return find(collection.items, member, (item) => item) >= 0;
}

export function occurrences({ items }: Collection, member: Value): number {
  const start = lowerBound(items, member, (item) => item);
  let end = start;
  while (end < items.length && equal(items[end]!, member)) end++;
  return end - start;
}

/** What a function, sequence or permutation maps the argument to. */
export function imageOf({ kind, items }: Collection, argument: Value): Value | undefined {
  // Arguments are often consecutive integers, which saves the search.
  const least = hasFirst(items) ? first(items[0]) : null;
  const guess =
    typeof argument === "number" && typeof least === "number" && items[argument - least];
  if (guess && first(guess) === argument) return second(guess);
  const at = find(items, argument, first);
  return at >= 0 ? second(items[at]!) : kind === "permutation" ? argument : undefined;
}

/** Each distinct item with the number of times that it occurs. */
export function tally(items: readonly Value[]): [Value, number][] {
  const counts: [Value, number][] = [];
  for (const item of sorted(items)) {
    const last = counts.at(-1);
    if (last && equal(last[0], item)) last[1]++;
    else counts.push([item, 1]);
  }
  return counts;
}

/** The collection with exactly these members, or nothing if no value of the kind has them. */
export function collect(kind: CollectionKind, members: readonly Value[]): Collection | undefined {
  const items = sorted(members);
  return wellFormed(kind, items) ? { kind, items } : undefined;
}

function wellFormed(kind: CollectionKind, items: readonly Value[]): boolean {
  switch (kind) {
    case "mset":
      return true;
    case "set":
    case "relation":
      return allDifferent(items);
    case "function":
      return allDifferent(items.map(first));
    case "sequence":
      return items.every((pair, at) => first(pair) === at + 1);
    case "partition": {
      const parts = items.map((part) => (hasItems(part) ? part.items : []));
      return parts.every((part) => part.length > 0) && allDifferent(parts.flatMap((part) => part));
    }
    case "permutation": {
      const moves = items.every((pair) => !equal(first(pair), second(pair)));
      const points = items.map(first);
      return moves && allDifferent(points) && equal(points, sorted(items.map(second)));
    }
  }
}
