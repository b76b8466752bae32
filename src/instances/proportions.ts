/**
 * How sizes stand to one another in an instance that a person would write: fewer are chosen than there
 * are, groups have several members, and together they have room for all. Unlike a `where`, these may give way.
 */
import { statementsOf, type Specification } from "../check/specification.js";
import { roughCount } from "../evaluate/drawing/count.js";
import { evaluate, ground, type Environment } from "../evaluate/evaluate.js";
import { factsOf, type Quantity } from "../syntax/attributes.js";
import { attributeOf, domainAsSet, isCollectionDomain } from "../syntax/build.js";
import { same } from "../syntax/traverse.js";
import type { CollectionDomain, Domain, Expr } from "../syntax/tree.js";
import { givensIn } from "./givens.js";
import { USUAL } from "./guide.js";
import type { Limit } from "./limits.js";

export interface Proportion {
  readonly givens: readonly string[];
  readonly holds: (environment: Environment) => boolean;
}

/** A number, or a domain for the number of its values. */
type Size = { readonly value: Expr } | { readonly domain: Domain };

function numberOf(size: Size, environment: Environment): number {
  if ("value" in size) return Number(evaluate(size.value, environment));
  const values = ground(size.domain, environment);
  return values ? roughCount(values) : NaN;
}

/** The least usual size always passes, so that the smallest instances have one to take. */
const isAtMost = (size: number, most: number): boolean => size <= Math.max(USUAL.size[0], most);
const isFewer = (chosen: number, all: number): boolean => isAtMost(chosen, all - 1);
const isFewGroups = (groups: number, all: number): boolean => isAtMost(groups, Math.ceil(all / 2));
/** There is room for all, and at most one place in each group beyond what that takes. */
const isSnug = (groups: number, places: number, all: number): boolean =>
  groups * places >= all && isAtMost(places, Math.ceil(all / groups) + 1);

export function proportionsIn(spec: Specification, limits: readonly Limit[]): Proportion[] {
  const found: Proportion[] = [];
  const prefer = (test: (...numbers: number[]) => boolean, ...sizes: Size[]): void => {
    const givens = sizes.map((each) =>
      givensIn(spec, "value" in each ? each.value : domainAsSet(each.domain)),
    );
    // What the specification has fixed is as its author wants it.
    if (givens[0]?.length === 0) return;
    found.push({
      givens: givens.flat(),
      holds: (environment) => test(...sizes.map((each) => numberOf(each, environment))),
    });
  };
  const hasCapacities = (domain: Domain): boolean =>
    limits
      .flatMap(({ role, uses }) => (role === "most" ? uses : []))
      .some(({ around }) =>
        around.some((each) => each.kind === "over" && same(each.domain, domain)),
      );
  const ofCollection = (domain: CollectionDomain): void => {
    const all = { domain: domain.items[0] };
    const limitOn = (quantity: Quantity, least = false): Size | undefined => {
      const value = domain.attributes.find(({ name }) => {
        const { limits: own } = factsOf(name);
        return own?.quantity === quantity && (own.bound === "min") === least;
      })?.value;
      return value && { value };
    };
    const chosen = domain.kind === "set" && (limitOn("size") ?? limitOn("size", true));
    const groups = limitOn("numParts");
    const places = limitOn("partSize");
    if (chosen) prefer(isFewer, chosen, all);
    if (groups) prefer(isFewGroups, groups, all);
    if (places && groups) prefer(isSnug, groups, places, all);
    else if (places) prefer(isFewer, places, all);
  };
  const look = (domain: Domain): void => {
    if (!("items" in domain)) return;
    if (isCollectionDomain(domain)) ofCollection(domain);
    const [from, to] = domain.items;
    const assigns =
      domain.kind === "matrix" || (domain.kind === "function" && !attributeOf(domain, "injective"));
    if (assigns && from && to && hasCapacities(to))
      prefer(isFewGroups, { domain: to }, { domain: from });
    domain.items.forEach(look);
  };
  for (const { domain } of statementsOf(spec, "find")) look(domain);
  return found;
}
