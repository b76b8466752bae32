/** Narrows a given's domain to a finite one of realistic values, from which one is drawn or solved for. */
import { ground, type Environment } from "../evaluate/evaluate.js";
import { limitsOf, type GroundCollection, type Interval } from "../evaluate/ground.js";
import { attributeOf, domainAsSet, integer, isCollectionDomain, typeOf } from "../syntax/build.js";
import { freeNames } from "../syntax/traverse.js";
import type { CollectionDomain, Domain, IntDomain, MatrixDomain } from "../syntax/tree.js";
import { groundDeclared } from "../translate/conditions.js";
import { roughCount } from "../evaluate/drawing/count.js";
import { densityAt, sizeAt, USUAL, within, type Guide, type Window } from "./guide.js";
import { isFree } from "./ranges.js";

/** How far windows are widened: by a factor, and perhaps below zero. */
export interface Stretch {
  readonly factor: number;
  readonly negative?: boolean;
}

export interface Narrowing {
  readonly guide: Guide;
  readonly environment: Environment;
  readonly given: string;
  readonly stretch: Stretch;
}

/** A collection that nothing else limits has at most this many members. */
const MOST_MEMBERS = 1000;

function stretched([low, high]: Window, { factor, negative }: Stretch): Window {
  if (factor === 1) return [low, high];
  const reach = Math.ceil(Math.max(Math.abs(high), Math.abs(low), 1) * factor);
  return [
    negative || low < 0 ? -reach : Math.min(low, Math.max(1, Math.floor(low / factor))),
    reach,
  ];
}

const intersection = (left: readonly Interval[], right: readonly Interval[]): Interval[] =>
  left
    .flatMap(([a, b]) => right.map(([c, d]): Interval => [a > c ? a : c, b < d ? b : d]))
    .filter(([low, high]) => low <= high);

/** The values in the window. If it has none, it is moved to the nearest that there are. */
function near(intervals: readonly Interval[], [low, high]: Window): Interval[] {
  const inside = intersection(intervals, [[low, high]]);
  if (inside.length > 0) return inside;
  const above = intervals.find(([start]) => start > high)?.[0];
  const end = above ?? intervals.at(-1)?.[1];
  if (end === undefined) return [];
  const from = BigInt(end);
  const width = BigInt(Math.ceil(high - low));
  return intersection(intervals, [
    above === undefined ? [from - width, from] : [from, from + width],
  ]);
}

function intervalsOf(domain: Domain, environment: Environment): readonly Interval[] {
  const values = ground(domain, environment);
  return values?.kind === "int" ? values.intervals : [];
}

const withIntervals = (domain: IntDomain, intervals: readonly Interval[]): IntDomain => ({
  ...domain,
  alias: undefined,
  ranges: intervals.map(([low, high]) => ({
    kind: "interval",
    low: integer(low),
    high: integer(high),
  })),
});

interface Position {
  readonly place: string;
  /** Nothing needs every value of the domain here, as a total function would. */
  readonly free: boolean;
  /** How many different values are needed here. */
  readonly distinct: number;
}

function narrowInts(domain: IntDomain, { place, free, distinct }: Position, at: Narrowing): Domain {
  const { guide, environment, given } = at;
  if (typeOf(domain).kind !== "int") return domain;
  const intervals = intervalsOf(domain, environment);
  const range = free && guide.ranges.get(given);
  if (range) return withIntervals(domain, intersection(intervals, intervalsOf(range, environment)));

  const isWhole = place === given;
  const isSize = isWhole && guide.sizes.has(given);
  const isOpen = intervals.flat().some((end) => Math.abs(Number(end)) === Infinity);
  // A domain such as that of the nodes follows the instance, and a sample's nodes say nothing of it.
  const isFixed = freeNames(domainAsSet(domain)).size === 0;
  const sampled = isOpen || (free && (isFixed || isSize)) ? guide.windows.get(place) : undefined;
  const usual = isSize || !free ? USUAL.size : isWhole ? USUAL.number : USUAL.entry;
  const window = sampled ?? (isOpen || isSize ? usual : undefined);
  if (!window) return domain;
  // Arguments and indices count from the start.
  const own: Window = sampled ?? [free ? window[0] : 1, Math.max(window[1], 2 * distinct)];
  return withIntervals(domain, near(intervals, stretched(own, at.stretch)));
}

/** Chooses a number in the window. */
type Picker = (among: Window) => number;

function rangeOfSize(
  place: string,
  { guide, environment }: Narrowing,
): readonly Interval[] | undefined {
  const range = guide.ranges.get(sizeAt(place));
  return range && intervalsOf(range, environment);
}

/** One of the intervals, each as likely as it is long. An empty window if there are none. */
function oneOf(intervals: readonly Interval[], pick: Picker): Window {
  const windows = intervals.map(([low, high]): Window => [Number(low), Number(high)]);
  const total = windows.reduce((sum, [low, high]) => sum + high - low + 1, 0);
  let place = windows.length > 1 ? pick([1, total]) : 1;
  for (const [low, high] of windows) {
    place -= high - low + 1;
    if (place <= 0) return [low, high];
  }
  return [1, 0];
}

