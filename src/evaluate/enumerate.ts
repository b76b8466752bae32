/** Every value of a finite domain, in ascending order. */
import { onlyOf } from "../syntax/containers.js";
import { withFields } from "../syntax/types.js";
import { add, LimitExceeded } from "./arithmetic.js";
import { limitsOf, type Ground, type GroundCollection } from "./ground.js";
import { attributeViolation } from "./membership.js";
import { collect, equal, matrix, sorted, tally, type Collection, type Value } from "./values.js";

/** The most values that one domain or power set may have when it is listed. */
export const MAX_VALUES = 5_000_000;

function tooMany(): never {
  throw new LimitExceeded(`this has more than ${MAX_VALUES.toLocaleString("en")} values to list`);
}

/** Scalars and their products are counted without being listed. */
export function countValues(domain: Ground): number {
  switch (domain.kind) {
    case "any":
      return Infinity;
    case "bool":
      return 2;
    case "int":
      return domain.intervals.reduce((sum, [low, high]) => sum + Number(high) - Number(low) + 1, 0);
    case "tuple": {
      const counts = domain.items.map(countValues);
      return counts.includes(0) ? 0 : counts.reduce((product, count) => product * count, 1);
    }
    default:
      return isUnbounded(domain) ? Infinity : valuesOf(domain).length;
  }
}

function isUnbounded(domain: Ground): boolean {
  if (!("items" in domain)) return countValues(domain) === Infinity;
  if (domain.kind === "matrix" && domain.indefinite) return true;
  if (domain.kind === "mset" || domain.kind === "sequence") {
    const capped = domain.attributes.has("maxOccur") || domain.attributes.has("injective");
    if (!capped && limitsOf(domain, "size")[1] === Infinity) return true;
  }
  return domain.items.some(isUnbounded);
}

const listed = new WeakMap<Ground, readonly Value[]>();

/** A loop's range is grounded afresh each time, and one this short is quicker to list than to remember. */
const SHORT_RANGE = 32;

/** The commonest of them, `int(1..n)`, by `n`. */
const FROM_ONE = Array.from({ length: SHORT_RANGE + 1 }, (_, length) =>
  Array.from({ length }, (_, at) => at + 1),
);

export function valuesOf(domain: Ground): readonly Value[] {
  const range = domain.kind === "int" ? onlyOf(domain.intervals) : undefined;
  const common = range?.[0] === 1 && FROM_ONE[Number(range[1])];
  if (common) return common;
  if (domain.kind === "int" && countValues(domain) <= SHORT_RANGE) return enumerate(domain);
  let values = listed.get(domain);
  if (!values) listed.set(domain, (values = enumerate(domain)));
  return values;
}

/** Every way to take one value from each list, in lexicographic order. */
export function product<T>(choices: readonly (readonly T[])[]): T[][] {
  if (choices.some((values) => values.length === 0)) return [];
  const count = choices.reduce((total, values) => total * values.length, 1);
  if (count > MAX_VALUES || count * choices.length > 20 * MAX_VALUES) tooMany();
  let rows: T[][] = [[]];
  for (const values of choices) {
    const longer: T[][] = [];
    for (const row of rows) for (const value of values) longer.push([...row, value]);
    rows = longer;
  }
  return rows;
}

function enumerate(domain: Ground): readonly Value[] {
  switch (domain.kind) {
    case "any":
      return tooMany();
    case "bool":
      return [false, true];
    case "int": {
      if (countValues(domain) > MAX_VALUES) tooMany();
      const values: Value[] = [];
      for (const [low, high] of domain.intervals) {
        if (typeof low === "number" && typeof high === "number") {
          for (let value = low; value <= high; value++) values.push(value);
        } else {
          values.push(low);
          for (let value = low; value < high;) values.push((value = add(value, 1)));
        }
      }
      return values;
    }
    case "tuple":
      return product(domain.items.map(valuesOf));
    case "variant":
      return withFields(domain, domain.items).flatMap(([field, item]) =>
        valuesOf(item).map((value): Value => ({ kind: "variant", field, value })),
      );
    case "matrix": {
      if (domain.indefinite) tooMany();
      const index = valuesOf(domain.items[0]);
      return product(index.map(() => valuesOf(domain.items[1]))).map((row) => matrix(index, row));
    }
    default: {
      const values: Collection[] = [];
      candidates(domain, (members) => {
        const value = collect(domain.kind, members.slice());
        if (value && !attributeViolation(value, domain)) values.push(value);
      });
      return sorted(values);
    }
  }
}

