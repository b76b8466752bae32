/** What holds of each kind of flat constraint, in one table, and what follows from that for all kinds. */
import { cached } from "../syntax/containers.js";
import {
  isOperandList,
  type Argument,
  type Constraint,
  type Kind,
  type Operand,
} from "./constraints.js";
import { greatest, least, sizeOf } from "./ranges.js";
import { isVariable, type Atom, type Variable } from "./variables.js";

export type Part = Atom | string | undefined | readonly Part[];

/** Gives each variable's replacement, and leaves constants as they are. */
export type Renaming = <A extends Atom | undefined>(atom: A) => A | Variable;

export const renamingBy =
  (replace: (variable: Variable) => Variable): Renaming =>
  (atom) =>
    atom !== undefined && isVariable(atom) ? replace(atom) : atom;

interface Facts<K extends Kind> {
  /** All that it says. Two constraints of a kind are the same if these are. */
  parts(constraint: Constraint<K>): readonly Part[];
  /** The fields that hold variables, renamed. */
  renamed(constraint: Constraint<K>, to: Renaming): Partial<Omit<Constraint<K>, "kind">>;
  /** A linear program states it with no loss to its relaxation. */
  isLinear(constraint: Constraint<K>): boolean;
}

/** Up to this many values, a linear program gives a variable that is tested a column for each. */
export const MOST_LISTED = 200n;

const renamedLists = new WeakMap<Renaming, Map<readonly Atom[], readonly Atom[]>>();

/** Lookups that share a list share its copy too. */
function renamedOptions(options: readonly Atom[], to: Renaming): readonly Atom[] {
  if (!hasVariables(options)) return options;
  const lists = cached(renamedLists, to, () => new Map());
  return cached(lists, options, () => options.map(to));
}

const always = (): boolean => true;
const never = (): boolean => false;

const ARITHMETIC: Facts<"times" | "quotient" | "remainder"> = {
  parts: (c) => [c.left, c.right, c.result],
  renamed: (c, to) => ({ left: to(c.left), right: to(c.right), result: to(c.result) }),
  isLinear: never,
};

const renamedOperand = (operand: Operand, to: Renaming): Operand =>
  isOperandList(operand) ? operand.map((each) => renamedOperand(each, to)) : to(operand);

function renamedArgument(argument: Argument, to: Renaming): Argument {
  if (typeof argument !== "object" || "id" in argument) return to(argument);
  return "set" in argument || "rows" in argument ? argument : argument.map(to);
}

function partOfArgument(argument: Argument): Part {
  if (typeof argument !== "object") return argument;
  return "set" in argument ? argument.set : "rows" in argument ? argument.rows : argument;
}

