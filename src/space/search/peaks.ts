/**
 * An objective may add up peaks: for each sender the dearest link in use, or for each batch its longest task.
 * Lowering the highest peak first spreads the cost thinly, where taking them in turn would leave it all to the last.
 */
import { over, single } from "../../algebra/lists.js";
import { isOp } from "../../syntax/build.js";
import { isStatic } from "../../syntax/traverse.js";
import { onlyOf } from "../../syntax/containers.js";
import type { Expr } from "../../syntax/tree.js";
import { costTerms, type Problem } from "./hints.js";

/** The greatest of some given amounts, each of which counts only if a test holds. */
function isPeak(expr: Expr): boolean {
  const list = isOp(expr, "max") ? expr.args[0] : undefined;
  if (list?.kind !== "comprehension" || !isOp(list.body, "*")) return false;
  return isOp(onlyOf(list.body.args.filter((factor) => !isStatic(factor))), "toInt");
}

export const peaksOf = (problem: Problem): Expr[] =>
  costTerms(problem).flatMap(({ atom, factor }) => {
    const list = factor > 0 && isOp(atom, "sum") ? atom.args[0] : undefined;
    return list?.kind === "comprehension" && isPeak(list.body)
      ? over(list.qualifiers, single(list.body))
      : [];
  });
