/** Typical sizes. A parameter takes its value in the instances, or a nominal one if there are none. */
import { isIndexable } from "../check/finiteness.js";
import { integer, isOp } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import type { Global } from "../syntax/globals.js";
import { parseSnippet } from "../syntax/parse/snippet.js";
import { contains, isStatic, mapChildren } from "../syntax/traverse.js";
import type { Domain, Expr, Operation } from "../syntax/tree.js";
import { domainOfLeaf, type Facts } from "./facts.js";
import { branchesOf, entering } from "./lists.js";
import { endOf, scalarDomains } from "./ranges.js";

/** Large enough that, of two models, the one that grows more slowly is mostly the cheaper. */
export const NOMINAL = 20;

/** Keeps products of estimates finite. */
export const HUGE = 1e30;

/** A typical value of a static integer. */
function nominal(expr: Expr, facts: Facts): number {
  if (expr.kind === "int") return Number(expr.value);
  const typical = expr.kind === "name" ? facts.symbols.typical.get(expr.name) : undefined;
  if (typical !== undefined) return typical;
  const definition = expr.kind === "name" && facts.symbols.definitions.get(expr.name);
  // Lettings that each use the last twice would otherwise take twice as long each.
  if (definition) return cached(facts.symbols.typical, expr.name, () => nominal(definition, facts));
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

/** How far from zero the stated bounds of a domain's integers go. */
export function reachEstimate(domain: Domain, facts: Facts): number {
  if ("items" in domain)
    return Math.max(0, ...domain.items.map((item) => reachEstimate(item, facts)));
  const ranges = (domain.kind === "int" && domain.ranges) || [];
  const ends = ranges.flatMap((range) =>
    [endOf(range, "low") ?? [], endOf(range, "high") ?? []].flat(),
  );
  return ends.reduce((most, end) => Math.max(most, Math.abs(nominal(end, facts))), 0);
}

/** The number of values of a domain that can index a matrix. */
export const valuesEstimate = (domain: Domain, facts: Facts): number =>
  scalarDomains(domain).reduce((product, each) => product * sizeEstimate(each, facts), 1);

/** A given collection is taken to be sparse: a quarter full, and never large. */
export function typicalSize(domain: Domain, facts: Facts): number {
  const elements = "items" in domain && domain.kind !== "sequence" ? domain.items[0] : undefined;
  if (!elements || !isIndexable(elements)) return NOMINAL;
  return Math.max(2, Math.min(valuesEstimate(elements, facts) / 4, 4 * NOMINAL));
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
export function passing(test: Expr, facts: Facts): number {
  if (isOp(test, "!")) return 1 - passing(test.args[0], facts);
  if (isOp(test, "/\\")) return test.args.reduce((share, each) => share * passing(each, facts), 1);
  if (isOp(test, "\\/"))
    return 1 - test.args.reduce((share, each) => share * (1 - passing(each, facts)), 1);
  // A condition on all of something is one that instances are meant to meet.
  if (isOp(test, "and")) return 0.999;
  const isLoop = (expr: Expr): boolean =>
    expr.kind === "name" && !facts.symbols.domains.has(expr.name) && !!domainOfLeaf(expr, facts);
  const [a, b] = test.kind === "op" && ["<", "<=", ">", ">="].includes(test.op) ? test.args : [];
  if (test.kind === "op" && a && b && isStatic(test) && !contains(test, isLoop)) {
    const excess = (nominal(a, facts) - nominal(b, facts)) * (test.op.startsWith("<") ? -1 : 1);
    return excess > 0 || (excess === 0 && test.op.endsWith("=")) ? 0.999 : 0.001;
  }
  if (!isOp(test, "=") && !isOp(test, "!=")) return 0.5;
  const sizes = test.args.map((side) => {
    const domain = isLoop(side) && domainOfLeaf(side, facts);
    return domain ? sizeEstimate(domain, facts) : 0;
  });
  const equal = 1 / (Math.max(...sizes) || NOMINAL);
  return test.op === "=" ? equal : 1 - equal;
}

export function lengthEstimate(list: Expr, facts: Facts): number {
  const branches = branchesOf(list);
  if (branches) return branches.reduce((sum, each) => sum + lengthEstimate(each, facts), 0);
  if (isOp(list, "concat") && list.args[0].kind === "comprehension") {
    const rows = list.args[0];
    const each = lengthEstimate(rows.body, rows.qualifiers.reduce(entering, facts));
    return lengthEstimate(rows, facts) * each;
  }
  if (list.kind !== "comprehension") return list.kind === "matrix" ? list.items.length : NOMINAL;
  let length = 1;
  for (const qualifier of list.qualifiers) {
    if (qualifier.kind === "over") length *= sizeEstimate(qualifier.domain, facts);
    else if (qualifier.kind === "if") length *= passing(qualifier.test, facts);
    facts = entering(facts, qualifier);
  }
  return length;
}

const costs = new WeakMap<Global, Expr>();

/** How many plain constraints a global is worth, by its file's `cost`. */
export function weightOfGlobal(global: Global, args: readonly Expr[], facts: Facts): number {
  const { cost, operands } = global.data;
  if (!cost) return 1;
  /** An operand, or a row of one. */
  const operandFor = (list: Expr): Expr | undefined => {
    if (list.kind === "name") return args[operands.findIndex(({ name }) => list.name === name)];
    const rows = isOp(list, "index") ? operandFor(list.args[0]) : undefined;
    return rows?.kind === "comprehension" ? rows.body : undefined;
  };
  const withLengths = (expr: Expr): Expr => {
    const [list] = isOp(expr, "size") ? expr.args : [];
    const operand = list && operandFor(list);
    if (!operand) return mapChildren(expr, withLengths);
    return integer(Math.ceil(Math.min(lengthEstimate(operand, facts), Number.MAX_SAFE_INTEGER)));
  };
  const written = cached(costs, global, () => parseSnippet(global.source, cost));
  return Math.max(0, nominal(withLengths(written), facts));
}
