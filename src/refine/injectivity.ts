/**
 * Finds `allDiff` in a clique of disequalities, as in
 *
 *     forAll i, j : D . i != j -> f(i) != f(j)
 *
 * The same goes for several loops on each side, each side with conditions of its own.
 */
import { comprehension, isOp, operation } from "../syntax/build.js";
import { isStatic, mapDomain, mentions, same, substitute } from "../syntax/traverse.js";
import type { Expr, Qualifier } from "../syntax/tree.js";
import { BOOL } from "../syntax/types.js";
import { loopOf } from "./lists.js";
import { and, conjuncts } from "./scalars.js";

/** The loops and static conditions of nested universal quantifiers, and what is left inside them. */
function peel(expr: Expr, qualifiers: Qualifier[] = []): { qualifiers: Qualifier[]; body: Expr } {
  const [first, second] = expr.kind === "op" ? expr.args : [];
  if (isOp(expr, "and") && first!.kind === "comprehension")
    return peel(first!.body, [...qualifiers, ...first!.qualifiers]);
  if (!isOp(expr, "->") || !isStatic(first!)) return { qualifiers, body: expr };
  return peel(second!, [
    ...qualifiers,
    ...conjuncts(first!).map((test): Qualifier => ({ kind: "if", test })),
  ]);
}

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

/** The last `2 * width` loops as the two sides of a clique. */
function clique(
  qualifiers: readonly Qualifier[],
  [a, b]: readonly Expr[],
  width: number,
): Expr | undefined {
  const loops = qualifiers.filter(({ kind }) => kind === "over");
  const [left, right] = [
    loops.slice(-2 * width, -width).map(loopOf),
    loops.slice(-width).map(loopOf),
  ];
  const start = qualifiers.indexOf(loops.at(-2 * width)!);
  const renaming = new Map(left.map(({ name }, at) => [name, right[at]!.variable]));
  const mirrored = (expr: Expr): Expr => substitute(expr, renaming);
  const uses = (expr: Expr, side: typeof left): boolean =>
    side.some(({ name }) => mentions(expr, name));
  const [own, other] = uses(a!, right) ? [b!, a!] : [a!, b!];
  if (uses(own, right) || !same(mirrored(own), other)) return undefined;
  if (
    !left.every(
      ({ domain }, at) =>
        domain.kind === "int" && same(mapDomain(domain, mirrored), right[at]!.domain),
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
  const global = operation("allDiff", [comprehension(side, own)], BOOL);
  return start === 0
    ? global
    : operation("and", [comprehension(qualifiers.slice(0, start), global)], BOOL);
}

export function withAllDifferent(constraint: Expr): Expr {
  if (isOp(constraint, "/\\")) return and(constraint.args.map(withAllDifferent));
  const { qualifiers, body } = peel(constraint);
  if (!isOp(body, "!=") || qualifiers[0]?.kind !== "over") return constraint;
  const loops = qualifiers.filter(({ kind }) => kind === "over").length;
  for (let width = 1; 2 * width <= loops; width++) {
    const found = clique(qualifiers, body.args, width);
    if (found) return found;
  }
  return constraint;
}
