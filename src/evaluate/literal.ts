/** Values back to text, given their types. */
import type { Type } from "../syntax/types.js";
import { fieldType, itemType, memberType, ANY } from "../syntax/types.js";
import {
  compare,
  first,
  imageOf,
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

/** A value as Essence text on one line. */
export function showValue(value: Value, type: Type, enums: EnumMembers = new Map()): string {
  const show = (inner: Value, innerType: Type): string => showValue(inner, innerType, enums);
  if (value === null) return "_";
  if (typeof value !== "object") {
    if (type.kind === "unnamed") return `${type.name}_${value}`;
    return (type.kind === "enum" && enums.get(type.name)?.[Number(value) - 1]) || String(value);
  }
  if (isTuple(value)) {
    const items = value.map((item, at) => show(item, itemType(type, at)));
    if (type.kind !== "record") return `${items.length === 1 ? "tuple" : ""}(${items.join(", ")})`;
    return `record {${items.map((item, at) => `${type.fields![at]} = ${item}`).join(", ")}}`;
  }
  if (value.kind === "variant") {
    return `variant {${value.field} = ${show(value.value, fieldType(type, value.field) ?? ANY)}}`;
  }
  const [a, b] = [itemType(type, 0), itemType(type, 1)];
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
  for (const start of permutation.items.map(first)) {
    const cycle = [start];
    let next = imageOf(permutation, start)!;
    for (; compare(next, start) > 0; next = imageOf(permutation, next)!) cycle.push(next);
    if (compare(next, start) === 0) cycles.push(cycle);
  }
  return cycles;
}

function showIndex(m: Matrix, type: Type, enums: EnumMembers): string {
  if (type.kind === "unnamed") return `; ${type.name}`;
  const keys = indexValues(m);
  if (type.kind === "bool") return keys.length === 2 ? "; bool" : "";
  if (!keys.every(isInt)) return "";
  const runs: [low: Value, high: Value][] = [];
  for (const key of keys) {
    const last = runs.at(-1);
    if (last && Number(last[1]) + 1 === key) last[1] = key;
    else runs.push([key, key]);
  }
  const show = (key: Value): string => showValue(key, type, enums);
  const ranges = runs.map(([low, high]) =>
    low === high ? show(low) : `${show(low)}..${show(high)}`,
  );
  if (type.kind === "enum") return `; ${type.name}(${ranges.join(", ")})`;
  return `; int(${ranges.join(", ") || "1..0"})`;
}
