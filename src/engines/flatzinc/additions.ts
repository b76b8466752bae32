/** Variables and constraints that one run adds to a flat model, which itself stays as it is. */
import { zip } from "../../syntax/containers.js";
import type { FlatModel } from "../../flat/model.js";
import type { Call, Variable } from "../../flat/build/terms.js";
import type { Search } from "./print.js";

export type Addition = Required<Pick<Search, "variables" | "constraints">>;

/** No variable of the model itself has a number this high. */
const FIRST_ID = 1_000_000_000;

const extra = (at: number, sort: Variable["sort"], high: bigint): Variable => ({
  id: FIRST_ID + at,
  sort,
  domain: [[0n, high]],
  needed: true,
});

/** For each pair, in order, a Boolean that says whether the variable has the value. */
export function agreements(pairs: readonly (readonly [Variable, number])[]): Addition {
  const variables = pairs.map((_, at) => extra(at, "bool", 1n));
  const constraints = zip(pairs, variables).map(([[variable, value], truth]): Call => {
    if (variable.sort === "int")
      return { predicate: "int_eq_reif", args: [variable, BigInt(value), truth] };
    return { predicate: value === 1 ? "bool_eq" : "bool_not", args: [variable, truth] };
  });
  return { variables, constraints };
}

/** Rules out these values of the outputs. */
export function excluding({ outputs }: FlatModel, known: readonly (readonly number[])[]): Addition {
  const { variables, constraints } = agreements(known.flatMap((values) => zip(outputs, values)));
  const clauses = known.map((_, at) => ({
    predicate: "bool_clause",
    args: [[], variables.slice(at * outputs.length, (at + 1) * outputs.length)],
  }));
  return { variables, constraints: [...constraints, ...clauses] };
}

/** Rules out these values of these variables, and all that come before them in dictionary order. */
export function after(pairs: readonly (readonly [Variable, number])[]): Addition {
  const same = agreements(pairs);
  const [variables, constraints] = [[...same.variables], [...same.constraints]];
  const defined = (predicate: string, ...args: Call["args"]): Variable => {
    const truth = extra(variables.length, "bool", 1n);
    variables.push(truth);
    constraints.push({ predicate, args: [...args, truth] });
    return truth;
  };
  // It says that every variable so far has its value.
  let agreed: Variable[] = [];
  for (const [[variable, value], agrees] of zip(pairs, same.variables)) {
    const isNoLess =
      variable.sort === "int"
        ? defined("int_le_reif", BigInt(value), variable)
        : value === 1 && variable;
    if (isNoLess) constraints.push({ predicate: "bool_clause", args: [[isNoLess], agreed] });
    agreed = [defined("array_bool_and", [...agreed, agrees])];
  }
  constraints.push({ predicate: "bool_clause", args: [[], agreed] });
  return { variables, constraints };
}

/** Asks for a goal that is better than this. */
export function betterThan({ goal }: FlatModel, score: number | undefined): Call[] {
  if (!goal || score === undefined) return [];
  const args = [goal.variable, BigInt(score)];
  return [{ predicate: "int_lt", args: goal.minimise ? args : args.toReversed() }];
}

/** A goal that every solution reaches. */
export function constantGoal(): Pick<Search, "variables" | "goal"> {
  const variable = extra(0, "int", 0n);
  return { variables: [variable], goal: { minimise: true, variable } };
}
