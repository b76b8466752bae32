/** Splits a phrased constraint or sum into the pieces that patterns match one at a time. */
import { core } from "../../check/expressions.js";
import { isOp } from "../../syntax/build.js";
import { cached } from "../../syntax/containers.js";
import type { Expr } from "../../syntax/tree.js";
import { folded, loopUnder } from "./phrasing.js";

const split = new WeakMap<Expr, readonly Expr[]>();

/** `forAll x . a /\ b` is two constraints. One constraint always gives the very same pieces. */
export function conjunctsIn(constraint: Expr): readonly Expr[] {
  return cached(split, constraint, () => {
    if (isOp(constraint, "/\\")) return constraint.args.flatMap(conjunctsIn);
    const list = loopUnder(constraint, "and");
    if (!list || !isOp(list.body, "/\\")) return [constraint];
    return list.body.args.flatMap((each) => conjunctsIn(folded("and", list.qualifiers, each)));
  });
}

/** Each term, changed. A term that is a sum has the change made to its body. */
const changed = (terms: readonly Expr[], change: (term: Expr) => Expr): Expr[] =>
  terms.map((term) => {
    const list = loopUnder(term, "sum");
    return list ? folded("sum", list.qualifiers, change(list.body)) : change(term);
  });

/** `sum x . a + b` is two sums. */
export function termsIn(total: Expr): readonly Expr[] {
  const negated = (expr: Expr): Expr[] => changed(termsIn(expr), (term) => core("negate", term));
  if (isOp(total, "+")) return total.args.flatMap(termsIn);
  if (isOp(total, "-")) return [...termsIn(total.args[0]), ...negated(total.args[1])];
  if (isOp(total, "negate")) return negated(total.args[0]);
  if (isOp(total, "*") && total.args.length === 2) {
    const [factor, other] =
      total.args[0].kind === "int" ? total.args : [total.args[1], total.args[0]];
    if (factor.kind === "int") return changed(termsIn(other), (term) => core("*", factor, term));
  }
  const list = loopUnder(total, "sum");
  return list ? termsIn(list.body).map((term) => folded("sum", list.qualifiers, term)) : [total];
}
