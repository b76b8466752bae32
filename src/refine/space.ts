/**
 * The space of models. A point of it gives each decision variable one choice for the search, and
 * one for each constraint that mentions it. Without channelling these are all the same.
 */
import { didYouMean, fail } from "../syntax/diagnostic.js";
import { costOf } from "./cost.js";
import type { Encoding, Variable } from "./declarations.js";
import { costOrInfinity } from "./growth.js";
import { lightest, variations } from "./lightest.js";
import {
  countOf,
  nthChoices,
  numberOf,
  parseChoices,
  restricted,
  showChoices,
  type ChoicePattern,
  type Slot,
} from "./options.js";
import type { Problem, Site } from "./problem.js";

/** For each axis, the search's choice and then each site's. A lone number stands for all of them. */
export type Point = readonly (readonly bigint[])[];

/** A decision variable, with the choices open to it. */
export interface Axis {
  readonly variable: Variable;
  readonly slots: readonly Slot[];
  readonly count: bigint;
  readonly sites: readonly Site[];
}

/** Up to this many choices of one variable are all weighed. Beyond it, the search is local. */
const EXHAUSTIVE = 20n;
const DEEP = 1000n;
const LISTED = 30n;

export function listChoices(slots: readonly Slot[], most = LISTED): string[] {
  const count = countOf(slots);
  const shown = Array.from({ length: Number(count < most ? count : most) }, (_, at) =>
    showChoices(nthChoices(slots, BigInt(at))),
  );
  return count > most ? [...shown, `and ${count - most} more`] : shown;
}

function restrictions(
  problem: Problem,
  represent: readonly string[],
): Map<Variable, readonly Slot[]> {
  const { variables } = problem.declarations;
  const open = [...variables.values()]
    .filter(({ slots }) => slots.length > 0)
    .map(({ name }) => name);
  const alternatives = new Map<Variable, ChoicePattern[][]>();
  for (const text of represent) {
    const [, name = "", choice = ""] = /^\s*(.+?)\s*=(.*)$/s.exec(text) ?? [];
    const patterns =
      parseChoices(choice) ??
      fail(`cannot read --represent '${text}'`, undefined, "write it as 'x=Explicit(Occurrence)'");
    const variable = open.includes(name) ? variables.get(name)! : undefined;
    if (!variable) {
      const hint =
        `${didYouMean(name, open) ?? ""} those with representations: ${open.join(", ") || "none"}`.trim();
      fail(`'${name}' is not a variable with a representation`, undefined, hint);
    }
    const fits = (slots: readonly Slot[], each: readonly ChoicePattern[]): boolean =>
      each.length <= slots.length &&
      each.every((pattern, at) =>
        slots[at]!.some(
          (c) => c.representation.name === pattern.name && fits(c.slots, pattern.inner),
        ),
      );
    if (!fits(variable.slots, patterns)) {
      const hint = `its representations are:\n${listChoices(variable.slots)
        .map((each) => `    ${each}`)
        .join("\n")}`;
      fail(`'${name}' cannot be represented as '${choice.trim()}'`, undefined, hint);
    }
    alternatives.set(variable, [...(alternatives.get(variable) ?? []), patterns]);
  }
  return new Map(
    [...alternatives].map(([variable, patterns]) => [
      variable,
      restricted(variable.slots, patterns),
    ]),
  );
}

export const isChannelled = (point: Point): boolean => point.some((numbers) => numbers.length > 1);

/** One number where all are the same. */
export const compact = (numbers: readonly bigint[]): readonly bigint[] =>
  numbers.every((each) => each === numbers[0]) ? [numbers[0]!] : numbers;

export class Space {
  readonly axes: readonly Axis[];
  readonly count: bigint;
  private readonly places = new Map<Variable, { axis: number; sites: Map<Site, number> }>();
  private best?: Point;

  constructor(
    readonly problem: Problem,
    readonly channelling: boolean,
    represent: readonly string[],
  ) {
    const limited = restrictions(problem, represent);
    for (const [variable, slots] of limited) {
      if (variable.role === "given")
        problem.allowed.set(variable, [
          numberOf(variable.slots, lightest(slots, problem.declarations.scope())),
        ]);
    }
    problem.finds.forEach((variable, axis) =>
      this.places.set(variable, { axis, sites: new Map() }),
    );
    for (const site of problem.sites.filter(({ unnamed }) => !unnamed)) {
      for (const variable of site.variables) {
        const sites = this.places.get(variable)?.sites;
        sites?.set(site, sites.size + 1);
      }
    }
    this.axes = problem.finds.map((variable) => {
      const slots = limited.get(variable) ?? variable.slots;
      return {
        variable,
        slots,
        count: countOf(slots),
        sites: [...this.places.get(variable)!.sites.keys()],
      };
    });
    this.count = this.axes.reduce(
      (product, axis) => product * axis.count ** BigInt(this.widthOf(axis)),
      1n,
    );
  }

  /** How many choices an axis makes. */
  widthOf({ sites, count }: Axis): number {
    return this.channelling && count > 1n ? sites.length + 1 : 1;
  }

  /** An axis's choices are numbered from 0; a point holds the variable's own numbers. */
  nth({ variable, slots }: Axis, at: bigint): bigint {
    return slots === variable.slots ? at : numberOf(variable.slots, nthChoices(slots, at));
  }

  /** The choice that a site makes for a variable, or without a site, the search. */
  choiceAt(point: Point, variable: Variable, site?: Site): bigint {
    const { axis, sites } = this.places.get(variable)!;
    return point[axis]![(site && sites.get(site)) ?? 0] ?? point[axis]![0]!;
  }

