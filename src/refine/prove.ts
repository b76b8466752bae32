/**
 * Proves inequalities between Essence′ integers, for every instance and assignment, by replacing
 * each atom with a bound on it until a constant is left. A failure to prove means nothing.
 */
import { LimitExceeded } from "../evaluate/arithmetic.js";
import { evaluate } from "../evaluate/evaluate.js";
import { integer, operation } from "../syntax/build.js";
import { contains, same, visit } from "../syntax/traverse.js";
import type { Domain, Expr, Operation, Range } from "../syntax/tree.js";
import { INT } from "../syntax/types.js";
import { accumulate, copyOf, difference, type Linear } from "./linear.js";
import { domainOfLeaf, type Scope } from "./scope.js";

export type Side = "low" | "high";

const [ZERO, ONE] = [integer(0), integer(1)];

/** Steps that one question may take. */
const EFFORT = 120;
let effort = 0;
let asking = false;

/** Whether `a + gap <= b`. */
export function provesAtMost(a: Expr, b: Expr, scope: Scope, gap = 0): boolean {
  const goal = difference(b, a);
  goal.constant -= gap;
  if (asking) return nonNegative(goal, scope, 1);
  [effort, asking] = [EFFORT, true];
  try {
    return nonNegative(goal, scope, 2);
  } finally {
    asking = false;
  }
}

export const provesPositive = (expr: Expr, scope: Scope): boolean => provesAtMost(ONE, expr, scope);
export const provesNatural = (expr: Expr, scope: Scope): boolean => provesAtMost(ZERO, expr, scope);

export const provesNonZero = (expr: Expr, scope: Scope): boolean =>
  provesPositive(expr, scope) ||
  provesAtMost(expr, ZERO, scope, 1) ||
  isKnown(operation("!=", [expr, ZERO]), scope);

export function isKnown(test: Expr, scope: Scope): boolean {
  for (let at = scope.known; at; at = at.outer) {
    if (at.entry.kind === "fact" && same(at.entry.test, test)) return true;
  }
  return false;
}

/** A name's bounds mention only names made before it, so the newest is eliminated first. */
function age(atom: Expr): number {
  let newest = 0;
  visit(atom, (each) => {
    if (each.kind !== "name") return;
    newest = Math.max(newest, Number(each.name.slice(each.name.lastIndexOf("#") + 1)));
  });
  return atom.kind === "name" ? newest : newest + 0.5;
}

const asLinear = new WeakMap<Expr, Linear[]>();

/** The sums that a fact says are not negative. */
function consequences(test: Expr): Linear[] {
  if (test.kind !== "op" || test.args[0]?.type?.kind !== "int") return [];
  let sums = asLinear.get(test);
  if (!sums) {
    const [a, b] = test.args as [Expr, Expr];
    const { op } = test;
    sums = [];
    if (op === "<" || op === "<=" || op === "=") sums.push(difference(b, a));
    if (op === ">" || op === ">=" || op === "=") sums.push(difference(a, b));
    if (op === "<" || op === ">") sums[0]!.constant--;
    asLinear.set(test, sums);
  }
  return sums;
}

function nonNegative(goal: Linear, scope: Scope, facts: number): boolean {
  if (goal.terms.length === 0) return goal.constant >= 0;
  if (--effort < 0 || goal.terms.length > 8) return false;
  let chosen = goal.terms[0]!;
  for (const term of goal.terms)
    if (term !== chosen && age(term.atom) > age(chosen.atom)) chosen = term;
  const { atom, factor } = chosen;

  for (let at = facts > 0 ? scope.known : undefined; at; at = at.outer) {
    for (const fact of at.entry.kind === "fact" ? consequences(at.entry.test) : []) {
      if (!fact.terms.some((term) => term.factor === factor && same(term.atom, atom))) continue;
      const rest = copyOf(goal);
      rest.constant -= fact.constant;
      for (const term of fact.terms) accumulate(rest, term.atom, -term.factor, true);
      if (nonNegative(rest, scope, facts - 1)) return true;
    }
  }
  const replaced = (bound: Expr): boolean => {
    const rest = copyOf({ ...goal, terms: goal.terms.filter((term) => term !== chosen) });
    return nonNegative(accumulate(rest, bound, factor, true), scope, facts);
  };
  return limits(atom, factor > 0 ? "low" : "high", scope).some((cases) => cases.every(replaced));
}

/** The value of an expression whose names are all constants. */
export function constantValue(expr: Expr, { session }: Scope): number | undefined {
  const open = (each: Expr): boolean =>
    each.kind === "comprehension" || (each.kind === "name" && !session.constants.has(each.name));
  if (contains(expr, open)) return undefined;
  try {
    const value = evaluate(expr, session.constants);
    return typeof value === "number" ? value : undefined;
  } catch (error) {
    if (error instanceof LimitExceeded) return undefined;
    throw error;
  }
}

export const endOf = (range: Range, side: Side): Expr | undefined =>
  range.kind === "interval" ? range[side] : range.kind === "single" ? range.value : undefined;

/** The ends of a domain's ranges on one side, if all have one. */
export function endsOf(domain: Domain | undefined, side: Side): Expr[] | undefined {
  const ends =
    domain?.kind === "int" ? domain.ranges?.map((range) => endOf(range, side)) : undefined;
  return ends?.length && ends.every((end) => end !== undefined) ? ends : undefined;
}

/** Alternative bounds on an atom. Each is a list, at least one of whose items is a bound. */
function limits(atom: Expr, side: Side, scope: Scope): Expr[][] {
  if (atom.kind === "int") return [];
  const constant = constantValue(atom, scope);
  if (constant !== undefined) return [[integer(constant)]];
  const definition = atom.kind === "name" && scope.session.definitions.get(atom.name);
  if (definition) return [[definition]];
  const ends = endsOf(domainOfLeaf(atom, scope), side);
  if (ends) return [ends];
  return atom.kind === "op" ? operatorLimits(atom, side, scope) : [];
}

function operatorLimits({ op, args }: Operation, side: Side, scope: Scope): Expr[][] {
  const [a, b] = args as [Expr, Expr];
  const low = side === "low";
  const sign = (operands: readonly Expr[]): Expr[][] => {
    if (!low || !operands.every((each) => provesNatural(each, scope))) return [];
    return [[operands.every((each) => provesPositive(each, scope)) ? ONE : ZERO]];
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
      return provesPositive(b, scope) ? [[low ? ZERO : operation("-", [b, ONE], INT)]] : [];
    case "/":
      return provesNatural(a, scope) && provesPositive(b, scope) ? [[low ? ZERO : a]] : [];
    case "*":
      if (args.length === 2 && a.kind === "op" && a.op === "toInt") return [[ZERO, b]];
      return sign(args);
    case "**":
      return sign([a]);
    case "factorial":
      return low ? [[ONE]] : [];
    case "sum":
      return low && a.kind === "comprehension" && provesNatural(a.body, scope) ? [[ZERO]] : [];
    default:
      return [];
  }
}
