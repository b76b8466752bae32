/**
 * The cost estimate: roughly how much a solver has to build and propagate. Parameters are unknown
 * when a model is chosen, so each takes a nominal value.
 */
import { isIndexable } from "../check/finiteness.js";
import { isOp } from "../syntax/build.js";
import { OPERATORS, PRECEDENCE } from "../syntax/operators.js";
import { isStatic } from "../syntax/traverse.js";
import type { Domain, Expr, Operation } from "../syntax/tree.js";
import { entering } from "./lists.js";
import { scalarDomains } from "./matrices.js";
import { endOf } from "./prove.js";
import { dimensionsOf, domainOfLeaf, type Scope } from "./scope.js";

const NOMINAL = 8;
/** Keeps products of estimates finite. */
const HUGE = 1e30;

/** A typical value of a static integer. */
function nominal(expr: Expr, scope: Scope): number {
  if (expr.kind === "int") return Number(expr.value);
  const definition = expr.kind === "name" && scope.session.definitions.get(expr.name);
  if (definition) return nominal(definition, scope);
  const typical = expr.kind === "name" && scope.session.typical.get(expr.name);
  if (typical) return typical;
  const domain = domainOfLeaf(expr, scope);
  if (domain) {
    const [low, high] = hull(domain, scope);
    const isLoop = expr.kind === "name" && !scope.session.domains.has(expr.name);
    return isLoop ? (low + high) / 2 : Math.max(low, Math.min(NOMINAL, high));
  }
  if (expr.kind !== "op" || expr.type?.kind === "bool") return 0.5;
  const value = nominalResult(expr, scope);
  return Number.isNaN(value) ? NOMINAL : Math.max(-HUGE, Math.min(value, HUGE));
}