type Found = (members: readonly Value[]) => void;

/** Each step adds one of its lists of members. Reports the results of a size within the limits. */
function combine(
  steps: readonly (readonly (readonly Value[])[])[],
  [least, most]: readonly [number, number],
  found: Found,
): void {
  const reach = [0];
  for (const step of steps.toReversed()) {
    reach.push(reach.at(-1)! + step.reduce((most, added) => Math.max(most, added.length), 0));
  }
  reach.reverse();
  let budget = 4 * MAX_VALUES;
  const pending: [at: number, members: readonly Value[]][] = [[0, []]];
  for (let top; (top = pending.pop());) {
    const [at, members] = top;
    if ((budget -= 1 + members.length / 16) < 0) tooMany();
    if (members.length > most || members.length + reach[at]! < least) continue;
    const step = steps[at];
    if (!step || (members.length === most && step[0]?.length === 0)) found(members);
    else
      for (const added of step)
        pending.push([at + 1, added.length ? [...members, ...added] : members]);
  }
}

function upTo(value: Value, times: number): Value[][] {
  if (times > 10_000) tooMany();
  return Array.from({ length: Math.max(0, times) + 1 }, (_, count) =>
    new Array<Value>(count).fill(value),
  );
}

/** Lists of members that include those of every value of the domain, each once. */
function candidates(domain: GroundCollection, found: Found): void {
  const { attributes } = domain;
  const size = limitsOf(domain, "size");
  const [elements, results = []] = domain.items.map(valuesOf) as [Value[], Value[]?];
  const pairs = (x: Value, images: readonly Value[]): Value[][] => images.map((y) => [[x, y]]);
  switch (domain.kind) {
    case "set":
    case "relation":
      return combine(
        elements.map((x) => upTo(x, 1)),
        size,
        found,
      );
    case "mset": {
      const times = Math.min(size[1], limitsOf(domain, "occur")[1]);
      return combine(
        elements.map((x) => upTo(x, times)),
        size,
        found,
      );
    }
    case "function": {
      const skip = attributes.has("total") ? [] : [[]];
      return combine(
        elements.map((x) => [...skip, ...pairs(x, results)]),
        size,
        found,
      );
    }
    case "permutation": {
      const others = (x: Value): Value[] => elements.filter((y) => !equal(x, y));
      return combine(
        elements.map((x) => [[], ...pairs(x, others(x))]),
        size,
        found,
      );
    }
    case "sequence": {
      const capped = attributes.has("injective") || elements.length === 0;
      const longest = Math.min(size[1], capped ? elements.length : Infinity);
      if (longest > 1000) tooMany();
      for (let length = size[0]; length <= longest; length++) {
        combine(
          Array.from({ length }, (_, at) => pairs(at + 1, elements)),
          size,
          found,
        );
      }
      return;
    }
    case "partition":
      return partitions(elements, domain, found);
  }
}

function partitions(elements: readonly Value[], domain: GroundCollection, found: Found): void {
  const mostParts = limitsOf(domain, "numParts")[1];
  const largest = limitsOf(domain, "partSize")[1];
  const parts: Value[][] = [];
  let budget = elements.length > 1000 ? 0 : MAX_VALUES;
  const place = (at: number): void => {
    if (--budget < 0) tooMany();
    const element = elements[at];
    if (element === undefined)
      return found(parts.map((part) => ({ kind: "set", items: part.slice() })));
    if (!domain.attributes.has("complete")) place(at + 1);
    for (const part of parts.filter(({ length }) => length < largest)) {
      part.push(element);
      place(at + 1);
      part.pop();
    }
    if (parts.length >= mostParts) return;
    parts.push([element]);
    place(at + 1);
    parts.pop();
  };
  place(0);
}

/** Every sub-collection, or those of one size. */
export function subCollections({ kind, items }: Collection, size?: number): Collection[] {
  const found: Collection[] = [];
  const steps = tally(items).map(([member, count]) => upTo(member, count));
  combine(steps, [size ?? 0, size ?? Infinity], (members) => found.push({ kind, items: members }));
  return found;
}
