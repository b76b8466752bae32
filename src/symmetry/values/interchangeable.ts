/**
 * Finds the ranges of integers, or of an enum, whose values are interchangeable: renaming them in all the decision
 * variables takes each solution to another, with the same objective. Such a range is a sort that no constant
 * cuts, and that passes the test for an unnamed type.
 */
import { difference } from "../../algebra/linear.js";
import { offset } from "../../algebra/scalars.js";
import { reportedFinds, statementsOf, type Specification } from "../../check/specification.js";
import { integer, typeOf } from "../../syntax/build.js";
import { cached, zip } from "../../syntax/containers.js";
import type { Span } from "../../syntax/diagnostic.js";
import { mentions } from "../../syntax/traverse.js";
import type { Domain, Expr, IntDomain } from "../../syntax/tree.js";
import { mentionsType, type Type } from "../../syntax/types.js";
import { firstOrderedUse } from "../blindness.js";
import { Sorts, type Sort } from "./sorts.js";

export interface Interchangeable {
  /** That of their domain. Failing that, of the first variable that has them, with a number if it has several. */
  readonly name: string;
  readonly low: number;
  readonly high: Expr;
  /** Some value that stands apart may lie above them. */
  readonly hasHigher: boolean;
  /** The first variable that has them, and where it is declared. */
  readonly variable: string;
  readonly span: Span;
  readonly nameSpan: Span;
}

export interface Symmetries {
  readonly all: readonly Interchangeable[];
  /** The specification, in which the decision variables' domains have an unnamed type for each of those. */
  readonly retyped: Specification;
}

/** Where a variable's domain has labels: as results, entries or index values, and not just as members of sets. */
function placesIn(domain: Domain, isInside = false): IntDomain[] {
  if (domain.kind === "int") return isInside ? [domain] : [];
  if (domain.kind === "tuple") return domain.items.flatMap((item) => placesIn(item, isInside));
  const holdsLabels = ["matrix", "function", "relation", "sequence"].includes(domain.kind);
  return holdsLabels && "items" in domain
    ? domain.items.flatMap((item: Domain) => placesIn(item, true))
    : [];
}

const distance = (a: Expr, b: Expr): number | undefined => {
  const { constant, terms } = difference(a, b);
  return terms.length === 0 ? constant : undefined;
};

type Range = Pick<Interchangeable, "low" | "high" | "hasHigher">;

/** The domain's values that no cut parts. At each end, one may stand apart. */
function rangeOf({ ranges = [] }: IntDomain, { cuts }: Sort, sorts: Sorts): Range | undefined {
  const range = ranges.find(({ kind }) => kind === "interval");
  if (range?.kind !== "interval" || !range.low || !range.high) return undefined;
  const first = distance(sorts.spelledOut(range.low), integer(0));
  if (first === undefined) return undefined;
  const end = offset(sorts.spelledOut(range.high), 1);
  const below: number[] = [];
  const above: number[] = [];
  for (const cut of cuts) {
    const fromFirst = distance(cut, integer(first)) ?? Infinity;
    const fromEnd = distance(cut, end) ?? -Infinity;
    if (fromFirst <= 1) below.push(fromFirst);
    else if (fromEnd >= -1) above.push(fromEnd);
    else return undefined;
  }
  const raised = Number(below.includes(1));
  const lowered = Number(above.includes(-1));
  const low = first + raised;
  const size = (distance(end, integer(low)) ?? Infinity) - lowered;
  // 0 and 1 are flags, which rules know by their values.
  if (size < 2 || (size === 2 && low === 0)) return undefined;
  return {
    low,
    high: offset(range.high, -lowered),
    hasHigher: above.some((each) => each > -lowered),
  };
}

interface Found extends Omit<Interchangeable, "name"> {
  readonly sort: Sort;
  readonly alias?: string;
}

function nameOf(own: Found, all: readonly Found[]): string {
  const isUnique = ({ alias }: Found): boolean =>
    alias !== undefined && all.filter((each) => each.alias === alias).length === 1;
  if (own.alias && isUnique(own)) return own.alias;
  const siblings = all.filter((each) => each.variable === own.variable && !isUnique(each));
  return siblings.length > 1 ? `${own.variable}:${siblings.indexOf(own) + 1}` : own.variable;
}

function retypedDomain(
  domain: Domain,
  sorted: Domain,
  typeFor: (type: Type) => Type | undefined,
): Domain {
  if (!("items" in domain && "items" in sorted))
    return { ...domain, type: typeFor(typeOf(sorted)) ?? domain.type };
  const items = zip<Domain, Domain>(domain.items, sorted.items).map(([item, own]) =>
    retypedDomain(item, own, typeFor),
  );
  return { ...domain, items, type: { ...typeOf(domain), items: items.map(typeOf) } } as Domain;
}

function search(spec: Specification): Symmetries {
  const uses = statementsOf(spec, "constraint", "minimising", "maximising", "letting");
  const finds = reportedFinds(spec).filter(
    ({ name, domain }) =>
      placesIn(domain).length > 0 && uses.some(({ value }) => mentions(value, name)),
  );
  if (finds.length === 0 || spec.dialect === "prime") return { all: [], retyped: spec };
  const sorts = new Sorts(spec);
  const sorted = new Map(
    statementsOf(sorts.spec, "find").map(({ name, domain }) => [name, domain]),
  );
  const found: Found[] = [];
  const seen = new Set<Sort>();
  for (const { name, domain, span, nameSpan } of finds) {
    for (const [place, own] of zip(placesIn(domain), placesIn(sorted.get(name) ?? domain))) {
      const sort = sorts.sortOf(typeOf(own));
      if (!sort || seen.has(sort)) continue;
      seen.add(sort);
      const range = rangeOf(place, sort, sorts);
      const involves = (type: Type): boolean =>
        mentionsType(type, (each) => sorts.sortOf(each) === sort);
      if (range && !firstOrderedUse(sorts.spec, involves))
        found.push({ ...range, variable: name, span, nameSpan, sort, alias: place.alias });
    }
  }
  const all = found.map((each) => ({ ...each, name: nameOf(each, found) }));
  const typeFor = (type: Type): Type | undefined => {
    const own = all.find(({ sort }) => sort === sorts.sortOf(type));
    return own && { kind: "unnamed", name: own.name };
  };
  const statements = spec.statements.map((each) =>
    each.kind === "find" && all.length > 0
      ? {
          ...each,
          domain: retypedDomain(each.domain, sorted.get(each.name) ?? each.domain, typeFor),
        }
      : each,
  );
  return { all, retyped: { ...spec, statements } };
}

const known = new WeakMap<Specification, Symmetries>();

export const valueSymmetries = (spec: Specification): Symmetries =>
  cached(known, spec, () => search(spec));

export const interchangeableNames = (spec: Specification): string[] =>
  valueSymmetries(spec).all.map(({ name }) => name);
