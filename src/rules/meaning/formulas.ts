/**
 * Facts are compared in a normal form, which is core Essence with the value of the original:
 *
 * - `/\`, `\/`, `forAll` and `exists`, with `!` only on atoms and no conditions among the loops;
 * - every comparison of integers is `sum <= 0` or `sum = 0`;
 * - the conditions for a term to be defined stand beside each comparison of it, so it makes no
 *   difference what the term is taken to be where it is undefined.
 *
 * This file builds and reads such formulas. normal.ts makes them.
 */
import { canonical } from "../../algebra/canonical.js";
import { boolean, comprehension, integer, isOp, operation, typeOf } from "../../syntax/build.js";
import { cached, onlyOf } from "../../syntax/containers.js";
import type { Domain, Expr, Name, Qualifier } from "../../syntax/tree.js";
import { BOOL } from "../../syntax/types.js";
import {
  added,
  divisorOf,
  exprOf,
  opposite,
  scaled,
  sortedTerms,
  sumOf,
  tightened,
  type Sum,
} from "./inequalities.js";

export type Loop =
  | { readonly kind: "over"; readonly pattern: Name; readonly domain: Domain }
  | { readonly kind: "from"; readonly pattern: Name; readonly source: Expr };

/** A metavariable's type is open, and it is a number wherever it is compared. */
export const isNumber = (expr: Expr): boolean =>
  ["int", "enum", "unnamed", "any"].includes(typeOf(expr).kind);

export const operandsOf = (op: "/\\" | "\\/", formula: Expr): readonly Expr[] => {
  if (isOp(formula, op)) return formula.args;
  return formula.kind === "bool" && formula.value === (op === "/\\") ? [] : [formula];
};

function joined(op: "/\\" | "\\/", operands: readonly Expr[]): Expr {
  const all = operands.flatMap((each) => operandsOf(op, each));
  const decisive = all.find(({ kind }) => kind === "bool");
  if (decisive) return decisive;
  const kept =
    all.length > 1 ? [...new Map(all.map((each) => [canonical(each), each])).values()] : all;
  return kept.length > 1 ? operation(op, kept, BOOL) : (kept[0] ?? boolean(op === "/\\"));
}

export const allOf = (operands: readonly Expr[]): Expr => joined("/\\", operands);
export const anyOf = (operands: readonly Expr[]): Expr => joined("\\/", operands);

export function atMostZero(sum: Sum): Expr {
  if (sum.terms.size === 0) return boolean(sum.constant <= 0);
  return operation("<=", [exprOf(tightened(sum)), integer(0)], BOOL);
}

export function isZero(sum: Sum): Expr {
  const [first] = sortedTerms(sum);
  if (!first || sum.constant % divisorOf(sum) !== 0) return boolean(sum.constant === 0);
  return operation(
    "=",
    [exprOf(tightened(scaled(sum, Math.sign(first.factor)))), integer(0)],
    BOOL,
  );
}

/** The sum of `sum <= 0` or of `sum = 0`. */
export const comparedSum = (formula: Expr, op: "<=" | "="): Sum | undefined =>
  isOp(formula, op) && isNormalComparison(formula.args) ? sumOf(formula.args[0]) : undefined;

const isNormalComparison = ([, right]: readonly Expr[]): boolean =>
  right?.kind === "int" && right.value === 0;

export interface Quantified {
  readonly loops: readonly Loop[];
  readonly body: Expr;
}

/** A quantifier that is not in normal form is an atom, which this marks as one. */
export const opaque = (test: Expr): Expr =>
  isOp(test, "and") || isOp(test, "or")
    ? operation("catchUndef", [test, boolean(false)], BOOL)
    : test;

export const isLoop = (each: Qualifier): each is Loop =>
  (each.kind === "over" || each.kind === "from") && each.pattern.kind === "name";

export function quantifiedBy(op: "and" | "or", formula: Expr): Quantified | undefined {
  const list = isOp(formula, op) ? onlyOf(formula.args) : undefined;
  if (list?.kind !== "comprehension") return undefined;
  return { loops: list.qualifiers.filter(isLoop), body: list.body };
}

export function quantifier(op: "and" | "or", { loops, body }: Quantified): Expr {
  if (loops.length === 0 || (body.kind === "bool" && body.value === (op === "and"))) return body;
  return operation(op, [{ ...comprehension(loops, body), quantified: true }], BOOL);
}

const negations = new WeakMap<Expr, Expr>();

export function negated(formula: Expr): Expr {
  const negation = cached(negations, formula, () => negationOf(formula));
  negations.set(negation, formula);
  return negation;
}

function negationOf(formula: Expr): Expr {
  if (formula.kind === "bool") return boolean(!formula.value);
  if (isOp(formula, "!")) return formula.args[0];
  if (isOp(formula, "/\\")) return anyOf(formula.args.map(negated));
  if (isOp(formula, "\\/")) return allOf(formula.args.map(negated));
  const sum = comparedSum(formula, "<=");
  if (sum) return atMostZero(opposite(sum));
  const every = quantifiedBy("and", formula);
  if (every) return quantifier("or", { loops: every.loops, body: negated(every.body) });
  const some = quantifiedBy("or", formula);
  if (some) return quantifier("and", { loops: some.loops, body: negated(some.body) });
  return operation("!", [formula], BOOL);
}

/** A formula without quantifiers as a person would write it, with the subtracted terms on the right. */
export function readable(formula: Expr): Expr {
  if (isOp(formula, "/\\") || isOp(formula, "\\/"))
    return { ...formula, args: formula.args.map(readable) };
  const test = isOp(formula, "!") ? formula.args[0] : formula;
  const zero = comparedSum(test, "=");
  const sum = zero ?? comparedSum(formula, "<=");
  if (!sum) return formula;
  const left = {
    constant: 0,
    terms: new Map([...sum.terms].filter(([, { factor }]) => factor > 0)),
  };
  const right = added(left, sum, -1);
  if (zero) return operation(test === formula ? "=" : "!=", [exprOf(left), exprOf(right)], BOOL);
  if (left.terms.size === 0)
    return operation(">=", [exprOf({ ...right, constant: 0 }), integer(sum.constant)], BOOL);
  const isStrict = right.constant === -1 && right.terms.size > 0;
  return operation(
    isStrict ? "<" : "<=",
    [exprOf(left), exprOf(isStrict ? { ...right, constant: 0 } : right)],
    BOOL,
  );
}
