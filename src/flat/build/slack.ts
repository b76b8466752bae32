/**
 * Inequalities with a number that is larger than it need be, as when 9999999999 stands for "no limit".
 * Past the point where an inequality is sure to hold, or to fail, a term's size makes no difference.
 */
import { floorDivide } from "../../evaluate/arithmetic.js";
import { asSum, choose } from "./element.js";
import { atMost } from "./logic.js";
import { greatest, hull, least, magnitude, reachOf } from "../ranges.js";
import type { Store } from "./store.js";
import {
  add,
  boundsOf,
  constant,
  scale,
  shift,
  subtract,
  sumOf,
  type Formula,
  type Sum,
} from "./terms.js";

/** Every solver takes a sum of this size as it is. */
const LARGE = 1_000_000n;

/** A sum that is at most zero just when this one is: `x - 1000 * b` becomes `x - 9 * b` if `x` is at most 9. */
export function withLeastCoefficients(sum: Sum): Sum {
  let [low, high] = boundsOf(sum);
  if (high <= 0n || low > 0n) return sum;
  const terms = sum.terms.map(([coefficient, variable]) => {
    // The sum is `low + step * k + r`, with `k` from 0 to `steps`, and `r` from 0 to `rest`.
    const [from, to] = hull((variable.flag ?? variable).domain);
    const step = magnitude(coefficient);
    const steps = to - from;
    const rest = high - low - step * steps;
    // Below this `k` the inequality holds. The step can shrink only if it fails above.
    const turn = greatest([0n, floorDivide(-low - rest, step) + 1n]);
    if (turn < steps && low + step * (turn + 1n) <= 0n) return [coefficient, variable] as const;
    const atTurn = least([low + step * turn, 1n]);
    const shorter = greatest([1n, turn > 0n ? atTurn + rest : 0n, turn < steps ? 1n - atTurn : 0n]);
    low = atTurn - shorter * turn;
    high = low + shorter * steps + rest;
    return [coefficient > 0n ? shorter : -shorter, variable] as const;
  });
  const bare: Sum = { kind: "sum", terms, constant: 0n };
  return shift(bare, low - boundsOf(bare)[0]);
}

/** The same for the numbers of a list that a variable indexes, as in `load <= capacity[k]`. */
function withLeastEntries(store: Store, sum: Sum): Sum {
  let result = sum;
  for (const [coefficient, variable] of sum.terms) {
    const lookup = store.lookupFor(variable);
    if (!lookup || reachOf(hull(variable.domain)) <= LARGE) continue;
    const rest = subtract(result, scale(sumOf(variable), coefficient));
    const [low, high] = boundsOf(rest);
    const step = magnitude(coefficient);
    const sign = coefficient > 0n ? 1n : -1n;
    const holds = floorDivide(-high, step);
    const fails = floorDivide(-low, step) + 1n;
    const entries = lookup.options.map((option) =>
      typeof option === "object"
        ? sumOf(option)
        : constant(sign * greatest([holds, least([sign * BigInt(option), fails])])),
    );
    const entry = asSum(store, choose(store, entries, shift(sumOf(lookup.index), -1n)));
    result = add([rest, scale(entry, coefficient)]);
  }
  return result;
}

/** `a <= b`, with no number much larger than it need be. */
export function bounded(store: Store, a: Sum, b: Sum): Formula {
  const plain = atMost(a, b);
  if (typeof plain === "boolean") return plain;
  const isLarge = (sum: Sum): boolean => reachOf(boundsOf(sum)) > LARGE;
  if (!isLarge(a) && !isLarge(b)) return plain;
  return atMost(withLeastCoefficients(withLeastEntries(store, subtract(a, b))), constant(0));
}