const FACTS: { readonly [K in Kind]: Facts<K> } = {
  linear: {
    parts: (c) => [c.relation, c.terms, c.total, c.truth, c.half ? "half" : ""],
    renamed: (c, to) => ({ terms: c.terms.map(([k, each]) => [k, to(each)]), truth: to(c.truth) }),
    isLinear: (c) => c.relation !== "ne" && !c.truth,
  },
  test: {
    parts: (c) => [c.relation, c.operand, c.value, c.truth],
    renamed: (c, to) => ({ operand: to(c.operand), truth: to(c.truth) }),
    isLinear: (c) => c.relation === "le" || sizeOf(c.operand.domain) <= MOST_LISTED,
  },
  within: {
    parts: (c) => [c.operand, c.set, c.truth],
    renamed: (c, to) => ({ operand: to(c.operand), truth: to(c.truth) }),
    isLinear: never,
  },
  clause: {
    parts: (c) => [c.positive, c.negative, c.truth],
    renamed: (c, to) => ({
      positive: c.positive.map(to),
      negative: c.negative.map(to),
      truth: to(c.truth),
    }),
    // Only as a row of a covering problem. Setting every variable to a half meets any other clause.
    isLinear: (c) => c.negative.length === 0 && !c.truth,
  },
  all: {
    parts: (c) => [c.operands, c.truth],
    renamed: (c, to) => ({ operands: c.operands.map(to), truth: to(c.truth) }),
    isLinear: never,
  },
  same: {
    parts: (c) => [c.left, c.right, c.truth],
    renamed: (c, to) => ({ left: to(c.left), right: to(c.right), truth: to(c.truth) }),
    isLinear: (c) => !c.truth,
  },
  opposite: {
    parts: (c) => [c.left, c.right],
    renamed: (c, to) => ({ left: to(c.left), right: to(c.right) }),
    isLinear: always,
  },
  view: {
    parts: (c) => [c.flag, c.result],
    renamed: (c, to) => ({ flag: to(c.flag), result: to(c.result) }),
    isLinear: always,
  },
  times: ARITHMETIC,
  quotient: ARITHMETIC,
  remainder: ARITHMETIC,
  absolute: {
    parts: (c) => [c.operand, c.result],
    renamed: (c, to) => ({ operand: to(c.operand), result: to(c.result) }),
    isLinear: never,
  },
  extreme: {
    parts: (c) => [c.which, c.operands, c.result],
    renamed: (c, to) => ({ operands: c.operands.map(to), result: to(c.result) }),
    isLinear: never,
  },
  element: {
    parts: (c) => [c.index, c.options, c.result],
    renamed: (c, to) => ({
      index: to(c.index),
      options: renamedOptions(c.options, to),
      result: to(c.result),
    }),
    isLinear: (c) => c.options.length <= MOST_LISTED && !hasVariables(c.options),
  },
  count: {
    parts: (c) => [c.operands, c.value, c.result],
    renamed: (c, to) => ({
      operands: c.operands.map(to),
      value: to(c.value),
      result: to(c.result),
    }),
    isLinear: never,
  },
  allDifferent: {
    parts: (c) => [c.operands],
    renamed: (c, to) => ({ operands: c.operands.map(to) }),
    isLinear: never,
  },
  lex: {
    parts: (c) => [c.left, c.right, c.strict ? "strict" : ""],
    renamed: (c, to) => ({ left: c.left.map(to), right: c.right.map(to) }),
    isLinear: never,
  },
  global: {
    parts: (c) => [c.global.data.name, c.operands, c.result],
    renamed: (c, to) => ({
      operands: c.operands.map((operand) => renamedOperand(operand, to)),
      result: to(c.result),
    }),
    isLinear: never,
  },
  call: {
    parts: (c) => [c.predicate, c.args.map(partOfArgument)],
    renamed: (c, to) => ({ args: c.args.map((argument) => renamedArgument(argument, to)) }),
    isLinear: never,
  },
};

export const partsOf = <K extends Kind>(constraint: Constraint<K>): readonly Part[] =>
  FACTS[constraint.kind].parts(constraint);

export const isLinear = <K extends Kind>(constraint: Constraint<K>): boolean =>
  FACTS[constraint.kind].isLinear(constraint);

export const renamed = <K extends Kind>(
  constraint: Constraint<K>,
  to: Renaming,
): Constraint<K> => ({
  ...constraint,
  ...FACTS[constraint.kind].renamed(constraint, to),
  defines: to(constraint.defines),
});

export const isList = (part: Part): part is readonly Part[] => Array.isArray(part);

/** Many constraints may share a list of this length, so what is worked out about one is kept. */
export const LONG = 256;

const summaries = new WeakMap<readonly Part[], readonly Part[]>();

/** A list of integers alone stands for its least and greatest, and one of truth values for both. */
function summaryOf(list: readonly Part[]): readonly Part[] {
  if (list.length < LONG || typeof list[0] === "object") return list;
  return cached(summaries, list, () => {
    if (list.every((part) => typeof part === "boolean")) return [false, true];
    return list.every((part) => typeof part === "bigint") ? [least(list), greatest(list)] : list;
  });
}

function visit(parts: readonly Part[], see: (atom: Atom) => void): void {
  for (const part of parts) {
    if (isList(part)) visit(summaryOf(part), see);
    else if (part !== undefined && typeof part !== "string") see(part);
  }
}

export const hasVariables = (atoms: readonly Atom[]): boolean =>
  summaryOf(atoms).some((part) => typeof part === "object");

/** Visits its variables and its constants, coefficients among them. Of a long list, it may see only the extremes. */
export const forEachAtom = (constraint: Constraint, see: (atom: Atom) => void): void =>
  visit(partsOf(constraint), see);

export const forEachVariable = (constraint: Constraint, see: (variable: Variable) => void): void =>
  forEachAtom(constraint, (atom) => isVariable(atom) && see(atom));
