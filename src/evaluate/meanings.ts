/**
 * What each operator means on defined operands. `undefined` is an undefined result. The checker has
 * made sure of the operands' types, so each meaning declares the ones that it expects.
 */
import { typeOf } from "../syntax/build.js";
import { hasFirst, zip } from "../syntax/containers.js";
import type { Operator } from "../syntax/operators.js";
import type { Int, Operation } from "../syntax/tree.js";
import { ANY, isCollectionKind, itemType } from "../syntax/types.js";
import { add, divide, factorial, modulo, multiply, power, subtract } from "./arithmetic.js";
import { subCollections } from "./enumerate.js";
import { partsOf, partyOf, preImageOf, remembered } from "./indexes.js";
import { transform } from "./transform.js";
import { checkLength } from "./size.js";
import {
  allDifferent,
  collect,
  compare,
  compareByTilde,
  entryAt,
  equal,
  first,
  hasItems,
  imageOf,
  includes,
  indexedEntries,
  indexValues,
  isInt,
  isTuple,
  list,
  matrix,
  occurrences,
  second,
  setOf,
  sorted,
  sortedDistinct,
  tally,
  type Collection,
  type Matrix,
  type Tuple,
  type Value,
  type Variant,
} from "./values.js";

type Items = Matrix | Collection;
export type Meaning = (operands: never, expr: Operation) => Value | undefined;

/** Operators that the checker writes with others, or that evaluate.ts treats itself. */
type Elsewhere =
  | ".."
  | "-->"
  | "annotated"
  | "record"
  | (".>" | ".>=" | "~>" | "~>=")
  | ("global" | "predicate" | "helper")
  | "pred"
  | "succ"
  | "flatten"
  | "normIndices"
  | "indices"
  | Collection["kind"]
  | ("catchUndef" | "orBlank" | "restrict");

const ordered =
  (holds: (order: number) => boolean) =>
  ([a, b]: [Value, Value]) =>
    holds(compare(a, b));

/** As in a dictionary: a prefix comes first. */
const lexically =
  (holds: (order: number) => boolean) =>
  ([{ items: a }, { items: b }]: [Matrix, Matrix]) => {
    const shared = Math.min(a.length, b.length);
    return holds(compare(a.slice(0, shared), b.slice(0, shared)) || a.length - b.length);
  };

const frequency = (values: Items, value: Value): number =>
  values.kind === "matrix"
    ? values.items.filter((item) => equal(item, value)).length
    : occurrences(values, value);

/** Combines two collections by how often each member occurs in them. */
function merge(a: Collection, b: Collection, count: (inA: number, inB: number) => number): Value[] {
  const result: Value[] = [];
  for (let i = 0, j = 0; i < a.items.length || j < b.items.length;) {
    const fromA =
      j === b.items.length || (i < a.items.length && compare(a.items[i]!, b.items[j]!) <= 0);
    const least = fromA ? a.items[i]! : b.items[j]!;
    const i0 = i;
    const j0 = j;
    while (i < a.items.length && equal(a.items[i]!, least)) i++;
    while (j < b.items.length && equal(b.items[j]!, least)) j++;
    for (let times = count(i - i0, j - j0); times > 0; times--) result.push(least);
  }
  return result;
}

/** One collection is so much the smaller that looking its members up beats a pass through both. */
const isMuchSmaller = (a: Collection, b: Collection): boolean =>
  a.kind !== "mset" && 8 * a.items.length < b.items.length;

function subsetEq(a: Collection, b: Collection): boolean {
  if (a.items.length > b.items.length) return false;
  if (isMuchSmaller(a, b)) return a.items.every((item) => includes(b, item));
  return merge(a, b, (x, y) => x - y).length === 0;
}

function intersect(a: Collection, b: Collection): Value[] {
  if (isMuchSmaller(a, b)) return a.items.filter((item) => includes(b, item));
  return isMuchSmaller(b, a) ? intersect(b, a) : merge(a, b, Math.min);
}

const difference = (a: Collection, b: Collection): Value[] =>
  isMuchSmaller(a, b) ? a.items.filter((item) => !includes(b, item)) : merge(a, b, (x, y) => x - y);

const subset = (a: Collection, b: Collection): boolean =>
  a.items.length < b.items.length && subsetEq(a, b);
const participants = remembered((p: Collection) => setOf(partsOf(p).flatMap((part) => part.items)));
const together = (s: Collection, p: Collection): boolean =>
  hasFirst(s.items) ? subsetEq(s, partyOf(s.items[0], p)) : p.items.length > 0;
