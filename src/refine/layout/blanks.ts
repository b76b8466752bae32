/** What an unused slot holds. */
import { domainOfLeaf } from "../../algebra/facts.js";
import { endOf } from "../../algebra/ranges.js";
import { and, extreme, isTrue, ZERO } from "../../algebra/scalars.js";
import { isFinite } from "../../check/finiteness.js";
import { FALSE, isOp, TRUE, typeOf } from "../../syntax/build.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import { isScalar } from "../../syntax/types.js";
import { equal } from "../forms/order.js";
import { variantFields } from "../literals.js";
import { isNonEmpty, valuesIn } from "../loops/extent.js";
import { all, extremeOf } from "../loops/folds.js";
import { mapItems } from "../loops/walk.js";
import { holdsPart, type Scope } from "../scope.js";
import { partsOf } from "../templates.js";

/** The least value of a non-empty scalar domain. For an open one, any value. */
export function lowest(domain: Domain, scope: Scope): Expr {
  if (domain.kind !== "int") return FALSE;
  const ranges = domain.ranges ?? [];
  const [range, ...others] = ranges;
  const end =
    range && others.length === 0 ? (endOf(range, "low") ?? endOf(range, "high")) : undefined;
  if (end || !isFinite(domain)) return end ?? ZERO;
  const lows = ranges.map((each) =>
    isTrue(isNonEmpty({ ...domain, ranges: [each] }, scope)) ? endOf(each, "low") : undefined,
  );
  return lows.every((low) => low !== undefined)
    ? extreme("min", lows, scope)
    : extremeOf("min", valuesIn(domain, scope), scope);
}

/** Every scalar of the encoding has the least value of its declared domain. */
export function isFixed(value: Expr, scope: Scope): Expr {
  if (value.kind === "refined")
    return and(partsOf(value, scope).map((part) => isFixed(part, scope)));
  if (isOp(value, "tuple")) return and(value.args.map((item) => isFixed(item, scope)));
  if (isOp(value, "variant")) {
    const fields = variantFields(value);
    return and([
      ...fields.slice(0, 1).map(({ active }) => active),
      ...fields.map((field) => isFixed(field.value, scope)),
    ]);
  }
  if (!isScalar(typeOf(value))) return all(mapItems(value, scope, isFixed), scope);
  const declared = holdsPart(value, scope) ? domainOfLeaf(value, scope) : undefined;
  return declared ? equal(value, lowest(declared, scope), scope) : TRUE;
}
