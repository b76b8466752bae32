/** The cost estimate: roughly how much a solver has to build and propagate. */
import { HUGE, NOMINAL, passing, sizeEstimate, weightOfGlobal } from "../algebra/estimate.js";
import { dimensionsOf, partsOfHelper, type Facts } from "../algebra/facts.js";
import { entering } from "../algebra/lists.js";
import { isVariable } from "../algebra/rows.js";
import { unlessTooLarge } from "../refine/growth.js";
import { isOp } from "../syntax/build.js";
import { onlyOf } from "../syntax/containers.js";
import { OPERATORS, PRECEDENCE, type Operator } from "../syntax/operators.js";
import { isStatic } from "../syntax/traverse.js";
import type { Applied, Comprehension, Expr } from "../syntax/tree.js";

/** What things cost, against 1 for an Essence′ variable. `bench/fit.mjs` fits them to measured times. */
export const WEIGHTS = {
  /** Each bit of a variable's domain. */
  bit: 0.3,
  /** A scalar of a given's encoding. */
  parameter: 0.5,
  /** A step that involves only parameters. */
  static: 0.014,
  /** Reading a variable, or adding a term to a sum. */
  term: 0.34,
  /** A constraint that has to hold outright. */
  posted: 0.59,
  /** One under a negation, disjunction or sum. */
  reified: 0.98,
  /** The same, where it tests one variable against a constant. Such tests share their Booleans. */
  literal: 0.058,
  /** More for a disjunction of constraints on several variables each, which prunes nothing until all but one fail. */
  disjunct: 0.1,
  /** More for a sum that is used as an index, or that has to differ from something. */
  computed: 0.5,
  /** Each plain constraint that a global one stands for, where it has to hold outright. */
  global: 0.83,
  /** For an index that is a variable, times the square root of the number of entries. */
  element: 0.58,
  /** Each of those entries. */
  entry: 0.01,
  /** A product, quotient or power of variables. */
  product: 4.8,
  /** What is left of the whole cost of a linear model: see linear.ts. */
  linear: 0.17,
};

export type Weights = Readonly<typeof WEIGHTS>;

function costOfLoops(list: Comprehension, facts: Facts, weights: Weights, posted: boolean): number {
  let cost = 0;
  let count = 1;
  for (const qualifier of list.qualifiers) {
    if (qualifier.kind === "over")
      cost += (count *= sizeEstimate(qualifier.domain, facts)) * weights.static;
    else if (qualifier.kind === "if") {
      cost += count * costOf(qualifier.test, facts, weights, false);
      count *= passing(qualifier.test, facts);
    }
    facts = entering(facts, qualifier);
  }
  return Math.min(HUGE, cost + count * costOf(list.body, facts, weights, posted));
}

function costOfLookup(
  { args: [matrix, ...keys] }: Applied<"index">,
  facts: Facts,
  weights: Weights,
): number {
  const dimensions = dimensionsOf(matrix, facts);
  const entries = keys.reduce((product, key, at) => {
    const dimension = dimensions[at];
    return isStatic(key)
      ? product
      : product * (dimension ? sizeEstimate(dimension, facts) : NOMINAL);
  }, 1);
  return entries > 1
    ? weights.reified + weights.element * Math.sqrt(entries) + weights.entry * entries
    : 0;
}

/** Whether it adds up variables. A solver keeps only its bounds, so a value that goes from inside them tells it nothing. */
const isComputed = (expr: Expr): boolean => isOp(expr, "sum") && !isStatic(expr);

const relatesSeveral = (expr: Expr): boolean =>
  expr.kind === "op" && !isVariable(expr) && expr.args.filter((arg) => !isStatic(arg)).length > 1;

/** What an operation costs for propagating badly, given its operands that depend on the search. */
function weaknessOf(op: Operator, varying: readonly Expr[], weights: Weights): number {
  if (op === "index" || op === "!=") return varying.filter(isComputed).length * weights.computed;
  const isDisjunction = (op === "\\/" || op === "->") && varying.length > 1;
  return isDisjunction ? varying.filter(relatesSeveral).length * weights.disjunct : 0;
}

/** The cost of an Essence′ expression once unrolled. */
export function costOf(expr: Expr, facts: Facts, weights: Weights, posted = true): number {
  const total = (items: readonly Expr[], inner: boolean): number =>
    items.reduce((sum, item) => sum + costOf(item, facts, weights, inner), 0);
  if (expr.kind === "matrix") return total(expr.items, posted);
  if (expr.kind === "comprehension") return costOfLoops(expr, facts, weights, posted);
  if (expr.kind !== "op") return expr.kind === "name" && expr.decision ? weights.term : 0;

  const { op, args } = expr;
  if (isOp(expr, "->") && isStatic(expr.args[0])) {
    const [premise, conclusion] = expr.args;
    return total([premise], false) + passing(premise, facts) * total([conclusion], posted);
  }
  const helper = partsOfHelper(expr);
  // An entry pays for its own definition. A scalar's reads all of the operands.
  if (helper) return weights.reified + total(helper.keys[0] ? helper.keys : helper.operands, false);
  const conjunction = op === "and" || op === "/\\";
  const varying = args.filter((arg) => !isStatic(arg));
  const below = total(args, posted && conjunction) + weaknessOf(op, varying, weights);
  if (varying.length === 0) return below + weights.static;
  if (expr.global)
    return (
      below + weightOfGlobal(expr.global, args, facts) * weights[posted ? "global" : "reified"]
    );
  if (isOp(expr, "index")) return below + costOfLookup(expr, facts, weights);
  if (op === "*" || op === "/" || op === "%" || op === "**")
    return below + (op === "*" && varying.length === 1 ? weights.term : weights.product);
  if (["+", "-", "negate", "toInt", "sum", "!", "concat", "catchUndef"].includes(op))
    return below + weights.term;
  // Instantiation removes a connective whose other operands are static.
  if (varying.length === 1 && (op === "/\\" || op === "\\/" || op === "->"))
    return below + weights.static;
  if (posted) return below + (conjunction ? 0 : weights.posted);
  const only = onlyOf(varying);
  const isLiteral = OPERATORS[op].precedence === PRECEDENCE.comparison && only && isVariable(only);
  return below + (isLiteral ? weights.literal : weights.reified);
}

/** A cost, which is infinite for what cannot be written out. */
export const costOrInfinity = (cost: () => number): number => unlessTooLarge(cost) ?? Infinity;
