/** The constraints of a flat model. facts.ts says what holds of each kind. */
import type { Span } from "../syntax/diagnostic.js";
import type { Global } from "../syntax/globals.js";
import type { Ranges } from "./ranges.js";
import type { Atom, IntAtom, Terms, Variable } from "./variables.js";

export type Operand = Atom | readonly Operand[];

export const isOperandList = (operand: Operand): operand is readonly Operand[] =>
  Array.isArray(operand);

export type Argument =
  | Atom
  | readonly Atom[]
  | { readonly set: Ranges }
  /** MiniZinc takes a table's cells in two dimensions. */
  | { readonly rows: readonly (readonly bigint[])[] };

/** Each kind's own fields. A `truth` is a Boolean that holds just when the rest of the constraint does. */
interface Fields {
  /** The sum of the terms is equal to the total, unequal, or at most that. */
  linear: {
    relation: "eq" | "ne" | "le";
    terms: Terms;
    total: bigint;
    truth?: Variable;
    /** The truth only implies the relation. */
    half?: boolean;
    /** Asks for domain consistency. */
    strong?: boolean;
  };
  test: { relation: "eq" | "le"; operand: Variable; value: bigint; truth: Variable };
  within: { operand: Variable; set: Ranges; truth: Variable };

  /** Some positive variable is true, or some negative one false. */
  clause: { positive: readonly Variable[]; negative: readonly Variable[]; truth?: Variable };
  all: { operands: readonly Variable[]; truth: Variable };
  same: { left: Variable; right: Variable; truth?: Variable };
  opposite: { left: Variable; right: Variable };
  view: { flag: Variable; result: Variable };

  times: Arithmetic;
  /** In these two the left is not negative, and the right is positive. */
  quotient: Arithmetic;
  remainder: Arithmetic;
  absolute: { operand: IntAtom; result: Variable };
  extreme: { which: "max" | "min"; operands: readonly IntAtom[]; result: Variable };
  /** The index counts from 1. A witness is one that only such lookups mention, each with a result that is true. */
  element: { index: IntAtom; options: readonly Atom[]; result: Variable; byWitness?: boolean };
  count: { operands: readonly IntAtom[]; value: IntAtom; result: Variable };

  allDifferent: { operands: readonly IntAtom[]; strong: boolean };
  lex: { left: readonly IntAtom[]; right: readonly IntAtom[]; strict: boolean };

  /** A global of the rule files, on operands as its forms see them. What it `requires` has been posted. */
  global: {
    global: Global;
    operands: readonly Operand[];
    result?: Variable;
    /** How many forms of globals have led to it. */
    depth: number;
  };
  /** A predicate of the solver that the model has been adapted to. */
  call: { predicate: string; args: readonly Argument[]; strong: boolean };
}

interface Arithmetic {
  left: IntAtom;
  right: IntAtom;
  result: Variable;
}

interface Common {
  readonly span?: Span;
  /** The auxiliary variable that this makes a function of earlier ones, so that it adds no solution. */
  readonly defines?: Variable;
}

export type Kind = keyof Fields;

export type Constraint<K extends Kind = Kind> = {
  [Each in K]: { readonly kind: Each } & Common & Readonly<Fields[Each]>;
}[K];

/** The comparison that holds just when this one does not. */
export function negation(linear: Constraint<"linear">): Constraint<"linear"> {
  const { relation, terms, total } = linear;
  if (relation !== "le") return { ...linear, relation: relation === "eq" ? "ne" : "eq" };
  const opposite = terms.map(([coefficient, variable]) => [-coefficient, variable] as const);
  return { ...linear, terms: opposite, total: -total - 1n };
}

/** The `x`, `y` and sign of `x - y` or `-x + y`, if the terms are no more than that. */
function opposedIn(terms: Terms): [Variable, Variable, sign: bigint] | undefined {
  const [first, second] = terms;
  if (!first || !second || terms.length > 2 || first[0] * second[0] !== -1n) return undefined;
  return [first[1], second[1], first[0]];
}

/** The two sides of `x = y`, `x != y`, `x <= y` or `x < y`, if the constraint is no more than that. */
export function sidesOf({
  relation,
  terms,
  total,
}: Constraint<"linear">): [Variable, Variable] | undefined {
  const opposed = opposedIn(terms);
  if (!opposed || (total !== 0n && (total !== -1n || relation !== "le"))) return undefined;
  const [x, y, sign] = opposed;
  return sign === 1n ? [x, y] : [y, x];
}

/** The `x`, `y` and `c` of `x = y + c`, if the relation is no more than that, and neither is a Boolean's view. */
export function differenceIn({
  relation,
  terms,
  total,
}: Constraint<"linear">): [Variable, Variable, bigint] | undefined {
  const opposed = relation === "eq" && opposedIn(terms);
  if (!opposed) return undefined;
  const [x, y, sign] = opposed;
  return x.flag || y.flag ? undefined : [x, y, total * sign];
}
