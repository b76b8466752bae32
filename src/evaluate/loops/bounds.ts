/** The values of a loop's variable that a linear comparison, such as `a + c = 2 * b` or `|i - j| <= 3`, leaves. */
import { floorDivide } from "../arithmetic.js";
import { isOp, normalInt, operation } from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import { mentions } from "../../syntax/traverse.js";
import type { Expr, Int } from "../../syntax/tree.js";
import { evaluate, type Environment } from "../evaluate.js";
import type { Interval } from "../ground.js";
import { isInt } from "../values.js";

/** `left - right` is zero, or else at most `-gap`. */
export interface Comparison {
  readonly left: Expr;
  readonly right: Expr;
  readonly gap: bigint;
  readonly exact: boolean;
}

const isNumber = ({ type }: Expr): boolean => type?.kind === "int" || type?.kind === "enum";

function isLinearIn(expr: Expr, name: string): boolean {
  if (expr.kind === "name" || !mentions(expr, name)) return true;
  if (expr.kind !== "op" || !expr.args.every((arg) => isLinearIn(arg, name))) return false;
  if (expr.op === "*") return expr.args.filter((arg) => mentions(arg, name)).length === 1;
  return expr.op === "+" || expr.op === "-" || expr.op === "negate";
}

/** Linear expressions that are never above this one, such as `e + k` and `-e + k` for `|e| + k`. */
function linesBelow(expr: Expr, name: string): Expr[] {
  if (isLinearIn(expr, name)) return [expr];
  if (isOp(expr, "size") && isNumber(expr.args[0]) && isLinearIn(expr.args[0], name))
    return [expr.args[0], operation("negate", expr.args, expr.type)];
  if (!isOp(expr, "+")) return [];
  const bent = onlyOf(expr.args.filter((arg) => !isLinearIn(arg, name)));
  return (bent ? linesBelow(bent, name) : []).map((line) => ({
    ...expr,
    args: expr.args.map((arg) => (arg === bent ? line : arg)),
  }));
}

/** Comparisons of integers that the test implies, and whose sides are linear in the name. */
export function comparisonsIn(test: Expr, name: string): Comparison[] {
  if (test.kind !== "op" || !["=", "<", "<=", ">", ">="].includes(test.op)) return [];
  const [left, right] = test.op === ">" || test.op === ">=" ? test.args.toReversed() : test.args;
  if (!left || !right || !isNumber(left) || !isNumber(right)) return [];
  const gap = test.op === "<" || test.op === ">" ? 1n : 0n;
  const atMost = (low: Expr, high: Expr): Comparison[] =>
    isLinearIn(high, name)
      ? linesBelow(low, name).map((line) => ({ left: line, right: high, gap, exact: false }))
      : [];
  if (test.op !== "=") return atMost(left, right);
  if (isLinearIn(left, name) && isLinearIn(right, name)) return [{ left, right, gap, exact: true }];
  return [...atMost(left, right), ...atMost(right, left)];
}

/** The part of the intervals where the comparison can hold. Two values of the name fix its line. */
export function narrowed(
  intervals: readonly Interval[],
  name: string,
  { left, right, gap, exact }: Comparison,
  environment: Environment,
): readonly Interval[] {
  const first = intervals[0]?.[0];
  if (first === undefined || first === -Infinity) return intervals;
  const origin = BigInt(first);
  const excessAt = (value: bigint): bigint | undefined => {
    environment.set(name, normalInt(value));
    const a = evaluate(left, environment);
    const b = evaluate(right, environment);
    return isInt(a) && isInt(b) ? BigInt(a) - BigInt(b) + gap : undefined;
  };
  const start = excessAt(origin);
  const next = excessAt(origin + 1n);
  // Sums and products are total, so a side that is undefined here is undefined for every value.
  if (start === undefined || next === undefined) return [];
  const slope = next - start;
  if (slope === 0n) return start > 0n || (exact && start < 0n) ? [] : intervals;
  if (exact && start % slope !== 0n) return [];

  const turn = normalInt(
    slope > 0n ? origin + floorDivide(-start, slope) : origin - floorDivide(-start, -slope),
  );
  const least: Int = exact || slope < 0n ? turn : -Infinity;
  const most: Int = exact || slope > 0n ? turn : Infinity;
  return intervals
    .map(([low, high]): Interval => [low > least ? low : least, high < most ? high : most])
    .filter(([low, high]) => low <= high);
}