const defined = remembered(({ items }: Collection) => setOf(items.map(first)));
const range = remembered(({ items }: Collection) => setOf(items.map(second)));

/** The last components of the tuples that start with the keys. */
const rowOf = ({ items }: Collection, keys: readonly Value[]): Matrix =>
  list(
    (items as readonly Tuple[])
      .filter((tuple) => equal(tuple.slice(0, keys.length), keys))
      .flatMap((tuple) => tuple.slice(keys.length)),
  );

/** The key's least value at a candidate that holds, or else its greatest value, or else 0. */
function leastWhere(values: Collection, key: Value, candidates: Collection, holds: Matrix): Value {
  const among = (some: readonly Value[]): readonly Value[] =>
    sorted(some.map((each) => imageOf(values, [key, each])).filter((each) => each !== undefined));
  const held = candidates.items.filter((each) => entryAt(holds, each) === true);
  return among(held)[0] ?? among(candidates.items).at(-1) ?? 0;
}

const swapped = ({ items }: Collection): Tuple[] =>
  items.map((pair) => [second(pair), first(pair)]);
const moved = (pairs: readonly Value[]) =>
  pairs.filter((pair) => !equal(first(pair), second(pair)));
const extreme =
  (sign: number) =>
  ([{ items }]: [Items]) =>
    items.length === 0 ? undefined : items.reduce((a, b) => (compare(a, b) * sign >= 0 ? a : b));

