/**
 * A pass from Essence′ to Essence′. A loop that searches the parameters again and again becomes a loop over
 * what it would find, in the same order. The rules for `rowOf` and `rowWithin` say how that is stored.
 */
import { passing, sizeEstimate } from "../../algebra/estimate.js";
import { domainOfName } from "../../algebra/facts.js";
import { entering, loopOf } from "../../algebra/lists.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { isTrue, ONE } from "../../algebra/scalars.js";
import { domainAsSet, integer, interval, isOp, operation, typeOf } from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import type { Operator } from "../../syntax/operators.js";
import {
  contains,
  isStatic,
  mapChildren,
  mapQualifier,
  mentions,
  substitute,
} from "../../syntax/traverse.js";
import type { Comprehension, Domain, Expr, Qualifier } from "../../syntax/tree.js";
import { compound, itemType } from "../../syntax/types.js";
import { inScalarDomain } from "../loops/extent.js";
import { mayBeUndefined, total } from "../loops/partiality.js";
import type { Scope } from "../scope.js";
import { isClosed } from "./derived.js";
import { withGuardsAsConditions } from "./guards.js";
import { searchesOf, type Search, type Site } from "./search.js";

/** A shorter loop is as quick as a lookup. */
const SHORTEST = 5;

/** An index has to save this many times the steps that it takes. */
const GAIN = 2;

/** An entry that is found by too few keys has yet to be tested, which takes about this many steps. */
const TESTING = 4;

/** Builds the list that stands for a loop, from the loop and the list that follows it. It may decline. */
type Replace = (
  search: Search,
  site: Site,
  loop: Qualifier,
  rest: Comprehension,
) => Comprehension | undefined;

/** The range of a lone key, if it is a loop's variable. A row for each of its values costs no more than that loop. */
function rangeOfKeys({ keys }: Search, { scope }: Site): Domain | undefined {
  const key = onlyOf(keys);
  const domain = key?.kind === "name" ? domainOfName(key.name, scope) : undefined;
  if (!domain || !endsOfInterval(domain) || !isClosed(domainAsSet(domain), scope)) return undefined;
  const ends = Object.values(endsOfInterval(domain) ?? {});
  return ends.some((end) => mayBeUndefined(end, { ...scope, known: undefined }))
    ? undefined
    : domain;
}

/** An estimate of the scalars in an index. */
function cellsOf(search: Search, site: Site): number {
  const range = rangeOfKeys(search, site);
  if (range) return search.size + 2 * sizeEstimate(range, site.scope);
  return search.size * (search.keys.length + 3);
}

function bestSearch(qualifiers: readonly Qualifier[], site: Site): Search | undefined {
  const [loop] = qualifiers;
  if (loop?.kind !== "over" || loop.domain.kind !== "int" || site.outer.size === 0)
    return undefined;
  const length = sizeEstimate(loop.domain, site.scope);
  if (length < SHORTEST) return undefined;
  const searches = searchesOf(qualifiers, loopOf(loop).name, site);
  const steps = (search: Search): number => cellsOf(search, site) + site.runs * search.found;
  const effort = (search: Search): number =>
    cellsOf(search, site) + TESTING * site.runs * search.found;
  const [best] = searches.toSorted((a, b) => effort(a) - effort(b));
  if (!best) return undefined;
  const scan = Math.max(length, Math.min(...searches.map(({ size }) => size)));
  return GAIN * steps(best) <= site.runs * scan ? best : undefined;
}

function inside(site: Site, qualifier: Qualifier, times?: number): Site {
  const { outer, runs, scope } = site;
  if (qualifier.kind === "if") return { ...site, runs: runs * passing(qualifier.test, scope) };
  const { name, domain } = loopOf(qualifier);
  return {
    outer: new Set(outer).add(name),
    runs: runs * (times ?? sizeEstimate(domain, scope)),
    scope: entering(scope, qualifier),
  };
}

const afterFirst = (list: Comprehension): Comprehension => ({
  ...list,
  qualifiers: list.qualifiers.slice(1),
});

/** What follows a loop once it runs over the search's entries alone. */
function remainder(list: Comprehension, loop: Qualifier, search: Search, { scope }: Site) {
  const isExact = !search.keys.some((key) => mayBeUndefined(key, scope));
  const kept = afterFirst(list).qualifiers.filter(
    (each) => !(isExact && each.kind === "if" && search.implied.includes(each.test)),
  );
  const { variable, domain } = loopOf(loop);
  if (isClosed(domainAsSet(domain), scope)) return { ...list, qualifiers: kept };
  const test = inScalarDomain(variable, domain, scope);
  const inRange: Qualifier[] = isTrue(test) ? [] : [{ kind: "if", test }];
  return { ...list, qualifiers: [...inRange, ...kept] };
}

