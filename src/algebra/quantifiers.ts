/** Takes the universal quantifiers off a constraint in Essence′, and puts them back. */
import { comprehension, isOp, operation } from "../syntax/build.js";
import { isStatic } from "../syntax/traverse.js";
import type { Expr, Qualifier } from "../syntax/tree.js";
import { BOOL } from "../syntax/types.js";
import { conjuncts } from "./scalars.js";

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
