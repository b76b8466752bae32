/**
 * Non-linear arithmetic. Every result is a total function with exact bounds, and the solver's own
 * division sees only a dividend that is not negative and a positive divisor, where all agree.
 */
import { floorDivide, LimitExceeded } from "../../evaluate/arithmetic.js";
import { isVariable } from "../variables.js";
import { asSum, choose, extreme, ifThenElse, type Require } from "./element.js";
import { all, any, atMost, equal, less, not, same } from "./logic.js";
import { between, greatest, least, NARROWEST_RANGE, reachOf, valuesIn } from "../ranges.js";
import type { Store } from "./store.js";
import {
  add,
  boundsOf,
  constant,
  scale,
  shift,
  soleTerm,
  subtract,
  sumOf,
  valueOf,
  type Formula,
  type Sum,
} from "./terms.js";

const ZERO = constant(0);
const ONE = constant(1);

function isIndicator(sum: Sum): boolean {
  const [low, high] = boundsOf(sum);
  return !!soleTerm(sum)?.[1].flag && low === 0n && high === 1n;
}

/** A factor and a sum whose product is this sum. */
function factored(sum: Sum): [bigint, Sum] {
  const sole = soleTerm(sum);
  return sole && sum.constant === 0n ? [sole[0], sumOf(sole[1])] : [1n, sum];
}

export function times(store: Store, first: Sum, second: Sum): Sum {
  const fixedFirst = valueOf(first);
  if (fixedFirst !== undefined) return scale(second, fixedFirst);
  const fixedSecond = valueOf(second);
  if (fixedSecond !== undefined) return scale(first, fixedSecond);
  const [j, a] = factored(first);
  const [k, b] = factored(second);
  if (isIndicator(a) && isIndicator(b)) {
    return scale(store.toInt(all([equal(a, ONE), equal(b, ONE)])), j * k);
  }
  const x = store.atom(a);
  const y = store.atom(b);
  const isReversed = isVariable(x) && isVariable(y) && x.id > y.id;
  const factors = isReversed ? { left: y, right: x } : { left: x, right: y };
  const corners = boundsOf(a).flatMap((u) => boundsOf(b).map((v) => u * v));
  const domain = between(
    x === y ? greatest([0n, least(corners)]) : least(corners),
    greatest(corners),
  );
  const product = store.define("int", domain, (result) => ({ kind: "times", ...factors, result }));
  return scale(sumOf(product), j * k);
}

/** Records that no part is further from zero than the whole, so that its bounds can pass to them. */
function dominating(store: Store, whole: Sum, parts: readonly Sum[]): Sum {
  for (const part of parts) {
    const sole = part.constant === 0n ? soleTerm(part) : undefined;
    if (sole) store.dominated.push([sole[1], whole]);
  }
  return whole;
}

/**
 * A long product with a late zero is small, although its first part is not. So where a part could be
 * too large, the product starts from "no factor is zero", and then no part exceeds the whole.
 */
export function product(store: Store, factors: readonly Sum[]): Sum {
  const guarded =
    factors.length > 2 &&
    factors.reduce((reach, factor) => reach * reachOf(boundsOf(factor)), 1n) > NARROWEST_RANGE;
  let whole = guarded ? store.toInt(all(factors.map((each) => not(equal(each, ZERO))))) : ONE;
  const parts = factors.map((factor) => (whole = times(store, whole, factor)));
  return guarded ? dominating(store, whole, parts) : whole;
}

export function absolute(store: Store, sum: Sum): Sum {
  const [low, high] = boundsOf(sum);
  if (low >= 0n) return sum;
  if (high <= 0n) return scale(sum, -1n);
  const domain = between(0n, greatest([-low, high]));
  const operand = store.atom(sum);
  return sumOf(store.define("int", domain, (result) => ({ kind: "absolute", operand, result })));
}

/** The first is not negative, and the second is positive. */
export function divideNatural(store: Store, op: "/" | "%", a: Sum, b: Sum): Sum {
  const [lowA, highA] = boundsOf(a);
  const [lowB, highB] = boundsOf(b);
  const low = lowA / highB;
  const high = highA / lowB;
  if (low === high) return op === "/" ? constant(low) : subtract(a, scale(b, low));
  if (lowB === 1n && highB === 1n) return op === "/" ? a : ZERO;
  const left = store.atom(a);
  const right = store.atom(b);
  const kind = op === "/" ? "quotient" : "remainder";
  const domain = op === "/" ? between(low, high) : between(0n, least([highA, highB - 1n]));
  return sumOf(store.define("int", domain, (result) => ({ kind, left, right, result })));
}

