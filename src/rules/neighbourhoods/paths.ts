/**
 * Places inside a nested domain. A neighbourhood says at which place its pieces lie, and a representation's
 * matrices are indexed by, or hold, the values of some places. That is all that the two know of each other.
 */
import {
  first,
  hasItems,
  indexValues,
  isTuple,
  second,
  type Value,
} from "../../evaluate/values.js";
import { zip } from "../../syntax/containers.js";
import type { Domain } from "../../syntax/tree.js";

/** At each level, the number of the component, from 0. In `function ?A --> set of ?T`, ?T is at [1, 0]. */
export type Path = readonly number[];

/** For a part that is a matrix, what each index and then the entry stands for. A mere number stands for `null`. */
export type Subjects = readonly (Path | null)[];

const componentsOf = (domain: Domain): readonly Domain[] => ("items" in domain ? domain.items : []);

/** The domain itself and all those inside it, the outer ones first. */
export const placesIn = (domain: Domain, path: Path = []): [Path, Domain][] => [
  [path, domain],
  ...componentsOf(domain).flatMap((inner, at) => placesIn(inner, [...path, at])),
];

export const startsWith = (path: Path, start: Path): boolean =>
  start.every((step, at) => path[at] === step);

export const pathOfMetavariable = (pattern: Domain, name: string): Path | undefined =>
  placesIn(pattern).find(([, each]) => each.kind === "named" && each.name === name)?.[0];

/** Attributes make no difference, and nor do further integers, as in `int(0, ?T)`. */
function isAlike(written: Domain, pattern: Domain): boolean {
  if (pattern.kind === "named" && written.kind === "int") {
    const values = (written.ranges ?? []).flatMap((range) => ("value" in range ? range.value : []));
    return values.some((value) => value.kind === "name" && value.name === pattern.name);
  }
  if (pattern.kind === "named") return written.kind === "named" && written.name === pattern.name;
  const pairs = zip(componentsOf(written), componentsOf(pattern));
  return (
    written.kind === pattern.kind && pairs.length > 0 && pairs.every(([a, b]) => isAlike(a, b))
  );
}

/** `part` is as its rule file declares it, for this pattern. Nothing unless some index or the entry stands for a place. */
export function subjectsOfPart(part: Domain, pattern: Domain): Subjects | undefined {
  const places = placesIn(pattern).slice(1);
  const subjectOf = (written: Domain): Path | null =>
    places.find(([, each]) => isAlike(written, each))?.[0] ?? null;
  const subjects: (Path | null)[] = [];
  let entry = part;
  for (; entry.kind === "matrix"; entry = entry.items[1]) subjects.push(subjectOf(entry.items[0]));
  subjects.push(subjectOf(entry));
  return entry !== part && subjects.some((each) => each !== null) ? subjects : undefined;
}

function componentsAt(value: Value, step: number): readonly Value[] {
  if (isTuple(value)) return value.slice(step, step + 1);
  if (!hasItems(value)) return [];
  switch (value.kind) {
    case "matrix":
      return step === 0 ? indexValues(value) : value.items;
    case "function":
      return value.items.map(step === 0 ? first : second);
    case "sequence":
    case "permutation":
      return value.items.map(second);
    case "partition":
      return value.items.flatMap((part) => (hasItems(part) ? part.items : []));
    default:
      return value.items;
  }
}

/** All that a value has at a place inside it. */
export function valuesAt(value: Value, path: Path): readonly Value[] {
  let values: readonly Value[] = [value];
  for (const step of path) values = values.flatMap((each) => componentsAt(each, step));
  return values;
}
