/** Whether an encoding keeps to the integers that solvers have. A bit mask of 100 members does not. */
import { reachEstimate } from "../../algebra/estimate.js";
import { LimitExceeded } from "../../evaluate/arithmetic.js";
import type { Environment } from "../../evaluate/evaluate.js";
import { isInt, type Value } from "../../evaluate/values.js";
import { encode } from "../../rules/encoding.js";
import { InputError } from "../../syntax/diagnostic.js";
import { contains, freeNames } from "../../syntax/traverse.js";
import { expressionsOf } from "../../rules/layout.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import type { Scope } from "../scope.js";
import type { Laid } from "./layouts.js";

/** A given's value in one instance, and there the values of the Essence′ scalars declared before it. */
export interface Sample {
  readonly value: Value;
  readonly scalars: Environment;
}

/** Solvers hold no integer this large. */
const WIDE = 2 ** 31;

export function hasWideInteger(value: Value): boolean {
  if (isInt(value)) return value >= WIDE || value <= -WIDE;
  if (typeof value !== "object" || value === null) return false;
  return ("items" in value ? value.items : "value" in value ? [value.value] : value).some(
    hasWideInteger,
  );
}

const multiplies = (expr: Expr): boolean =>
  expr.kind === "op" && ["*", "**", "product", "factorial"].includes(expr.op);

function encodesNarrowly({ layout, chosen }: Laid, { value, scalars }: Sample): boolean {
  // Encoding a large parameter takes time, and only multiplying makes an integer much larger.
  const templates = [...chosen.values()].flatMap(({ candidate }) => [
    ...candidate.representation.encode.values(),
  ]);
  if (!templates.some(({ written }) => contains(written, multiplies)) || hasWideInteger(value))
    return true;
  const names = expressionsOf(layout).flatMap((each) => [...freeNames(each)]);
  if (!names.every((name) => scalars.has(name))) return true;
  try {
    return ![...encode(layout, value, scalars).values()].some(hasWideInteger);
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitExceeded) return false;
    throw error;
  }
}

export function fitsSolvers(
  laid: Laid,
  domain: Domain,
  samples: readonly Sample[],
  scope: Scope,
): boolean {
  if (laid.chosen.size === 0) return true;
  const isWide = (each: Domain): boolean => reachEstimate(each, scope) >= WIDE;
  if ([...laid.declared.values()].some(isWide) && !isWide(domain)) return false;
  return samples.every((sample) => encodesNarrowly(laid, sample));
}