export const MEANINGS: Readonly<Record<Exclude<Operator, Elsewhere>, Meaning>> = {
  "->": ([a, b]: boolean[]) => !a || b,
  "<->": ([a, b]: boolean[]) => a === b,
  "\\/": (operands: boolean[]) => operands.includes(true),
  "/\\": (operands: boolean[]) => !operands.includes(false),
  "!": ([a]: [boolean]) => !a,
  "=": ordered((order) => order === 0),
  "!=": ordered((order) => order !== 0),
  "<": ordered((order) => order < 0),
  "<=": ordered((order) => order <= 0),
  ">": ordered((order) => order > 0),
  ">=": ordered((order) => order >= 0),
  ".<": ordered((order) => order < 0),
  ".<=": ordered((order) => order <= 0),
  "~<": ([a, b]: [Value, Value]) => compareByTilde(a, b) < 0,
  "~<=": ([a, b]: [Value, Value]) => compareByTilde(a, b) <= 0,
  before: ordered((order) => order < 0),
  "<lex": lexically((order) => order < 0),
  "<=lex": lexically((order) => order <= 0),
  ">lex": lexically((order) => order > 0),
  ">=lex": lexically((order) => order >= 0),

  "+": (operands: Int[]) => operands.reduce(add),
  "*": (operands: Int[]) => operands.reduce(multiply),
  "-": ([a, b]: [Int, Int] | [Collection, Collection]) =>
    isInt(a) ? subtract(a, b as Int) : { kind: a.kind, items: difference(a, b as Collection) },
  "/": ([a, b]: [Int, Int]) => divide(a, b),
  "%": ([a, b]: [Int, Int]) => modulo(a, b),
  "**": ([a, b]: [Int, Int]) => power(a, b),
  negate: ([a]: [Int]) => subtract(0, a),
  factorial: ([a]: [Int]) => factorial(a),
  toInt: ([a]: [boolean]) => Number(a),
  size: ([a]: [Int | Items]) => {
    if (isInt(a)) return a < 0 ? subtract(0, a) : a;
    return (a.kind === "partition" ? participants(a) : a).items.length;
  },

  and: ([{ items }]: [Matrix]) => !items.includes(false),
  or: ([{ items }]: [Matrix]) => items.includes(true),
  xor: ([values]: [Matrix]) => frequency(values, true) % 2 === 1,
  sum: ([{ items }]: [Matrix]) => (items as Int[]).reduce(add, 0),
  product: ([{ items }]: [Matrix]) => (items as Int[]).reduce(multiply, 1),
  min: extreme(-1),
  max: extreme(1),
  allDiff: ([{ items }]: [Matrix]) => allDifferent(items),

  tuple: (operands: Tuple) => operands,
  variant: ([value]: [Value], { fields }) => ({ kind: "variant", field: fields![0]!, value }),
  active: ([{ field }]: [Variant], { fields }) => field === fields?.[0],
  field: ([{ field, value }]: [Variant], { fields }) => (field === fields?.[0] ? value : undefined),
  index: ([target, key]: [Tuple | Matrix, Value]) =>
    isTuple(target) ? target[Number(key) - 1] : entryAt(target, key),

  in: ([member, collection]: [Value, Items]) => includes(collection, member),
  subsetEq: ([a, b]: [Collection, Collection]) => subsetEq(a, b),
  supsetEq: ([a, b]: [Collection, Collection]) => subsetEq(b, a),
  subset: ([a, b]: [Collection, Collection]) => subset(a, b),
  supset: ([a, b]: [Collection, Collection]) => subset(b, a),
  union: ([a, b]: [Collection, Collection]) => collect(a.kind, merge(a, b, Math.max)),
  intersect: ([a, b]: [Collection, Collection]) => ({ kind: a.kind, items: intersect(a, b) }),
  toSet: ([{ items }]: [Items]) => setOf(items),
  toMSet: ([{ items }]: [Items]) => collect("mset", items),
  toRelation: ([{ items }]: [Collection]) => ({ kind: "relation", items }),
  toFunction: ([{ items }]: [Matrix]) => collect("function", sortedDistinct(items)),
  toSequence: ([{ items }]: [Matrix]) => ({ kind: "sequence", items: indexedEntries(list(items)) }),
  toPartition: ([{ items }]: [Matrix]) => collect("partition", items),
  toPermutation: ([{ items }]: [Matrix]) =>
    allDifferent(items.map(first)) ? collect("permutation", moved(items)) : undefined,
  collect: ([{ items }]: [Matrix], { type }) =>
    type && isCollectionKind(type.kind) ? collect(type.kind, items) : undefined,
  powerSet: ([whole]: [Collection]) => setOf(subCollections(whole)),
  subsets: ([whole, size]: [Collection, Int]) => setOf(subCollections(whole, Number(size))),
  freq: ([values, value]: [Items, Value]) => frequency(values, value),
  hist: ([values, bins]: [Items, Matrix?]) =>
    bins
      ? { ...bins, items: bins.items.map((bin) => frequency(values, bin)) }
      : list(tally(values.items)),

  apply: ([f, argument]: [Collection, Value]) => imageOf(f, argument),
  defined: ([f]: [Collection]) => defined(f),
  range: ([f]: [Collection]) => range(f),
  image: ([f, s]: [Collection, Collection]) =>
    setOf(s.items.map((each) => imageOf(f, each)).filter((each) => each !== undefined)),
  imageSet: ([f, argument]: [Collection, Value]) => {
    const image = imageOf(f, argument);
    return setOf(image === undefined ? [] : [image]);
  },
  preImage: ([f, image]: [Collection, Value]) => preImageOf(f, image),
  inverse: ([f, g]: [Collection, Collection]) => equal(sorted(swapped(f)), g.items),
  permInverse: ([p]: [Collection]) => collect("permutation", swapped(p)),
  compose: ([p, q]: [Collection, Collection]) => {
    const points = sortedDistinct([...p.items, ...q.items].map(first));
    return collect("permutation", moved(points.map((x) => [x, imageOf(p, imageOf(q, x)!)!])));
  },
  transform: ([p, value]: [Collection, Value], { args }) => {
    const [own = ANY, type = ANY] = args.map(typeOf);
    return transform(p, itemType(own, 0), value, type);
  },
  subsequence: ([a, b]: [Collection, Collection]) => {
    const matches = (at: number, pair: Value) =>
      at < a.items.length && equal(second(a.items[at]!), second(pair));
    return (
      b.items.reduce<number>((at, pair) => at + Number(matches(at, pair)), 0) === a.items.length
    );
  },
  substring: ([a, b]: [Collection, Collection]) => {
    const short = a.items.map(second);
    const long = b.items.map(second);
    return !short.length || long.some((_, at) => equal(short, long.slice(at, at + short.length)));
  },

  together: ([s, p]: [Collection, Collection]) => together(s, p),
  apart: ([s, p]: [Collection, Collection]) => subsetEq(s, participants(p)) && !together(s, p),
  party: ([x, p]: [Value, Collection]) => partyOf(x, p),
  participants: ([p]: [Collection]) => participants(p),
  parts: ([{ items }]: [Collection]) => ({ kind: "set", items }),

  members: ([{ items }]: [Collection]) => list(items),
  support: ([{ items }]: [Collection]) => list(items),
  numbered: ([{ items }]: [Collection]) => list(indexedEntries(list(items))),
  sorted: ([{ items }]: [Collection]) => list(items),
  distinct: ([{ items }]: [Matrix]) => list(sortedDistinct(items)),
  concat: ([{ items }]: [Matrix]) => {
    const rows = (items as Matrix[]).map((row) => row.items);
    checkLength(rows.reduce((sum, row) => sum + row.length, 0));
    const joined: Value[] = [];
    for (const row of rows) for (const item of row) joined.push(item);
    return list(joined);
  },
  the: ([{ items }]: [Matrix]) => (items.length === 1 ? items[0] : undefined),
  slots: ([{ items }]: [Matrix]) => list(indexedEntries(list(items))),
  capacity: ([{ items }]: [Matrix]) => items.length,
  indexed: ([m]: [Matrix]) => list(indexedEntries(m)),
  asMatrix: ([{ items }]: [Matrix]) => {
    const keys = items.map(first);
    return equal(keys, sortedDistinct(keys)) ? matrix(keys, items.map(second)) : undefined;
  },
  indexSet: ([m]: [Matrix]) => ({ kind: "set", items: indexValues(m) }),
  sameIndex: ([m, { items }]: [Matrix, Matrix]) =>
    items.length === m.items.length ? { ...m, items } : undefined,
  slice: ([m, low, high]: [Matrix, Value, Value]) => {
    const keys = indexValues(m);
    if (compare(low, high) > 0) return list([]);
    if (!hasFirst(keys) || compare(low, keys[0]) < 0 || compare(high, keys.at(-1)!) > 0)
      return undefined;
    const kept = zip(keys, m.items).filter(
      ([key]) => compare(low, key) <= 0 && compare(key, high) <= 0,
    );
    return matrix(kept.map(first), kept.map(second));
  },
  provided: ([holds, value]: [boolean, Value]) => (holds ? value : undefined),
  isDefined: () => true,
  fixed: ([value]: [Value]) => value === null,
  padded: ([{ items }, length]: [Matrix, Int]) =>
    list(items.concat(new Array<null>(Math.max(0, Number(length) - items.length)).fill(null))),
  lowest: ([value]: [Value]) => (hasItems(value) ? (extreme(-1)([value]) ?? 0) : value),
  highest: ([value]: [Value]) => (hasItems(value) ? (extreme(1)([value]) ?? 0) : value),
  possible: ([{ items }]: [Matrix]) => list(sortedDistinct(items)),
  settled: () => true,
  unshared: () => true,
  above: ([values]: [Collection]) => add((extreme(1)([values]) ?? 0) as Int, 1),
  below: ([values]: [Collection]) => subtract((extreme(-1)([values]) ?? 1) as Int, 1),
  merged: ([a, b]: [Collection, Collection]) => collect("function", merge(a, b, Math.max)),
  candidates: ([{ items }]: [Items]) => list(sortedDistinct(items)),
  rowOf: ([r, ...keys]: [Collection, ...Value[]]) => rowOf(r, keys),
  leastWhere: ([r, key, keys, items, holds]: [
    Collection,
    Value,
    Collection,
    Collection,
    Matrix,
  ]) => (includes(keys, key) ? leastWhere(r, key, items, holds) : undefined),
  byNearness: ([flags]: [Collection]) => flags,
  byCost: ([flags]: [Collection]) => flags,
  byYield: ([flags]: [Collection]) => flags,
  byPrice: ([flags]: [Collection]) => flags,
  rowWithin: ([r, key, keys]: [Collection, Value, Collection]) =>
    includes(keys, key) ? rowOf(r, [key]) : undefined,
  urgentFirst: ([{ items }]: [Collection]) => list(items),
  heaviestFirst: ([keys, weights]: [Collection, Matrix]) => {
    const totals = new Map<Value, Int>();
    for (const [key, weight] of weights.items as readonly (readonly [Int, Int])[])
      totals.set(key, add(totals.get(key) ?? 0, weight));
    const totalOf = (key: Value): Int => totals.get(key) ?? 0;
    return list(keys.items.toSorted((a, b) => compare(totalOf(b), totalOf(a))));
  },
  imagesOn: ([p, points]: [Collection, Collection]) =>
    collect(
      "function",
      points.items.map((point) => [point, imageOf(p, point) ?? point]),
    ),
  steps: ([{ items }]: [Collection]) => {
    const neighbours = zip(items, items.slice(1)).filter(
      ([a, b]) => add(first(a) as Int, 1) === first(b),
    );
    return collect(
      "mset",
      neighbours.map((pairs) => pairs.map(second)),
    );
  },
};
