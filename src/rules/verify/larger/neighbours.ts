/** Small changes to values. Near a case that meets a condition lie those that only just fail it. */
import { drawValue } from "../../../evaluate/drawing/draw.js";
import { groundInts, type Ground, type GroundCollection } from "../../../evaluate/ground.js";
import { inDomain } from "../../../evaluate/membership.js";
import { pick, type Random } from "../../../evaluate/random.js";
import {
  collect,
  first,
  hasItems,
  isTuple,
  second,
  setOf,
  type Value,
} from "../../../evaluate/values.js";

const placeIn = ({ length }: readonly unknown[], random: Random): number =>
  Math.floor(random() * length);

/** What a rule fails to reach lies at the end, so later places are likelier. */
const latePlaceIn = (items: readonly unknown[], random: Random): number =>
  Math.max(placeIn(items, random), placeIn(items, random));

/** One entry is changed, copied over another, or swapped with another. */
function changedEntries(items: readonly Value[], entry: Ground, random: Random): readonly Value[] {
  const at = latePlaceIn(items, random);
  const other = at > 0 && random() < 0.5 ? at - 1 : placeIn(items, random);
  const own = items[at];
  const others = items[other];
  if (own === undefined || others === undefined) return items;
  const way = random();
  if (way < 0.5 || at === other) return items.with(at, changed(own, entry, random));
  return way < 0.65 ? items.with(at, others) : items.with(at, others).with(other, own);
}

/** One element joins another part, or a new one, or none. */
function movedElement(parts: readonly Value[], element: Value, random: Random): Value[] {
  const target = Math.floor(random() * (parts.length + 2));
  return [...parts.map((part) => (hasItems(part) ? part.items : [])), []]
    .map((items, at) => [
      ...items.filter((each) => JSON.stringify(each) !== JSON.stringify(element)),
      ...(at === target ? [element] : []),
    ])
    .flatMap((items) => (items.length > 0 ? setOf(items) : []));
}

function changedMembers(
  members: readonly Value[],
  { kind, items: [elements, results = elements] }: GroundCollection,
  random: Random,
): readonly Value[] {
  const isPairs = kind === "function" || kind === "sequence" || kind === "permutation";
  const key: Ground =
    kind === "sequence" ? groundInts([[members.length + 1, members.length + 1]]) : elements;
  const fresh = drawValue(isPairs ? { kind: "tuple", items: [key, results] } : elements, random);
  if (fresh === undefined) return members;
  if (kind === "partition") return movedElement(members, fresh, random);
  const way = random();
  if (way < 0.25) return [...members, fresh];
  if (way < 0.5) return members.toSpliced(kind === "sequence" ? -1 : placeIn(members, random), 1);
  if (!isPairs) return changedEntries(members, elements, random);
  const images = changedEntries(members.map(second), results, random);
  return members.map((pair, at) => [first(pair), images[at] ?? null]);
}

function changed(value: Value, domain: Ground, random: Random): Value {
  if (typeof value === "boolean") return !value;
  if (typeof value === "number" && random() < 0.5) return value + pick([-1, 1], random);
  if (isTuple(value) && domain.kind === "tuple") {
    const at = placeIn(value, random);
    return domain.items.map((item, place) =>
      place === at ? changed(value[place] ?? null, item, random) : (value[place] ?? null),
    );
  }
  if (hasItems(value) && domain.kind === "matrix")
    return { ...value, items: changedEntries(value.items, domain.items[1], random) };
  if (hasItems(value) && "attributes" in domain)
    return collect(domain.kind, changedMembers(value.items, domain, random)) ?? value;
  return drawValue(domain, random) ?? value;
}

/** The row with one or two changes, each value still in its domain. One with no domain stays as it is. */
export function neighbourOf(
  row: readonly Value[],
  domains: readonly (Ground | undefined)[],
  random: Random,
): readonly Value[] {
  let result = row;
  let wanted = pick([1, 1, 2], random);
  for (let tries = 0; tries < 6 && wanted > 0; tries++) {
    const at = placeIn(row, random);
    const value = result[at];
    const domain = domains[at];
    if (value === undefined || !domain) continue;
    const next = changed(value, domain, random);
    if (next === value || !inDomain(next, domain)) continue;
    result = result.with(at, next);
    wanted--;
  }
  return result;
}

/**
 * Judges the start and a chain of its neighbours. `judge` says how far a row gets, as by meeting a guard
 * or a premise, and the chain goes on from a neighbour that gets no less far.
 */
export function wander(
  start: readonly Value[],
  domains: readonly (Ground | undefined)[],
  length: number,
  random: Random,
  judge: (row: readonly Value[]) => number,
): void {
  let row = start;
  let progress = judge(start);
  for (let step = 0; step < length; step++) {
    const next = neighbourOf(row, domains, random);
    const reached = next === row ? -1 : judge(next);
    if (reached >= progress) [row, progress] = [next, reached];
  }
}
