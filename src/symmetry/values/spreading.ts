/**
 * The search of a labelling whose loads are to be even. Trying the least value first would heap every weight on one,
 * so it first tries to deal them out, the heaviest first, to and fro among the values.
 */
import { core } from "../../check/expressions.js";
import { statementsOf, type Specification } from "../../check/specification.js";
import { Lettings } from "../../reformulate/lettings.js";
import {
  comprehension,
  freshVariable,
  integer,
  interval,
  isOp,
  listLiteral,
} from "../../syntax/build.js";
import { contains, isStatic, mentions } from "../../syntax/traverse.js";
import type { Expr } from "../../syntax/tree.js";
import { INT } from "../../syntax/types.js";
import { resultAt, type Labelling } from "./labelling.js";

/** Whether the objective is the greatest or least of some sums over the labelling, or a variable that bounds them. */
export function isBalanced(spec: Specification, { variable }: Labelling): boolean {
  const [objective] = statementsOf(spec, "minimising", "maximising");
  if (!objective) return false;
  const lettings = new Lettings(spec);
  const hasLoad = (expr: Expr): boolean =>
    contains(expr, (each) => isOp(each, "sum") && mentions(each, variable.name));
  const loaded = statementsOf(spec, "constraint")
    .map(({ value }) => lettings.inlined(value))
    .filter((value) => isOp(value, "and") && hasLoad(value));
  const isTiedToLoads = (expr: Expr): boolean =>
    contains(
      expr,
      (each) =>
        each.kind === "name" &&
        each.name !== variable.name &&
        !isStatic(each) &&
        loaded.some((constraint) => mentions(constraint, each.name)),
    );
  const isEnd = (expr: Expr): boolean => {
    if (isOp(expr, "-")) return expr.args.some(isEnd);
    if (isOp(expr, "max") || isOp(expr, "min")) return hasLoad(expr) || isTiedToLoads(expr);
    return expr.kind === "name" && isTiedToLoads(expr);
  };
  return isEnd(lettings.inlined(objective.value));
}

/** For each key in the order: 0 if it has the value that it is dealt, and then its value. */
export function dealtOut(labelling: Labelling, order: Expr): Expr {
  const { low, high } = labelling.values;
  const pattern = freshVariable("k", INT);
  const round = core("*", integer(2), core("-", { ...high, type: INT }, integer(low - 1)));
  const step = core("%", core("-", pattern, integer(1)), round);
  const back = core("-", core("-", round, integer(1)), step);
  const dealt = core("+", core("min", listLiteral([step, back])), integer(low));
  const result = { ...resultAt(labelling, [core("index", order, pattern)]), type: INT };
  return comprehension(
    [{ kind: "over", pattern, domain: interval(integer(1), core("size", order)) }],
    listLiteral([core("toInt", core("!=", result, dealt)), result]),
  );
}
