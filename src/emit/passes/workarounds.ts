/**
 * Equivalent forms for what Savile Row 1.11 gets wrong with Minion, its default solver. Each changes a
 * model only where the fault could strike. The faults of its other back ends are met in
 * engines/savile-row.
 */
import { dimensionsOf } from "../../algebra/facts.js";
import { insideLoops, itemsOf } from "../../algebra/lists.js";
import { provesAtMost, provesNatural } from "../../algebra/prove.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import {
  and,
  compareInts,
  extreme,
  minus,
  offset,
  ONE,
  plus,
  times,
  toInt,
  ZERO,
} from "../../algebra/scalars.js";
import { boundOfDomain } from "../../refine/loops/bounds.js";
import { inScalarDomain, sizeOf, valuesIn } from "../../refine/loops/extent.js";
import { lengthOf, plainList, sum } from "../../refine/loops/folds.js";
import { mapItems } from "../../refine/loops/walk.js";
import type { Scope } from "../../refine/scope.js";
import {
  comprehension,
  freshVariable,
  interval,
  isOp,
  operation,
  typeOf,
} from "../../syntax/build.js";
import { asPrime, type PrimeExpr } from "../../syntax/prime.js";
import { contains, isStatic, mapChildren } from "../../syntax/traverse.js";
import type { Applied, Domain, Expr, Operation, Qualifier } from "../../syntax/tree.js";
import { INT } from "../../syntax/types.js";

/** Savile Row takes only a number as the fallback, so another is taken away inside and added outside. */
function withPlainFallback(call: Applied<"catchUndef">): Expr {
  const [tried, fallback] = call.args;
  if (fallback.kind === "int") return call;
  return plus([{ ...call, args: [operation("-", [tried, fallback], INT), ZERO] }, fallback]);
}

/**
 * Minion rules out a negative exponent even where the power may be undefined. The condition for
 * being defined stands beside the power, so any other exponent will do there.
 */
function withNaturalExponent(power: Operation, scope: Scope): Operation {
  const [base, exponent] = power.args as [Expr, Expr];
  if (isStatic(exponent) || provesNatural(exponent, scope)) return power;
  return { ...power, args: [base, extreme("max", [ZERO, exponent], scope)] };
}

/** A gap this wide costs a few kilobytes for each lookup, and about no time. */
const HARMLESS_GAP = 1000;

function mayBeSparse(domain: Domain | undefined, scope: Scope): boolean {
  const ranges = (domain?.kind === "int" && domain.ranges) || [];
  if (ranges.some(({ kind }) => kind === "members")) return true;
  const ends = ranges.map((range) => {
    const part: Domain = { kind: "int", ranges: [range] };
    return { low: boundOfDomain(part, "low", scope), high: boundOfDomain(part, "high", scope) };
  });
  const isNear = (high?: Expr, low?: Expr): boolean =>
    !!high && !!low && provesAtMost(low, high, scope, -HARMLESS_GAP);
  return ends.some((range, at) => {
    const next = ends[at + 1];
    return next && !(isNear(range.high, next.low) && isNear(next.high, range.low));
  });
}

/** How many values of the domain are less than one of them. */
function countBelow(key: Expr, domain: Domain, scope: Scope): Expr {
  const ends = endsOfInterval(domain);
  if (ends) return minus(key, ends.low);
  const lesser = mapItems(valuesIn(domain, scope), scope, (each, inner) =>
    toInt(compareInts("<", each, key, inner)),
  );
  return sum(lesser, scope);
}

/**
 * To look up a variable index, it pads the matrix out to every integer between its least and greatest
 * index. Where those may be far apart, the entries are listed and looked up by their place in the
 * list. An index out of range has the place 0, and so is still undefined.
 */
function withoutSparseLookups(entry: Operation, scope: Scope): Expr | undefined {
  const [matrix, ...keys] = entry.args as [Expr, ...Expr[]];
  const dimensions = dimensionsOf(matrix, scope);
  if (!keys.some((key, at) => !isStatic(key) && mayBeSparse(dimensions[at], scope)))
    return undefined;
  const loops: Qualifier[] = [];
  const inRange: Expr[] = [];
  let before: Expr = ZERO;
  const indices = keys.map((key, at) => {
    const domain = dimensions[at];
    if (isStatic(key) || !domain) return key;
    const pattern = freshVariable("i", INT);
    loops.push({ kind: "over", pattern, domain });
    inRange.push(inScalarDomain(key, domain, scope));
    before = plus([times([before, sizeOf(domain, scope)]), countBelow(key, domain, scope)]);
    return pattern;
  });
  const list = comprehension(loops, { ...entry, args: [matrix, ...indices] });
  return { ...entry, args: [list, times([toInt(and(inRange)), offset(before, 1)])] };
}

/** Whether the text will have it as a `flatten`, as it has a loop that comes after a condition. */
const isFlattened = (list: Expr): boolean =>
  isOp(list, "concat") ||
  (list.kind === "comprehension" &&
    list.qualifiers.some((each, at, all) => each.kind !== "if" && all[at - 1]?.kind === "if"));

/** It keeps a variable index into a `flatten` within the number of rows. A list of the entries has its full length. */
function withoutFlattenedLookups(entry: Operation, scope: Scope): Expr | undefined {
  const [list, key] = entry.args;
  if (!list || !key || isStatic(key) || !isFlattened(list)) return undefined;
  const pattern = freshVariable("k", INT);
  const loop: Qualifier = { kind: "over", pattern, domain: interval(ONE, lengthOf(list, scope)) };
  return { ...entry, args: [comprehension([loop], { ...entry, args: [list, pattern] }), key] };
}

/**
 * In some globals it drops an item that comes down to a true Boolean. With 1 added to each operand, no
 * item is ever a Boolean.
 */
function withoutBareBooleans(global: Operation, scope: Scope): Expr {
  const isList = (operand: Expr): boolean => typeOf(operand).kind === "matrix";
  const items = global.args.filter(isList).flatMap(itemsOf);
  if (!items.some((item) => contains(item, (each) => isOp(each, "toInt")))) return global;
  const shifted = (operand: Expr): Expr =>
    isList(operand)
      ? plainList(mapItems(operand, scope, (item) => offset(item, 1)))
      : offset(operand, 1);
  return { ...global, args: global.args.map(shifted) };
}

function restated(expr: Expr, scope: Scope): Expr {
  const inside = expr.kind === "comprehension" ? insideLoops(expr, scope) : scope;
  const result = mapChildren(expr, (child) => restated(child, inside));
  if (isOp(result, "global") && result.global?.data.savileRow?.shifted)
    return withoutBareBooleans(result, scope);
  if (isOp(result, "catchUndef")) return withPlainFallback(result);
  if (isOp(result, "**")) return withNaturalExponent(result, scope);
  if (!isOp(result, "index")) return result;
  return withoutFlattenedLookups(result, scope) ?? withoutSparseLookups(result, scope) ?? result;
}

export const avoidingFaults = (expr: PrimeExpr, scope: Scope): PrimeExpr =>
  asPrime(restated(expr, scope));
