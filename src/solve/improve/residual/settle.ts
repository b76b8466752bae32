/** What follows from the values that a round keeps, by the flat model's definitions alone. */
import type { Constraint } from "../../../flat/constraints.js";
import { forEachVariable } from "../../../flat/facts.js";
import type { FlatModel } from "../../../flat/model.js";
import { includes } from "../../../flat/ranges.js";
import { isVariable, type Atom, type Terms, type Variable } from "../../../flat/variables.js";
import { cached } from "../../../syntax/containers.js";

/** By id, each variable's value, or NaN while it is open. Booleans are 0 and 1. */
export type Known = Float64Array;

export const valueIn = (known: Known, atom: Atom): number =>
  isVariable(atom) ? (known[atom.id] ?? NaN) : Number(atom);

export const isKnown = (known: Known, atom: Atom): boolean => !Number.isNaN(valueIn(known, atom));

function sumOf(terms: Terms, known: Known, except?: Variable): number {
  let sum = 0;
  for (const [coefficient, variable] of terms) {
    if (variable !== except) sum += Number(coefficient) * valueIn(known, variable);
    if (Number.isNaN(sum)) break;
  }
  return sum;
}

const truthOf = (operand: number, holds: boolean): number =>
  Number.isNaN(operand) ? NaN : Number(holds);

function linear(
  { relation, terms, total, truth, defines }: Constraint<"linear">,
  known: Known,
): number {
  const slack = Number(total) - sumOf(terms, known, defines);
  if (truth)
    return truthOf(slack, relation === "le" ? slack >= 0 : (slack === 0) === (relation === "eq"));
  return slack / Number(terms.findLast(([, variable]) => variable === defines)?.[0]);
}

/** 1 if some of the variables has this value, and 0 if none can. */
function someIs(value: number, variables: readonly Variable[], known: Known): number {
  let result = 0;
  for (const variable of variables) {
    const own = valueIn(known, variable);
    if (own === value) return 1;
    if (Number.isNaN(own)) result = NaN;
  }
  return result;
}

function disjunction({ positive, negative }: Constraint<"clause">, known: Known): number {
  const some = someIs(1, positive, known);
  const other = some === 1 ? 1 : someIs(0, negative, known);
  return other === 1 ? 1 : some + other;
}

/** The value of the variable that the constraint defines, if what is known gives it one. */
function resultOf(c: Constraint, known: Known): number {
  switch (c.kind) {
    case "linear":
      return linear(c, known);
    case "test": {
      const gap = valueIn(known, c.operand) - Number(c.value);
      return truthOf(gap, c.relation === "eq" ? gap === 0 : gap <= 0);
    }
    case "within": {
      const operand = valueIn(known, c.operand);
      return Number.isNaN(operand) ? NaN : Number(includes(c.set, BigInt(operand)));
    }
    case "clause":
      return disjunction(c, known);
    case "all":
      return 1 - someIs(0, c.operands, known);
    case "same":
      return 1 - Math.abs(valueIn(known, c.left) - valueIn(known, c.right));
    case "opposite":
      return 1 - valueIn(known, c.left);
    case "view":
      return valueIn(known, c.flag);
    case "times": {
      const left = valueIn(known, c.left);
      const right = valueIn(known, c.right);
      return left === 0 || right === 0 ? 0 : left * right;
    }
    case "quotient":
      return Math.floor(valueIn(known, c.left) / valueIn(known, c.right));
    case "remainder":
      return valueIn(known, c.left) % valueIn(known, c.right);
    case "absolute":
      return Math.abs(valueIn(known, c.operand));
    case "extreme":
      return c.operands.map((each) => valueIn(known, each)).reduce((a, b) => Math[c.which](a, b));
    case "element": {
      const option = c.options[valueIn(known, c.index) - 1];
      return option === undefined ? NaN : valueIn(known, option);
    }
    default:
      return NaN;
  }
}

function isSettled(constraint: Constraint, known: Known, isSolution: boolean): boolean {
  if (constraint.kind === "clause" && disjunction(constraint, known) === 1)
    return !constraint.truth || valueIn(known, constraint.truth) === 1;
  let isAllKnown = isSolution;
  if (isSolution)
    forEachVariable(constraint, (variable) => (isAllKnown &&= isKnown(known, variable)));
  return isAllKnown;
}

/** The lookups of each witness for which some row is known to be true throughout. They ask nothing more. */
function metLookups(constraints: readonly Constraint[], known: Known): Set<Constraint> {
  const byIndex = new Map<Atom, Constraint<"element">[]>();
  for (const each of constraints)
    if (each.kind === "element" && each.byWitness && !isKnown(known, each.index))
      cached(byIndex, each.index, () => []).push(each);
  const isMet = (lookups: readonly Constraint<"element">[]): boolean =>
    !!lookups[0]?.options.some((_, row) =>
      lookups.every(({ options }) => valueIn(known, options[row] ?? false) === 1),
    );
  return new Set([...byIndex.values()].filter(isMet).flat());
}

/**
 * Adds to `known` what the definitions give, and returns the constraints that are left. If the known values
 * come from one solution, the constraints on them alone are true, and are not left to be checked again.
 */
export function settle(
  { constraints }: FlatModel,
  known: Known,
  isSolution: boolean,
): Constraint[] {
  const open = constraints.filter((constraint) => {
    const { defines } = constraint;
    if (!defines || isKnown(known, defines)) return true;
    const value = resultOf(constraint, known);
    if (!Number.isInteger(value) || !(isSolution || includes(defines.domain, BigInt(value))))
      return true;
    known[defines.id] = value;
    return false;
  });
  const isOpen = ({ defines }: Constraint): boolean => !!defines && !isKnown(known, defines);
  const met = metLookups(open, known);
  return open.filter(
    (each) => !met.has(each) && (isOpen(each) || !isSettled(each, known, isSolution)),
  );
}
