/** An integer linear program as it grows, with the usual devices for conditions and products. */
import { withLeastCoefficients } from "../../flat/build/slack.js";
import {
  add,
  boundsOf,
  constant,
  scale,
  shift,
  subtract,
  sumOf,
  type Sum,
} from "../../flat/build/terms.js";
import type { Constraint } from "../../flat/constraints.js";
import { budget, Unsatisfiable } from "../../flat/errors.js";
import { greatest, least, magnitude, type Range } from "../../flat/ranges.js";
import type { Variable } from "../../flat/variables.js";
import type { Span } from "../../syntax/diagnostic.js";

export const ZERO = constant(0);
export const ONE = constant(1);

/** A truth value is a sum that is 0 or 1. */
export const negated = (truth: Sum): Sum => subtract(ONE, truth);

/** A range that is further than this from zero is moved there, since rounding errors grow with the values. */
const NEAR = 1000n;

/** What is taken from each value of the range. */
export const originOf = ([low, high]: Range): bigint =>
  low > NEAR ? low : high < -NEAR ? high : 0n;

/** The value that goes with the one truth that holds. */
export function chosenValue(cases: readonly (readonly [value: bigint, truth: Sum])[]): Sum {
  const values = cases.map(([value]) => value);
  const origin = originOf([least(values), greatest(values)]);
  return shift(add(cases.map(([value, truth]) => scale(truth, value - origin))), origin);
}

export class Program {
  readonly columns: Variable[] = [];
  readonly rows: Constraint<"linear">[] = [];
  /** Of the constraint at hand, for messages. */
  span?: Span;
  private readonly grow = budget();

  column(range: Range, span = this.span): Variable {
    this.grow(1);
    const column: Variable = { id: this.columns.length, sort: "int", domain: [range], span };
    this.columns.push(column);
    return column;
  }

  fresh(low = 0n, high = 1n): Sum {
    return sumOf(this.column([low, high]));
  }

  atMost(a: Sum, b: Sum): void {
    const sum = subtract(a, b);
    const isLarge = sum.terms.some(([coefficient]) => magnitude(coefficient) > NEAR);
    this.row("le", isLarge ? withLeastCoefficients(sum) : sum);
  }

  equal(a: Sum, b: Sum): void {
    this.row("eq", subtract(a, b));
  }

  private row(relation: "eq" | "le", sum: Sum): void {
    const [low, high] = boundsOf(sum);
    const exact = relation === "eq";
    if (low > 0n || (exact && high < 0n)) throw new Unsatisfiable();
    if (high <= 0n && (!exact || low === 0n)) return;
    this.grow(1);
    const { terms } = sum;
    this.rows.push({ kind: "linear", relation, terms, total: -sum.constant, span: this.span });
  }

  /** Truth values of which exactly one holds. */
  oneOf(count: number): Sum[] {
    const truths = Array.from({ length: count }, () => this.fresh());
    this.equal(add(truths), ONE);
    return truths;
  }

  atMostIf(truth: Sum, a: Sum, b: Sum): void {
    const difference = subtract(a, b);
    const [, most] = boundsOf(difference);
    if (most > 0n) this.atMost(difference, scale(negated(truth), most));
  }

  isAtMost(a: Sum, b: Sum): Sum {
    const [least, most] = boundsOf(subtract(a, b));
    if (most <= 0n || least > 0n) return constant(Number(most <= 0n));
    const truth = this.fresh();
    this.atMostIf(truth, a, b);
    this.atMostIf(negated(truth), shift(b, 1n), a);
    return truth;
  }

  isEqual(a: Sum, b: Sum): Sum {
    return shift(add([this.isAtMost(a, b), this.isAtMost(b, a)]), -1n);
  }

  differIf(truth: Sum, a: Sum, b: Sum): void {
    const below = this.fresh();
    const above = this.fresh();
    this.equal(add([below, above]), truth);
    this.atMostIf(below, shift(a, 1n), b);
    this.atMostIf(above, shift(b, 1n), a);
  }

  /** The narrower factor is written in binary, and each digit selects the other factor or 0. */
  product(a: Sum, b: Sum): Sum {
    const [lowA, highA] = boundsOf(a);
    const [lowB, highB] = boundsOf(b);
    if (highA - lowA > highB - lowB) return this.product(b, a);
    const digits = [constant(lowA)];
    const parts = [scale(b, lowA)];
    for (let weight = 1n; weight <= highA - lowA; weight *= 2n) {
      const digit = this.fresh();
      const part = this.fresh(least([lowB, 0n]), greatest([highB, 0n]));
      this.atMost(scale(digit, lowB), part);
      this.atMost(part, scale(digit, highB));
      this.atMost(scale(negated(digit), lowB), subtract(b, part));
      this.atMost(subtract(b, part), scale(negated(digit), highB));
      digits.push(scale(digit, weight));
      parts.push(scale(part, weight));
    }
    this.equal(a, add(digits));
    return add(parts);
  }
}
