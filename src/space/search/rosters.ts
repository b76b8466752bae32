/**
 * A roster is a matrix whose columns the objective counts, and whose least value is told apart
 * from the rest, as a day off is. Trying that value first would leave each row's work to its last days.
 */
import { dimensionsOf, domainOfLeaf } from "../../algebra/facts.js";
import { loopOf, single } from "../../algebra/lists.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { compareInts, minus, offset, plus, times, toInt } from "../../algebra/scalars.js";
import { leafEntry } from "../../refine/forms/matrices.js";
import { loop } from "../../refine/loops/walk.js";
import type { Scope } from "../../refine/scope.js";
import type { Leaf } from "../../rules/layout.js";
import { interval, isOp, operation } from "../../syntax/build.js";
import { contains, isStatic, mentions, same } from "../../syntax/traverse.js";
import type { Expr } from "../../syntax/tree.js";
import { INT } from "../../syntax/types.js";
import { costTerms, type Problem } from "./hints.js";

/** The keys of the matrix's entry that a comparison tests, and what it is tested against. */
function testOf(expr: Expr, matrix: Expr): { keys: readonly Expr[]; value: Expr } | undefined {
  if (expr.kind !== "op" || !["=", "!=", ">"].includes(expr.op)) return undefined;
  const entry = expr.args.find((side) => isOp(side, "index") && same(side.args[0], matrix));
  const value = expr.args.find(isStatic);
  return isOp(entry, "index") && value ? { keys: entry.args.slice(1), value } : undefined;
}

/** Whether it adds up the rows that pass a test in one column. */
function countsColumn(expr: Expr, matrix: Expr): boolean {
  const list = isOp(expr, "sum") ? expr.args[0] : undefined;
  if (list?.kind !== "comprehension" || !isOp(list.body, "toInt")) return false;
  const [row, column] = testOf(list.body.args[0], matrix)?.keys ?? [];
  if (!row || !column) return false;
  const names = list.qualifiers.flatMap((each) => (each.kind === "if" ? [] : loopOf(each).name));
  return names.some((name) => mentions(row, name) && !mentions(column, name));
}

/** For each roster, a rank for each entry that puts its idle value last. */
export function rosterOrders(leaves: readonly Leaf[], problem: Problem, scope: Scope): Expr[] {
  const somewhere = (exprs: readonly Expr[], test: (expr: Expr) => boolean): boolean =>
    exprs.some((each) => contains(each, test));
  const constraints = problem.constraints.map(({ value }) => value);
  return leaves.flatMap(({ name }) => {
    const [rows, columns, further] = dimensionsOf(name, scope);
    const values = columns && !further ? domainOfLeaf(name, scope) : undefined;
    const ends = values?.kind === "int" && endsOfInterval(values);
    if (!rows || !columns || !ends) return [];
    const { low, high } = ends;
    const costs = costTerms(problem).map(({ atom }) => atom);
    const isCounted = somewhere(costs, (each) => countsColumn(each, name));
    if (!isCounted || !somewhere(constraints, (each) => same(testOf(each, name)?.value, low)))
      return [];
    const count = offset(minus(high, low), 1);
    const ranks = loop("k", interval(low, high), scope, (value, inner) =>
      single(plus([value, times([toInt(compareInts("=", value, low, inner)), count])])),
    );
    return loop("i", rows, scope, (row, inner) =>
      loop("j", columns, inner, (column) => {
        const place = offset(minus(leafEntry(name, [row, column], INT), low), 1);
        return single(operation("index", [ranks, place], INT));
      }),
    );
  });
}