function inLoops(
  list: Comprehension,
  fold: Operator | undefined,
  site: Site,
  replace: Replace,
): Comprehension {
  const [first] = list.qualifiers;
  if (!first) {
    const body = within(list.body, site, replace);
    return body === list.body ? list : { ...list, body };
  }
  if (first.kind === "over" && site.outer.size > 0 && !list.index) {
    const guarded = withGuardsAsConditions(list, fold, site.scope);
    const search = bestSearch(guarded.qualifiers, site);
    if (search) {
      const inner = inside(site, first, Math.max(1, search.found));
      const rest = inLoops(remainder(guarded, first, search, site), fold, inner, replace);
      const replaced = replace(search, site, first, rest);
      if (replaced) return replaced;
    }
  }
  const own = mapQualifier(first, (each) => within(each, site, replace));
  const following = afterFirst(list);
  const rest = inLoops(following, fold, inside(site, first), replace);
  if (own === first && rest === following) return list;
  return { ...rest, qualifiers: [own, ...rest.qualifiers] };
}

function within(expr: Expr, site: Site, replace: Replace, fold?: Operator): Expr {
  if (expr.kind === "comprehension") return inLoops(expr, fold, site, replace);
  const op = expr.kind === "op" ? expr.op : undefined;
  return mapChildren(expr, (child) => within(child, site, replace, op));
}

function replacing(expr: Expr, outer: Scope, replace: Replace): Expr {
  const readsParameter = (each: Expr): boolean =>
    isOp(each, "index") &&
    each.args[0].kind === "name" &&
    outer.session.parameters.has(each.args[0].name);
  const maySearch = (each: Expr): boolean =>
    (isOp(each, "=") || isOp(each, "in")) && isStatic(each) && contains(each, readsParameter);
  if (!contains(expr, maySearch)) return expr;
  const scope = { ...outer, conditions: undefined, posted: false, pinnable: [] };
  return within(expr, { outer: new Set(), runs: 1, scope }, replace);
}

const byRules: Replace = (search, site, loop, rest) => {
  const { scope } = site;
  const { entries } = search;
  const set = operation("toSet", [entries], compound("set", itemType(typeOf(entries), 1)));
  const keys = search.keys.map((key) => total(key, scope));
  const range = rangeOfKeys(search, site);
  const row = range
    ? scope.rewriter.apply("rowWithin", [set, ...keys, domainAsSet(range)], scope)
    : scope.rewriter.apply("rowOf", [set, ...keys], scope);
  const { name } = loopOf(loop);
  if (row.kind !== "comprehension") return undefined;
  const put = (expr: Expr): Expr => substitute(expr, new Map([[name, row.body]]));
  const later = rest.qualifiers.map((each) => mapQualifier(each, put));
  return { ...rest, qualifiers: [...row.qualifiers, ...later], body: put(rest.body) };
};

export const withIndexes = (expr: Expr, scope: Scope): Expr => replacing(expr, scope, byRules);

/** Whether the loop goes on to compare the entries that it finds with a decision variable. */
function looksForVariable({ body }: Comprehension, name: string): boolean {
  const isEntry = (side: Expr): boolean =>
    isOp(side, "index") && isStatic(side) && mentions(side, name);
  const isSought = (side: Expr): boolean => !isStatic(side) && !mentions(side, name);
  return contains(
    body,
    (each) => isOp(each, "=") && each.args.some(isEntry) && each.args.some(isSought),
  );
}

/**
 * For estimates only: an expression that takes as many steps as `withIndexes` gives, and the scalars in its
 * indexes. A search for a decision variable's value gets no credit, since a lookup in a matrix propagates better.
 */
export function asIfIndexed(expr: Expr, scope: Scope): { like: Expr; cells: number } {
  let cells = 0;
  const like = replacing(expr, scope, (search, site, loop, rest) => {
    if (looksForVariable(rest, loopOf(loop).name)) return undefined;
    cells += cellsOf(search, site);
    const domain = interval(ONE, integer(Math.max(1, Math.round(search.found))));
    const shorter: Qualifier = { kind: "over", pattern: loopOf(loop).variable, domain };
    return { ...rest, qualifiers: [shorter, ...rest.qualifiers] };
  });
  return { like, cells };
}
