/** What `transform` means: a permutation moves every value of its type inside another. */
import { fieldType, isLike, itemType, type Type } from "../syntax/types.js";
import {
  collect,
  equal,
  first,
  hasItems,
  imageOf,
  indexedEntries,
  indexValues,
  isTuple,
  second,
  setOf,
  sorted,
  type Collection,
  type Value,
} from "./values.js";

/** Nothing if it would move an index of a matrix to a value that is none. */
export function transform(
  permutation: Collection,
  points: Type,
  whole: Value,
  wholeType: Type,
): Value | undefined {
  let defined = true;
  const move = (value: Value, type: Type): Value => {
    if (isLike(type, points)) return imageOf(permutation, value) ?? value;
    if (typeof value !== "object" || value === null) return value;
    if (isTuple(value)) return value.map((item, at) => move(item, itemType(type, at)));
    if (!hasItems(value))
      return { ...value, value: move(value.value, fieldType(type, value.field) ?? type) };
    const a = itemType(type, 0);
    const b = itemType(type, type.kind === "permutation" ? 0 : 1);
    const movePair = (pair: Value): Value => [move(first(pair), a), move(second(pair), b)];
    if (value.kind === "matrix") {
      const pairs = sorted(indexedEntries(value).map(movePair));
      defined &&= equal(pairs.map(first), indexValues(value));
      return { ...value, items: pairs.map(second) };
    }
    const members = value.items.map((member): Value => {
      if (value.kind === "sequence") return [first(member), move(second(member), a)];
      if (value.kind === "function" || value.kind === "permutation") return movePair(member);
      if (value.kind !== "partition") return move(member, a);
      return setOf((member as Collection).items.map((element) => move(element, a)));
    });
    return collect(value.kind, members) ?? value;
  };
  const result = move(whole, wholeType);
  return defined ? result : undefined;
}
