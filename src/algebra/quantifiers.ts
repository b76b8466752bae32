/** Takes the universal quantifiers off a constraint in Essence′, and puts them back. */
import { comprehension, isOp, operation } from "../syntax/build.js";
import { onlyOf } from "../syntax/containers.js";
import { isStatic } from "../syntax/traverse.js";
import type { Comprehension, Expr, Qualifier } from "../syntax/tree.js";
import { BOOL } from "../syntax/types.js";
import { and, conjuncts, implies, isValue, not } from "./scalars.js";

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

/** The tests that `count = 0`, `count <= 0` or `count < 1` counts, either way round. */
export function countedAsNone(expr: Expr): Comprehension | undefined {
  if (expr.kind !== "op" || !["=", "<=", "<", ">=", ">"].includes(expr.op)) return undefined;
  const isTurned = expr.op === "=" ? expr.args[0]?.kind === "int" : expr.op.startsWith(">");
  const [count, limit] = isTurned ? expr.args.toReversed() : expr.args;
  const isNone = limit && isValue(limit, expr.op === "<" || expr.op === ">" ? 1 : 0);
  const list = isNone && isOp(count, "sum") ? count.args[0] : undefined;
  if (list?.kind !== "comprehension" || list.index) return undefined;
  if (isOp(list.body, "toInt")) return { ...list, body: list.body.args[0] };
  const last = list.qualifiers.at(-1);
  return last?.kind === "if" && isValue(list.body, 1)
    ? { ...list, qualifiers: list.qualifiers.slice(0, -1), body: last.test }
    : undefined;
}

/** The conjuncts of a constraint, also those that negations, counts and static conditions hide. */
export function hiddenConjuncts(expr: Expr): Expr[] {
  if (isOp(expr, "/\\")) return expr.args.flatMap(hiddenConjuncts);
  const none = countedAsNone(expr);
  if (none) return hiddenConjuncts(within(none.qualifiers, not(none.body)));
  const denied = isOp(expr, "!") ? expr.args[0] : undefined;
  if (isOp(denied, "!")) return hiddenConjuncts(denied.args[0]);
  if (isOp(denied, "\\/")) return denied.args.map(not).flatMap(hiddenConjuncts);
  if (isOp(denied, "->")) return [denied.args[0], not(denied.args[1])].flatMap(hiddenConjuncts);
  const some = isOp(denied, "or") ? denied.args[0] : undefined;
  if (some?.kind === "comprehension")
    return hiddenConjuncts(within(some.qualifiers, not(some.body)));
  const cases = isOp(denied, "/\\") ? denied.args.map(not) : isOp(expr, "\\/") ? expr.args : [];
  const open = onlyOf(cases.filter((each) => !isStatic(each)));
  const whole = open ? implies(and(cases.filter(isStatic).map(not)), open) : expr;
  const { qualifiers, body } = peel(whole);
  if (qualifiers.length === 0) return [expr];
  return hiddenConjuncts(body).map((each) => within(qualifiers, each));
}
