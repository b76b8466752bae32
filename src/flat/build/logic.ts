/** Formulas. Each constructor decides what the variables' domains already decide. */
import { floorDivide } from "../../evaluate/arithmetic.js";
import { hasFirst } from "../../syntax/containers.js";
import { between, hull, intersect, magnitude, isSame, type Ranges } from "../ranges.js";
import { truthOf, type Variable } from "../variables.js";
import { boundsOf, scale, shift, soleTerm, subtract, type Formula, type Sum } from "./terms.js";

export const flag = (variable: Variable): Formula =>
  truthOf(variable) ?? { kind: "flag", variable };

export function not(operand: Formula): Formula {
  if (typeof operand === "boolean") return !operand;
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

export function all(formulas: readonly Formula[]): Formula {
  const operands: Formula[] = [];
  for (const formula of formulas) {
    if (formula === false) return false;
    if (formula === true) continue;
    if (formula.kind !== "all") operands.push(formula);
    else for (const operand of formula.operands) operands.push(operand);
  }
  return operands.length > 1 ? { kind: "all", operands } : (operands[0] ?? true);
}

export const any = (formulas: readonly Formula[]): Formula => not(all(formulas.map(not)));

export function same(left: Formula, right: Formula): Formula {
  if (typeof left === "boolean") return left ? right : not(right);
  if (typeof right === "boolean") return right ? left : not(left);
  return { kind: "same", left, right };
}

export function member(variable: Variable, values: Ranges): Formula {
  const set = intersect(variable.domain, values);
  if (!hasFirst(set)) return false;
  if (isSame(set, variable.domain)) return true;
  if (variable.flag) return same(flag(variable.flag), set[0][0] === 1n);
  return { kind: "member", variable, set };
}

const greatestCommonDivisor = (a: bigint, b: bigint): bigint =>
  b === 0n ? a : greatestCommonDivisor(b, a % b);

function commonFactor({ terms }: Sum): bigint {
  let factor = 0n;
  for (const [coefficient] of terms) {
    factor = greatestCommonDivisor(factor, magnitude(coefficient));
    if (factor === 1n) break;
  }
  return factor;
}

/** Divides by the factor, rounding the constant up. */
function reduced(sum: Sum, factor: bigint): Sum {
  if (factor === 1n) return sum;
  const terms = sum.terms.map(([coefficient, each]) => [coefficient / factor, each] as const);
  return { kind: "sum", terms, constant: -floorDivide(-sum.constant, factor) };
}

// In both relations the first coefficient is made positive, so that equal ones share a variable.
const leadsPositive = ({ terms }: Sum): boolean => hasFirst(terms) && terms[0][0] > 0n;

export function equal(a: Sum, b: Sum): Formula {
  // Much the commonest case: a variable against a number.
  const sole = b.terms.length === 0 && soleTerm(a);
  if (sole && sole[0] === 1n && !sole[1].flag)
    return member(sole[1], between(b.constant - a.constant, b.constant - a.constant));
  const difference = subtract(a, b);
  const [low, high] = boundsOf(difference);
  if (low > 0n || high < 0n) return false;
  if (low === high) return true;
  const factor = commonFactor(difference);
  if (difference.constant % factor !== 0n) return false;
  const sum = reduced(difference, leadsPositive(difference) ? factor : -factor);
  const [, variable] = soleTerm(sum) ?? [];
  return variable ? member(variable, between(-sum.constant, -sum.constant)) : { kind: "eq", sum };
}

export function atMost(a: Sum, b: Sum): Formula {
  const difference = subtract(a, b);
  const [low, high] = boundsOf(difference);
  if (high <= 0n) return true;
  if (low > 0n) return false;
  const positive = leadsPositive(difference);
  const oriented = positive ? difference : shift(scale(difference, -1n), 1n);
  const sum = reduced(oriented, commonFactor(oriented));
  const [, variable] = soleTerm(sum) ?? [];
  const formula: Formula = !variable
    ? { kind: "le", sum }
    : member(variable, between(hull(variable.domain)[0], -sum.constant));
  return positive ? formula : not(formula);
}

export const less = (a: Sum, b: Sum): Formula => atMost(shift(a, 1n), b);
