/**
 * The space of models. A point of it gives each decision variable one choice for the search, and
 * one for each constraint that mentions it. Without channelling these are all the same. It also
 * says which implied constraints the model has.
 */
import { unlessTooLarge } from "../refine/growth.js";
import { lightest, variations } from "../refine/layout/lightest.js";
import { nthChoices, numberOf } from "../refine/layout/options.js";
import type { Encoding, Variable } from "../refine/layout/variables.js";
import { cached, mapEach, zip, type NonEmpty } from "../syntax/containers.js";
import { axisOf, isIn, nth, positionIn, rangeOf, rangesOf, type Axis, type Range } from "./axis.js";
import { costOf, costOrInfinity } from "./cost.js";
import { crowdsOf, type Crowd } from "./crowds.js";
import { encodingsOf } from "./encodings.js";
import { isLinearAt, orLinear } from "./linear.js";
import type { Givens } from "./givens.js";
import {
  choosing,
  choosingAll,
  compact,
  following,
  isChannelled,
  keyOf,
  type Numbers,
  type Point,
} from "./point.js";
import type { RefinedSite, Refinement } from "./refinement.js";
import type { Implication, Site } from "./sites/sites.js";
import { restrictions } from "./restrictions.js";

/** Up to this many choices of one variable are all weighed. Beyond it, the search is local. */
const EXHAUSTIVE = 20n;
const DEEP = 1000n;
/** An implied constraint may make a model cost this many times as much. One that grows faster than the rest costs more. */
const AFFORDABLE = 4 / 3;

/** The first of those that cost least. */
function leastOf<T>(items: readonly T[], cost: (item: T) => number): T | undefined {
  const costs = items.map(cost);
  return items[costs.indexOf(Math.min(...costs))];
}

const isReserve = ({ variable }: Range, number: bigint): boolean =>
  nthChoices(variable.menus, number).some(({ candidate }) => candidate.isReserve);

export interface Share {
  readonly of:
    Site | { readonly variable: string; readonly part: "variables" | "channelling" | "encoding" };
  readonly cost: number;
}

export class Space {
  readonly axes: readonly Axis[];
  readonly count: bigint;
  /** Where a point holds each variable's choices, and among those each site's. */
  private readonly places = new Map<Variable, { axis: number; sites: Map<Site, number> }>();
  private readonly givens = new Map<string, Givens>();
  private best?: Point;
  private grouped?: readonly Crowd[];

  constructor(
    readonly refinement: Refinement,
    readonly channelling: boolean,
    represent: readonly string[],
    /** Whether a model may have implied constraints. */
    private readonly implying = true,
    /** A space of the same points, whose recommendation this one takes. */
    private readonly like?: Space,
  ) {
    const limited = restrictions(refinement, represent);
    for (const [variable, own] of limited) {
      if (variable.role === "given")
        refinement.allowed.set(variable, [this.lightestOf(rangeOf(variable, [own]))]);
    }
    const places = refinement.finds.map((variable, axis) => ({
      variable,
      axis,
      sites: new Map<Site, number>(),
    }));
    for (const place of places) this.places.set(place.variable, place);
    for (const site of refinement.sites.filter(({ unnamed }) => !unnamed)) {
      for (const variable of site.written ?? site.variables) {
        const sites = this.places.get(variable)?.sites;
        sites?.set(site, sites.size + 1);
      }
    }
    this.axes = places.map(({ variable, sites }) => {
      const subject = { variable, sites: [...sites.keys()] };
      return axisOf(refinement.spec, subject, limited.get(variable) ?? [], channelling);
    });
    this.count = this.axes
      .flatMap((axis) => rangesOf(axis, true))
      .reduce(
        (product, { count }) => product * count,
        this.switches.reduce((product, count) => product * count, 1n),
      );
  }

  get crowds(): readonly Crowd[] {
    return (this.grouped ??= crowdsOf(this.axes, (axis) => {
      const guess = this.lightestOf(axis);
      const sizes = [guess, ...this.nearby(axis, guess)].map(
        (number) => unlessTooLarge(() => axis.variable.encoding(number).cells) ?? 0,
      );
      return { guess, most: Math.max(...sizes) };
    }));
  }

  /** For each implication, how many choices there are. */
  get switches(): bigint[] {
    return this.refinement.implications.map(() => (this.implying ? 2n : 1n));
  }

  impliedAt(point: Point): Implication[] {
    return this.refinement.implications.filter((_, at) => point[this.axes.length + at]?.[0] === 1n);
  }

