/**
 * Whether a function's results are mere labels, such as colours or the numbers of like bins: the specification asks
 * only which arguments share one. This decides what is offered, and no model relies on it.
 */
import { isOp, TRUE } from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import { contains, mapChildren, same, visit } from "../../syntax/traverse.js";
import type { Expr } from "../../syntax/tree.js";
import type { Subject } from "../facts.js";

/** Whether a set is written as all the values of a domain. */
function isWhole(set: Expr): boolean {
  const list = isOp(set, "toSet") ? set.args[0] : set;
  if (list.kind !== "comprehension") return list.kind === "domain";
  const loop = onlyOf(list.qualifiers);
  return loop?.kind === "over" && same(loop.pattern, list.body);
}

export function hasMereLabels({
  variable: { name },
  constraints,
  objectives,
  facts,
}: Subject): boolean {
  const uses = [...constraints, ...objectives].map((each) => facts.seenThrough(each));
  const isOwn = (expr: Expr | undefined): boolean => expr?.kind === "name" && expr.name === name;
  const isResult = (expr: Expr): boolean => isOp(expr, "apply") && isOwn(expr.args[0]);
  const isRange = (expr: Expr | undefined): boolean => isOp(expr, "range") && isOwn(expr.args[0]);

  /** The operands that an expression only compares with results. */
  const compared = (expr: Expr): readonly Expr[] => {
    if (isOp(expr, "=") || isOp(expr, "!=")) return expr.args.some(isResult) ? expr.args : [];
    if (isOp(expr, "preImage") && isOwn(expr.args[0])) return expr.args.slice(1);
    return isOp(expr, "in") && isRange(expr.args[1]) ? [expr.args[0]] : [];
  };

  const loops = new Set<string>();
  const labels = new Set<string>();
  for (const use of uses) {
    visit(use, (each) => {
      for (const loop of each.kind === "comprehension" ? each.qualifiers : []) {
        const isOverAll = loop.kind === "over" || (loop.kind === "from" && isRange(loop.source));
        if (isOverAll && loop.pattern.kind === "name") loops.add(loop.pattern.name);
      }
      for (const operand of compared(each))
        if (operand.kind === "name" && loops.has(operand.name)) labels.add(operand.name);
    });
  }
  const isLabel = (expr: Expr): boolean =>
    isResult(expr) || (expr.kind === "name" && labels.has(expr.name));

  /** Each harmless use becomes a constant. Whatever is left of the function tells results apart. */
  const withoutHarmless = (expr: Expr): Expr => {
    const operands = compared(expr);
    const isCount = isOp(expr, "size") && isRange(expr.args[0]);
    const isOnto =
      expr.kind === "op" &&
      ["=", "subsetEq", "supsetEq"].includes(expr.op) &&
      expr.args.every((arg) => isRange(arg) || isWhole(arg));
    if (isCount || isOnto || (operands.length > 0 && operands.every(isLabel))) return TRUE;
    if (expr.kind !== "comprehension") return mapChildren(expr, withoutHarmless);
    const qualifiers = expr.qualifiers.filter(
      (each) => each.kind !== "from" || !isRange(each.source),
    );
    return mapChildren({ ...expr, qualifiers }, withoutHarmless);
  };
  const tellsApart = (use: Expr): boolean =>
    contains(withoutHarmless(use), (each) => isOwn(each) || isLabel(each));
  return uses.length > 0 && !uses.some(tellsApart);
}
