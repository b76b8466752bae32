/** Values back to text, given their types. */
import {
  ANY,
  fieldType,
  isScalar,
  itemType,
  memberType,
  withFields,
  type Type,
} from "../syntax/types.js";
import {
  compare,
  first,
  indexedEntries,
  indexValues,
  isInt,
  isTuple,
  second,
  type Collection,
  type Matrix,
  type Value,
} from "./values.js";

/** The members of each enum, by the type's name. */
export type EnumMembers = ReadonlyMap<string, readonly string[]>;

export const unquoted = (name: string): string => (name[0] === '"' ? name.slice(1, -1) : name);

/** The members of an unnamed type `T` are `T_1`, `T_2`, …. */
export const unnamedMember = (type: string, position: Value): string =>
  type[0] === '"' ? `"${unquoted(type)}_${position}"` : `${type.replaceAll("'", "_")}_${position}`;

/** A value as Essence text on one line. */
export function showValue(value: Value, type: Type, enums: EnumMembers = new Map()): string {
  const show = (inner: Value, innerType: Type): string => showValue(inner, innerType, enums);
  if (value === null) return "_";
  if (typeof value !== "object") {
    if (type.kind === "unnamed") return unnamedMember(type.name, value);
    return (type.kind === "enum" && enums.get(type.name)?.[Number(value) - 1]) || String(value);
  }
  if (isTuple(value)) {
    const items = value.map((item, at) => show(item, itemType(type, at)));
    if (type.kind !== "record") return `${items.length < 2 ? "tuple" : ""}(${items.join(", ")})`;
    return `record {${withFields(type, items)
      .map(([field, item]) => `${field} = ${item}`)
      .join(", ")}}`;
  }
  if (value.kind === "variant") {
    return `variant {${value.field} = ${show(value.value, fieldType(type, value.field) ?? ANY)}}`;
  }
  const a = itemType(type, 0);
  const b = itemType(type, 1);
  const each = (text: (item: Value) => string): string => value.items.map(text).join(", ");
  const members = (): string => each((item) => show(item, memberType(type) ?? ANY));
  switch (value.kind) {
    case "matrix":
      return `[${members()}${showIndex(value, a, enums)}]`;
    case "set":
      return `{${members()}}`;
    case "function":
      return `function(${each((pair) => `${show(first(pair), a)} --> ${show(second(pair), b)}`)})`;
    case "sequence":
      return `sequence(${each((pair) => show(second(pair), a))})`;
    case "permutation": {
      const cycles = cyclesOf(value).map((cycle) =>
        cycle.map((point) => show(point, a)).join(", "),
      );
      return `permutation(${cycles.map((cycle) => `(${cycle})`).join(", ")})`;
    }
    default:
      return `${value.kind}(${members()})`;
  }
}

/** Each cycle starts at its least point. */
export function cyclesOf(permutation: Collection): Value[][] {
  const cycles: Value[][] = [];
  const seen = new Set<Value>();
  // Every image is an argument too, so sorting by image pairs each point with its position.
  const { items } = permutation;
  const next = new Map<Value, Value>();
  items
    .toSorted((a, b) => compare(second(a), second(b)))
    .forEach((pair, at) => next.set(pair, items[at]!));
  for (const start of items) {
    const cycle: Value[] = [];
    for (let pair = start; !seen.has(pair); pair = next.get(pair)!) {
      seen.add(pair);
      cycle.push(first(pair));
    }
    if (cycle.length > 0) cycles.push(cycle);
  }
  return cycles;
}

function showIndex(m: Matrix, type: Type, enums: EnumMembers): string {
  if (type.kind === "unnamed") return `; ${type.name}`;
  if (type.kind === "int" && typeof m.index === "number") {
    return `; int(${m.index}..${m.index + m.items.length - 1})`;
  }
  const keys = indexValues(m);
  if (type.kind === "bool") return keys.length === 2 ? "; bool" : "";
  if ("items" in type || !keys.every(isInt)) return "";
  const runs: [low: Value, high: Value][] = [];
  for (const key of keys) {
    const last = runs.at(-1);
    if (last && typeof last[1] === "number" && last[1] + 1 === key) last[1] = key;
    else runs.push([key, key]);
  }
  const show = (key: Value): string => showValue(key, type, enums);
  const ranges = runs.map(([low, high]) =>
    low === high ? show(low) : `${show(low)}..${show(high)}`,
  );
  if (type.kind === "enum") return `; ${type.name}(${ranges.join(", ")})`;
  return `; int(${ranges.join(", ") || "1..0"})`;
}

/**
 * A value as JSON on one line, in the shapes that parameter files take. With `keyed`, a matrix is an
 * object with a key for each index value.
 */
export function showJson(value: Value, type: Type, enums: EnumMembers, keyed = false): string {
  const show = (inner: Value, innerType: Type): string => showJson(inner, innerType, enums, keyed);
  const array = (items: readonly Value[], itemsType: Type): string =>
    `[${items.map((item) => show(item, itemsType)).join(", ")}]`;
  const entry = (key: string, shown: string): string =>
    `${JSON.stringify(unquoted(key))}: ${shown}`;
  if (typeof value !== "object" || value === null) {
    const text = showValue(value, type, enums);
    return "name" in type ? JSON.stringify(unquoted(text)) : text;
  }
  if (isTuple(value)) {
    const items = value.map((item, at) => show(item, itemType(type, at)));
    if (type.kind !== "record") return `[${items.join(", ")}]`;
    return `{${withFields(type, items)
      .map(([field, item]) => entry(field, item))
      .join(", ")}}`;
  }
  const a = itemType(type, 0);
  const b = itemType(type, 1);
  switch (value.kind) {
    case "variant":
      return `{${entry(value.field, show(value.value, fieldType(type, value.field) ?? ANY))}}`;
    case "sequence":
      return array(value.items.map(second), a);
    case "permutation":
      return `[${cyclesOf(value)
        .map((cycle) => array(cycle, a))
        .join(", ")}]`;
    case "function":
    case "matrix":
      if (isScalar(a) && (keyed || value.kind === "function")) {
        const pairs = value.kind === "matrix" ? indexedEntries(value) : value.items;
        const shown = (pair: Value): string =>
          entry(showValue(first(pair), a, enums), show(second(pair), b));
        return `{${pairs.map(shown).join(", ")}}`;
      }
  }
  return array(value.items, memberType(type) ?? ANY);
}
