/**
 * A model with its loops unrolled: variables with finite domains, and constraints on them. It is plain
 * data, so a worker can build one and post it. Nothing changes it: a pass returns another.
 */
import type { Objective } from "../evaluate/objective.js";
import { hasItems, type Matrix, type Value } from "../evaluate/values.js";
import { normalInt } from "../syntax/build.js";
import type { Int } from "../syntax/tree.js";
import type { Constraint } from "./constraints.js";
import { includes } from "./ranges.js";
import { isFixed, type Variable } from "./variables.js";

/** A `find` as its variables. One that has a single value need not be in the model. */
export type Declared =
  | Variable
  | {
      readonly kind: "matrix";
      readonly index: Matrix["index"];
      readonly items: readonly Declared[];
    };

export interface FlatModel {
  /** By ascending id. */
  readonly variables: readonly Variable[];
  /** A definition comes after those of the variables that it uses. */
  readonly constraints: readonly Constraint[];
  /** The variables of each item of `branching on`. */
  readonly branching: readonly (readonly Variable[])[];
  /** In search order, and without repeats. Every other variable is a function of these. */
  readonly search: readonly Variable[];
  /** How many of them each prefix of `branching on` accounts for, from the empty one up. */
  readonly listed: readonly number[];
  /** Absent also where the objective is constant. */
  readonly goal?: { readonly minimise: boolean; readonly variable: Variable };
  /** What the objective adds to the goal. Absent if there is no objective. */
  readonly offset?: bigint;
  /** The variables whose values make a solution, with Booleans as 0 and 1. */
  readonly outputs: readonly Variable[];
  readonly finds: ReadonlyMap<string, Declared>;
}

export interface PrimeSolution {
  /** A value for each `find` of the model. */
  readonly values: Map<string, Value>;
  readonly objective?: Objective;
  /** The specification's solution, where the values are not the model's own encoding of it. */
  readonly decoded?: Map<string, Value>;
  /** In that case, works out the model's own, as far as the manifest can. */
  readonly encoded?: () => Map<string, Value>;
}

/** A value for each output. A solution from outside may lack any, and its values are only a guide. */
export type Guide = readonly (number | undefined)[];

/** The order of a search on these items, and then on any of the other variables that they leave out. */
export function searchOn(
  branching: FlatModel["branching"],
  others: readonly Variable[],
): Pick<FlatModel, "branching" | "search" | "listed"> {
  const ordered = new Set<Variable>();
  const listed = [0];
  for (const item of branching) {
    for (const variable of item) ordered.add(variable);
    listed.push(ordered.size);
  }
  return { branching, listed, search: [...new Set([...ordered, ...others])] };
}

/** The least id past those of the model's variables. */
export const nextId = ({ variables }: Pick<FlatModel, "variables">): number =>
  (variables.at(-1)?.id ?? -1) + 1;

export const variablesOf = (declared: Declared): Variable[] =>
  "items" in declared ? declared.items.flatMap(variablesOf) : [declared];

/** The objective where the goal has this value. */
export const objectiveAt = ({ offset = 0n }: FlatModel, score: Int): Int =>
  normalInt(BigInt(score) + offset);

/** The value of each `find`, given those of its variables. */
function findsUnder({ finds }: FlatModel, read: (variable: Variable) => Value): Map<string, Value> {
  const valueOf = (declared: Declared): Value =>
    "items" in declared ? { ...declared, items: declared.items.map(valueOf) } : read(declared);
  return new Map([...finds].map(([name, declared]) => [name, valueOf(declared)]));
}

/** From the values of the model's outputs to the solution that they stand for. */
export function decoderOf(flat: FlatModel): (values: readonly number[]) => PrimeSolution {
  const { outputs, goal, offset } = flat;
  const places = new Map(outputs.map(({ id }, at) => [id, at]));
  return (values) => {
    const read = ({ id, domain }: Variable): Int =>
      values[places.get(id) ?? -1] ?? normalInt(domain[0][0]);
    const score = goal ? read(goal.variable) : 0;
    return {
      values: findsUnder(flat, (each) => (each.sort === "bool" ? read(each) === 1 : read(each))),
      objective: offset === undefined ? undefined : objectiveAt(flat, score),
    };
  };
}

/** The other way. An output has no value where the solution gives none, or one outside its domain. */
export function outputsOf({ outputs, finds }: FlatModel, { values }: PrimeSolution): Guide {
  const known = new Map<number, number>();
  const read = (declared: Declared, value: Value | undefined): void => {
    if ("items" in declared) {
      if (!hasItems(value) || value.items.length !== declared.items.length) return;
      for (const [at, item] of declared.items.entries()) read(item, value.items[at]);
    } else if (value !== undefined && typeof value !== "object") {
      if (includes(declared.domain, BigInt(value))) known.set(declared.id, Number(value));
    }
  };
  for (const [name, declared] of finds) read(declared, values.get(name));
  return outputs.map(({ id }) => known.get(id));
}

/** From the outputs of one flat model to those of another with the same `find`s. */
export function carriedOver(from: FlatModel, to: FlatModel, guide: Guide): Guide {
  if (from === to) return guide;
  const known = new Map(from.outputs.map(({ id }, at) => [id, guide[at]]));
  const read = (variable: Variable): Value =>
    isFixed(variable) ? normalInt(variable.domain[0][0]) : (known.get(variable.id) ?? null);
  return outputsOf(to, { values: findsUnder(from, read) });
}