/** Division rounds down, and the remainder takes the divisor's sign. */
export function divide(store: Store, op: "/" | "%", a: Sum, b: Sum, require: Require): Sum {
  require(not(equal(b, ZERO)));
  const size = extreme(store, "max", [absolute(store, b), ONE]);
  const fixed = valueOf(b);
  if (fixed !== undefined && fixed > 0n) {
    const quotient = least([0n, floorDivide(boundsOf(a)[0], fixed)]);
    const result = divideNatural(store, op, shift(a, -quotient * fixed), b);
    return op === "/" ? shift(result, quotient) : result;
  }
  const pick = (test: Formula, yes: Sum, no: Sum): Sum =>
    asSum(store, ifThenElse(store, test, yes, no));
  const opposite = not(same(less(a, ZERO), less(b, ZERO)));
  const natural = (which: "/" | "%"): Sum => divideNatural(store, which, absolute(store, a), size);
  const rest = natural("%");
  const inexact = less(ZERO, rest);
  if (op === "/") {
    return pick(opposite, scale(add([natural("/"), store.toInt(inexact)]), -1n), natural("/"));
  }
  const distance = pick(all([opposite, inexact]), subtract(size, rest), rest);
  return pick(less(b, ZERO), scale(distance, -1n), distance);
}

function fixedPower(store: Store, base: Sum, exponent: bigint): Sum {
  const parts: Sum[] = [];
  const raised = (n: bigint): Sum => {
    if (n < 2n) return n === 1n ? base : ONE;
    const root = raised(n / 2n);
    const square = times(store, root, root);
    parts.push(root, square);
    return n % 2n === 0n ? square : times(store, square, base);
  };
  return dominating(store, raised(exponent), parts);
}

/** The largest exponent, or operand of a factorial, whose results are all worked out. */
const MOST_STEPS = 1000n;

type Steps = readonly [natural: Sum, values: bigint[]];

/** The sum, or 0 if that is negative, with the values that this can take. */
function steps(store: Store, sum: Sum): Steps {
  const natural = extreme(store, "max", [sum, ZERO]);
  const [low, high] = boundsOf(natural);
  if (high > MOST_STEPS) {
    throw new LimitExceeded("this can be too large for 64 bits, far past the solver's range");
  }
  return [natural, valuesIn(between(low, high))];
}

/** `results(n)` for the value n of a sum. */
function tabulate(store: Store, [natural, values]: Steps, results: (n: bigint) => Sum): Sum {
  return asSum(store, choose(store, values.map(results), shift(natural, -least(values))));
}

export function power(store: Store, base: Sum, exponent: Sum, require: Require): Sum {
  require(atMost(ZERO, exponent));
  require(any([not(equal(base, ZERO)), not(equal(exponent, ZERO))]));
  const reach = reachOf(boundsOf(base));
  if (reach <= 1n) {
    const parity = divide(store, "%", exponent, constant(2), require);
    return asSum(store, choose(store, [absolute(store, base), base], parity));
  }
  const [natural, values] = steps(store, exponent);
  const most = greatest(values);
  if (values.length === 1 || valueOf(base) !== undefined || reach ** most <= NARROWEST_RANGE) {
    return tabulate(store, [natural, values], (n) => fixedPower(store, base, n));
  }
  // A power that is not chosen could be too large, so each step multiplies by the base or by 1.
  const factorAt = (step: bigint): Sum =>
    asSum(store, ifThenElse(store, atMost(constant(step), natural), base, ONE));
  return product(store, valuesIn(between(1n, most)).map(factorAt));
}

export function factorial(store: Store, operand: Sum, require: Require): Sum {
  require(atMost(ZERO, operand));
  const upTo = (n: bigint): bigint => (n === 0n ? 1n : n * upTo(n - 1n));
  return tabulate(store, steps(store, operand), (n) => constant(upTo(n)));
}
