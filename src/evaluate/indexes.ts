/** Lookups in a collection that would otherwise take a pass through it. Each index is built once for a value. */
import { cached } from "../syntax/containers.js";
import {
  compare,
  first,
  imageOf,
  second,
  setOf,
  type Collection,
  type Tuple,
  type Value,
} from "./values.js";

/** A pass through fewer items is quicker than keeping an index. */
const INDEXED = 16;

export const partsOf = ({ items }: Collection): readonly Collection[] =>
  items as readonly Collection[];

/** A partition of few parts may still be large. */
const lengthOf = ({ kind, items }: Collection): number =>
  kind === "partition" && items.length < INDEXED
    ? partsOf({ kind, items }).reduce((sum, part) => sum + part.items.length, 0)
    : items.length;

export function remembered<T>(compute: (value: Collection) => T): (value: Collection) => T {
  const known = new WeakMap<Collection, T>();
  return (value) =>
    lengthOf(value) < INDEXED ? compute(value) : cached(known, value, () => compute(value));
}

/** The function from each first component to the set of the second ones that go with it. They come in ascending order. */
function grouped(pairs: readonly Tuple[]): Collection {
  const groups: [Value, { kind: "set"; items: Value[] }][] = [];
  for (const pair of pairs.toSorted((a, b) => compare(first(a), first(b)))) {
    const last = groups.at(-1);
    if (last && compare(last[0], first(pair)) === 0) last[1].items.push(second(pair));
    else groups.push([first(pair), { kind: "set", items: [second(pair)] }]);
  }
  return { kind: "function", items: groups };
}

const NONE = setOf([]);

const lookUp = (index: Collection, key: Value): Collection =>
  (imageOf(index, key) as Collection | undefined) ?? NONE;

const preImages = remembered(({ items }: Collection) =>
  grouped(items.map((pair) => [second(pair), first(pair)])),
);

export const preImageOf = (f: Collection, image: Value): Collection => lookUp(preImages(f), image);

const parties = remembered((partition: Collection): Collection => {
  const pairs = partsOf(partition).flatMap((part) => part.items.map((member) => [member, part]));
  return { kind: "function", items: pairs.sort((a, b) => compare(first(a), first(b))) };
});

/** The part that holds the member, or else the empty set. */
export const partyOf = (member: Value, partition: Collection): Collection =>
  lookUp(parties(partition), member);
