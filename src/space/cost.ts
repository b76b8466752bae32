/** The cost estimate: roughly how much a solver has to build and propagate. */
import { HUGE, NOMINAL, passing, sizeEstimate } from "../algebra/estimate.js";
import { dimensionsOf, type Facts } from "../algebra/facts.js";
import { entering } from "../algebra/lists.js";
import { ExpressionTooLarge } from "../refine/growth.js";
import { isOp } from "../syntax/build.js";
import { OPERATORS, PRECEDENCE } from "../syntax/operators.js";
import { isStatic } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";

/** What one node costs, against 1 for a simple constraint that is posted outright. */
const WEIGHTS = {
  static: 0.01,
  access: 0.1,
  term: 0.1,
  literal: 0.1,
  reified: 2,
  element: 0.5,
  product: 4,
};

/** The cost of an Essence′ expression once unrolled. */
export function costOf(expr: Expr, facts: Facts, posted = true): number {
  if (
    expr.kind === "domain" ||
    (expr.kind !== "op" && expr.kind !== "matrix" && expr.kind !== "comprehension")
  ) {
    return expr.kind === "name" && expr.decision ? WEIGHTS.access : 0;
  }
  const total = (items: readonly Expr[], inner: boolean): number =>
    items.reduce((sum, item) => sum + costOf(item, facts, inner), 0);
  if (expr.kind === "matrix") return total(expr.items, posted);
  if (expr.kind === "comprehension") {
    let [cost, count] = [0, 1];
    for (const qualifier of expr.qualifiers) {
      if (qualifier.kind === "over")
        cost += (count *= sizeEstimate(qualifier.domain, facts)) * WEIGHTS.static;
      else if (qualifier.kind === "if") {
        cost += count * costOf(qualifier.test, facts, false);
        count *= passing(qualifier.test);
      }
      facts = entering(facts, qualifier);
    }
    return Math.min(HUGE, cost + count * costOf(expr.body, facts, posted));
  }
  const { op, args } = expr;
  const conjunction = op === "and" || op === "/\\" || (isOp(expr, "->") && isStatic(expr.args[0]));
  const below = total(args, posted && conjunction);
  const varying = args.filter((arg) => !isStatic(arg));
  if (varying.length === 0) return below + WEIGHTS.static;
  if (isOp(expr, "index")) {
    const dimensions = dimensionsOf(expr.args[0], facts);
    const searched = args
      .slice(1)
      .map((key, at) =>
        isStatic(key) ? 1 : dimensions[at] ? sizeEstimate(dimensions[at], facts) : NOMINAL,
      );
    const choices = searched.reduce((product, size) => product * size, 1);
    return below + (choices > 1 ? WEIGHTS.reified + WEIGHTS.element * Math.sqrt(choices) : 0);
  }
  if (op === "*" || op === "/" || op === "%" || op === "**") {
    return below + (op === "*" && varying.length === 1 ? WEIGHTS.term : WEIGHTS.product);
  }
  if (["+", "-", "negate", "toInt", "sum", "!", "concat", "catchUndef"].includes(op))
    return below + WEIGHTS.term;
  // Instantiation removes a connective whose other operands are static.
  if (varying.length === 1 && (op === "/\\" || op === "\\/" || op === "->"))
    return below + WEIGHTS.static;
  // Every test of one variable against one constant shares a Boolean.
  const isLiteral =
    OPERATORS[op].precedence === PRECEDENCE.comparison &&
    varying.length === 1 &&
    below <= WEIGHTS.access * 1.5;
  if (isLiteral && !posted) return below + WEIGHTS.literal;
  return below + (posted ? (conjunction ? 0 : 1) : WEIGHTS.reified);
}

/** A cost, which is infinite for what cannot be written out. */
export function costOrInfinity(cost: () => number): number {
  try {
    return cost();
  } catch (error) {
    if (error instanceof ExpressionTooLarge) return Infinity;
    throw error;
  }
}
