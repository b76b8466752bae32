/** Typical sizes. Parameters are unknown when a model is chosen, so each takes a nominal value. */
import { isIndexable } from "../check/finiteness.js";
import { isOp } from "../syntax/build.js";
import type { Domain, Expr, Operation } from "../syntax/tree.js";
import { domainOfLeaf, type Facts } from "./facts.js";
import { entering } from "./lists.js";
import { endOf, scalarDomains } from "./ranges.js";

export const NOMINAL = 8;

/** Keeps products of estimates finite. */
export const HUGE = 1e30;

/** A typical value of a static integer. */
function nominal(expr: Expr, facts: Facts): number {
  if (expr.kind === "int") return Number(expr.value);
  const definition = expr.kind === "name" && facts.symbols.definitions.get(expr.name);
  if (definition) return nominal(definition, facts);
  const typical = expr.kind === "name" && facts.symbols.typical.get(expr.name);
  if (typical) return typical;
  const domain = domainOfLeaf(expr, facts);
  if (domain) {
    const [low, high] = hull(domain, facts);
    const isLoop = expr.kind === "name" && !facts.symbols.domains.has(expr.name);
    return isLoop ? (low + high) / 2 : Math.max(low, Math.min(NOMINAL, high));
  }
  if (expr.kind !== "op" || expr.type?.kind === "bool") return 0.5;
  const value = nominalResult(expr, facts);
  return Number.isNaN(value) ? NOMINAL : Math.max(-HUGE, Math.min(value, HUGE));
}

function nominalResult({ op, args }: Operation, facts: Facts): number {
  const [list] = args;
  if (list?.kind === "comprehension") {
    const each = nominal(list.body, list.qualifiers.reduce(entering, facts));
    return op === "sum" ? each * lengthEstimate(list, facts) : each;
  }
  const values = (list?.kind === "matrix" ? list.items : args).map((arg) => nominal(arg, facts));
  const [a = NaN, b = NaN] = values;
  const results: Partial<Record<string, () => number>> = {
    "+": () => values.reduce((sum, value) => sum + value),
    "*": () => values.reduce((product, value) => product * value),
    "-": () => a - b,
    "/": () => a / b,
    "%": () => b / 2,
    "**": () => a ** b,
    negate: () => -a,
    size: () => Math.abs(a),
    factorial: () => (a / 2) ** a,
    min: () => values.reduce((x, y) => Math.min(x, y), Infinity),
    max: () => values.reduce((x, y) => Math.max(x, y), -Infinity),
  };
  return results[op]?.() ?? a;
}

function hull(domain: Domain, facts: Facts): [number, number] {
  if (domain.kind !== "int") return [0, 1];
  const ends = (side: "low" | "high", open: number): number[] =>
    (domain.ranges ?? [{ kind: "interval" }]).map((range) => {
      const end = endOf(range, side);
      return end
        ? nominal(end, facts)
        : range.kind === "members"
          ? side === "low"
            ? 1
            : NOMINAL
          : open;
    });
  return [
    ends("low", -HUGE).reduce((a, b) => Math.min(a, b), HUGE),
    ends("high", HUGE).reduce((a, b) => Math.max(a, b), -HUGE),
  ];
}

/** The number of values of an Essence′ domain, and at least 1. */
export function sizeEstimate(domain: Domain, facts: Facts): number {
  if (domain.kind === "matrix") return Math.min(HUGE, 2 ** bitsOf(domain, facts));
  if (domain.kind !== "int") return 2;
  const sizes = (domain.ranges ?? []).map((range) => {
    if (range.kind !== "interval")
      return range.kind === "single" ? 1 : lengthEstimate(range.value, facts);
    return range.low && range.high
      ? nominal(range.high, facts) - nominal(range.low, facts) + 1
      : NOMINAL;
  });
  return Math.max(
    1,
    sizes.reduce((sum, size) => sum + Math.max(0, size), 0),
  );
}

/** A given collection is taken to be sparse: a quarter full, and never large. */
export function typicalSize(domain: Domain, facts: Facts): number {
  const elements = "items" in domain && domain.kind !== "sequence" ? domain.items[0] : undefined;
  if (!elements || !isIndexable(elements)) return NOMINAL;
  const possible = scalarDomains(elements).reduce(
    (product, each) => product * sizeEstimate(each, facts),
    1,
  );
  return Math.max(2, Math.min(possible / 4, 4 * NOMINAL));
}

/** The number of scalars in a variable of the domain. */
export const cellsOf = (domain: Domain, facts: Facts): number =>
  domain.kind === "matrix"
    ? Math.min(HUGE, sizeEstimate(domain.items[0], facts) * cellsOf(domain.items[1], facts))
    : 1;

/** The logarithm of the number of assignments to a variable of the domain. */
export function bitsOf(domain: Domain, facts: Facts): number {
  if (domain.kind !== "matrix") return Math.log2(sizeEstimate(domain, facts));
  return sizeEstimate(domain.items[0], facts) * bitsOf(domain.items[1], facts);
}

/** The share of bindings that a static condition lets through. */
export const passing = (test: Expr): number =>
  isOp(test, "=") ? 1 / NOMINAL : isOp(test, "!=") ? 0.9 : 0.5;

function lengthEstimate(list: Expr, facts: Facts): number {
  if (list.kind !== "comprehension") return list.kind === "matrix" ? list.items.length : NOMINAL;
  let length = 1;
  for (const qualifier of list.qualifiers) {
    if (qualifier.kind === "over") length *= sizeEstimate(qualifier.domain, facts);
    else if (qualifier.kind === "if") length *= passing(qualifier.test);
    facts = entering(facts, qualifier);
  }
  return length;
}
