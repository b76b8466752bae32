/** The values that an operand of a given type is tried with. */
import { product } from "../../../evaluate/enumerate.js";
import { seeded } from "../../../evaluate/random.js";
import { collect, list, matrix, setOf, type Value } from "../../../evaluate/values.js";
import { cached } from "../../../syntax/containers.js";
import {
  itemType,
  showType,
  withFields,
  type CompoundType,
  type Type,
} from "../../../syntax/types.js";
import { lightestFirst, weight } from "../outcome.js";

/** A collection has up to `length` members, drawn from the first `width` values of their type. */
interface Scale {
  readonly width: number;
  readonly length: number;
}

const SCALES: readonly Scale[] = [
  ...[1, 2].map((width) => ({ width, length: 1 })),
  ...[2, 3].map((width) => ({ width, length: 2 })),
  ...[3, 4, 9].map((width) => ({ width, length: 3 })),
];

/** An integer operand takes two more of these than a member does, so some lie out of range. */
const INTEGERS = [1, 2, 0, 3, -1, 4];

/** Index values that neither start at 1 nor are consecutive. */
const ODD_INDEX = [0, 2, 3];

function members(type: Type, width: number): readonly Value[] {
  if (type.kind === "int") return INTEGERS.slice(0, Math.min(width, 5));
  const inner = Math.min(3, Math.ceil(Math.sqrt(width)));
  if (type.kind !== "tuple") return valuesAt(type, { width: 2, length: 2 }).slice(0, width);
  const tuples = product(type.items.map((item) => members(item, inner)));
  return lightestFirst(tuples, weight).slice(0, width);
}

const lists = (pool: readonly Value[], longest: number): Value[][] =>
  Array.from({ length: longest + 1 }, (_, length) =>
    product(new Array<readonly Value[]>(length).fill(pool)),
  ).flat();

/** Every multiset of at most `most` items of the pool. */
function bags(pool: readonly Value[], most: number): Value[][] {
  if (most === 0) return [[]];
  const starting = (item: Value, at: number) =>
    bags(pool.slice(at), most - 1).map((rest) => [item, ...rest]);
  return [[], ...pool.flatMap(starting)];
}

function compoundValues(type: CompoundType, scale: Scale): Value[] {
  const { kind } = type;
  const { width, length } = scale;
  const pool = (at: number, most = width) => members(itemType(type, at), Math.min(width, most));
  const from = (candidates: readonly Value[], most = length): Value[] =>
    bags(candidates, most).flatMap((items) => collect(kind as "set", items) ?? []);
  switch (kind) {
    case "tuple":
    case "record":
      return product(type.items.map((item) => valuesAt(item, scale)));
    case "variant":
      return withFields(type, type.items).flatMap(([field, item]) =>
        valuesAt(item, scale).map((value): Value => ({ kind, field, value })),
      );
    case "matrix":
      if (itemType(type, 0).kind === "bool") {
        return product([pool(1), pool(1)]).map((items) => matrix([false, true], items));
      }
      return lists(pool(1), length).flatMap((items) =>
        items.length ? [list(items), matrix(ODD_INDEX.slice(0, items.length), items)] : list(items),
      );
    case "sequence":
      return lists(pool(0), length).map((items) => ({
        kind,
        items: items.map((item, at) => [at + 1, item]),
      }));
    case "function":
      return from(product([pool(0, 4), pool(1, 3)]));
    case "permutation":
      return from(product([pool(0, 4), pool(0, 4)]), Math.max(2, length));
    case "partition": {
      const parts = bags(pool(0, 4), length).map(setOf);
      return from(setOf(parts).items);
    }
    default:
      return from(pool(0));
  }
}

const known = new Map<string, readonly Value[]>();

function valuesAt(type: Type, scale: Scale): readonly Value[] {
  if (type.kind === "bool") return [false, true];
  if (!("items" in type)) return INTEGERS.slice(0, scale.width + 2);
  const key = `${scale.width} ${scale.length} ${showType(type)}`;
  return cached(known, key, () => lightestFirst(compoundValues(type, scale), weight));
}

export const someValue = (type: Type): Value => valuesAt(type, SCALES[0]!)[0]!;

/** The values of each operand at the largest scale that has at most `limit` combinations. */
export function operandValues(
  types: readonly Type[],
  limit: number,
): (readonly Value[])[] | undefined {
  let chosen: (readonly Value[])[] | undefined;
  for (const scale of SCALES) {
    const values = types.map((type) => valuesAt(type, scale));
    if (values.reduce((count, each) => count * each.length, 1) > limit) break;
    chosen = values;
  }
  return chosen;
}

/** With many operands only a small scale can be searched in full, so these come from one that has 0. */
export function sampledOperands(types: readonly Type[], count: number): Value[][] {
  const random = seeded(1);
  const pools = types.map((type) => valuesAt(type, { width: 3, length: 2 }));
  return Array.from({ length: count }, () =>
    pools.map((pool) => pool[Math.floor(random() * pool.length)] ?? null),
  );
}
