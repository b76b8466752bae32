/**
 * A flat model as linear constraints alone, for HiGHS. MiniZinc's compiler can do this too, but it
 * takes seconds on a model that HiGHS then solves in one.
 */
import { add, constant, scale, shift, subtract, type Sum } from "../../flat/build/terms.js";
import type { Constraint } from "../../flat/constraints.js";
import type { FlatModel } from "../../flat/model.js";
import { hull, sizeOf } from "../../flat/ranges.js";
import { isVariable, type Atom, type Variable } from "../../flat/variables.js";
import { cached, zip } from "../../syntax/containers.js";
import type { Printable } from "../flatzinc/print.js";
import { capacitiesIn } from "./capacities.js";
import { Columns } from "./columns.js";
import { negated, ONE, originOf, Program, ZERO } from "./program.js";

const opposite = (sum: Sum): Sum => scale(sum, -1n);

/** Past this many values for each variable, an `allDiff` is smaller as pairs than as a row for each value. */
const VALUES_EACH = 10;

class Lineariser {
  readonly program = new Program();
  readonly columns = new Columns(this.program);

  post(c: Constraint): void {
    const { program, columns } = this;
    const { sum } = columns;
    switch (c.kind) {
      case "linear":
        return this.linear(c);
      case "test": {
        const { relation, operand, value, truth } = c;
        if (relation === "eq") return columns.identify(truth, columns.hasValue(operand, value));
        return columns.identify(truth, program.isAtMost(sum(operand), constant(value)));
      }
      case "clause": {
        const truths = [...c.positive.map(sum), ...c.negative.map(sum).map(negated)];
        return c.truth ? this.disjunction(truths, sum(c.truth)) : program.atMost(ONE, add(truths));
      }
      case "all":
        return this.disjunction(c.operands.map(sum).map(negated), negated(sum(c.truth)));
      case "same":
        if (!c.truth) return columns.identify(c.right, sum(c.left));
        return columns.identify(c.truth, program.isEqual(sum(c.left), sum(c.right)));
      case "opposite":
        return columns.identify(c.right, negated(sum(c.left)));
      case "view":
        return columns.identify(c.result, sum(c.flag));
      case "times":
        return program.equal(sum(c.result), program.product(sum(c.left), sum(c.right)));
      case "quotient": {
        const rest = subtract(sum(c.left), program.product(sum(c.result), sum(c.right)));
        program.atMost(ZERO, rest);
        return program.atMost(shift(rest, 1n), sum(c.right));
      }
      case "absolute":
        return this.maximum(sum(c.result), [sum(c.operand), opposite(sum(c.operand))]);
      case "extreme":
        if (c.which === "max") return this.maximum(sum(c.result), c.operands.map(sum));
        return this.maximum(opposite(sum(c.result)), c.operands.map(sum).map(opposite));
      case "element":
        return this.element(c);
      case "allDifferent":
        return this.allDifferent(c.operands);
      default:
        throw new Error(`${c.kind} has no linear form`);
    }
  }

  private linear({ relation, terms, total, truth, half, defines }: Constraint<"linear">): void {
    const { program, columns } = this;
    const left = add(terms.map(([coefficient, each]) => scale(columns.sum(each), coefficient)));
    const right = constant(total);
    if (truth && !half) {
      const holds =
        relation === "le" ? program.isAtMost(left, right) : program.isEqual(left, right);
      return columns.identify(truth, relation === "ne" ? negated(holds) : holds);
    }
    const condition = truth ? columns.sum(truth) : ONE;
    if (relation === "ne") return program.differIf(condition, left, right);
    if (relation === "eq" && !truth) {
      const [first, second] = terms;
      if (defines && terms.length === 2 && first?.[0] === 1n && second?.[0] === -1n)
        columns.noteShift(second[1], first[1], -total);
      return program.equal(left, right);
    }
    program.atMostIf(condition, left, right);
    if (relation === "eq") program.atMostIf(condition, right, left);
  }

  private disjunction(truths: readonly Sum[], result: Sum): void {
    for (const truth of truths) this.program.atMost(truth, result);
    this.program.atMost(result, add(truths));
  }

  private maximum(result: Sum, operands: readonly Sum[]): void {
    const { program } = this;
    for (const [operand, chosen] of zip(operands, program.oneOf(operands.length))) {
      program.atMost(operand, result);
      program.atMostIf(chosen, result, operand);
    }
  }

  private element({ index, options, result }: Constraint<"element">): void {
    const { program, columns } = this;
    const cases = [...columns.encoding(index)].map(
      ([position, chosen]) => [options[Number(position) - 1] ?? 0n, chosen] as const,
    );
    const constants = cases.flatMap(([option, chosen]) =>
      isVariable(option) ? [] : [[BigInt(option), chosen] as const],
    );
    if (constants.length === cases.length) return columns.choose(result, constants);
    for (const [option, chosen] of cases) {
      program.atMostIf(chosen, columns.sum(result), columns.sum(option));
      program.atMostIf(chosen, columns.sum(option), columns.sum(result));
    }
  }

  private allDifferent(atoms: readonly Atom[]): void {
    const { program, columns } = this;
    const widest = BigInt(VALUES_EACH * atoms.length);
    if (atoms.some((atom) => isVariable(atom) && sizeOf(atom.domain) > widest)) {
      const sums = atoms.map(columns.sum);
      for (const [at, later] of sums.entries())
        for (const earlier of sums.slice(0, at)) program.differIf(ONE, later, earlier);
      return;
    }
    const takers = new Map<bigint, Sum[]>();
    for (const atom of atoms)
      for (const [value, truth] of columns.encoding(atom))
        cached(takers, value, () => []).push(truth);
    for (const truths of takers.values()) {
      if (takers.size === atoms.length) program.equal(add(truths), ONE);
      else program.atMost(add(truths), ONE);
    }
  }
}

export interface LinearModel extends Printable {
  /** For each output, what has to be added to give the flat model's value. */
  readonly origins: readonly number[];
}

/** The outputs keep their order. Throws `Unsatisfiable` if the model plainly has no solution. */
export function linearised(flat: FlatModel): LinearModel {
  const lineariser = new Lineariser();
  const { program, columns } = lineariser;
  const columnOf = (variable: Variable): Variable => columns.columnOf(variable);
  const outputs = flat.outputs.map(columnOf);
  for (const constraint of flat.constraints) {
    program.span = constraint.span;
    lineariser.post(constraint);
  }
  for (const { limit, open } of capacitiesIn(flat.constraints)) {
    program.span = limit.span;
    const load = add(limit.terms.map(([weight, each]) => scale(columns.sum(each), weight)));
    program.atMost(load, scale(columns.sum(open), limit.total));
  }
  columns.closeGaps(flat.variables);
  const { goal } = flat;
  return {
    variables: program.columns,
    constraints: program.rows,
    search: [],
    outputs,
    origins: flat.outputs.map(({ domain }) => Number(originOf(hull(domain)))),
    goal: goal && { ...goal, variable: columnOf(goal.variable) },
  };
}
