/** Variables and constraints that one run adds to a flat model, which itself stays as it is. */
import type { Constraint } from "../../flat/constraints.js";
import { renamed, renamingBy } from "../../flat/facts.js";
import { nextId, type FlatModel } from "../../flat/model.js";
import type { Variable } from "../../flat/variables.js";
import { zip } from "../../syntax/containers.js";
import type { Search } from "./print.js";

export type Addition = Required<Pick<Search, "variables" | "constraints">>;

/** No variable of the model itself has a number this high. */
export const FIRST_ID = 1_000_000_000;

const extra = (at: number, sort: Variable["sort"], high: bigint): Variable => ({
  id: FIRST_ID + at,
  sort,
  domain: [[0n, high]],
});

type Pairs = readonly (readonly [Variable, number])[];

export const atMost = (variable: Variable, value: number): Constraint => ({
  kind: "linear",
  relation: "le",
  terms: [[1n, variable]],
  total: BigInt(value),
});

export const atLeast = (variable: Variable, value: number): Constraint => ({
  kind: "linear",
  relation: "le",
  terms: [[-1n, variable]],
  total: BigInt(-value),
});

/** For each pair, in order, a Boolean that says whether the variable has the value. */
export function agreements(pairs: Pairs): Addition {
  const variables = pairs.map((_, at) => extra(at, "bool", 1n));
  const constraints = zip(pairs, variables).map(([[operand, value], truth]): Constraint => {
    if (operand.sort === "int")
      return { kind: "test", relation: "eq", operand, value: BigInt(value), truth };
    return { kind: value === 1 ? "same" : "opposite", left: operand, right: truth };
  });
  return { variables, constraints };
}

/** Rules out these values of the outputs. */
export function excluding({ outputs }: FlatModel, known: readonly (readonly number[])[]): Addition {
  const { variables, constraints } = agreements(known.flatMap((values) => zip(outputs, values)));
  const clauses = known.map((_, at): Constraint => ({
    kind: "clause",
    positive: [],
    negative: variables.slice(at * outputs.length, (at + 1) * outputs.length),
  }));
  return { variables, constraints: [...constraints, ...clauses] };
}

/** Rules out these values of these variables, and all that come before them in dictionary order. */
export function after(pairs: Pairs): Addition {
  const same = agreements(pairs);
  const variables = [...same.variables];
  const constraints = [...same.constraints];
  const defined = (constraintOn: (truth: Variable) => Constraint): Variable => {
    const truth = extra(variables.length, "bool", 1n);
    variables.push(truth);
    constraints.push(constraintOn(truth));
    return truth;
  };
  // It says that every variable so far has its value.
  let agreed: Variable[] = [];
  for (const [[operand, reached], agrees] of zip(pairs, same.variables)) {
    if (operand.sort === "int") {
      const value = BigInt(reached - 1);
      const isLess = defined((truth) => ({ kind: "test", relation: "le", operand, value, truth }));
      constraints.push({ kind: "clause", positive: [], negative: [...agreed, isLess] });
    } else if (reached === 1)
      constraints.push({ kind: "clause", positive: [operand], negative: agreed });
    const operands = [...agreed, agrees];
    agreed = [defined((truth) => ({ kind: "all", operands, truth }))];
  }
  constraints.push({ kind: "clause", positive: [], negative: agreed });
  return { variables, constraints };
}

/** Asks for a goal that is better than this. */
export function betterThan({ goal }: FlatModel, score: number | undefined): Constraint[] {
  if (!goal || score === undefined) return [];
  return [goal.minimise ? atMost(goal.variable, score - 1) : atLeast(goal.variable, score + 1)];
}

/** One model with the additions in it, for a pass to take. They may mention an earlier model's variables. */
export function extended(flat: FlatModel, additions: readonly Partial<Addition>[]): FlatModel {
  const own = new Map(flat.variables.map((variable) => [variable.id, variable]));
  const added = additions.flatMap(({ variables = [] }) => variables);
  const copies = new Map(added.map((each, at) => [each, { ...each, id: nextId(flat) + at }]));
  const copyOf = renamingBy((each) => copies.get(each) ?? own.get(each.id) ?? each);
  const constraints = additions.flatMap((each) => each.constraints ?? []);
  return {
    ...flat,
    variables: [...flat.variables, ...copies.values()],
    constraints: flat.constraints.concat(constraints.map((each) => renamed(each, copyOf))),
  };
}

/** A goal that every solution reaches. */
export function constantGoal(): Pick<Search, "variables" | "goal"> {
  const variable = extra(0, "int", 0n);
  return { variables: [variable], goal: { minimise: true, variable } };
}
