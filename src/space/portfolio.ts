/** Picks a few models that differ as much as possible, without spending places on hopeless ones. */
import { nthChoices, type Choice } from "../refine/layout/options.js";
import { zip } from "../syntax/containers.js";
import { costOrInfinity } from "./cost.js";
import { idOf } from "./ids.js";
import { choosing, type Point } from "./point.js";
import { seeded } from "../evaluate/random.js";
import type { Site } from "./refinement.js";
import type { Axis, Space } from "./space.js";

/** Beyond this many, the rest of a portfolio comes in the space's own order. */
const CONSIDERED = 64;

/** What a constraint costs at a point, if one variable is represented otherwise. */
const siteCost = (
  space: Space,
  point: Point,
  site: Site,
  { variable }: Axis,
  number: bigint,
): number =>
  costOrInfinity(
    () =>
      space.refinement.site(site, (each) =>
        each === variable ? number : space.choiceAt(point, each, site),
      ).cost,
  );

/** A model that costs this many times the recommended one has to have a reason. */
const COSTLY = 32;

/**
 * Whether some variable has all of its constraints on other representations than the searched one,
 * for little saving. The search then learns of a conflict only through the channel, often late.
 */
const searchesBlind = (space: Space, point: Point): boolean =>
  zip(space.axes, point).some(([axis, [search, ...numbers]]) => {
    const cost = (site: Site, number: bigint): number => siteCost(space, point, site, axis, number);
    return (
      numbers.length > 0 &&
      zip(axis.sites, numbers).every(
        ([site, number]) => number !== search && 2 * cost(site, number) >= cost(site, search),
      )
    );
  });

function* candidates(space: Space): Generator<Point> {
  const start = space.recommended();
  const nearby = zip(space.axes, start).map(([axis, [own]], at) =>
    space
      .nearby(axis, own)
      .filter((other) => other !== own)
      .map((other, round) => ({ axis, at, own, other, round })),
  );
  // Each variable's first change comes before any variable's second.
  const changes = nearby.flat().sort((a, b) => a.round - b.round);
  for (const { at, other } of changes.slice(0, CONSIDERED / 2))
    yield space.withImplied(choosing(start, at, [other]));
  for (const [place, count] of space.switches.entries()) {
    const at = space.axes.length + place;
    yield choosing(start, at, [((start[at]?.[0] ?? 0n) + 1n) % count]);
  }
  if (nearby.filter(({ length }) => length > 0).length > 1) {
    const random = seeded(1);
    for (let count = 0; count < CONSIDERED / 8; count++) yield space.sample(random, false);
  }
  for (const { axis, at, own, other } of space.channelling ? changes : []) {
    const cheaper = axis.sites.map((site) => {
      const cost = (number: bigint): number => siteCost(space, start, site, axis, number);
      return cost(other) < cost(own) ? other : own;
    });
    yield choosing(start, at, [other, ...cheaper]);
    yield choosing(start, at, [own, ...cheaper]);
  }
}

/** What a model is made of: the representation at each place, for the search and for the constraints, and its implied constraints. */
function features(space: Space, point: Point): Set<string> {
  const found = new Set(space.impliedAt(point).map(({ name }) => name));
  const add = (prefix: string, choices: readonly Choice[]): void =>
    choices.forEach(({ candidate, inner }, at) => {
      found.add(`${prefix}${at} ${candidate.representation.name}`);
      add(`${prefix}${at}.`, inner);
    });
  zip(space.axes, point).forEach(([{ variable }, [search, ...sites]], at) => {
    add(`search ${at}.`, nthChoices(variable.menus, search));
    for (const number of new Set(sites.length > 0 ? sites : [search]))
      add(`sites ${at}.`, nthChoices(variable.menus, number));
  });
  return found;
}

function distance(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  const shared = [...a].filter((feature) => b.has(feature)).length;
  return 1 - shared / (a.size + b.size - shared || 1);
}

/** The recommended model first, then each time the one furthest from those before it, discounted by its cost. */
export function* portfolio(space: Space, size: number): Generator<Point> {
  const start = space.recommended();
  const seen = new Set([idOf(space, start)]);
  const isNew = (point: Point): boolean => seen.size < seen.add(idOf(space, point)).size;
  yield start;
  if (size < 2) return;
  const [least, first] = [space.costAt(start) + 1, features(space, start)];
  let passedOver = 0;
  const isUsable = (point: Point): boolean => {
    const cost = costOrInfinity(() => space.costAt(point));
    const usable = cost < COSTLY * least || (cost < Infinity && !searchesBlind(space, point));
    if (!usable) passedOver++;
    return usable;
  };
  const pool: { point: Point; features: Set<string>; gap: number; discount: number }[] = [];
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
