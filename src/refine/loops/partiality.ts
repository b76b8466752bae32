/** Where an Essence′ expression may itself be undefined, and how to keep that from spreading. */
import { dimensionsOf, partsOfHelper } from "../../algebra/facts.js";
import { entering, isList, loopOf } from "../../algebra/lists.js";
import { provesAtMost, provesNatural, provesNonZero, provesPositive } from "../../algebra/prove.js";
import { isTrue, ZERO } from "../../algebra/scalars.js";
import { dimensionsIn } from "../../globals/helpers.js";
import { integer, isOp, operation } from "../../syntax/build.js";
import { zip } from "../../syntax/containers.js";
import { mapChildren, mapDomain, same } from "../../syntax/traverse.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import { INT } from "../../syntax/types.js";
import type { Scope } from "../scope.js";
import { inScalarDomain, isNonEmpty } from "./extent.js";
import { hasItem, lengthOf } from "./folds.js";

export function mayBeUndefined(expr: Expr, scope: Scope): boolean {
  if (expr.type?.kind === "bool") return false;
  if (expr.kind === "matrix") return expr.items.some((item) => mayBeUndefined(item, scope));
  if (expr.kind === "comprehension") {
    for (const qualifier of expr.qualifiers) {
      if (qualifier.kind !== "if" && hasUndefinedBound(loopOf(qualifier).domain, scope))
        return true;
      scope = entering(scope, qualifier);
    }
    return mayBeUndefined(expr.body, scope);
  }
  if (expr.kind !== "op") return false;
  const helper = partsOfHelper(expr);
  if (helper) {
    return zip(helper.keys, dimensionsIn(helper.domain).dimensions).some(
      ([key, index]) => mayBeUndefined(key, scope) || !isTrue(inScalarDomain(key, index, scope)),
    );
  }
  const [a, b] = expr.args as [Expr, Expr];
  if (expr.op === "catchUndef") return mayBeUndefined(b, scope);
  if (expr.args.some((arg) => mayBeUndefined(arg, scope))) return true;
  switch (expr.op) {
    case "/":
    case "%":
      return !provesNonZero(b, scope);
    case "**":
      return !provesPositive(b, scope) && !(provesNatural(b, scope) && provesNonZero(a, scope));
    case "factorial":
      return !provesNatural(a, scope);
    case "min":
    case "max":
      return isList(a) ? !isTrue(hasItem(a, scope)) : !hasEntry(a, scope);
    case "index":
      if (isList(a))
        return !provesPositive(b, scope) || !provesAtMost(b, lengthOf(a, scope), scope);
      return zip(expr.args.slice(1), dimensionsOf(a, scope)).some(
        ([key, index]) => !isTrue(inScalarDomain(key, index, scope)),
      );
    default:
      return false;
  }
}

/** Whether this is a declared matrix, perhaps flattened, that is never empty. */
function hasEntry(matrix: Expr, scope: Scope): boolean {
  const dimensions = dimensionsOf(isOp(matrix, "flatten") ? matrix.args[0] : matrix, scope);
  return dimensions.length > 0 && dimensions.every((each) => isTrue(isNonEmpty(each, scope)));
}

function hasUndefinedBound(domain: Domain, scope: Scope): boolean {
  let found = false;
  mapDomain(domain, (end) => ((found ||= mayBeUndefined(end, scope)), end));
  return found;
}

/** The integer, or list of integers, with 0 wherever it would be undefined. */
export function total(expr: Expr, scope: Scope): Expr {
  if (!mayBeUndefined(expr, scope)) return expr;
  if (expr.kind === "comprehension") {
    const qualifiers = expr.qualifiers.map((qualifier) => {
      const safe =
        qualifier.kind === "over"
          ? { ...qualifier, domain: mapDomain(qualifier.domain, (end) => total(end, scope)) }
          : qualifier;
      scope = entering(scope, safe);
      return safe;
    });
    return { ...expr, qualifiers, body: total(expr.body, scope) };
  }
  if (isList(expr) || isOp(expr, "tuple")) return mapChildren(expr, (child) => total(child, scope));
  return operation("catchUndef", [expr, integer(0)], INT);
}

/** Whether Essence′ makes `expr` undefined, or false, wherever the condition fails. */
export function enforces(expr: Expr, condition: Expr, scope: Scope): boolean {
  if (expr.kind !== "op" || condition.kind !== "op" || expr.op === "catchUndef") return false;
  if (expr.op === "helper") return false;
  const [subject, limit] = condition.args as [Expr, Expr | undefined];
  if (expr.op === "/" || expr.op === "%") {
    if (condition.op === "!=" && same(subject, expr.args[1]) && same(limit, ZERO)) return true;
  }
  if (isOp(expr, "index")) {
    const restricts = (index: Domain, at: number): boolean => {
      if (index.kind !== "int" || !same(subject, expr.args[at + 1])) return false;
      if (condition.op === "in")
        return limit?.kind === "domain" && same<Domain>(limit.domain, index);
      const [range, ...others] = index.ranges ?? [];
      if (range?.kind !== "interval" || others.length > 0) return false;
      return (
        (condition.op === ">=" && same(limit, range.low)) ||
        (condition.op === "<=" && same(limit, range.high))
      );
    };
    if (dimensionsOf(expr.args[0], scope).some(restricts)) return true;
  }
  return expr.args.some((arg) => arg.type?.kind === "int" && enforces(arg, condition, scope));
}
