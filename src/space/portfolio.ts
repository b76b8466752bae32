/** Picks a few models that differ as much as possible, above all in kind, without spending places on hopeless ones. */
import { seeded } from "../evaluate/random.js";
import { kindsOf } from "../refine/layout/kinds.js";
import { nthChoices, type Choice } from "../refine/layout/options.js";
import { zip } from "../syntax/containers.js";
import { isIn, rangesOf, type Axis } from "./axis.js";
import { costOrInfinity } from "./cost.js";
import { choosing, keyOf, type Point } from "./point.js";
import type { Site } from "./sites/sites.js";
import type { Space } from "./space.js";

/** Beyond this many, the rest of a portfolio comes in the space's own order. */
const CONSIDERED = 64;

/** A model that costs this many times the recommended one has to have a reason. */
const COSTLY = 32;

/**
 * Whether some variable has all of its constraints on other representations than the searched one,
 * for little saving. The search then learns of a conflict only through the channel, often late.
 */
const searchesBlind = (space: Space, point: Point): boolean =>
  zip(space.axes, point).some(([axis, [search, ...numbers]]) => {
    const cost = (site: Site, number: bigint): number => space.siteCost(point, site, axis, number);
    return (
      numbers.length > 0 &&
      zip(axis.sites, numbers).every(
        ([site, number]) => number !== search && 2 * cost(site, number) >= cost(site, search),
      )
    );
  });

/** The other choices near one, with one of each new kind before a second of any. */
function changesOf(space: Space, axis: Axis, own: bigint): bigint[] {
  const kindOf = (number: bigint): string =>
    JSON.stringify(kindsOf(nthChoices(axis.variable.menus, number)));
  const ranges = axis.isPinned ? [...new Set(rangesOf(axis, true))] : [axis];
  const others = new Set(ranges.flatMap((range) => space.nearby(range, own)));
  others.delete(own);
  const counts = new Map([[kindOf(own), 1]]);
  const ranked = [...others].map((number) => {
    const rank = counts.get(kindOf(number)) ?? 0;
    counts.set(kindOf(number), rank + 1);
    return { number, rank };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ number }) => number);
}

function* candidates(space: Space): Generator<Point> {
  const start = space.recommended();
  // The first of a crowd speaks for all of it.
  const crowds = new Map(space.crowds.map(({ axes }) => [axes[0], axes]));
  const silent = new Set(space.crowds.flatMap(({ axes }) => axes.slice(1)));
  const nearby = zip(space.axes, start).map(([axis, [own]], at) => {
    const others = silent.has(axis) ? [] : changesOf(space, axis, own);
    return others.map((other, round) => ({ axis, at, own, other, round }));
  });
  // Each variable's first change comes before any variable's second.
  const changes = nearby.flat().sort((a, b) => a.round - b.round);
  const searchable = changes.filter(({ axis, other }) => isIn(axis, other));
  for (const { axis, other } of searchable.slice(0, CONSIDERED / 2)) {
    const crowd = crowds.get(axis);
    yield space.withImplied(
      crowd ? space.alike(start, crowd, other) : space.searching(start, axis, other),
    );
  }
  for (const [place, count] of space.switches.entries()) {
    const at = space.axes.length + place;
    yield choosing(start, at, [((start[at]?.[0] ?? 0n) + 1n) % count]);
  }
  if (nearby.filter(({ length }) => length > 0).length > 1) {
    const random = seeded(1);
    for (let count = 0; count < CONSIDERED / 8; count++) {
      let point = space.sample(random, false);
      for (const [{ variable }, axes] of crowds)
        point = space.alike(point, axes, space.choiceAt(point, variable));
      yield point;
    }
  }
  for (const { axis, at, own, other } of space.channelling ? changes : []) {
    const cheaper = zip(axis.sites, axis.ranges).map(([site, range]) => {
      const cost = (number: bigint): number => space.siteCost(start, site, axis, number);
      const now = space.choiceAt(start, axis.variable, site);
      return isIn(range, other) && cost(other) < cost(now) ? other : now;
    });
    if (isIn(axis, other)) yield choosing(start, at, [other, ...cheaper]);
    yield choosing(start, at, [own, ...cheaper]);
  }
}

