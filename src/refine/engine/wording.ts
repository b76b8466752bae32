/**
 * Puts a core expression in the plain words that rules are written in. The result has the same value and
 * definedness. The subtle case is a denial: `!(a < b)` is true where `a` is undefined, and `a >= b` is false.
 */
import { alike } from "../../algebra/canonical.js";
import { countedAsNone, within } from "../../algebra/quantifiers.js";
import { ascending, isValue, not } from "../../algebra/scalars.js";
import { core } from "../../check/expressions.js";
import { loopUnder } from "../../rules/patterns/phrasing.js";
import { domainAsSet, isOp, operation, typeOf } from "../../syntax/build.js";
import { onlyOf, zip } from "../../syntax/containers.js";
import { boundNames, isStatic, mapChildren, mentions, same } from "../../syntax/traverse.js";
import type { Expr, Qualifier } from "../../syntax/tree.js";
import { BOOL } from "../../syntax/types.js";
import { definedValue, type Scope } from "../scope.js";

/** A place in an expression: the scope of the whole, and the qualifiers on the way down. */
interface Place {
  readonly scope: Scope;
  readonly around: readonly Qualifier[];
}

const inside = ({ scope, around }: Place, qualifiers: readonly Qualifier[]): Place => ({
  scope,
  around: [...around, ...qualifiers],
});

/** These have a value wherever their operands do. */
const TOTAL: readonly string[] = ["+", "-", "*", "size", "parts", "intersect", "sum", "toInt"];

function isDefined(expr: Expr, place: Place): boolean {
  if (expr.kind === "int" || typeOf(expr).kind === "bool") return true;
  if (expr.kind === "name") {
    const binds = (each: Qualifier): boolean =>
      boundNames(each).some(({ name }) => name === expr.name);
    const binder = place.around.findLast(binds);
    return binder ? binder.kind !== "let" : definedValue(expr, place.scope) !== undefined;
  }
  if (expr.kind === "comprehension") {
    const inner = inside(place, expr.qualifiers);
    return !expr.index && loopsAreDefined(expr.qualifiers, place) && isDefined(expr.body, inner);
  }
  if (expr.kind !== "domain" && !(expr.kind === "op" && TOTAL.includes(expr.op))) return false;
  let holds = true;
  mapChildren(expr, (child) => {
    holds &&= isDefined(child, place);
    return child;
  });
  return holds;
}

function loopsAreDefined(qualifiers: readonly Qualifier[], outer: Place): boolean {
  const place = inside(outer, qualifiers);
  return qualifiers.every((each) => {
    if (each.kind === "from") return isDefined(each.source, place);
    return each.kind !== "over" || isDefined(domainAsSet(each.domain), place);
  });
}

/** The operands of a comparison of integers. */
function compared(expr: Expr, ...ops: string[]): readonly [Expr, Expr] | undefined {
  const [a, b] = expr.kind === "op" && ops.includes(expr.op) ? expr.args : [];
  return a && b && typeOf(a).kind === "int" && typeOf(b).kind === "int" ? [a, b] : undefined;
}

/** Two bounds that meet, as an equation. */
function asEquation(bounds: readonly Expr[]): Expr | undefined {
  const [first, second] = bounds.map((each) => compared(ascending(each), "<="));
  if (bounds.length !== 2 || !first || !second) return undefined;
  const meet = zip(first, second.toReversed()).every(([a, b]) => alike(a, b));
  return meet ? core("=", ...(isStatic(first[0]) ? second : first)) : undefined;
}

function denial(expr: Expr, place: Place): Expr {
  if (isOp(expr, "!")) return expr.args[0];
  const operands = compared(expr, "=", "!=", "<", "<=", ">", ">=");
  if (operands?.every((each) => isDefined(each, place))) return not(expr);
  const cases = isOp(expr, "\\/") && expr.args.length === 2 ? expr.args : [];
  return asEquation(cases.map((each) => denial(each, place))) ?? core("!", expr);
}

/** `a - b = 0` as `a = b`, and likewise with `!=`. */
function withoutZero(expr: Expr): Expr | undefined {
  const [left, right] = compared(expr, "=", "!=") ?? [];
  const difference = right && isValue(right, 0) ? left : undefined;
  return expr.kind === "op" && isOp(difference, "-")
    ? core(expr.op, ...difference.args)
    : undefined;
}

const termsOf = (sum: Expr): readonly Expr[] =>
  isOp(sum, "+") ? sum.args.flatMap(termsOf) : [sum];

/** `toInt(a < b) + toInt(c < d) >= 1` as a disjunction. A sum of plain flags is linear, and stays. */
function asDisjunction(expr: Expr): Expr | undefined {
  const bound = ascending(expr);
  const [least, sum] = compared(bound, "<", "<=") ?? [];
  if (!least || !isValue(least, isOp(bound, "<") ? 0 : 1) || !isOp(sum, "+")) return undefined;
  const terms = termsOf(sum);
  const tests = terms.flatMap((term) =>
    isOp(term, "toInt") && compared(ascending(term.args[0]), "<", "<=") ? term.args : [],
  );
  return tests.length === terms.length ? operation("\\/", tests, BOOL) : undefined;
}

/** A search of a known set for a chosen value, as `in`. */
function asMembership(expr: Expr): Expr | undefined {
  const list = loopUnder(expr, "or");
  const loop = list && onlyOf(list.qualifiers);
  if (loop?.kind !== "from" || loop.pattern.kind !== "name" || !isOp(list?.body, "="))
    return undefined;
  const { pattern, source } = loop;
  const value = onlyOf(list.body.args.filter((each) => !same<Expr>(each, pattern)));
  const isKnownSet = isStatic(source) && ["set", "relation"].includes(typeOf(source).kind);
  return value && isKnownSet && !isStatic(value) && !mentions(value, pattern.name)
    ? core("in", value, source)
    : undefined;
}

/** For one whose operands are plain already. */
function plainer(expr: Expr, place: Place): Expr | undefined {
  if (isOp(expr, "!")) return denial(expr.args[0], place);
  if (isOp(expr, "/\\")) return asEquation(expr.args);
  const none = countedAsNone(expr);
  if (none) return within(none.qualifiers, denial(none.body, inside(place, none.qualifiers)));
  return withoutZero(expr) ?? asDisjunction(expr) ?? asMembership(expr);
}

export function inPlainWords(whole: Expr, scope: Scope): Expr {
  const restate = (written: Expr, place: Place): Expr => {
    const inner = written.kind === "comprehension" ? inside(place, written.qualifiers) : place;
    const expr = mapChildren(written, (child) => restate(child, inner));
    const plain = expr.kind === "op" && typeOf(expr).kind === "bool" && plainer(expr, place);
    return plain && !same(plain, expr) ? { ...plain, span: written.span } : expr;
  };
  return restate(whole, { scope, around: [] });
}

/**
 * The `forAll` that a denied `exists` stands for, or a plain one with such inside it. Other rules may be
 * written for the `exists`, so this is no plain wording. An undefined generator makes both of them false.
 */
export function asUniversal(
  expr: Expr,
  scope: Scope,
  around: readonly Qualifier[] = [],
): Expr | undefined {
  const some = isOp(expr, "!") ? loopUnder(expr.args[0], "or") : undefined;
  const list = some ?? loopUnder(expr, "and");
  const outer = { scope, around };
  if (!list || (some && !loopsAreDefined(some.qualifiers, outer))) return undefined;
  const place = inside(outer, list.qualifiers);
  const body = some ? denial(list.body, place) : list.body;
  const restated = asUniversal(body, scope, place.around) ?? (some && body);
  return restated && within(list.qualifiers, restated);
}
