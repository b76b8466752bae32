/** Whether a value lies in a domain, and if not, why. This defines every attribute. */
import { factsOf } from "../syntax/attributes.js";
import type { Int } from "../syntax/tree.js";
import { countValues, valuesOf } from "./enumerate.js";
import type { Ground, GroundCollection, Interval } from "./ground.js";
import {
  allDifferent,
  equal,
  first,
  includes,
  indexAt,
  indexValues,
  second,
  setOf,
  tally,
  type Collection,
  type Matrix,
  type Tuple,
  type Value,
  type Variant,
} from "./values.js";

export interface Violation {
  /** The innermost value at fault, and its domain. */
  readonly value: Value;
  readonly domain: Ground;
  /** From the whole value down to it: for each level, which of the type's `items`, and which member. */
  readonly path: readonly { readonly item: number; readonly member?: number }[];
  /** The attribute that fails, "index" for wrong index values, or nothing for a stray scalar. */
  readonly attribute?: string;
  /** A value of the domain's first item (or for `surjective` and `rightTotal`, its last) that is left out. */
  readonly missing?: Value;
}

export const inDomain = (value: Value, domain: Ground): boolean => !violation(value, domain);

function inIntervals(value: Int, intervals: readonly Interval[]): boolean {
  let low = 0;
  let high = intervals.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (intervals[middle]![1] < value) low = middle + 1;
    else high = middle;
  }
  return high >= 0 && intervals[low]![0] <= value && value <= intervals[low]![1];
}

export function violation(value: Value, domain: Ground): Violation | undefined {
  const inside = (inner: Value, item: number, member?: number): Violation | undefined => {
    const found = "items" in domain ? violation(inner, domain.items[item]!) : undefined;
    return found && { ...found, path: [{ item, member }, ...found.path] };
  };
  let found: Violation | undefined;
  switch (domain.kind) {
    case "any":
    case "bool":
      return undefined;
    case "int":
      return inIntervals(value as Int, domain.intervals) ? undefined : { value, domain, path: [] };
    case "tuple":
      (value as Tuple).some((item, at) => (found = inside(item, at)));
      return found;
    case "variant": {
      const at = domain.fields.indexOf((value as Variant).field);
      return at < 0 ? { value, domain, path: [] } : inside((value as Variant).value, at);
    }
    case "matrix":
      if (!indexFits(value as Matrix, domain.items[0], domain.indefinite)) {
        return { value, domain, path: [], attribute: "index" };
      }
      (value as Matrix).items.some((item, at) => (found = inside(item, 1, at)));
      return found;
    default: {
      const check: (member: Value, at: number) => Violation | undefined = {
        set: (member: Value, at: number) => inside(member, 0, at),
        function: (pair: Value, at: number) =>
          inside(first(pair), 0, at) ?? inside(second(pair), 1, at),
        sequence: (pair: Value, at: number) => inside(second(pair), 0, at),
        partition: (part: Value, at: number) =>
          (part as Collection).items.map((member) => inside(member, 0, at)).find(Boolean),
      }[MEMBERS_LIKE[domain.kind]];
      (value as Collection).items.some((member, at) => (found = check(member, at)));
      return found ?? attributeViolation(value as Collection, domain);
    }
  }
}

const MEMBERS_LIKE = {
  ...({ set: "set", mset: "set", relation: "set", function: "function" } as const),
  ...({ sequence: "sequence", permutation: "sequence", partition: "partition" } as const),
};

function indexFits(m: Matrix, index: Ground, indefinite: boolean): boolean {
  if (!indefinite)
    return countValues(index) === m.items.length && equal(indexValues(m), valuesOf(index));
  if (index.kind !== "int" || m.items.length === 0) return true;
  const low = index.intervals[0]?.[0];
  const high = index.intervals.at(-1)?.[1];
  const startsRight = low === -Infinity || indexAt(m, 0) === low;
  return startsRight && (high === Infinity || indexAt(m, m.items.length - 1) === high);
}