/** What a model is made of, each with how much it counts. */
type Features = ReadonlyMap<string, number>;

/**
 * What a representation's name counts for, where its kind counts 1. So a second flavour of a kind
 * comes before a first of another only if that costs about a thousand times as much.
 */
const FLAVOUR = 0.02;
/** Channelling two flavours of one kind is more of a change than either alone, but less than another kind. */
const CHANNELLED = 0.1;

/** The kind and the representation at each place, for the search and for the constraints, and the implied constraints. */
function features(space: Space, point: Point): Features {
  const found = new Map(space.impliedAt(point).map(({ name }) => [name, 1]));
  const addNames = (prefix: string, choices: readonly Choice[]): void => {
    for (const [at, { candidate, inner }] of choices.entries()) {
      found.set(`${prefix}${at} ${candidate.representation.name}`, FLAVOUR);
      addNames(`${prefix}${at}.`, inner);
    }
  };
  for (const [{ variable }, [search, ...sites]] of zip(space.axes, point)) {
    const add = (user: string, number: bigint): void => {
      const choices = nthChoices(variable.menus, number);
      addNames(`${user} ${variable.name} `, choices);
      for (const { kind, path } of kindsOf(choices))
        found.set(`${user} ${variable.name} ${path.join(".")}: ${kind}`, 1);
    };
    add("search", search);
    for (const number of new Set(sites.length > 0 ? sites : [search])) add("sites", number);
    if (sites.length > 0) found.set(`channelled ${variable.name}`, CHANNELLED);
  }
  return found;
}

/** The share of what either has that only one has. */
function distance(a: Features, b: Features): number {
  let all = 0;
  let shared = 0;
  for (const [feature, weight] of new Map([...a, ...b])) {
    all += weight;
    if (a.has(feature) && b.has(feature)) shared += weight;
  }
  return 1 - shared / (all || 1);
}

/** The recommended model first, then each time the one furthest from those before it, discounted by its cost. */
export function* portfolio(space: Space, size: number): Generator<Point> {
  const start = space.recommended();
  const seen = new Set([keyOf(start)]);
  const isNew = (point: Point): boolean => seen.size < seen.add(keyOf(point)).size;
  yield start;
  if (size < 2) return;
  const least = space.costAt(start) + 1;
  const first = features(space, start);
  let passedOver = 0;
  const isUsable = (point: Point): boolean => {
    const cost = costOrInfinity(() => space.costAt(point));
    const usable = cost < COSTLY * least || (cost < Infinity && !searchesBlind(space, point));
    if (!usable) passedOver++;
    return usable;
  };
  const pool: { point: Point; features: Features; gap: number; discount: number }[] = [];
  for (const point of candidates(space)) {
    if (pool.length >= CONSIDERED) break;
    if (!isNew(point) || !isUsable(point)) continue;
    const own = features(space, point);
    const discount = 1 + Math.max(0, Math.log2((space.costAt(point) + 1) / least)) ** 2 / 4;
    pool.push({ point, features: own, gap: distance(first, own), discount });
  }
  let count = 1;
  for (; count < size && pool.length > 0; count++) {
    const best = pool.reduce((a, b) => (b.gap / b.discount > a.gap / a.discount ? b : a));
    pool.splice(pool.indexOf(best), 1);
    for (const each of pool) each.gap = Math.min(each.gap, distance(each.features, best.features));
    yield best.point;
  }
  for (const point of space.all()) {
    if (count >= size || passedOver > CONSIDERED) return;
    if (!isNew(point) || !isUsable(point)) continue;
    count++;
    yield point;
  }
}
