/** Builds Essence′ scalar expressions, simplifying as it goes. Operands are normal forms. */
import { add, multiply } from "../evaluate/arithmetic.js";
import { boolean, FALSE, integer, isOp, listLiteral, operation, TRUE } from "../syntax/build.js";
import { onlyOf, type NonEmpty } from "../syntax/containers.js";
import type { Operator } from "../syntax/operators.js";
import { same } from "../syntax/traverse.js";
import type { Expr, Int } from "../syntax/tree.js";
import { BOOL, INT } from "../syntax/types.js";
import { alike } from "./canonical.js";
import type { Facts } from "./facts.js";
import { accumulate, emptySum, toExpr } from "./linear.js";
import { isKnown, provesAtMost, provesNatural } from "./prove.js";

export const ZERO = integer(0);
export const ONE = integer(1);

export const isTrue = (expr: Expr): boolean => expr.kind === "bool" && expr.value;
export const isFalse = (expr: Expr): boolean => expr.kind === "bool" && !expr.value;
export const isValue = (expr: Expr, value: number): boolean =>
  expr.kind === "int" && expr.value === value;

const MIRRORED: Partial<Record<Operator, Operator>> = {
  "=": "=",
  "!=": "!=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

/** The same comparison with its operands the other way round. */
export function mirrored(test: Expr): Expr | undefined {
  const op = test.kind === "op" && MIRRORED[test.op];
  return op ? operation(op, test.args.toReversed(), BOOL) : undefined;
}

/** The expression, written with `<` or `<=` if it was with `>` or `>=`. */
export const ascending = (test: Expr): Expr =>
  isOp(test, ">") || isOp(test, ">=")
    ? { ...test, op: test.op === ">" ? "<" : "<=", args: test.args.toReversed() }
    : test;

function connect(op: "/\\" | "\\/", operands: readonly Expr[]): Expr {
  const neutral = op === "/\\";
  const kept: Expr[] = [];
  for (const operand of operands) {
    for (const each of isOp(operand, op) ? operand.args : [operand]) {
      if (each.kind === "bool" && each.value !== neutral) return each;
      const forms = kept.length > 0 && kept.length <= 16 ? [each, mirrored(each)] : [];
      const repeated = forms.some((form) => kept.some((earlier) => same(earlier, form)));
      if (each.kind !== "bool" && !repeated) kept.push(each);
    }
  }
  return kept.length > 1 ? operation(op, kept, BOOL) : (kept[0] ?? boolean(neutral));
}

export const and = (operands: readonly Expr[]): Expr => connect("/\\", operands);
export const or = (operands: readonly Expr[]): Expr => connect("\\/", operands);
export const conjuncts = (expr: Expr): NonEmpty<Expr> => (isOp(expr, "/\\") ? expr.args : [expr]);

const OPPOSITE: Partial<Record<Operator, Operator>> = {
  "=": "!=",
  "!=": "=",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};

/** Flipping a comparison is safe, since its operands' conditions stand beside it. */
export function not(expr: Expr): Expr {
  if (expr.kind === "bool") return boolean(!expr.value);
  if (expr.kind === "op") {
    const { op, args } = expr;
    const opposite = OPPOSITE[op];
    if (opposite) return operation(opposite, args, BOOL);
    if (isOp(expr, "!")) return expr.args[0];
    if (op === "<lex" || op === "<=lex") {
      return operation(op === "<lex" ? "<=lex" : "<lex", args.toReversed(), BOOL);
    }
    const flips = (arg: Expr): boolean =>
      arg.kind === "op" && (arg.op in OPPOSITE || arg.op === "!");
    if (op === "/\\" && args.every(flips)) return or(args.map(not));
  }
  return operation("!", [expr], BOOL);
}

export function implies(premise: Expr, conclusion: Expr): Expr {
  if (premise.kind === "bool" || conclusion.kind === "bool") return or([not(premise), conclusion]);
  if (same(premise, conclusion)) return TRUE;
  if (isOp(conclusion, "->"))
    return implies(and([premise, conclusion.args[0]]), conclusion.args[1]);
  return operation("->", [premise, conclusion], BOOL);
}

export function iff(a: Expr, b: Expr): Expr {
  if (a.kind === "bool") return a.value ? b : not(b);
  if (b.kind === "bool") return iff(b, a);
  return same(a, b) ? TRUE : operation("<->", [a, b], BOOL);
}

export const toInt = (expr: Expr): Expr =>
  expr.kind === "bool" ? integer(Number(expr.value)) : operation("toInt", [expr], INT);

export const asInt = (expr: Expr): Expr => (expr.type?.kind === "bool" ? toInt(expr) : expr);

export function plus(operands: readonly Expr[]): Expr {
  if (operands.every((each) => each.kind === "int")) {
    return integer(operands.reduce<Int>((sum, each) => add(sum, each.value), 0));
  }
  return toExpr(operands.reduce((sum, each) => accumulate(sum, each, 1, false), emptySum()));
}

export const minus = (a: Expr, b: Expr): Expr => plus([a, negate(b)]);

export const negate = (expr: Expr): Expr =>
  expr.kind === "int"
    ? integer(multiply(expr.value, -1))
    : toExpr(accumulate(emptySum(), expr, -1, false));

export const offset = (expr: Expr, amount: number): Expr => plus([expr, integer(amount)]);

export function times(operands: readonly Expr[]): Expr {
  let constant: Int = 1;
  const factors: Expr[] = [];
  const flags: Expr[] = [];
  for (const each of operands.flatMap((operand) =>
    isOp(operand, "*") ? operand.args : [operand],
  )) {
    if (each.kind === "int") constant = multiply(constant, each.value);
    else if (isOp(each, "toInt")) flags.push(each.args[0]);
    else factors.push(each);
  }
  if (flags.length > 0) factors.unshift(toInt(and(flags)));
  if (constant === 0 || factors.length === 0) return integer(constant);
  if (constant !== 1 && constant !== -1) factors.unshift(integer(constant));
  const product = onlyOf(factors) ?? operation("*", factors, INT);
  return constant === -1 ? negate(product) : product;
}

export function absolute(expr: Expr, facts: Facts): Expr {
  if (provesNatural(expr, facts)) return expr;
  return provesAtMost(expr, ZERO, facts) ? negate(expr) : operation("size", [expr], INT);
}

/** The least or greatest of some integers, leaving out those that cannot be it. */
export function extreme(op: "min" | "max", operands: readonly Expr[], facts: Facts): Expr {
  const beats = (a: Expr, b: Expr): boolean =>
    op === "min" ? provesAtMost(a, b, facts) : provesAtMost(b, a, facts);
  let kept: Expr[] = [];
  const itemsIn = (operand: Expr): readonly Expr[] =>
    isOp(operand, op) && operand.args[0].kind === "matrix" && operand.args[0].items.length > 0
      ? operand.args[0].items
      : [operand];
  const items = operands.flatMap(itemsIn);
  // The earlier items of a long chain have been compared already.
  const isLong = items.length > operands.length && items.length > 6;
  for (const each of items) {
    if (isLong || kept.length > 6) kept.push(each);
    else if (!kept.some((other) => beats(other, each))) {
      kept = [...kept.filter((other) => !beats(each, other)), each];
    }
  }
  return kept.length > 1 ? operation(op, [listLiteral(kept)], INT) : (kept[0] ?? ZERO);
}

export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=";

/** Compares two integers. */
export function compareInts(op: Comparison, a: Expr, b: Expr, facts: Facts): Expr {
  const test = operation(op, [a, b], BOOL);
  if (op === "=" || op === "!=") {
    const equal = decideEqual(a, b, facts);
    return equal === undefined ? assumed(test, facts) : boolean(equal === (op === "="));
  }
  const [less, more] = op.startsWith("<") ? [a, b] : [b, a];
  const gap = op.endsWith("=") ? 0 : 1;
  if (a.kind === "int" && b.kind === "int") {
    return boolean(a.value === b.value ? gap === 0 : a.value < b.value === (less === a));
  }
  if (provesAtMost(less, more, facts, gap)) return TRUE;
  return provesAtMost(more, less, facts, 1 - gap) ? FALSE : test;
}

function decideEqual(a: Expr, b: Expr, facts: Facts): boolean | undefined {
  if (a.kind === "int" && b.kind === "int") return a.value === b.value;
  if (same(a, b) || (isOp(a, "sum") && alike(a, b))) return true;
  if (provesAtMost(a, b, facts)) {
    return provesAtMost(a, b, facts, 1) ? false : provesAtMost(b, a, facts) || undefined;
  }
  return provesAtMost(b, a, facts, 1) ? false : undefined;
}

/** A Boolean, or its value if an enclosing condition settles it. */
export function assumed(test: Expr, facts: Facts): Expr {
  if (!facts.known || test.kind === "bool") return test;
  return isKnown(test, facts) ? TRUE : isKnown(not(test), facts) ? FALSE : test;
}