/** Nothing where the collection's attributes settle its size, or may need it to be large. */
function windowOfSize(
  domain: GroundCollection,
  place: string,
  { guide }: Narrowing,
): Window | undefined {
  const { kind, attributes, items } = domain;
  const isShaped = [...attributes.keys()].some(
    (name) => !/^(?:m(?:in|ax)Size|injective|maxOccur)$/.test(name),
  );
  if (isShaped || kind === "partition" || kind === "permutation") return undefined;
  const possible = roughCount(items[0]);
  const density = guide.windows.get(densityAt(place));
  if (density) return [Math.floor(density[0] * possible), Math.ceil(density[1] * possible)];
  const sampled = guide.windows.get(sizeAt(place));
  if (sampled) return sampled;
  if (kind === "mset" || kind === "sequence") return USUAL.size;
  if (kind === "function")
    return possible <= MOST_MEMBERS ? [Math.ceil(possible / 2), possible] : USUAL.size;
  const [members] = items;
  const isNested = "items" in members && members.kind !== "tuple";
  const most = isNested
    ? USUAL.size[1] + 2 * roughCount(members.items[0] ?? members)
    : MOST_MEMBERS;
  return [1, Math.min(Math.ceil(possible / 2), most, MOST_MEMBERS)];
}

function withSize(
  domain: CollectionDomain,
  place: string,
  at: Narrowing,
  pick: Picker,
): CollectionDomain {
  const values = groundDeclared(domain, at.environment);
  if (!("attributes" in values)) return domain;
  const limits = limitsOf(values, "size");
  const range = rangeOfSize(place, at);
  const window = windowOfSize(values, place, at);
  const isEndless =
    (domain.kind === "mset" || domain.kind === "sequence") && limits[1] === Infinity;
  const fallback: Window = [
    0,
    USUAL.size[1] + 2 * Math.min(roughCount(values.items[0]), MOST_MEMBERS),
  ];
  const wanted = window ?? (isEndless ? fallback : undefined);
  const widened = wanted && stretched(wanted, { factor: at.stretch.factor });
  const sizes = range
    ? intersection([limits], range)
    : widened && near([limits], at.stretch.factor > 1 ? [0, widened[1]] : widened);
  if (!sizes || (attributeOf(domain, "size") && sizes.length > 0)) return domain;
  const [least, most] = oneOf(sizes, pick);
  const attributes = [
    ...domain.attributes.filter(({ name }) => name !== "minSize" && name !== "maxSize"),
    { name: "minSize", value: integer(least) },
    { name: "maxSize", value: integer(most) },
  ];
  return { ...domain, attributes };
}

/** A matrix whose index is open at one end. `pick` chooses among the lengths. */
function withLength(domain: MatrixDomain, place: string, at: Narrowing, pick: Picker): Domain {
  const [index, entry] = domain.items;
  if (index.kind !== "int") return domain;
  const intervals = intervalsOf(index, at.environment);
  const usual = at.guide.windows.get(sizeAt(place)) ?? USUAL.size;
  const range = rangeOfSize(place, at);
  const length = pick(range ? oneOf(range, pick) : stretched(usual, { factor: at.stretch.factor }));
  const low = Number(intervals[0]?.[0]);
  const high = Number(intervals.at(-1)?.[1]);
  const start = low > -Infinity ? low : high < Infinity ? high - length + 1 : 1;
  const own = withIntervals(index, [[start, high < Infinity ? high : start + length - 1]]);
  return { ...domain, items: [own, entry], indefinite: false };
}

/** How many different values a collection needs from one of its domain's `items`. */
function distinctIn(domain: Domain, item: number, place: string, at: Narrowing): number {
  const values = isCollectionDomain(domain) && groundDeclared(domain, at.environment);
  if (!values || !("attributes" in values)) return 0;
  const mayRepeat = values.kind === "mset" || values.kind === "sequence" || item === 1;
  if (mayRepeat && !values.attributes.has("injective")) return 0;
  const all = item === 1 && values.attributes.has("total") ? roughCount(values.items[0]) : 0;
  return Math.max(
    limitsOf(values, "size")[0],
    Number(rangeOfSize(place, at)?.at(-1)?.[1] ?? 0),
    all < Infinity ? all : 0,
  );
}

export function narrowed(whole: Domain, at: Narrowing, pick: Picker): Domain {
  const narrow = (declared: Domain, position: Position): Domain => {
    const { place, free } = position;
    if (declared.kind === "int") return narrowInts(declared, position, at);
    const isOpen = declared.kind === "matrix" && declared.indefinite;
    const domain = isOpen ? withLength(declared, place, at, pick) : declared;
    if (!("items" in domain)) return domain;
    const items = domain.items.map((each, item) =>
      narrow(each, {
        place: within(place, item),
        free: free && isFree(domain, item),
        distinct: distinctIn(domain, item, place, at),
      }),
    );
    const inner: Domain = Object.assign({}, domain, { items });
    return isCollectionDomain(inner) ? withSize(inner, place, at, pick) : inner;
  };
  return narrow(whole, { place: at.given, free: true, distinct: 0 });
}
