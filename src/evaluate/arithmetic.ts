/** Exact 64-bit arithmetic. An undefined result is `undefined`; one that does not fit throws. */
import { normalInt } from "../syntax/build.js";
import type { Int } from "../syntax/tree.js";

/** Evaluation went past a stated limit. The evaluator adds the place. */
export class LimitExceeded extends Error {}

const LIMIT = 2n ** 63n;

function overflow(): never {
  throw new LimitExceeded("this integer does not fit in 64 bits");
}

const exact = (value: bigint): Int =>
  value >= LIMIT || value < -LIMIT ? overflow() : normalInt(value);

export function add(a: Int, b: Int): Int {
  const quick = typeof a === "number" && typeof b === "number" ? a + b : NaN;
  return Number.isSafeInteger(quick) ? quick : exact(BigInt(a) + BigInt(b));
}

export function subtract(a: Int, b: Int): Int {
  const quick = typeof a === "number" && typeof b === "number" ? a - b : NaN;
  return Number.isSafeInteger(quick) ? quick : exact(BigInt(a) - BigInt(b));
}

export function multiply(a: Int, b: Int): Int {
  const quick = typeof a === "number" && typeof b === "number" ? a * b : NaN;
  return Number.isSafeInteger(quick) ? quick || 0 : exact(BigInt(a) * BigInt(b));
}

/** The remainder takes the divisor's sign. */
export function modulo(a: Int, b: Int): Int | undefined {
  if (b === 0) return undefined;
  const rest =
    typeof a === "number" && typeof b === "number" ? a % b || 0 : exact(BigInt(a) % BigInt(b));
  return rest !== 0 && rest < 0 !== b < 0 ? add(rest, b) : rest;
}

/** Rounds down. */
export function divide(a: Int, b: Int): Int | undefined {
  const rest = modulo(a, b);
  return rest === undefined ? undefined : exact((BigInt(a) - BigInt(rest)) / BigInt(b));
}

export function power(base: Int, exponent: Int): Int | undefined {
  if (exponent < 0 || (base === 0 && exponent === 0)) return undefined;
  if (base === 0 || base === 1) return base;
  if (base === -1) return modulo(exponent, 2) === 0 ? 1 : -1;
  return exponent > 64 ? overflow() : exact(BigInt(base) ** BigInt(exponent));
}

export function factorial(n: Int): Int | undefined {
  if (n < 0) return undefined;
  let product: Int = 1;
  for (let factor = 2; factor <= n; factor++) product = multiply(product, factor);
  return product;
}

/** Rounds down, with no limit on size. */
export const floorDivide = (a: bigint, b: bigint): bigint =>
  a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
