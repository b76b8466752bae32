/**
 * Finds the loops that search the parameters. In
 *
 *     forAll e : Element . exists s : Subset . e in int(covers[s, ..]) /\ chosen[s]
 *
 * the loop of `s` is one, with `e` as its key. The parameters alone decide which values of `s` go with
 * which key, so those pairs can be listed once.
 */
import { lengthEstimate, sizeEstimate } from "../../algebra/estimate.js";
import { domainOfLeaf } from "../../algebra/facts.js";
import { loopOf } from "../../algebra/lists.js";
import { and, conjuncts, or } from "../../algebra/scalars.js";
import { isFinite } from "../../check/finiteness.js";
import {
  comprehension,
  domainAsSet,
  freshVariable,
  isOp,
  reference,
  TRUE,
  tupleOf,
} from "../../syntax/build.js";
import { zip } from "../../syntax/containers.js";
import {
  contains,
  freeNames,
  isStatic,
  mapChildren,
  mentions,
  same,
} from "../../syntax/traverse.js";
import type { Expr, Qualifier } from "../../syntax/tree.js";
import { INT } from "../../syntax/types.js";
import { widened } from "../loops/bounds.js";
import type { Scope } from "../scope.js";
import { isClosed, parameterIn } from "./derived.js";
import { witnessedBy } from "./guards.js";
import { goalsOf, solutionsOf, tiesOf, witnessesOf, type Tie } from "./join.js";

export interface Search {
  /** Integers that the enclosing loops decide. */
  readonly keys: readonly Expr[];
  /** Tuples of the keys' values and the loop's. It has every one that passes the conditions. */
  readonly entries: Expr;
  /** The conditions that all of those pass. */
  readonly implied: readonly Expr[];
  /** Estimates of the number of entries, and of those that go with one value of the keys. */
  readonly size: number;
  readonly found: number;
}

/** Where a loop stands. */
export interface Site {
  /** The variables of the loops around it. */
  readonly outer: ReadonlySet<string>;
  /** An estimate of how often it is run. */
  readonly runs: number;
  /** It knows of those loops, and of no condition. */
  readonly scope: Scope;
}

/** The rules take no more. A further key stays a condition. */
const MOST_KEYS = 2;

const mentionsAny = (expr: Expr, names: ReadonlySet<string>): boolean =>
  contains(expr, (each) => each.kind === "name" && names.has(each.name));

const testsOf = (qualifiers: readonly Qualifier[]): Expr[] =>
  qualifiers.flatMap((each) => (each.kind === "if" ? each.test : []));

/** The tests that a condition joins with `/\`, `\/` and `exists`. */
function atomsOf(test: Expr): readonly Expr[] {
  const witnesses = witnessesOf(test);
  if (witnesses) return goalsOf(witnesses).flatMap(atomsOf);
  return isOp(test, "/\\") || isOp(test, "\\/") ? test.args.flatMap(atomsOf) : [test];
}

/** What a condition looks for among the entries of a matrix. */
function keysOf(test: Expr, { outer, scope }: Site): Expr[] {
  const isKey = (expr: Expr): boolean =>
    mentionsAny(expr, outer) &&
    [...freeNames(expr)].every(
      (name) => outer.has(name) || isClosed({ kind: "name", name }, scope),
    );
  const isEntry = (expr: Expr): boolean =>
    !mentionsAny(expr, outer) &&
    contains(expr, (each) => isOp(each, "index") && !isClosed(each, scope));
  return atomsOf(test)
    .flatMap(tiesOf)
    .flatMap(({ subject, source }) => (isKey(subject) && isEntry(source) ? subject : []));
}

/** The variables of the enclosing loops that pick a row, if the condition says that the name is in that row. */
function rowKeysOf(test: Expr, name: string, { outer, scope }: Site): Expr[] {
  const isInRow = ({ subject, source }: Tie): boolean =>
    subject.kind === "name" &&
    subject.name === name &&
    parameterIn([source], scope) !== undefined &&
    contains(source, (each) => isOp(each, "index") && mentionsAny(each, outer));
  if (!atomsOf(test).flatMap(tiesOf).some(isInRow)) return [];
  const keys = [...freeNames(test)].filter((each) => outer.has(each));
  return keys.length > MOST_KEYS ? [] : keys.map((each) => reference(each, INT));
}

/** A condition that follows from the test, and mentions none of the names. */
function weakened(test: Expr, names: ReadonlySet<string>): Expr {
  if (!mentionsAny(test, names)) return test;
  if (isOp(test, "/\\")) return and(test.args.map((each) => weakened(each, names)));
  if (isOp(test, "\\/")) return or(test.args.map((each) => weakened(each, names)));
  const witnesses = witnessesOf(test);
  const loops = witnesses?.qualifiers.filter(({ kind }) => kind === "over") ?? [];
  if (!witnesses || !isOp(test, "or") || mentionsAny(comprehension(loops, TRUE), names))
    return TRUE;
  return { ...test, args: [comprehension(loops, weakened(and(goalsOf(witnesses)), names))] };
}

