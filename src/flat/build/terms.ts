/** What an expression becomes on its way to the solver: a linear sum, a formula or a matrix of them. */
import type { Matrix } from "../../evaluate/values.js";
import { onlyOf, type NonEmpty } from "../../syntax/containers.js";
import type { Span } from "../../syntax/diagnostic.js";
import type { Int } from "../../syntax/tree.js";
import { hull, rangesOf, type Range, type Ranges } from "../ranges.js";

export interface Variable {
  readonly id: number;
  readonly sort: "int" | "bool";
  /** Never empty. It shrinks as constraints on this variable alone are posted. */
  domain: NonEmpty<Range>;
  /** The solver must see it, even if no constraint mentions it. */
  needed: boolean;
  readonly span?: Span;
  /** Makes an auxiliary variable a total function of earlier ones, so it adds no solution. */
  definition?: Call;
  /** The Boolean variable of which this is the 0/1 view. */
  flag?: Variable;
}

export type Atom = Variable | bigint | boolean;
export type Argument = Atom | readonly Atom[] | { readonly set: Ranges };

/** A FlatZinc built-in, or one of the global constraints in dialects.ts. */
export interface Call {
  readonly predicate: string;
  readonly args: readonly Argument[];
  /** Asks for domain consistency. */
  readonly strong?: boolean;
  /** What stands for it in a solver that lacks the predicate. */
  readonly decompose?: () => Formula;
  readonly span?: Span;
}

export interface Sum {
  readonly kind: "sum";
  /** By ascending variable, each once, and no coefficient zero. */
  readonly terms: readonly (readonly [coefficient: bigint, variable: Variable])[];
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
  | { readonly kind: "global"; readonly call: () => Call; readonly decompose: () => Formula };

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

export const isList = (argument: Argument): argument is readonly Atom[] => Array.isArray(argument);

export const isVariable = (argument: Argument | undefined): argument is Variable =>
  typeof argument === "object" && "id" in argument;

export const variablesIn = (argument: Argument): Variable[] =>
  isList(argument) ? argument.filter(isVariable) : isVariable(argument) ? [argument] : [];

export const domainOfAtom = (atom: Atom): Ranges =>
  isVariable(atom) ? atom.domain : rangesOf([BigInt(atom)]);

export const isFixed = ({ domain }: Variable): boolean =>
  domain.length === 1 && domain[0][0] === domain[0][1];

/** The variable of a sum that has exactly one, with its coefficient. */
export const soleTerm = ({ terms }: Sum): Sum["terms"][number] | undefined => onlyOf(terms);

export const constant = (value: Int): Sum => ({ kind: "sum", terms: [], constant: BigInt(value) });

export const sumOf = (variable: Variable): Sum => ({
  kind: "sum",
  terms: [[1n, variable]],
  constant: 0n,
});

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

export const shift = (sum: Sum, by: bigint): Sum => ({ ...sum, constant: sum.constant + by });

export const subtract = (a: Sum, b: Sum): Sum => add([a, scale(b, -1n)]);

export function boundsOf({ terms, constant }: Sum): Range {
  let [low, high] = [constant, constant];
  for (const [coefficient, variable] of terms) {
    const [from, to] = hull((variable.flag ?? variable).domain);
    low += coefficient * (coefficient > 0n ? from : to);
    high += coefficient * (coefficient > 0n ? to : from);
  }
  return [low, high];
}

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
