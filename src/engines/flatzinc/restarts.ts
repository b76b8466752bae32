/**
 * Large-neighbourhood search within one run of Chuffed, after Dekker and others, "Solver-independent large
 * neighbourhood search" (CP 2018). At each restart it draws a set of variables, and keeps all the others.
 */
import type { Argument, Constraint } from "../../flat/constraints.js";
import type { FlatModel } from "../../flat/model.js";
import { greatest, hull, least, reachOf } from "../../flat/ranges.js";
import { ZERO_ONE, type Variable } from "../../flat/variables.js";
import { cached } from "../../syntax/containers.js";
import { FIRST_ID, type Addition } from "./additions.js";

/** Chuffed's status is the first of these until the run has a solution of its own. */
const START = 1n;
const LAST_STATUS = 5n;

/**
 * Each solution ends its neighbourhood, however little it gains. So most have to go one part in this many
 * of the way to the best conceivable score.
 */
const STRIDES = [200n, 50n, 20n];

/** Past this, the sum for a stride would leave Chuffed's range. */
const LARGEST_GOAL = 2_000_000n;

/** Until the run has a solution, the values kept are those of `best`, if it has any. */
export function keepingOnRestart(
  choices: readonly Variable[],
  freed: readonly (readonly Variable[])[],
  best: ReadonlyMap<Variable, number>,
  goal: FlatModel["goal"],
): Addition {
  const variables: Variable[] = [];
  const constraints: Constraint[] = [];
  const declare = (sort: Variable["sort"], domain: Variable["domain"]): Variable => {
    const variable = { id: FIRST_ID + variables.length, sort, domain };
    variables.push(variable);
    return variable;
  };
  const onRestart = (what: string, ...args: Argument[]): void => {
    constraints.push({
      kind: "call",
      predicate: `chuffed_on_restart_${what}`,
      args,
      strong: false,
    });
  };
  const truthOf = (constraintOn: (truth: Variable) => Constraint): Variable => {
    const truth = declare("bool", ZERO_ONE);
    constraints.push(constraintOn(truth));
    return truth;
  };
  const has = (operand: Variable, value: bigint): Variable =>
    truthOf((truth) => ({ kind: "test", relation: "eq", operand, value, truth }));
  const agree = (left: Variable, right: Variable): Variable =>
    truthOf((truth) => {
      if (left.sort === "bool") return { kind: "same", left, right, truth };
      const terms = [
        [1n, left],
        [-1n, right],
      ] as const;
      return { kind: "linear", relation: "eq", terms, total: 0n, truth };
    });
  const clause = (positive: Variable[], negative: Variable[]): void => {
    constraints.push({ kind: "clause", positive, negative });
  };

  const status = declare("int", [[START, LAST_STATUS]]);
  onRestart("status", status);
  const isStart = has(status, START);
  const drawn = declare("int", [[1n, BigInt(freed.length)]]);
  onRestart("uniform_int", 1n, BigInt(freed.length), drawn);
  const freeing = new Map<Variable, Variable[]>();
  for (const [at, set] of freed.entries()) {
    const isDrawn = has(drawn, BigInt(at + 1));
    for (const variable of set) cached(freeing, variable, () => []).push(isDrawn);
  }

  const lastOf = (variable: Variable): Variable => {
    // Chuffed sets this to 0 at the start, and would restart for ever if it could not.
    const ends = [0n, ...hull(variable.domain)];
    const last = declare(variable.sort, [[least(ends), greatest(ends)]]);
    onRestart(`sol_${variable.sort}`, variable, last);
    return last;
  };

  if (goal && reachOf(hull(goal.variable.domain)) <= LARGEST_GOAL) {
    const sign = goal.minimise ? 1n : -1n;
    const ideal = hull(goal.variable.domain)[goal.minimise ? 0 : 1];
    const last = lastOf(goal.variable);
    const stride = declare("int", [[0n, BigInt(STRIDES.length)]]);
    onRestart("uniform_int", 0n, BigInt(STRIDES.length), stride);
    for (const [at, parts] of STRIDES.entries()) {
      const terms = [
        [sign * parts, goal.variable],
        [sign * (1n - parts), last],
      ] as const;
      const gains = truthOf((truth) => ({
        kind: "linear",
        relation: "le",
        terms,
        total: sign * ideal,
        truth,
      }));
      clause([isStart, gains], [has(stride, BigInt(at + 1))]);
    }
  }

  // Chuffed propagates after each value that it recalls. So none counts until this, the last, has been recalled.
  const isRecalled = declare("bool", ZERO_ONE);
  for (const variable of choices) {
    const last = lastOf(variable);
    const positive = freeing.get(variable) ?? [];
    const isFree = truthOf((truth) => ({ kind: "clause", positive, negative: [], truth }));
    clause([isFree, agree(variable, last)], [isRecalled]);
    const value = best.get(variable);
    if (value === undefined) continue;
    if (variable.sort === "int") clause([isFree, has(variable, BigInt(value))], [isStart]);
    else if (value === 1) clause([isFree, variable], [isStart]);
    else clause([isFree], [isStart, variable]);
  }
  const always = declare("bool", ZERO_ONE);
  clause([always], []);
  onRestart("sol_bool", always, isRecalled);
  return { variables, constraints };
}
