/** Reads finished Essence′ as the rows of an integer programme: sums and clauses of variables with given weights. */
import { isOp } from "../syntax/build.js";
import { onlyOf } from "../syntax/containers.js";
import { isStatic } from "../syntax/traverse.js";
import type { Expr, Operation, Qualifier } from "../syntax/tree.js";
import { domainOfLeaf, type Facts } from "./facts.js";
import { difference, toExpr } from "./linear.js";
import { endsOfInterval } from "./ranges.js";
import { ascending, conjuncts, isValue, negate, not, ONE } from "./scalars.js";

/** A variable in a sum, once for each binding of the qualifiers. */
export interface Entry {
  readonly qualifiers: readonly Qualifier[];
  readonly variable: Expr;
  /** Their product is its weight. They mention no decision variable. */
  readonly factors: readonly Expr[];
  /** Whether the weight is added or taken away. */
  readonly adds: boolean;
}

/** For each binding of the qualifiers, the entries add up to the bound, or to at most that. */
export interface Row {
  readonly qualifiers: readonly Qualifier[];
  readonly entries: readonly Entry[];
  readonly isEquation: boolean;
  /** A clause has its denied variables added, and 1 for a bound whatever their number. */
  readonly bound: Expr;
}

type Place = Omit<Entry, "variable">;

const START: Place = { qualifiers: [], factors: [], adds: true };

const turned = (place: Place): Place => ({ ...place, adds: !place.adds });

const conditionsOf = (tests: readonly Expr[]): Qualifier[] =>
  tests.flatMap(conjuncts).map((test) => ({ kind: "if", test }));

const under = (place: Place, qualifiers: readonly Qualifier[]): Place => ({
  ...place,
  qualifiers: [...place.qualifiers, ...qualifiers],
});

/** A plain variable, or an entry of a named matrix at a known place. */
export const isVariable = (expr: Expr): boolean =>
  expr.kind === "name" ||
  (isOp(expr, "index") && expr.args[0].kind === "name" && expr.args.slice(1).every(isStatic));

/** Whether the variable is a Boolean or lies in 0..1. */
export function isFlag(variable: Expr, facts: Facts): boolean {
  const domain = domainOfLeaf(variable, facts);
  const ends = domain && endsOfInterval(domain);
  return domain?.kind === "bool" || (!!ends && isValue(ends.low, 0) && isValue(ends.high, 1));
}

