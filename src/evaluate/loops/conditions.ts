/** The tests that a binding has to pass in order to matter to a comprehension. */
import { allConjuncts, isOp } from "../../syntax/build.js";
import type { Operator } from "../../syntax/operators.js";
import type { Comprehension, Expr } from "../../syntax/tree.js";

export interface Condition {
  readonly test: Expr;
  /** The place of its qualifier. One from the body comes after them all. */
  readonly at: number;
}

const premisesOf = (expr: Expr): Expr[] =>
  isOp(expr, "->") ? [...allConjuncts(expr.args[0]), ...premisesOf(expr.args[1])] : [];

/** Unless these hold, the body is the fold's neutral value. */
function testsIn(body: Expr, fold: Operator | undefined): Expr[] {
  if (fold === "and") return premisesOf(body);
  if (fold === "or") return allConjuncts(body);
  return fold === "sum" && isOp(body, "toInt") ? allConjuncts(body.args[0]) : [];
}

/** `fold` is the operator whose operand the comprehension is. */
export function conditionsOf(
  { qualifiers, body, index }: Comprehension,
  fold: Operator | undefined,
): Condition[] {
  const stated = qualifiers.flatMap((qualifier, at) =>
    qualifier.kind === "if" ? allConjuncts(qualifier.test).map((test) => ({ test, at })) : [],
  );
  // An index domain counts the entries, neutral or not.
  const implied = index ? [] : testsIn(body, fold);
  return [...stated, ...implied.map((test) => ({ test, at: qualifiers.length }))];
}