  /** The encodings of the givens in the model at this point. */
  givensAt(point: Point): Givens {
    return cached(this.givens, keyOf(point), () => {
      const implied = this.impliedAt(point).flatMap((each) => each.sites);
      const uses = [...this.refinement.sites, ...implied].map((site) => ({
        variables: site.variables,
        cost: (givens: Givens) => this.siteAt(point, site, givens).cost,
      }));
      return this.refinement.givensFor(uses);
    });
  }

  /** The choice for a given in the model at this point. */
  givenAt(point: Point, given: Variable, givens = this.givensAt(point)): bigint {
    return givens.get(given) ?? this.refinement.allowed.get(given)?.[0] ?? given.initial;
  }

  /** A site as the model at this point has it. */
  siteAt(point: Point, site: Site, givens = this.givensAt(point)): RefinedSite {
    const choice = (variable: Variable): bigint =>
      variable.role === "given"
        ? this.givenAt(point, variable, givens)
        : this.choiceAt(point, variable, site);
    const borrowing = (isChannelled(point) ? this.encodingsAt(point).flat() : []).filter(
      ({ link, variable, number }) =>
        link?.borrows && site.variables.includes(variable) && number === choice(variable),
    );
    return this.refinement.site(site, choice, this.impliedAt(point), borrowing);
  }

  private lightestOf({ variable, menus }: Range): bigint {
    return numberOf(variable.menus, lightest(menus, this.refinement.declarations.scope()));
  }

  /** Whether a point keeps to the choices that `--represent` leaves open. */
  has(point: Point): boolean {
    return zip(this.axes, point).every(([axis, [search, ...others]]) => {
      const isOpen = (_: Site, at: number): boolean =>
        isIn(axis.ranges[at] ?? axis, others[at] ?? search);
      return isIn(axis, search) && axis.sites.every(isOpen);
    });
  }

  /** The choice that a site makes for a variable, or without a site, the search. */
  choiceAt(point: Point, variable: Variable, site?: Site): bigint {
    const place = this.places.get(variable);
    const numbers = place && point[place.axis];
    // A derived variable has no collection, and so no choice.
    if (!numbers) return variable.initial;
    return numbers[(site && place.sites.get(site)) ?? 0] ?? numbers[0];
  }

  /** The encodings of each variable that a point uses, the search's first. */
  encodingsAt(point: Point): NonEmpty<Encoding>[] {
    return zip(this.axes, point).map(([{ variable }, numbers]) => encodingsOf(variable, numbers));
  }

  /** The parts of the estimate, each with what it is for. */
  costsAt(point: Point): Share[] {
    const { refinement } = this;
    const ofVariables = (encoding: Encoding): Share => ({
      of: { variable: encoding.variable.name, part: "variables" },
      cost: refinement.structure(encoding).cost,
    });
    const scope = refinement.declarations.scope();
    const encodings = this.encodingsAt(point).flatMap(([searched, ...others]) => [
      ...[searched, ...others].map(ofVariables),
      ...others.map((each): Share => ({
        of: { variable: each.variable.name, part: "channelling" },
        cost: costOf(refinement.channel(each), scope, refinement.weights),
      })),
    ]);
    const implied = this.impliedAt(point);
    const derived = implied.flatMap((each) => each.derived);
    const sites = [...refinement.sites, ...implied.flatMap((each) => each.sites)];
    const shares: Share[] = [
      ...encodings,
      ...derived.map((variable) => ofVariables(variable.encoding(variable.initial))),
      ...[...this.givensAt(point)].map(([given, number]): Share => ({
        of: { variable: given.name, part: "encoding" },
        cost: refinement.priceOf(given, number),
      })),
      ...sites.map((site) => ({ of: site, cost: this.siteAt(point, site).cost })),
    ];
    const scale = isLinearAt(this, point) ? refinement.weights.linear : 1;
    return shares.map(({ of, cost }) => ({ of, cost: cost * scale }));
  }

  costAt(point: Point): number {
    return this.costsAt(point).reduce((sum, { cost }) => sum + cost, 0);
  }

