/** Chooses one encoding of each given for a whole model, which pays for it once. */
import { variations } from "../refine/layout/lightest.js";
import { countOf, nthChoices, numberOf } from "../refine/layout/options.js";
import type { Variable } from "../refine/layout/variables.js";
import type { Scope } from "../refine/scope.js";
import { cached } from "../syntax/containers.js";
import { costOrInfinity } from "./cost.js";
import { shapeOf } from "./crowds.js";

/** The choice for each given. */
export type Givens = ReadonlyMap<Variable, bigint>;

/** A constraint, an objective or a letting. */
export interface Use {
  readonly variables: readonly Variable[];
  /** Without what the givens' encodings cost. */
  cost(givens: Givens): number;
}

/** What is open to a given, and what each choice costs. */
export interface Offer {
  /** The first is where the search starts. */
  readonly numbers: readonly bigint[];
  price(number: bigint): number;
}

/** Up to this many choices are all weighed. Beyond it, so many of those next to the lightest are. */
const WEIGHED = 6;

/** The choices that are worth weighing, the lightest first. */
export function choicesFor(variable: Variable, scope: Scope): bigint[] {
  const { menus, initial } = variable;
  const count = countOf(menus);
  const others =
    count <= WEIGHED
      ? Array.from({ length: Number(count) }, (_, at) => BigInt(at))
      : variations(menus, nthChoices(menus, initial), scope)
          .slice(0, WEIGHED)
          .map((choices) => numberOf(menus, choices));
  return [initial, ...others.filter((each) => each !== initial && variable.encoding(each).fits)];
}

/** More like givens than this in one use are a crowd. Problems seldom have as many, so theirs are weighed exactly. */
const FEW = 8;

/** Givens with the same choices, of which one use has many. See crowds.ts. */
function crowdsAmong(uses: readonly Use[], offers: ReadonlyMap<Variable, Offer>): Variable[][] {
  const groups = new Map<string, Variable[]>();
  for (const [given, { numbers }] of offers)
    cached(groups, `${numbers.join()} ${JSON.stringify(shapeOf(given.menus))}`, () => []).push(
      given,
    );
  return [...groups.values()].flatMap((group) => {
    if (group.length <= FEW) return [];
    const members = new Set(group);
    const inUses = uses.map(({ variables }) => variables.filter((each) => members.has(each)));
    const crowd = new Set(inUses.filter(({ length }) => length > FEW).flat());
    return crowd.size > 0 ? [[...crowd]] : [];
  });
}

/**
 * One given at a time, with the others as they stand. For a use that has a crowd, each member
 * reckons with an equal share of what it would cost if all chose alike.
 */
export function chooseGivens(uses: readonly Use[], offerOf: (given: Variable) => Offer): Givens {
  const offers = new Map<Variable, Offer>();
  for (const variable of uses.flatMap(({ variables }) => variables))
    if (variable.role === "given" && !offers.has(variable)) offers.set(variable, offerOf(variable));
  let best: Givens = new Map(
    [...offers].map(([given, { numbers }]) => [given, numbers[0] ?? given.initial]),
  );
  const crowds = crowdsAmong(uses, offers);
  for (const [given, { numbers, price }] of offers) {
    if (numbers.length < 2) continue;
    const own = uses.filter(({ variables }) => variables.includes(given));
    const crowd = new Set(crowds.find((each) => each.includes(given)));
    const costOf = (use: Use, givens: Givens, number: bigint): number => {
      const fellows = use.variables.filter((each) => crowd.has(each));
      if (fellows.length <= FEW) return use.cost(givens);
      const alike = new Map(givens);
      for (const each of fellows) alike.set(each, number);
      return use.cost(alike) / fellows.length;
    };
    let least = Infinity;
    for (const number of numbers) {
      const givens = new Map(best).set(given, number);
      let cost = price(number);
      for (const use of own)
        if (cost < least) cost += costOrInfinity(() => costOf(use, givens, number));
      if (cost >= least) continue;
      least = cost;
      best = givens;
    }
  }
  return best;
}
