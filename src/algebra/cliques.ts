/**
 * Finds `allDiff` in disequalities between every two of something. Those may be picked by any number
 * of loops, and their terms may stand on either side, so no one pattern describes them.
 */
import { comprehension, isOp, operation } from "../syntax/build.js";
import { zip } from "../syntax/containers.js";
import { isStatic, mapDomain, mentions, same, substitute } from "../syntax/traverse.js";
import type { Applied, Expr, Qualifier } from "../syntax/tree.js";
import { BOOL } from "../syntax/types.js";
import { accumulate, difference, toExpr } from "./linear.js";
import { loopOf } from "./lists.js";
import { and, conjuncts } from "./scalars.js";

/** The loops and static conditions of nested universal quantifiers, and what is left inside them. */
export function peel(
  expr: Expr,
  qualifiers: Qualifier[] = [],
): { qualifiers: Qualifier[]; body: Expr } {
  const list = isOp(expr, "and") ? expr.args[0] : undefined;
  if (list?.kind === "comprehension") return peel(list.body, [...qualifiers, ...list.qualifiers]);
  if (!isOp(expr, "->") || !isStatic(expr.args[0])) return { qualifiers, body: expr };
  const tests = conjuncts(expr.args[0]).map((test): Qualifier => ({ kind: "if", test }));
  return peel(expr.args[1], [...qualifiers, ...tests]);
}

export const within = (qualifiers: readonly Qualifier[], body: Expr): Expr =>
  qualifiers.length === 0 ? body : operation("and", [comprehension(qualifiers, body)], BOOL);

/** Whether the test holds of each two different tuples of loop values, in one order at least, and of no tuple with itself. */
function saysDifferent(test: Expr, left: readonly Expr[], right: readonly Expr[]): boolean {
  const cases = isOp(test, "\\/") ? test.args : [test];
  const compares = (each: Expr, at: number): boolean =>
    each.kind === "op" &&
    (each.op === "!=" || (left.length === 1 && (each.op === "<" || each.op === ">"))) &&
    [left[at], right[at]].every((variable) => each.args.some((arg) => same(arg, variable)));
  return (
    cases.length === left.length && left.every((_, at) => cases.some((each) => compares(each, at)))
  );
}

/** `f(i)`, if `a != b` says `f(i) != f(j)`. `mirrored` puts `j` for `i`. */
function itemOf(
  a: Expr,
  b: Expr,
  usesSecond: (expr: Expr) => boolean,
  mirrored: (expr: Expr) => Expr,
): Expr | undefined {
  const [own, other] = usesSecond(a) ? [b, a] : [a, b];
  if (!usesSecond(own) && same(mirrored(own), other)) return own;
  if (a.type?.kind !== "int") return undefined;
  const whole = difference(own, other);
  const item = toExpr({ constant: 0, terms: whole.terms.filter(({ atom }) => !usesSecond(atom)) });
  const rest = accumulate(accumulate(whole, item, -1, true), mirrored(item), 1, true);
  return rest.constant === 0 && rest.terms.length === 0 && !isStatic(item) ? item : undefined;
}

/** For each binding of the outer loops, the terms differ wherever they are defined. */
export interface Clique {
  readonly outer: readonly Qualifier[];
  readonly terms: Expr;
}

/** `forAll i, j : D . i != j -> f(i) != f(j)` is `allDiff`. Each side is `width` of the last loops. */
function clique(
  qualifiers: readonly Qualifier[],
  { args: [a, b] }: Applied<"!=">,
  width: number,
): Clique | undefined {
  const loops = qualifiers.filter(({ kind }) => kind === "over");
  const left = loops.slice(-2 * width, -width).map(loopOf);
  const right = loops.slice(-width).map(loopOf);
  const start = qualifiers.findIndex((each) => each === loops.at(-2 * width));
  const renaming = new Map(zip(left, right).map(([{ name }, { variable }]) => [name, variable]));
  const mirrored = (expr: Expr): Expr => substitute(expr, renaming);
  const uses = (expr: Expr, side: typeof left): boolean =>
    side.some(({ name }) => mentions(expr, name));
  const own = itemOf(a, b, (expr) => uses(expr, right), mirrored);
  if (!own) return undefined;
  if (
    !left.every(
      ({ domain }, at) =>
        domain.kind === "int" && same(mapDomain(domain, mirrored), right[at]?.domain),
    )
  )
    return undefined;

  const tests = qualifiers.slice(start).flatMap((each) => (each.kind === "if" ? [each.test] : []));
  const [mixed, ...others] = tests.filter((test) => uses(test, left) && uses(test, right));
  const ofLeft = tests.filter((test) => !uses(test, right));
  const ofRight = tests.filter((test) => !uses(test, left));
  const variables = (side: typeof left): Expr[] => side.map(({ variable }) => variable);
  if (!mixed || others.length > 0 || !saysDifferent(mixed, variables(left), variables(right)))
    return undefined;
  if (!same(and(ofLeft.map(mirrored)), and(ofRight))) return undefined;

  const side = [
    ...loops.slice(-2 * width, -width),
    ...ofLeft.map((test): Qualifier => ({ kind: "if", test })),
  ];
  return { outer: qualifiers.slice(0, start), terms: comprehension(side, own) };
}

/** The clique that a universal quantifier over these loops and static conditions is, if it is one. */
export function asAllDifferent(qualifiers: readonly Qualifier[], body: Expr): Clique | undefined {
  const loops = qualifiers.filter(({ kind }) => kind === "over").length;
  for (let width = 1; isOp(body, "!=") && 2 * width <= loops; width++) {
    const found = clique(qualifiers, body, width);
    if (found) return found;
  }
  return undefined;
}