  /** Some of a range's choices: all if they are few, or else those one change away. */
  nearby(range: Range, number: bigint): bigint[] {
    if (range.count <= EXHAUSTIVE)
      return Array.from({ length: Number(range.count) }, (_, at) => nth(range, BigInt(at)));
    const { variable, menus } = range;
    const start = isIn(range, number) ? number : this.lightestOf(range);
    const current = nthChoices(menus, positionIn(range, start));
    const changed = variations(menus, current, this.refinement.declarations.scope());
    // In a deep nest each choice is slow to weigh, and the outer levels, which come first, matter most.
    return changed
      .slice(0, range.count > DEEP ? 6 : 2 * Number(EXHAUSTIVE))
      .map((choices) => numberOf(variable.menus, choices));
  }

  /** What a site costs at a point, if one variable is represented otherwise. */
  siteCost(point: Point, site: Site, { variable }: Range, number: bigint): number {
    const choice = (each: Variable): bigint =>
      each === variable ? number : this.choiceAt(point, each, site);
    return costOrInfinity(() => this.refinement.costAlone(site, choice));
  }

  /** The point with another choice for an axis's search. Each site follows if it may, or else takes its cheapest. */
  searching(point: Point, axis: Axis, number: bigint): Point {
    const sites = zip(axis.sites, axis.ranges).map(([site, range]) => {
      if (isIn(range, number)) return number;
      const open = [this.lightestOf(range), ...this.nearby(range, number)];
      return leastOf(open, (each) => this.siteCost(point, site, range, each)) ?? number;
    });
    return choosing(point, this.axes.indexOf(axis), [number, ...sites]);
  }

  /** The point with one choice for all of these axes, and for all of their sites. */
  alike(point: Point, axes: readonly Axis[], number: bigint): Point {
    const places = axes.flatMap(({ variable }) => this.places.get(variable)?.axis ?? []);
    return choosingAll(point, places, number);
  }

  /** What some sites and the variables of some axes cost at an unchannelled point. It gives up at the limit. */
  private costOfPart(
    point: Point,
    axes: readonly Axis[],
    sites: Iterable<Site>,
    limit = Infinity,
  ): number {
    const { refinement } = this;
    const choice = (variable: Variable): bigint => this.choiceAt(point, variable);
    return costOrInfinity(() => {
      const encodings = axes.map(({ variable }) => variable.encoding(choice(variable)));
      const cells = encodings.reduce((sum, each) => sum + each.cells, 0);
      let cost = 0;
      for (const site of sites)
        if (cost + cells < limit) cost += refinement.costAlone(site, choice);
      if (cost + cells >= limit) return cost + cells;
      return encodings.reduce((sum, each) => sum + refinement.structure(each).cost, cost);
    });
  }

  /** The point with the cheapest choice for these axes together, and the choices that were weighed. */
  private settle(start: Point, axes: NonEmpty<Axis>): { point: Point; weighed: Set<bigint> } {
    const [first] = axes;
    const restated = this.refinement.sites.filter(
      ({ written, variables }) =>
        written && axes.some(({ variable }) => variables.includes(variable)),
    );
    const sites = new Set([...axes.flatMap((axis) => axis.sites), ...restated]);
    const weighed = new Set<bigint>();
    let point = start;
    let least = Infinity;
    const rounds = first.count > EXHAUSTIVE ? 2 : first.count > 1n ? 1 : 0;
    for (let round = 0; round < rounds; round++) {
      const current = this.choiceAt(point, first.variable);
      for (const number of [current, ...this.nearby(first, current)]) {
        if (weighed.has(number) || (isReserve(first, number) && !isReserve(first, current)))
          continue;
        weighed.add(number);
        const other = this.alike(point, axes, number);
        const cost = this.costOfPart(other, axes, sites, least);
        if (cost >= least) continue;
        point = other;
        least = cost;
      }
    }
    return { point, weighed };
  }

  /**
   * A crowd settles as one. Then each member may leave it, for the sake of its own domain and its other
   * sites. It reckons with an equal share of what the wide sites would cost if all did as it does.
   */
  private settleCrowd(start: Point, { axes, sites: wide }: Crowd): Point {
    const { point: together, weighed } = this.settle(start, axes);
    const shares = new Map<bigint, number>();
    const shareOf = (number: bigint): number =>
      cached(shares, number, () => this.costOfPart(this.alike(together, axes, number), [], wide)) /
      axes.length;
    const common = this.choiceAt(together, axes[0].variable);
    let apart = together;
    for (const axis of axes) {
      const own = axis.sites.filter((site) => !wide.has(site));
      let least = Infinity;
      for (const number of new Set([common, ...weighed])) {
        const other = this.alike(apart, [axis], number);
        const alone = this.costOfPart(other, [axis], own, least);
        const cost = alone < least ? alone + shareOf(number) : alone;
        if (cost >= least) continue;
        apart = other;
        least = cost;
      }
    }
    const sites = new Set(axes.flatMap((axis) => axis.sites));
    return leastOf([together, apart], (each) => this.costOfPart(each, axes, sites)) ?? together;
  }

