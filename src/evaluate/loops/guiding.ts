/** Gives each test of a comprehension to the earliest generator that can use it to skip values. */
import { domainAsSet, isOp } from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import { contains, freeNames } from "../../syntax/traverse.js";
import type { Domain, Expr, Name, Qualifier } from "../../syntax/tree.js";
import type { Generator } from "../evaluate.js";
import { comparisonsIn } from "./bounds.js";
import type { Condition } from "./conditions.js";
import type { Guide } from "./guide.js";
import type { Side } from "./lookup.js";
import type { Memo } from "./memo.js";
import { bindsAny, namesIn, repeats, type Scope } from "./scope.js";

export interface Setting {
  readonly qualifiers: readonly Qualifier[];
  readonly conditions: readonly Condition[];
  /** The scope in which the generator stands. */
  readonly scope: Scope;
  readonly isKnown: (expr: Expr) => boolean;
  readonly memoOn: <T>(keys: readonly Name[]) => Memo<T>;
}

export const isGenerator = (qualifier: Qualifier): qualifier is Generator =>
  qualifier.kind === "over" || qualifier.kind === "from";

export const hasLoop = (expr: Expr): boolean =>
  contains(expr, ({ kind }) => kind === "comprehension");

const sourceOf = (generator: Generator): Expr =>
  generator.kind === "over" ? domainAsSet(generator.domain) : generator.source;

/**
 * An undefined generator makes the whole comprehension undefined, so skipping a value must not hide
 * one. These are the domains between a generator and a test, if they can all be judged beforehand.
 */
function domainsPassed(between: readonly Qualifier[]): Domain[] | undefined {
  const domains: Domain[] = [];
  for (const later of between.slice(1).filter(isGenerator)) {
    if (later.kind === "from") return undefined;
    const used = freeNames(sourceOf(later));
    if (between.some((qualifier) => bindsAny(qualifier, used))) return undefined;
    domains.push(later.domain);
  }
  return domains;
}

/** Essence′ writes the set of a list's entries as `int(list)`. */
function listIn(domain: Domain): Expr | undefined {
  const range = domain.kind === "int" && onlyOf(domain.ranges ?? []);
  return range && range.kind === "members" ? range.value : undefined;
}

/** The two sides of `own = wanted`, `own in wanted` or `wanted in own`. */
function sidesOf(test: Expr, generator: Generator): { own: Side; wanted: Side } | undefined {
  if (!isOp(test, "=") && !isOp(test, "in")) return undefined;
  const [left, written] = test.args;
  const right = written.kind === "domain" && test.op === "in" ? listIn(written.domain) : written;
  if (!right) return undefined;
  const first: Side = { exprs: [left], members: false };
  const second: Side = { exprs: [right], members: test.op === "in" };
  if (!bindsAny(generator, freeNames(right))) return { own: first, wanted: second };
  return bindsAny(generator, freeNames(left)) ? undefined : { own: second, wanted: first };
}

function lookupFor(
  generator: Generator,
  tests: readonly Expr[],
  { scope, isKnown, memoOn }: Setting,
): Pick<Guide, "lookup" | "listings"> {
  const source = sourceOf(generator);
  const usable = tests
    .flatMap((test, at) => {
      const sides = sidesOf(test, generator);
      // An index evaluates its side for every value, though an earlier test may be there to spare that.
      return sides && (at === 0 || !sides.own.exprs.some(hasLoop)) ? sides : [];
    })
    .filter(({ own }) => repeats(scope, namesIn(scope, source, ...own.exprs)));
  const equations = usable.filter(({ own, wanted }) => !own.members && !wanted.members);
  const joined = (side: "own" | "wanted"): Side => ({
    exprs: equations.flatMap((equation) => equation[side].exprs),
    members: false,
  });
  const sides = equations.length > 0 ? { own: joined("own"), wanted: joined("wanted") } : usable[0];
  const keys = namesIn(scope, source, ...(sides?.own.exprs ?? []));
  if (!sides || !keys.every(isKnown)) return {};
  return {
    lookup: { ...sides, indexes: memoOn(keys) },
    listings: memoOn(namesIn(scope, source)),
  };
}

/** Nothing if no test helps the generator at this place. */
export function guideFor(generator: Generator, place: number, setting: Setting): Guide | undefined {
  const { qualifiers, conditions, isKnown } = setting;
  if (!isKnown(sourceOf(generator))) return undefined;
  let passed: readonly Domain[] = [];
  const premises: Expr[] = [];
  const tests: Expr[] = [];
  for (const { test, at } of conditions) {
    if (at < place) continue;
    const used = freeNames(test);
    const last = qualifiers.findLastIndex((qualifier) => bindsAny(qualifier, used));
    // A test that an earlier loop decides is made by the first generator after that.
    const isPremise = last < place && !qualifiers.slice(last + 1, place).some(isGenerator);
    const domains = (isPremise || last === place) && domainsPassed(qualifiers.slice(place, at));
    if (!domains || !domains.every((domain) => isKnown(domainAsSet(domain)))) continue;
    if (domains.length > passed.length) passed = domains;
    (isPremise ? premises : tests).push(test);
  }
  const { pattern } = generator;
  const comparisons =
    generator.kind === "over" && pattern.kind === "name"
      ? tests.flatMap((test) => comparisonsIn(test, pattern.name))
      : [];
  const indexing = comparisons.some(({ exact }) => exact)
    ? {}
    : lookupFor(generator, tests, setting);
  const guide: Guide = { passed, premises, comparisons, ...indexing };
  return premises.length + comparisons.length > 0 || guide.lookup ? guide : undefined;
}
