/**
 * Proves inequalities between Essence′ integers, for every instance and assignment, by replacing
 * each atom with a bound on it until a constant is left. A failure to prove means nothing.
 */
import { LimitExceeded } from "../evaluate/arithmetic.js";
import { evaluate } from "../evaluate/evaluate.js";
import { integer, operation } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import { contains, same, visit } from "../syntax/traverse.js";
import type { Expr, Operation } from "../syntax/tree.js";
import { INT } from "../syntax/types.js";
import { domainOfLeaf, type Facts } from "./facts.js";
import { accumulate, copyOf, difference, type Linear } from "./linear.js";
import { endsOf, type Side } from "./ranges.js";

const ZERO = integer(0);
const ONE = integer(1);

/** Steps that one question may take, with the questions that it raises. It keeps a failure quick. */
const EFFORT = 120;

/** One question's facts, and what is left of its effort. */
interface Attempt {
  readonly facts: Facts;
  effort: number;
}

/** `uses` is how many of the known conditions the proof may draw on. */
function atMost(a: Expr, b: Expr, attempt: Attempt, gap = 0, uses = 1): boolean {
  const goal = difference(b, a);
  goal.constant -= gap;
  return nonNegative(goal, attempt, uses);
}

/** Whether `a + gap <= b`. */
export const provesAtMost = (a: Expr, b: Expr, facts: Facts, gap = 0): boolean =>
  atMost(a, b, { facts, effort: EFFORT }, gap, 2);

export const provesPositive = (expr: Expr, facts: Facts): boolean => provesAtMost(ONE, expr, facts);
export const provesNatural = (expr: Expr, facts: Facts): boolean => provesAtMost(ZERO, expr, facts);

export const provesNonZero = (expr: Expr, facts: Facts): boolean =>
  provesPositive(expr, facts) ||
  provesAtMost(expr, ZERO, facts, 1) ||
  isKnown(operation("!=", [expr, ZERO]), facts);

export function isKnown(test: Expr, facts: Facts): boolean {
  for (let at = facts.known; at; at = at.outer) {
    if (at.entry.kind === "fact" && same(at.entry.test, test)) return true;
  }
  return false;
}

/** A name's bounds mention only names made before it, so the newest is eliminated first. */
function age(atom: Expr): number {
  let newest = 0;
  visit(atom, (each) => {
    if (each.kind === "name") newest = Math.max(newest, each.serial ?? 0);
  });
  return atom.kind === "name" ? newest : newest + 0.5;
}

const asLinear = new WeakMap<Expr, Linear[]>();

/** The sums that a fact says are not negative. */
function consequences(test: Expr): Linear[] {
  const [a, b] = test.kind === "op" ? test.args : [];
  if (test.kind !== "op" || a?.type?.kind !== "int" || !b) return [];
  return cached(asLinear, test, () => {
    const { op } = test;
    const sums: Linear[] = [];
    if (op === "<" || op === "<=" || op === "=") sums.push(difference(b, a));
    if (op === ">" || op === ">=" || op === "=") sums.push(difference(a, b));
    for (const sum of op === "<" || op === ">" ? sums : []) sum.constant--;
    return sums;
  });
}

function nonNegative(goal: Linear, attempt: Attempt, uses: number): boolean {
  let [chosen] = goal.terms;
  if (!chosen) return goal.constant >= 0;
  if (--attempt.effort < 0 || goal.terms.length > 8) return false;
  for (const term of goal.terms)
    if (term !== chosen && age(term.atom) > age(chosen.atom)) chosen = term;
  const { atom, factor } = chosen;

  for (let at = uses > 0 ? attempt.facts.known : undefined; at; at = at.outer) {
    for (const fact of at.entry.kind === "fact" ? consequences(at.entry.test) : []) {
      if (!fact.terms.some((term) => term.factor === factor && same(term.atom, atom))) continue;
      const rest = copyOf(goal);
      rest.constant -= fact.constant;
      for (const term of fact.terms) accumulate(rest, term.atom, -term.factor, true);
      if (nonNegative(rest, attempt, uses - 1)) return true;
    }
  }
  const replaced = (bound: Expr): boolean => {
    const rest = copyOf({ ...goal, terms: goal.terms.filter((term) => term !== chosen) });
    return nonNegative(accumulate(rest, bound, factor, true), attempt, uses);
  };
  return limits(atom, factor > 0 ? "low" : "high", attempt).some((cases) => cases.every(replaced));
}

/** The value of an expression whose names are all constants. */
export function constantValue(expr: Expr, { symbols }: Facts): number | undefined {
  const open = (each: Expr): boolean =>
    each.kind === "comprehension" || (each.kind === "name" && !symbols.constants.has(each.name));
  if (contains(expr, open)) return undefined;
  try {
    const value = evaluate(expr, symbols.constants);
    return typeof value === "number" ? value : undefined;
  } catch (error) {
    if (error instanceof LimitExceeded) return undefined;
    throw error;
  }
}

/** Alternative bounds on an atom. Each is a list, at least one of whose items is a bound. */
function limits(atom: Expr, side: Side, attempt: Attempt): Expr[][] {
  const { facts } = attempt;
  if (atom.kind === "int") return [];
  const constant = constantValue(atom, facts);
  if (constant !== undefined) return [[integer(constant)]];
  const definition = atom.kind === "name" && facts.symbols.definitions.get(atom.name);
  if (definition) return [[definition]];
  const ends = endsOf(domainOfLeaf(atom, facts), side);
  if (ends) return [ends];
  return atom.kind === "op" ? operatorLimits(atom, side, attempt) : [];
}

function operatorLimits({ op, args }: Operation, side: Side, attempt: Attempt): Expr[][] {
  const isNatural = (expr: Expr): boolean => atMost(ZERO, expr, attempt);
  const isPositive = (expr: Expr): boolean => atMost(ONE, expr, attempt);
  const [a, b] = args as [Expr, Expr];
  const low = side === "low";
  const sign = (operands: readonly Expr[]): Expr[][] => {
    if (!low || !operands.every(isNatural)) return [];
    return [[operands.every(isPositive) ? ONE : ZERO]];
  };
  switch (op) {
    case "toInt":
      return [[low ? ZERO : ONE]];
    case "size":
      return low ? [[ZERO]] : [[a, operation("negate", [a], INT)]];
    case "catchUndef":
      return [[a, b]];
    case "index":
      return a.kind === "matrix" && a.items.length <= 12 ? [[...a.items]] : [];
    case "min":
    case "max":
      if (a.kind !== "matrix" || a.items.length > 12) return [];
      return (op === "min") === low ? [[...a.items]] : a.items.map((item) => [item]);
    case "%":
      return isPositive(b) ? [[low ? ZERO : operation("-", [b, ONE], INT)]] : [];
    case "/":
      return isNatural(a) && isPositive(b) ? [[low ? ZERO : a]] : [];
    case "*":
      if (args.length === 2 && a.kind === "op" && a.op === "toInt") return [[ZERO, b]];
      return sign(args);
    case "**":
      // A power of 2 or more exceeds its exponent, and a positive exponent does not shrink its base.
      return [
        ...(low && atMost(integer(2), a, attempt) ? [[operation("+", [b, ONE], INT)]] : []),
        ...(low && isPositive(a) && isPositive(b) ? [[a]] : []),
        ...sign([a]),
      ];
    case "factorial":
      return low ? [[ONE]] : [];
    case "sum":
      return low && a.kind === "comprehension" && isNatural(a.body) ? [[ZERO]] : [];
    default:
      return [];
  }
}