function nominalResult({ op, args }: Operation, scope: Scope): number {
  const list = args[0]!;
  if (list.kind === "comprehension") {
    const each = nominal(list.body, list.qualifiers.reduce(entering, scope));
    return op === "sum" ? each * lengthEstimate(list, scope) : each;
  }
  const values = (list.kind === "matrix" ? list.items : args).map((arg) => nominal(arg, scope));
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

function hull(domain: Domain, scope: Scope): [number, number] {
  if (domain.kind !== "int") return [0, 1];
  const ends = (side: "low" | "high", open: number): number[] =>
    (domain.ranges ?? [{ kind: "interval" }]).map((range) => {
      const end = endOf(range, side);
      return end
        ? nominal(end, scope)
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
export function sizeEstimate(domain: Domain, scope: Scope): number {
  if (domain.kind === "matrix") return Math.min(HUGE, 2 ** bitsOf(domain, scope));
  if (domain.kind !== "int") return 2;
  const sizes = (domain.ranges ?? []).map((range) => {
    if (range.kind !== "interval")
      return range.kind === "single" ? 1 : lengthEstimate(range.value, scope);
    return range.low && range.high
      ? nominal(range.high, scope) - nominal(range.low, scope) + 1
      : NOMINAL;
  });
  return Math.max(
    1,
    sizes.reduce((sum, size) => sum + Math.max(0, size), 0),
  );
}

/** A given collection is taken to be sparse: a quarter full, and never large. */
export function typicalSize(domain: Domain, scope: Scope): number {
  const elements = "items" in domain && domain.kind !== "sequence" ? domain.items[0]! : undefined;
  if (!elements || !isIndexable(elements)) return NOMINAL;
  const possible = scalarDomains(elements).reduce(
    (product, each) => product * sizeEstimate(each, scope),
    1,
  );
  return Math.max(2, Math.min(possible / 4, 4 * NOMINAL));
}

/** The number of scalars in a variable of the domain. */
export const cellsOf = (domain: Domain, scope: Scope): number =>
  domain.kind === "matrix"
    ? Math.min(HUGE, sizeEstimate(domain.items[0], scope) * cellsOf(domain.items[1], scope))
    : 1;

/** The logarithm of the number of assignments to a variable of the domain. */
export function bitsOf(domain: Domain, scope: Scope): number {
  if (domain.kind !== "matrix") return Math.log2(sizeEstimate(domain, scope));
  return sizeEstimate(domain.items[0], scope) * bitsOf(domain.items[1], scope);
}

/** The share of bindings that a static condition lets through. */
const passing = (test: Expr): number =>
  isOp(test, "=") ? 1 / NOMINAL : isOp(test, "!=") ? 0.9 : 0.5;

function lengthEstimate(list: Expr, scope: Scope): number {
  if (list.kind !== "comprehension") return list.kind === "matrix" ? list.items.length : NOMINAL;
  let length = 1;
  for (const qualifier of list.qualifiers) {
    if (qualifier.kind === "over") length *= sizeEstimate(qualifier.domain, scope);
    else if (qualifier.kind === "if") length *= passing(qualifier.test);
    scope = entering(scope, qualifier);
  }
  return length;
}

/** What one node costs, against 1 for a simple constraint that is posted outright. */
const WEIGHTS = {
  static: 0.01,
  access: 0.1,
  term: 0.1,
  literal: 0.1,
  reified: 2,
  element: 0.5,
  product: 4,
};

/** The cost of an Essence′ expression once unrolled. */
export function costOf(expr: Expr, scope: Scope, posted = true): number {
  if (
    expr.kind === "domain" ||
    (expr.kind !== "op" && expr.kind !== "matrix" && expr.kind !== "comprehension")
  ) {
    return expr.kind === "name" && expr.decision ? WEIGHTS.access : 0;
  }
  const total = (items: readonly Expr[], inner: boolean): number =>
    items.reduce((sum, item) => sum + costOf(item, scope, inner), 0);
  if (expr.kind === "matrix") return total(expr.items, posted);
  if (expr.kind === "comprehension") {
    let [cost, count] = [0, 1];
    for (const qualifier of expr.qualifiers) {
      if (qualifier.kind === "over")
        cost += (count *= sizeEstimate(qualifier.domain, scope)) * WEIGHTS.static;
      else if (qualifier.kind === "if") {
        cost += count * costOf(qualifier.test, scope, false);
        count *= passing(qualifier.test);
      }
      scope = entering(scope, qualifier);
    }
    return Math.min(HUGE, cost + count * costOf(expr.body, scope, posted));
  }
  const { op, args } = expr;
  const conjunction = op === "and" || op === "/\\" || (op === "->" && isStatic(args[0]!));
  const below = total(args, posted && conjunction);
  const varying = args.filter((arg) => !isStatic(arg));
  if (varying.length === 0) return below + WEIGHTS.static;
  if (op === "index") {
    const dimensions = dimensionsOf(args[0]!, scope);
    const searched = args
      .slice(1)
      .map((key, at) =>
        isStatic(key) ? 1 : dimensions[at] ? sizeEstimate(dimensions[at], scope) : NOMINAL,
      );
    const choices = searched.reduce((product, size) => product * size, 1);
    return below + (choices > 1 ? WEIGHTS.reified + WEIGHTS.element * Math.sqrt(choices) : 0);
  }
  if (op === "*" || op === "/" || op === "%" || op === "**") {
    return below + (op === "*" && varying.length === 1 ? WEIGHTS.term : WEIGHTS.product);
  }
  if (["+", "-", "negate", "toInt", "sum", "!", "concat", "catchUndef"].includes(op))
    return below + WEIGHTS.term;
  // Instantiation removes a connective whose other operands are static.
  if (varying.length === 1 && (op === "/\\" || op === "\\/" || op === "->"))
    return below + WEIGHTS.static;
  // Every test of one variable against one constant shares a Boolean.
  const isLiteral =
    OPERATORS[op].precedence === PRECEDENCE.comparison &&
    varying.length === 1 &&
    below <= WEIGHTS.access * 1.5;
  if (isLiteral && !posted) return below + WEIGHTS.literal;
  return below + (posted ? (conjunction ? 0 : 1) : WEIGHTS.reified);
}
