/** Integer expressions as a constant plus multiples of atoms. */
import { integer, isOp, operation } from "../syntax/build.js";
import { onlyOf } from "../syntax/containers.js";
import { same } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";
import { INT } from "../syntax/types.js";

export interface Term {
  readonly atom: Expr;
  factor: number;
}

export interface Linear {
  constant: number;
  terms: Term[];
}

/** Like terms are merged only in sums this short, to keep long ones linear in time. */
const MERGED = 24;
/** Constants below this cannot lose precision in the sums and products made here. */
const SMALL = 2 ** 31;

const smallConstant = (expr: Expr): number | undefined =>
  expr.kind === "int" && typeof expr.value === "number" && Math.abs(expr.value) <= SMALL
    ? expr.value
    : undefined;

/** Adds `factor * expr`. With `expand`, a constant is multiplied into a bracketed sum. */
export function accumulate(sum: Linear, expr: Expr, factor: number, expand: boolean): Linear {
  const constant = smallConstant(expr);
  if (constant !== undefined && Math.abs(sum.constant + factor * constant) < 2 ** 52) {
    sum.constant += factor * constant;
    return sum;
  }
  if (expr.kind === "op" && (expand || Math.abs(factor) === 1)) {
    const { op, args } = expr;
    if (op === "+" || op === "-" || op === "negate") {
      const sign = (at: number): number => (op === "+" || (op === "-" && at === 0) ? 1 : -1);
      args.forEach((arg, at) => accumulate(sum, arg, factor * sign(at), expand));
      return sum;
    }
    const scale = isOp(expr, "*") ? smallConstant(expr.args[0]) : undefined;
    if (scale !== undefined && Math.abs(factor * scale) <= SMALL) {
      const rest = onlyOf(args.slice(1)) ?? operation("*", args.slice(1), INT);
      return accumulate(sum, rest, factor * scale, expand);
    }
  }
  const like = sum.terms.length <= MERGED && sum.terms.find(({ atom }) => same(atom, expr));
  if (!like) sum.terms.push({ atom: expr, factor });
  else if ((like.factor += factor) === 0) sum.terms.splice(sum.terms.indexOf(like), 1);
  return sum;
}

export const emptySum = (): Linear => ({ constant: 0, terms: [] });

export const copyOf = ({ constant, terms }: Linear): Linear => ({
  constant,
  terms: terms.map((term) => ({ ...term })),
});

/** `a - b`, expanded. */
export const difference = (a: Expr, b: Expr): Linear =>
  accumulate(accumulate(emptySum(), a, 1, true), b, -1, true);

/** Written as a person would: the added terms, then the subtracted ones, then the constant. */
export function toExpr({ constant, terms }: Linear): Expr {
  const scaled = ({ atom, factor }: Term): Expr => {
    if (Math.abs(factor) === 1) return atom;
    const factors = atom.kind === "op" && atom.op === "*" ? atom.args : [atom];
    return operation("*", [integer(Math.abs(factor)), ...factors], INT);
  };
  const total = (items: Expr[]): Expr => onlyOf(items) ?? operation("+", items, INT);
  const added = terms.filter(({ factor }) => factor > 0).map(scaled);
  let taken = terms.filter(({ factor }) => factor < 0).map(scaled);
  if (taken.length > MERGED) taken = [total(taken)];
  if (terms.length === 0) return integer(constant);
  if (constant > 0 && (added.length === 0 || taken.length === 0)) {
    added.push(integer(constant));
    constant = 0;
  }
  const start = added.length > 0 ? total(added) : operation("negate", taken.splice(0, 1), INT);
  const result = taken.reduce((left, right) => operation("-", [left, right], INT), start);
  if (constant === 0) return result;
  return operation(constant > 0 ? "+" : "-", [result, integer(Math.abs(constant))], INT);
}