/** Nothing if any part is nothing. */
function joined<T>(parts: readonly (readonly T[] | undefined)[]): T[] | undefined {
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

const TESTS: Partial<Record<string, (a: number, b: number) => boolean>> = {
  "=": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
};

/** The entry that a comparison such as `x = 1` is, where `x` is a flag. */
function testOfFlag(test: Expr, place: Place, facts: Facts): Entry[] | undefined {
  const holds = test.kind === "op" && TESTS[test.op];
  if (!holds) return undefined;
  const variable = onlyOf(test.args.filter(({ kind }) => kind !== "int"));
  if (!variable || !isVariable(variable) || !isFlag(variable, facts)) return undefined;
  const holdsAt = (value: number): boolean => {
    const [a = 0, b = 0] = test.args.map((arg) => (arg.kind === "int" ? Number(arg.value) : value));
    return holds(a, b);
  };
  return [{ ...(holdsAt(1) ? place : turned(place)), variable }];
}

function entriesOfProduct({ args }: Operation, place: Place, facts: Facts): Entry[] | undefined {
  const varying = onlyOf(args.filter((arg) => !isStatic(arg)));
  let inner = place;
  for (const factor of args.filter(isStatic)) {
    if (isOp(factor, "toInt")) {
      inner = under(inner, conditionsOf(factor.args));
      continue;
    }
    const isNegative = isOp(factor, "negate") || (factor.kind === "int" && factor.value < 0);
    inner = { ...inner, factors: [...inner.factors, isNegative ? negate(factor) : factor] };
    if (isNegative) inner = turned(inner);
  }
  return varying && entriesOf(varying, facts, inner);
}

/**
 * The entries of a sum, or nothing if it is not linear. A disjunction counts as the sum of its
 * operands, which bounds it as tightly as anything linear can.
 */
export function entriesOf(expr: Expr, facts: Facts, place = START): Entry[] | undefined {
  if (isStatic(expr)) return [];
  if (isVariable(expr)) return [{ ...place, variable: expr }];
  const all = (items: readonly Expr[]): Entry[] | undefined =>
    joined(items.map((item) => entriesOf(item, facts, place)));
  if (expr.kind === "matrix") return all(expr.items);
  if (expr.kind === "comprehension")
    return entriesOf(expr.body, facts, under(place, expr.qualifiers));
  if (expr.kind !== "op") return undefined;
  const { op, args } = expr;
  switch (op) {
    case "+":
    case "\\/":
    case "sum":
    case "or":
    case "concat":
    case "toInt":
    case "catchUndef":
      return all(args);
    case "!":
    case "negate":
      return joined(args.map((arg) => entriesOf(arg, facts, turned(place))));
    case "-":
      return joined(args.map((arg, at) => entriesOf(arg, facts, at > 0 ? turned(place) : place)));
    case "*":
      return entriesOfProduct(expr, place, facts);
    case "/\\": {
      const varying = onlyOf(args.filter((arg) => !isStatic(arg)));
      const tests = conditionsOf(args.filter(isStatic));
      return varying && entriesOf(varying, facts, under(place, tests));
    }
    default:
      return testOfFlag(ascending(expr), place, facts);
  }
}

function disjunctsOf(expr: Expr): Expr[] {
  if (isOp(expr, "\\/")) return expr.args.flatMap(disjunctsOf);
  if (isOp(expr, "->")) return [not(expr.args[0]), expr.args[1]].flatMap(disjunctsOf);
  const denied = isOp(expr, "!") ? expr.args[0] : undefined;
  return isOp(denied, "/\\") ? denied.args.map(not).flatMap(disjunctsOf) : [expr];
}

/** What a conjunction or a universal quantifier says, and under which loops. */
function partsOf(expr: Expr): { loops: readonly Qualifier[]; parts: readonly Expr[] } | undefined {
  if (isOp(expr, "/\\")) return { loops: [], parts: expr.args };
  if (isOp(expr, "<->")) {
    const [a, b] = expr.args;
    const implication = (from: Expr, to: Expr): Expr => ({ ...expr, op: "->", args: [from, to] });
    return { loops: [], parts: [implication(a, b), implication(b, a)] };
  }
  if (isOp(expr, "and") && expr.args[0].kind === "comprehension")
    return { loops: expr.args[0].qualifiers, parts: [expr.args[0].body] };
  const denied = isOp(expr, "!") ? expr.args[0] : undefined;
  if (isOp(denied, "\\/")) return { loops: [], parts: denied.args.map(not) };
  if (isOp(denied, "or") && denied.args[0].kind === "comprehension")
    return { loops: denied.args[0].qualifiers, parts: [not(denied.args[0].body)] };
  return undefined;
}

function rowOfComparison(test: Expr, qualifiers: Qualifier[], facts: Facts): Row | undefined {
  if (!isOp(test, "=") && !isOp(test, "<=") && !isOp(test, "<")) return undefined;
  const isEquation = test.op === "=";
  const [left, right] = test.args;
  const { constant, terms } =
    isEquation && isStatic(left) ? difference(right, left) : difference(left, right);
  const entries = entriesOf(toExpr({ constant, terms }), facts);
  const given = terms.filter(({ atom }) => isStatic(atom));
  const bound = negate(toExpr({ constant: constant + Number(test.op === "<"), terms: given }));
  return entries && { qualifiers, entries, isEquation, bound };
}

/** Multiplying out more conjunctions than this in one clause would give too many rows. */
const MOST_CONJUNCTIONS = 1;

function rowsOfClause(
  operands: readonly Expr[],
  outer: readonly Qualifier[],
  facts: Facts,
): (Row | undefined)[] {
  const cases = operands.flatMap(disjunctsOf);
  const qualifiers = [...outer, ...conditionsOf(cases.filter(isStatic).map(not))];
  const open = cases.filter((each) => !isStatic(each));
  const conjunctions = open.filter(partsOf);
  const [first] = conjunctions;
  const split = first && conjunctions.length <= MOST_CONJUNCTIONS && partsOf(first);
  if (split) {
    const others = open.filter((each) => each !== first);
    const loops = [...qualifiers, ...split.loops];
    return split.parts.flatMap((part) => rowsOfClause([...others, part], loops, facts));
  }
  const only = onlyOf(open);
  const row = only && rowOfComparison(ascending(only), qualifiers, facts);
  if (row) return [row];
  const read = open.map((each) => entriesOf(each, facts, turned(START)));
  const entries = joined(read);
  if (entries) return [{ qualifiers, entries, isEquation: false, bound: ONE }];
  // A limit on a sum that only holds under flags, such as the capacity of a site that is open.
  const other = onlyOf(open.filter((_, at) => !read[at]));
  const limit = other && rowOfComparison(ascending(other), qualifiers, facts);
  const isOfSum = limit?.entries.some((each) => each.qualifiers.length > 0);
  return [isOfSum && !limit?.isEquation ? limit : undefined];
}

/** The rows that a constraint comes to, with nothing for each part of it that is not linear. */
export const rowsOf = (constraint: Expr, facts: Facts): (Row | undefined)[] =>
  rowsOfClause([constraint], [], facts);
