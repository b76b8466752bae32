/** Larger values for the metavariables of a pattern, each with a domain in which it may be changed. */
import { roughCount } from "../../../evaluate/drawing/count.js";
import { drawValue } from "../../../evaluate/drawing/draw.js";
import { groundInts, type Ground, type Interval } from "../../../evaluate/ground.js";
import { pick, type Random } from "../../../evaluate/random.js";
import type { Value } from "../../../evaluate/values.js";
import { typeOf } from "../../../syntax/build.js";
import { hasFirst } from "../../../syntax/containers.js";
import { isCollectionKind, itemType, showType, type Type } from "../../../syntax/types.js";
import { groundOf } from "../instances/domains.js";
import { someValue } from "../instances/operands.js";
import { samplesOf } from "../instances/samples.js";
import type { Typing } from "../instances/typings.js";
import type { Trial } from "./trial.js";
import { sampleOf } from "./values.js";

export interface Operands {
  readonly row: readonly Value[];
  readonly domains: readonly (Ground | undefined)[];
}

interface Drawn {
  readonly type: Type;
  readonly value: Value;
  readonly domain?: Ground;
}

export interface Surroundings {
  readonly constants: readonly number[];
  /** Functions and lists are those that a pattern with loops leaves open. */
  readonly hasLoops: boolean;
  /** The integers of the domains that the rule has already bound. */
  readonly known: readonly Interval[];
  readonly self?: Drawn;
}

/** The integers that occur in values of the domain, with the positions of a sequence. */
export function integersOf(domain: Ground): readonly Interval[] {
  if (domain.kind === "int") return domain.intervals;
  const sizes = "attributes" in domain ? [...domain.attributes.values()] : [];
  const inner = "items" in domain ? domain.items.flatMap(integersOf) : [];
  return [...inner, ...sizes.map((size): Interval => [0, size])];
}

/** A collection inside another, or around a long one, has at most this many members. */
const SHORT = 3;

function domainFor(type: Type, integers: Ground, length: number, random: Random): Ground {
  if (type.kind === "bool") return { kind: "bool" };
  if (!("items" in type)) return integers;
  const { kind } = type;
  const inside = (most: number): Ground[] =>
    type.items.map((item) => domainFor(item, integers, most, random));
  if (kind === "variant") return { kind, fields: type.fields ?? [], items: inside(length) };
  if (kind !== "matrix" && !isCollectionKind(kind)) return { kind: "tuple", items: inside(length) };
  const isNested = type.items.some((item) => "items" in item && item.kind !== "tuple");
  const isShort = isNested && random() < 0.3;
  const size = isShort ? Math.min(length, SHORT) : length;
  const items = inside(isShort ? length : Math.min(length, SHORT));
  if (!hasFirst(items)) return integers;
  if (kind !== "matrix") return { kind, attributes: new Map([["maxSize", size]]), items };
  const start = pick([1, 1, 0], random);
  const index = items[0].kind === "bool" ? items[0] : groundInts([[start, start + size - 1]]);
  return { kind, items: [index, items[1] ?? integers], indefinite: false };
}

const isMadeOfScalars = (type: Type): boolean =>
  !("items" in type) || (type.kind === "tuple" && type.items.every(isMadeOfScalars));

const point = (value: number): Interval => [value, value];

/** The sets of integers that one operand may take its own from. */
function poolsFor({ constants, known }: Surroundings, { aim, reach }: Trial): Ground[] {
  const numbers = reach.own?.numbers ?? [];
  const own = [...(aim?.integers ?? numbers.map(point)), ...known];
  const marks = constants.flatMap((constant): Interval[] => [
    [constant - 1, constant + 1],
    point(-constant),
  ]);
  const sums: Interval = [0, 3 * Math.max(SHORT, ...(aim?.amounts ?? []))];
  const others: Interval[][] = [[point(0)], [[0, 1]], [[1, 3]], [sums], [[-1, 3], ...marks], marks];
  return [own, own, own, ...others].map(groundInts).filter((pool) => roughCount(pool) > 0);
}

/** A function that a pattern leaves open is defined wherever the rule may apply it. */
function openFunction(type: Type, points: Ground, results: Ground, random: Random) {
  if (!isMadeOfScalars(itemType(type, 0))) return undefined;
  const from = domainFor(itemType(type, 0), points, 0, random);
  const to = domainFor(itemType(type, 1), results, 0, random);
  return { kind: "function", attributes: new Map([["total", 1]]), items: [from, to] } as const;
}

/** Without an aim, they come from the user's own domains where their types allow. */
export function drawOperands(typing: Typing, surroundings: Surroundings, trial: Trial): Operands {
  const { random, reach, aim } = trial;
  const { hasLoops, known, self } = surroundings;
  const pools = poolsFor(surroundings, trial);
  const length = pick(aim?.amounts ?? [SHORT, reach.size], random);
  const [usual = groundInts([[1, SHORT]])] = pools;
  const isShared = random() < 0.4;
  const around = [...(aim?.integers ?? []), ...known];
  const points = groundInts([
    [-1, 4],
    ...integersOf(usual),
    ...around.map(([low, high]): Interval => [Number(low) - 1, Number(high) + 1]),
  ]);
  const domainOf = (type: Type): Ground | undefined => {
    const integers = isShared ? usual : pick(pools, random);
    if (hasLoops && type.kind === "function") {
      // A function of one number may be applied to the result of another.
      const isUnary = itemType(type, 0).kind === "int";
      const from = isUnary ? groundInts([points, ...pools].flatMap(integersOf)) : points;
      return openFunction(type, from, integers, random);
    }
    if (hasLoops && type.kind === "matrix")
      return domainFor(type, pick([points, usual], random), length, random);
    const own = aim ? [] : (reach.own?.domains ?? []);
    const alike = own.filter((domain) => showType(typeOf(domain)) === showType(type));
    return alike[0] ? groundOf(pick(alike, random)) : domainFor(type, integers, length, random);
  };
  const fresh = (name: string, type: Type): Drawn => {
    const domain = domainOf(type);
    if (!domain) {
      const value = samplesOf(new Map([[name, type]]), 1, random, true)[0]?.[0] ?? null;
      return { type, value };
    }
    trial.admit(domain);
    const isPredicate = hasLoops && type.kind === "function" && itemType(type, 1).kind === "bool";
    const value = isPredicate
      ? predicate(domain, random)
      : (sampleOf(domain, Math.floor(random() * 1000), random) ?? someValue(type));
    return { type, value, domain };
  };
  // Large values that are drawn apart are never nearly equal, so some start as copies.
  const drawn: Drawn[] = [];
  for (const [name, type] of typing) {
    const alike = [...(self ? [self] : []), ...drawn].filter(
      (each) => showType(each.type) === showType(type),
    );
    const isCopy = "items" in type && alike.length > 0 && random() < 0.5;
    drawn.push(isCopy ? pick(alike, random) : fresh(name, type));
  }
  return { row: drawn.map(({ value }) => value), domains: drawn.map(({ domain }) => domain) };
}

/** A conjunction of many random truths is nearly always false, so some predicates are nearly constant. */
function predicate(domain: Ground, random: Random): Value {
  const lean = pick([0.5, 0.05, 0.95, 0], random);
  return drawValue(domain, () => (random() < lean ? 0.5 : 0) + random() / 2) ?? null;
}
