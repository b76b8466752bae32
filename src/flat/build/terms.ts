/** What an expression becomes on its way to the solver: a linear sum, a formula or a matrix of them. */
import type { Matrix } from "../../evaluate/values.js";
import { onlyOf } from "../../syntax/containers.js";
import type { Int } from "../../syntax/tree.js";
import type { Constraint } from "../constraints.js";
import type { Range, Ranges } from "../ranges.js";
import { boundsOfTerms, isFixed, type IntAtom, type Terms, type Variable } from "../variables.js";

export interface Sum {
  readonly kind: "sum";
  readonly terms: Terms;
  readonly constant: bigint;
}

/** Nothing is reified until it has to be, so a top-level formula needs no auxiliary variable. */
export type Formula =
  | boolean
  | { readonly kind: "flag"; readonly variable: Variable }
  | { readonly kind: "not"; readonly operand: Formula }
  | { readonly kind: "all"; readonly operands: readonly Formula[] }
  | { readonly kind: "same"; readonly left: Formula; readonly right: Formula }
  | { readonly kind: "member"; readonly variable: Variable; readonly set: Ranges }
  /** The sum is zero, or at most zero. It has two variables or more. */
  | { readonly kind: "eq" | "le"; readonly sum: Sum }
  /** Posted as it is where it has to hold, and decomposed elsewhere. */
  | {
      readonly kind: "global";
      readonly whole: () => Constraint;
      readonly decompose: () => Formula;
    };

export interface Grid {
  readonly kind: "matrix";
  readonly index: Matrix["index"];
  readonly items: readonly Term[];
}

export type Scalar = Int | Sum | Formula;
export type Term = Scalar | Grid;

export const isGrid = (term: Term): term is Grid =>
  typeof term === "object" && term.kind === "matrix";

export const isFormula = (term: Term): term is Formula =>
  typeof term === "object"
    ? term.kind !== "sum" && term.kind !== "matrix"
    : typeof term === "boolean";

export const leavesOf = (term: Term): Scalar[] =>
  isGrid(term) ? term.items.flatMap(leavesOf) : [term];

/** The variable of a sum that has exactly one, with its coefficient. */
export const soleTerm = ({ terms }: Sum): Sum["terms"][number] | undefined => onlyOf(terms);

export const constant = (value: Int): Sum => ({ kind: "sum", terms: [], constant: BigInt(value) });

export const sumOf = (atom: IntAtom): Sum =>
  typeof atom === "bigint" ? constant(atom) : { kind: "sum", terms: [[1n, atom]], constant: 0n };

export const termOf = (variable: Variable): Scalar =>
  variable.sort === "int" ? sumOf(variable) : { kind: "flag", variable };

/** Also replaces the variables that have been fixed by their values. */
export function add(sums: readonly Sum[]): Sum {
  const all: (readonly [bigint, Variable])[] = [];
  let total = 0n;
  for (const sum of sums) {
    total += sum.constant;
    for (const term of sum.terms) {
      const source = term[1].flag ?? term[1];
      if (isFixed(source)) total += term[0] * source.domain[0][0];
      else all.push(term);
    }
  }
  if (all.length < 2) return { kind: "sum", terms: all, constant: total };
  const terms: (readonly [bigint, Variable])[] = [];
  for (const term of all.sort((a, b) => a[1].id - b[1].id)) {
    const last = terms.at(-1);
    if (last?.[1] !== term[1]) terms.push(term);
    else {
      terms.pop();
      const coefficient = last[0] + term[0];
      if (coefficient !== 0n) terms.push([coefficient, term[1]]);
    }
  }
  return { kind: "sum", terms, constant: total };
}

export function scale(sum: Sum, factor: bigint): Sum {
  if (factor === 0n) return constant(0);
  const terms = sum.terms.map(([coefficient, each]) => [coefficient * factor, each] as const);
  return { kind: "sum", terms, constant: sum.constant * factor };
}

export const shift = (sum: Sum, by: bigint): Sum => ({
  kind: "sum",
  terms: sum.terms,
  constant: sum.constant + by,
});

export const subtract = (a: Sum, b: Sum): Sum => add([a, scale(b, -1n)]);

export const boundsOf = ({ terms, constant }: Sum): Range => boundsOfTerms(terms, constant);

/** A superset of the sum's values, which keeps the gaps of a shifted variable. */
export function domainOf(sum: Sum): Ranges {
  const [term, other] = sum.terms;
  if (!term || other || term[0] !== 1n) return [boundsOf(sum)];
  return term[1].domain.map(([low, high]) => [low + sum.constant, high + sum.constant]);
}

/** The sum's value, if it can have only one. */
export function valueOf(sum: Sum): bigint | undefined {
  const [low, high] = boundsOf(sum);
  return low === high ? low : undefined;
}
