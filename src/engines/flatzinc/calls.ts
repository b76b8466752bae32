/** Flat constraints as calls of FlatZinc's own predicates, which every solver reads. */
import { sidesOf, type Argument, type Constraint, type Kind } from "../../flat/constraints.js";
import { hasVariables } from "../../flat/facts.js";
import type { Atom, Variable } from "../../flat/variables.js";
import { onlyOf } from "../../syntax/containers.js";

export interface Call {
  readonly predicate: string;
  readonly args: readonly Argument[];
  /** Asks for domain consistency. */
  readonly strong?: boolean;
  /** Asks for bounds consistency, where the solver would choose more. */
  readonly weak?: boolean;
}

export const call = (predicate: string, ...args: Argument[]): Call => ({ predicate, args });

/** A spelling that gives nothing leaves the constraint to the built-in one. */
export type Spellings = {
  readonly [K in Kind]?: (constraint: Constraint<K>) => Call | undefined;
};

const reifying = (name: string, args: Argument[], truth?: Variable, half?: boolean): Call =>
  truth ? call(`${name}_${half ? "imp" : "reif"}`, ...args, truth) : call(name, ...args);

export function weightedSum(linear: Constraint<"linear">): Call {
  const { relation, terms, total, truth, half, strong } = linear;
  const args = [terms.map(([each]) => each), terms.map(([, each]) => each), total];
  return { ...reifying(`int_lin_${relation}`, args, truth, half), strong };
}

function comparison(linear: Constraint<"linear">): Call {
  const { relation, total, truth, half } = linear;
  const [factor, only] = onlyOf(linear.terms) ?? [];
  if (only && relation === "le" && !truth && (factor === 1n || factor === -1n)) {
    // A bound just past the end of the solver's range is written as a strict one within it.
    const name = total < 0n ? "int_lt" : "int_le";
    const bound = total < 0n ? total + 1n : total;
    return factor === 1n ? call(name, only, bound) : call(name, -bound, only);
  }
  const sides = sidesOf(linear);
  if (!sides) return weightedSum(linear);
  return reifying(total === 0n ? `int_${relation}` : "int_lt", sides, truth, half);
}

function clause({ positive, negative, truth }: Constraint<"clause">): Call {
  if (truth && negative.length === 0) return call("array_bool_or", positive, truth);
  return reifying("bool_clause", [positive, negative], truth);
}

function element({ index, options, result }: Constraint<"element">): Call {
  const entries = hasVariables(options) ? `var_${result.sort}` : result.sort;
  return call(`array_${entries}_element`, index, options, result);
}

export const BUILT_IN: Spellings = {
  linear: comparison,
  test: (c) => call(`int_${c.relation}_reif`, c.operand, c.value, c.truth),
  within: (c) => call("set_in_reif", c.operand, { set: c.set }, c.truth),
  clause,
  all: (c) => call("array_bool_and", c.operands, c.truth),
  same: (c) => reifying("bool_eq", [c.left, c.right], c.truth),
  opposite: (c) => call("bool_not", c.left, c.right),
  view: (c) => call("bool2int", c.flag, c.result),
  times: (c) => call("int_times", c.left, c.right, c.result),
  quotient: (c) => call("int_div", c.left, c.right, c.result),
  remainder: (c) => call("int_mod", c.left, c.right, c.result),
  absolute: (c) => call("int_abs", c.operand, c.result),
  extreme: (c) => call(`array_int_${c.which}imum`, c.result, c.operands),
  element,
};

export const spelt = <K extends Kind>(
  spellings: Spellings,
  constraint: Constraint<K>,
): Call | undefined => spellings[constraint.kind]?.(constraint);

/** The weighted sum of the flags is equal to the total, at most that, or at least that. */
export interface BooleanSum {
  readonly relation: "eq" | "le" | "ge";
  readonly weights: readonly bigint[];
  readonly flags: readonly Variable[];
  readonly total: Atom;
}

/** The constraint as a sum of Booleans, if it is one: they are set against a number or one integer. */
export function booleanSum(linear: Constraint<"linear">): BooleanSum | undefined {
  const { relation, terms, total, truth } = linear;
  if (relation === "ne" || truth) return undefined;
  const flags = terms.flatMap(([, { flag }]) => flag ?? []);
  if (flags.length < 2 || flags.length < terms.length - 1) return undefined;
  const weights = terms.flatMap(([coefficient, { flag }]) => (flag ? coefficient : []));
  const sign = weights.every((weight) => weight < 0n) ? -1n : 1n;
  const other = terms.find(([, { flag }]) => !flag);
  if (other && (other[0] !== -sign || total !== 0n)) return undefined;
  return {
    relation: relation === "eq" ? "eq" : sign > 0n ? "le" : "ge",
    weights: weights.map((weight) => weight * sign),
    flags,
    total: other ? other[1] : total * sign,
  };
}