const valuesEstimate = (key: Expr, { runs, scope }: Site): number => {
  const domain = domainOfLeaf(key, scope);
  return Math.min(runs, domain && isFinite(domain) ? sizeEstimate(domain, scope) : runs);
};

/** The first of `loops` is the one that searches. */
function searchBy(
  keys: readonly Expr[],
  loops: readonly Qualifier[],
  tests: readonly Expr[],
  site: Site,
  /** Each key is a loop's variable, and takes every value of its domain. */
  ranging = false,
): Search | undefined {
  const { outer, scope } = site;
  const unknowns = keys.map(() => freshVariable("key", INT));
  const keyLoops = zip(ranging ? keys : [], unknowns).flatMap(([key, pattern]): Qualifier[] => {
    const domain = domainOfLeaf(key, scope);
    return domain?.kind === "int" ? [{ kind: "over", pattern, domain }] : [];
  });
  const named = (expr: Expr): Expr =>
    unknowns[keys.findIndex((key) => same(key, expr))] ?? mapChildren(expr, named);
  const variables = loops.map((each) => loopOf(each).variable);
  const later = new Set(variables.slice(1).map(({ name }) => name));
  const problem = {
    unknowns: new Set([...unknowns, ...variables].map(({ name }) => name)),
    loops: [...keyLoops, ...loops].map((each) => ({
      ...each,
      domain: widened(loopOf(each).domain, scope, outer),
    })),
    goals: tests.flatMap((test) => conjuncts(weakened(named(test), outer))),
    item: tupleOf([...unknowns, ...variables.slice(0, 1)]),
  };
  const alone = { ...scope, known: undefined };
  const entries = solutionsOf(problem, alone);
  if (!entries || !isClosed(entries, scope) || !parameterIn([entries], scope)) return undefined;
  const size = lengthEstimate(entries, alone);
  return {
    keys,
    entries,
    implied: tests.filter((test) => !mentionsAny(named(test), outer) && !mentionsAny(test, later)),
    size,
    found: keys.reduce((share, key) => share / valuesEstimate(key, site), size),
  };
}

/** Of the loops, the first and those whose variables the test needs. */
function loopsFor(test: Expr, loops: readonly Qualifier[]): Qualifier[] {
  const needed = freeNames(test);
  for (const { name, domain } of loops.map(loopOf).toReversed())
    if (needed.has(name)) for (const each of freeNames(domainAsSet(domain))) needed.add(each);
  return loops.filter((each, at) => at === 0 || needed.has(loopOf(each).name));
}

/** The searches that one condition leads to, with the help of the plain ones. */
function searchesFrom(
  seed: Expr,
  qualifiers: readonly Qualifier[],
  name: string,
  site: Site,
): Search[] {
  const rowKeys = keysOf(seed, site).length > 0 ? undefined : rowKeysOf(seed, name, site);
  if (rowKeys?.length === 0) return [];
  const loops = qualifiers.filter(({ kind }) => kind === "over");
  const needed = loopsFor(seed, loops);
  const unneeded = new Set(
    loops.filter((each) => !needed.includes(each)).map((each) => loopOf(each).name),
  );
  // Two searches at once would list every pair of their entries.
  const isPlain = (test: Expr): boolean =>
    isStatic(test) && !contains(test, (each) => isOp(each, "or") || isOp(each, "sum"));
  const others = testsOf(qualifiers).filter(
    (test) => test !== seed && isPlain(test) && !mentionsAny(test, unneeded),
  );
  const tests = [seed, ...others];
  if (rowKeys) return [searchBy(rowKeys, needed, tests, site, true) ?? []].flat();
  const all = tests.flatMap((test) => keysOf(test, site));
  const keys = all
    .filter((key, at) => all.findIndex((other) => same(key, other)) === at)
    .toSorted((a, b) => valuesEstimate(b, site) - valuesEstimate(a, site))
    .slice(0, MOST_KEYS);
  const choices = keys.length > 1 ? [keys, ...keys.map((key) => [key])] : [keys];
  return choices.flatMap((each) => searchBy(each, needed, tests, site) ?? []);
}

/** The ways to see the first qualifier, which is the loop of `name`, as a search. */
export function searchesOf(qualifiers: readonly Qualifier[], name: string, site: Site): Search[] {
  const seeds = testsOf(qualifiers)
    .filter((test) => mentions(test, name) && isStatic(test))
    .map((test) => witnessedBy(test) ?? test);
  for (const seed of seeds) {
    const searches = searchesFrom(seed, qualifiers, name, site);
    if (searches.length > 0) return searches;
  }
  return [];
}
