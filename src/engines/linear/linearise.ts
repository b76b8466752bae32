/**
 * A flat model as linear constraints alone, for HiGHS. MiniZinc's compiler can do this too, but it
 * takes seconds on a model that HiGHS then solves in one.
 */
import { cached, zip } from "../../syntax/containers.js";
import { budget, type FlatModel } from "../../flat/model.js";
import { hull, sizeOf } from "../../flat/ranges.js";
import {
  add,
  isVariable,
  scale,
  shift,
  subtract,
  type Atom,
  type Call,
  type Sum,
} from "../../flat/build/terms.js";
import { chosenValue, negated, ONE, originOf, Program, ZERO } from "./program.js";

/** `left relation right`, where the relation is "eq", "ne", "le" or "lt". */
function relate(program: Program, relation: string, left: Sum, right: Sum, truth?: Sum): void {
  if (relation === "lt") return relate(program, "le", shift(left, 1n), right, truth);
  if (relation === "ne") return relate(program, "eq", left, right, negated(truth ?? ONE));
  if (!truth) return relation === "eq" ? program.equal(left, right) : program.atMost(left, right);
  program.equal(
    truth,
    relation === "eq" ? program.isEqual(left, right) : program.isAtMost(left, right),
  );
}

function disjunction(program: Program, truths: readonly Sum[], result: Sum): void {
  for (const truth of truths) program.atMost(truth, result);
  program.atMost(result, add(truths));
}

function maximum(program: Program, result: Sum, operands: readonly Sum[]): void {
  for (const [operand, chosen] of zip(operands, program.oneOf(operands.length))) {
    program.atMost(operand, result);
    program.atMostIf(chosen, result, operand);
  }
}

function element(program: Program, index: Atom, options: readonly Atom[], result: Sum): void {
  const cases = [...program.encoding(index)].map(([position, chosen]) => ({
    option: options[Number(position) - 1] ?? 0n,
    chosen,
  }));
  const constants = cases.flatMap(({ option, chosen }) =>
    isVariable(option) ? [] : [[BigInt(option), chosen] as const],
  );
  if (constants.length === cases.length) return program.equal(result, chosenValue(constants));
  for (const { option, chosen } of cases) {
    program.atMostIf(chosen, result, program.sum(option));
    program.atMostIf(chosen, program.sum(option), result);
  }
}

function allDifferent(program: Program, atoms: readonly Atom[]): void {
  const widest = BigInt(10 * atoms.length);
  if (atoms.some((atom) => isVariable(atom) && sizeOf(atom.domain) > widest)) {
    const sums = atoms.map(program.sum);
    return sums.forEach((a, at) => sums.slice(0, at).forEach((b) => relate(program, "ne", a, b)));
  }
  const takers = new Map<bigint, Sum[]>();
  for (const atom of atoms)
    for (const [value, truth] of program.encoding(atom))
      cached(takers, value, () => []).push(truth);
  const relation = takers.size === atoms.length ? "eq" : "le";
  for (const truths of takers.values()) relate(program, relation, add(truths), ONE);
}

/** The dividend is not negative, and the divisor is positive. */
function divide(program: Program, dividend: Sum, divisor: Sum, quotient: Sum): void {
  const rest = subtract(dividend, program.product(quotient, divisor));
  program.atMost(ZERO, rest);
  relate(program, "lt", rest, divisor);
}

function post(program: Program, { predicate, args }: Call): void {
  const sum = (at: number): Sum => program.sum(args[at] as Atom);
  const sums = (at: number): Sum[] => (args[at] as Atom[]).map(program.sum);
  const opposite = (each: Sum): Sum => scale(each, -1n);
  const [, weighted, relation, reified] =
    /^(?:int|bool)(_lin)?_(eq|ne|le|lt)(_reif)?$/.exec(predicate) ?? [];
  const [first, second] = args;
  if (predicate === "int_eq_reif" && isVariable(first) && typeof second === "bigint")
    return program.equal(sum(2), program.hasValue(first, second));
  if (relation) {
    const terms = weighted && zip(sums(1), first as bigint[]).map((pair) => scale(...pair));
    const [left, right] = terms ? [add(terms), sum(2)] : [sum(0), sum(1)];
    return relate(program, relation, left, right, reified ? sum(args.length - 1) : undefined);
  }
  switch (predicate) {
    case "bool2int":
      return program.equal(sum(0), sum(1));
    case "bool_not":
      return program.equal(sum(0), negated(sum(1)));
    case "bool_clause":
      return program.atMost(ONE, add([...sums(0), ...sums(1).map(negated)]));
    case "bool_clause_reif":
      return disjunction(program, [...sums(0), ...sums(1).map(negated)], sum(2));
    case "array_bool_or":
      return disjunction(program, sums(0), sum(1));
    case "array_bool_and":
      return disjunction(program, sums(0).map(negated), negated(sum(1)));
    case "int_times":
      return program.equal(sum(2), program.product(sum(0), sum(1)));
    case "int_div":
      return divide(program, sum(0), sum(1), sum(2));
    case "int_abs":
      return maximum(program, sum(1), [sum(0), opposite(sum(0))]);
    case "array_int_maximum":
      return maximum(program, sum(0), sums(1));
    case "array_int_minimum":
      return maximum(program, opposite(sum(0)), sums(1).map(opposite));
    case "array_int_element":
    case "array_var_int_element":
    case "array_bool_element":
    case "array_var_bool_element":
      return element(program, first as Atom, second as Atom[], sum(2));
    case "all_different":
      return allDifferent(program, first as Atom[]);
    default:
      throw new Error(`${predicate} has no linear form`);
  }
}

export interface LinearModel extends FlatModel {
  /** For each output, what has to be added to give the flat model's value. */
  readonly origins: readonly number[];
}

/** The outputs keep their order. Throws `Unsatisfiable` if the model plainly has no solution. */
export function linearised(flat: FlatModel): LinearModel {
  const program = new Program(budget());
  for (const variable of flat.variables) {
    program.span = variable.span;
    program.copyOf(variable);
  }
  for (const call of flat.constraints) {
    program.span = call.span;
    post(program, call);
  }
  const { goal, outputs } = flat;
  return {
    ...flat,
    variables: program.columns,
    constraints: program.rows,
    search: [],
    outputs: outputs.map((variable) => program.copyOf(variable)),
    origins: outputs.map(({ domain }) => Number(originOf(hull(domain)))),
    goal: goal && { ...goal, variable: program.copyOf(goal.variable) },
  };
}
