/** What is realistic for each given: from `--range`, else from `--like`, else from how it is used. */
import { statementsOf, type Specification } from "../check/specification.js";
import type { Ground } from "../evaluate/ground.js";
import {
  first,
  hasItems,
  isInt,
  isTuple,
  second,
  type Collection,
  type Matrix,
  type Value,
} from "../evaluate/values.js";
import { enumSizeName } from "../syntax/build.js";
import { groundDeclared } from "../translate/conditions.js";
import type { Instance } from "../translate/instance.js";
import { roughCount } from "../evaluate/drawing/count.js";
import { sizesOf } from "./givens.js";
import type { Ranges } from "./ranges.js";

export type Window = readonly [low: number, high: number];

/**
 * A place in a given is its name, and then for each level which of the domain's `items`, as in `f/1`
 * for a function's results. `|f|` is the place of its size.
 */
export const within = (place: string, item: number): string => `${place}/${item}`;
export const sizeAt = (place: string): string => `|${place}|`;
/** The size as a part of the number of members that the collection could have. */
export const densityAt = (place: string): string => `%${place}`;

export interface Guide {
  readonly ranges: Ranges;
  /** The givens that decide how large the problem is. */
  readonly sizes: ReadonlySet<string>;
  /** By place. Unlike a range, a window is widened if the conditions cannot be met within it. */
  readonly windows: ReadonlyMap<string, Window>;
}

/** Small enough that most problems are quick, and wide enough for instances to differ. */
export const USUAL = {
  size: [2, 8],
  /** Such as a capacity, which tends to be several entries' worth. */
  number: [1, 40],
  entry: [1, 20],
} as const satisfies Record<string, Window>;

/** How far a new instance may stray from the samples' own numbers and sizes. */
const LEEWAY = 0.25;

type Note = (place: string, amount: number, leeway: number) => void;

/** What a member is made of, each with which of the domain's `items` it lies in. */
function partsOf(member: Value, kind: (Matrix | Collection)["kind"]): [number, Value][] {
  switch (kind) {
    case "matrix":
      return [[1, member]];
    case "function":
      return [
        [0, first(member)],
        [1, second(member)],
      ];
    case "sequence":
    case "permutation":
      return [[0, second(member)]];
    case "partition":
      return hasItems(member) ? member.items.map((each) => [0, each]) : [];
    default:
      return [[0, member]];
  }
}

function observe(value: Value, domain: Ground, place: string, note: Note): void {
  if (isInt(value)) return note(place, Number(value), place.includes("/") ? 0 : LEEWAY);
  if (typeof value !== "object" || value === null || !("items" in domain)) return;
  const inner = (each: Value, item: number): void => {
    const own = domain.items[item];
    if (own) observe(each, own, within(place, item), note);
  };
  if (isTuple(value)) return value.forEach(inner);
  if (!hasItems(value))
    return inner(value.value, "fields" in domain ? domain.fields.indexOf(value.field) : 0);
  const [members = domain] = domain.items;
  const { length } = value.items;
  const possible = roughCount(members);
  const isSubset = ["set", "relation", "function"].includes(value.kind);
  if (isSubset && possible > 0 && possible < MOST_COUNTED)
    note(densityAt(place), length / possible, 0);
  else if (value.kind !== "partition") note(sizeAt(place), length, LEEWAY);
  for (const member of value.items)
    for (const [item, part] of partsOf(member, value.kind)) inner(part, item);
}

/** Among more possible members than this, a collection's own size says more than its density. */
const MOST_COUNTED = 1e7;

function windowsLike(spec: Specification, samples: readonly Instance[]): Map<string, Window> {
  const windows = new Map<string, Window>();
  const note: Note = (place, amount, leeway) => {
    const stray = leeway > 0 ? Math.ceil(Math.abs(amount) * leeway) : 0;
    // What is positive in the samples stays so.
    const least = amount > 0 && stray > 0 ? Math.max(1, amount - stray) : amount - stray;
    const [low, high] = windows.get(place) ?? [Infinity, -Infinity];
    windows.set(place, [Math.min(low, least), Math.max(high, amount + stray)]);
  };
  for (const { environment } of samples) {
    for (const { name, domain } of statementsOf(spec, "given"))
      observe(environment.get(name) ?? null, groundDeclared(domain, environment), name, note);
    for (const { name } of statementsOf(spec, "enum"))
      observe(environment.get(enumSizeName(name)) ?? null, { kind: "any" }, name, note);
  }
  return windows;
}

export const guideFor = (
  spec: Specification,
  ranges: Ranges,
  samples: readonly Instance[],
): Guide => ({
  ranges,
  sizes: sizesOf(spec),
  windows: windowsLike(spec, samples),
});