  /**
   * The model of least estimated cost, found one variable or crowd at a time. It is channelled only
   * for the sake of a pinned place.
   */
  recommended(): Point {
    if (this.like) return this.like.recommended();
    if (this.best) return this.best;
    const guesses = this.axes.map((axis): Numbers => [this.lightestOf(axis)]);
    let point: Point = [...guesses, ...this.switches.map((): Numbers => [0n])];
    for (const axis of this.axes) {
      const crowd = this.crowds.find(({ axes }) => axes.includes(axis));
      if (!crowd) point = this.settle(point, [axis]).point;
      else if (crowd.axes[0] === axis) point = this.settleCrowd(point, crowd);
    }
    point = orLinear(this, point, (axis) =>
      this.nearby(axis, this.choiceAt(point, axis.variable)).filter(
        (each) => !isReserve(axis, each),
      ),
    );
    for (const axis of this.axes.filter(({ isPinned }) => isPinned)) {
      const own = this.choiceAt(point, axis.variable);
      const numbers = [own, ...this.nearby(axis, own), ...this.nearby(axis.common, own)];
      const points = [...new Set(numbers)].map((number) => this.searching(point, axis, number));
      point = leastOf(points, (each) => costOrInfinity(() => this.costAt(each))) ?? point;
    }
    return (this.best = this.withImplied(point));
  }

  /** The point with each implication that is cheap enough to be worth its pruning. */
  withImplied(point: Point): Point {
    for (const [at, count] of this.switches.entries()) {
      if (count === 1n) continue;
      const [without, added] = mapEach([0n, 1n], (number) =>
        choosing(point, this.axes.length + at, [number]),
      );
      const [before, after] = mapEach([without, added], (each) =>
        costOrInfinity(() => this.costAt(each)),
      );
      point = after < Infinity && after <= AFFORDABLE * before ? added : without;
    }
    return point;
  }

  /** Every model: the recommended one, the other unchannelled ones, then the channelled ones. */
  *all(): Generator<Point> {
    const best = this.recommended();
    yield best;
    const key = keyOf(best);
    for (const channelled of this.channelling ? [false, true] : [false]) {
      for (const point of this.counted(best, channelled))
        if (isChannelled(point) === channelled && keyOf(point) !== key) yield point;
    }
  }

  /** Counts like an odometer with a wheel for each place, starting from a point's choices where they are open. */
  private *counted(start: Point, channelled: boolean): Generator<Point> {
    const wheels = zip(this.axes, start).map(([axis, numbers]) =>
      mapEach(rangesOf(axis, channelled), (range, at) => {
        const number = numbers[at] ?? numbers[0];
        const first = isIn(range, number) ? positionIn(range, number) : 0n;
        const { count } = range;
        return { count, read: (step: bigint) => nth(range, (first + step) % count) };
      }),
    );
    for (const [count, [number]] of zip(this.switches, start.slice(this.axes.length)))
      wheels.push([{ count, read: (step) => (number + step) % count }]);
    const counts = wheels.map((own) => own.map(({ count }) => count));
    if (counts.flat().includes(0n)) return;
    let steps: Point | undefined = wheels.map((own) => mapEach(own, () => 0n));
    for (; steps; steps = following(steps, counts)) {
      yield zip(wheels, steps).map(([own, numbers]) =>
        compact(mapEach(own, ({ read }, at) => read(numbers[at] ?? 0n))),
      );
    }
  }

  /** A uniformly random model. */
  sample(random: () => number, channelled = this.channelling): Point {
    const below = (count: bigint): bigint => {
      let value = 0n;
      for (let reach = 1n; reach < count << 16n; reach <<= 16n)
        value = (value << 16n) + BigInt(Math.floor(random() * 65536));
      return value % count;
    };
    const choices = this.axes.map((axis) => {
      const ranges = rangesOf(axis, channelled || axis.common.count === 0n);
      return compact(mapEach(ranges, (range) => nth(range, below(range.count))));
    });
    return [...choices, ...this.switches.map((count): Numbers => [below(count)])];
  }
}