export function attributeViolation(
  value: Collection,
  domain: GroundCollection,
): Violation | undefined {
  const fault = (attribute: string, missing?: Value): Violation => ({
    value,
    domain,
    path: [],
    attribute,
    missing,
  });
  const { items } = value;
  const parts =
    domain.kind === "partition" ? (items as Collection[]).map((part) => part.items) : [];
  const [elements, results = elements] = domain.items;
  // Only a binary relation has attributes that speak of these.
  const [left = elements, right = elements] = elements.kind === "tuple" ? elements.items : [];
  const has = (x: Value, y: Value): boolean => includes(value, [x, y]);
  const eachPair = (holds: (x: Value, y: Value) => boolean): boolean =>
    items.every((pair) => holds(first(pair), second(pair)));
  const eachTwo = (holds: (x: Value, y: Value) => boolean): boolean =>
    countValues(left) < Infinity &&
    valuesOf(left).every((x, _, all) => all.every((y) => holds(x, y)));

  for (const [name, bound] of domain.attributes) {
    const { limits } = factsOf(name);
    const within = (amount: number): boolean =>
      limits?.bound === "min"
        ? amount >= bound
        : limits?.bound === "max"
          ? amount <= bound
          : amount === bound;
    /** The values found lie in the domain, so they cover it if there are enough of them. */
    let cover: [Ground, readonly Value[]] | undefined;
    let holds = true;
    switch (limits?.quantity ?? name) {
      case "size":
        holds = within(
          domain.kind === "partition" ? parts.flatMap((part) => part).length : items.length,
        );
        break;
      case "occur":
        holds = tally(items).every(([, count]) => within(count));
        break;
      case "numParts":
        holds = within(parts.length);
        break;
      case "partSize":
        holds = parts.every((part) => within(part.length));
        break;
      case "regular":
        holds = parts.every((part) => part.length === parts[0]?.length);
        break;
      case "complete":
        cover = [elements, parts.flatMap((part) => part)];
        break;
      case "injective":
        holds = allDifferent(items.map(second));
        break;
      case "surjective":
        cover = [results, items.map(second)];
        break;
      case "total":
        if (domain.kind === "function") cover = [elements, items.map(first)];
        else holds = eachTwo((x, y) => has(x, y) || has(y, x));
        break;
      case "leftTotal":
        holds = setOf(items.map(first)).items.length === countValues(left);
        break;
      case "rightTotal":
        holds = setOf(items.map(second)).items.length === countValues(right);
        break;
      case "reflexive":
        holds =
          items.filter((pair) => equal(first(pair), second(pair))).length === countValues(left);
        break;
      case "irreflexive":
        holds = eachPair((x, y) => !equal(x, y));
        break;
      case "coreflexive":
        holds = eachPair(equal);
        break;
      case "symmetric":
        holds = eachPair((x, y) => has(y, x));
        break;
      case "antiSymmetric":
        holds = eachPair((x, y) => equal(x, y) || !has(y, x));
        break;
      case "aSymmetric":
        holds = eachPair((x, y) => !has(y, x));
        break;
      case "transitive":
        holds = eachPair((x, y) => eachPair((w, z) => !equal(y, w) || has(x, z)));
        break;
      case "Euclidean":
        holds = eachPair((x, y) => eachPair((w, z) => !equal(x, w) || has(y, z)));
        break;
      case "connex":
        holds = eachTwo((x, y) => equal(x, y) || has(x, y) || has(y, x));
        break;
      default:
        throw new Error(`the attribute ${name} has no meaning`);
    }
    if (!holds) return fault(name);
    if (cover) {
      const found = setOf(cover[1]);
      const count = countValues(cover[0]);
      if (found.items.length === count) continue;
      const listable = count <= found.items.length + 100_000;
      return fault(
        name,
        listable ? valuesOf(cover[0]).find((each) => !includes(found, each)) : undefined,
      );
    }
  }
  return undefined;
}