  /** The encodings of each variable that a point uses, the search's first. */
  encodingsAt(point: Point): Encoding[][] {
    return this.axes.map(({ variable }, at) =>
      [...new Set(point[at])].map((number) => variable.encoding(number)),
    );
  }

  costAt(point: Point): number {
    const { problem } = this;
    let cost = 0;
    for (const encodings of this.encodingsAt(point)) {
      for (const each of encodings) cost += problem.structure(each).cost;
      for (const each of encodings.slice(1))
        cost += costOf(problem.channel(encodings[0]!, each), problem.declarations.scope());
    }
    for (const site of problem.sites)
      cost += problem.site(site, (variable) => this.choiceAt(point, variable, site)).cost;
    return cost;
  }

  /** Some of an axis's choices: all if they are few, or else those one change away. */
  nearby(axis: Axis, number: bigint): bigint[] {
    if (axis.count <= EXHAUSTIVE)
      return Array.from({ length: Number(axis.count) }, (_, at) => this.nth(axis, BigInt(at)));
    const { variable, slots } = axis;
    const current = nthChoices(slots, numberOf(slots, nthChoices(variable.slots, number)));
    const changed = variations(slots, current, this.problem.declarations.scope());
    // In a deep nest each choice is slow to weigh, and the outer levels, which come first, matter most.
    return changed
      .slice(0, axis.count > DEEP ? 6 : 2 * Number(EXHAUSTIVE))
      .map((choices) => numberOf(variable.slots, choices));
  }

  /** The unchannelled model of least estimated cost, found one variable at a time. */
  recommended(): Point {
    if (this.best) return this.best;
    const { problem } = this;
    const scope = problem.declarations.scope();
    const point = this.axes.map(({ variable, slots }) => [
      numberOf(variable.slots, lightest(slots, scope)),
    ]);
    for (const [at, axis] of this.axes.entries()) {
      /** Gives up once the cost reaches the limit. */
      const costOfChoice = (number: bigint, limit: number): number => {
        const encoding = axis.variable.encoding(number);
        const choice = (variable: Variable): bigint =>
          variable === axis.variable ? number : this.choiceAt(point, variable);
        let cost = 0;
        for (const site of axis.sites)
          if (cost + encoding.cells < limit) cost += problem.site(site, choice).cost;
        return (
          cost + (cost + encoding.cells < limit ? problem.structure(encoding).cost : encoding.cells)
        );
      };
      let least =
        axis.count > 1n ? costOrInfinity(() => costOfChoice(point[at]![0]!, Infinity)) : 0;
      for (let round = axis.count > EXHAUSTIVE ? 2 : 1; round > 0 && axis.count > 1n; round--) {
        for (const number of this.nearby(axis, point[at]![0]!)) {
          const cost = costOrInfinity(() => costOfChoice(number, least));
          if (cost < least) [least, point[at]] = [cost, [number]];
        }
      }
    }
    return (this.best = point);
  }

  /** Every model: the recommended one, the other unchannelled ones, then the channelled ones. */
  *all(): Generator<Point> {
    const start = this.recommended();
    const firsts = this.axes.map(({ variable, slots }, at) =>
      numberOf(slots, nthChoices(variable.slots, start[at]![0]!)),
    );
    for (const channelled of this.channelling ? [false, true] : [false]) {
      const digits = this.axes.map((axis) =>
        new Array<bigint>(channelled ? this.widthOf(axis) : 1).fill(0n),
      );
      do {
        const point = this.axes.map((axis, at) =>
          compact(digits[at]!.map((digit) => this.nth(axis, (digit + firsts[at]!) % axis.count))),
        );
        if (isChannelled(point) === channelled) yield point;
      } while (this.advance(digits));
    }
  }

  private advance(digits: bigint[][]): boolean {
    for (const [at, own] of digits.entries()) {
      for (let place = 0; place < own.length; place++) {
        if (++own[place]! < this.axes[at]!.count) return true;
        own[place] = 0n;
      }
    }
    return false;
  }

  /** A uniformly random model. */
  sample(random: () => number, channelled = this.channelling): Point {
    const below = (count: bigint): bigint => {
      let value = 0n;
      for (let reach = 1n; reach < count << 16n; reach <<= 16n)
        value = (value << 16n) + BigInt(Math.floor(random() * 65536));
      return value % count;
    };
    return this.axes.map((axis) =>
      compact(
        Array.from({ length: channelled ? this.widthOf(axis) : 1 }, () =>
          this.nth(axis, below(axis.count)),
        ),
      ),
    );
  }

  /** `2-0.1.0`: the numbers of each variable that has a representation. */
  idOf(point: Point): string {
    const numbers = point.filter((_, at) => this.axes[at]!.variable.slots.length > 0);
    return numbers.map((each) => each.join(".")).join("-") || "0";
  }

  pointOf(id: string): Point {
    const parts = /^\d+(?:[.-]\d+)*$/.test(id)
      ? id.split("-").map((part) => part.split(".").map(BigInt))
      : [];
    const point = this.axes.map(({ variable }) =>
      variable.slots.length > 0 ? (parts.shift() ?? []) : [0n],
    );
    const fits = this.axes.every(({ variable, sites }, at) => {
      const numbers = point[at]!;
      return (
        [1, sites.length + 1].includes(numbers.length) &&
        numbers.every((each) => each < countOf(variable.slots))
      );
    });
    if (!fits || this.idOf(point) !== id) {
      fail(
        `this specification has no model '${id}'`,
        undefined,
        "'tincture modelling' lists each model's id",
      );
    }
    return point.map(compact);
  }
}
