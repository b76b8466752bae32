/** The values of a loop's variable that a linear comparison, such as `a + c = 2 * b`, leaves. */
import { normalInt } from "../../syntax/build.js";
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

function isLinearIn(expr: Expr, name: string): boolean {
  if (expr.kind === "name" || !mentions(expr, name)) return true;
  if (expr.kind !== "op" || !expr.args.every((arg) => isLinearIn(arg, name))) return false;
  if (expr.op === "*") return expr.args.filter((arg) => mentions(arg, name)).length === 1;
  return expr.op === "+" || expr.op === "-" || expr.op === "negate";
}

/** The test as a comparison of integers whose sides are linear in the name, if it is one. */
export function comparisonIn(test: Expr, name: string): Comparison | undefined {
  if (test.kind !== "op" || !["=", "<", "<=", ">", ">="].includes(test.op)) return undefined;
  const [left, right] = test.op === ">" || test.op === ">=" ? test.args.toReversed() : test.args;
  const suits = (side: Expr): boolean =>
    (side.type?.kind === "int" || side.type?.kind === "enum") && isLinearIn(side, name);
  if (!left || !right || !suits(left) || !suits(right)) return undefined;
  const gap = test.op === "<" || test.op === ">" ? 1n : 0n;
  return { left, right, gap, exact: test.op === "=" };
}

const floorDivide = (a: bigint, positive: bigint): bigint =>
  a / positive - (a % positive < 0n ? 1n : 0n);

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
