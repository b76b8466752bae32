/** Leaves in a flat model only the predicates that a solver has, and uses the best of those. */
import { onlyOf, zip } from "../../syntax/containers.js";
import { withinRange, type IntegerRange } from "../flat/limits.js";
import { prune, unlessRefuted, type FlatModel } from "../flat/model.js";
import { variablesIn, type Call, type Variable } from "../flat/terms.js";
import type { BooleanSum, Dialect } from "./dialects.js";

function decomposed(flat: FlatModel, lacking: readonly string[]): FlatModel {
  const { store } = flat;
  const isLacking = ({ predicate }: Call): boolean => lacking.includes(predicate);
  if (!flat.constraints.some(isLacking)) return flat;
  const start = store.constraints.length;
  for (const { predicate, decompose, span } of flat.constraints.filter(isLacking)) {
    if (!decompose) throw new Error(`${predicate} has no decomposition`);
    store.span = span;
    store.post(decompose());
  }
  const present = new Set(flat.variables);
  const absent = store.variables.filter((variable) => !present.has(variable));
  const added = prune(absent, store.constraints.splice(start));
  return {
    ...flat,
    variables: flat.variables.concat(added.variables),
    constraints: flat.constraints.filter((call) => !isLacking(call)).concat(added.constraints),
  };
}

/** The constraint as a sum of Booleans, if it is one: they are set against a number or one integer. */
function booleanSum({ predicate, args }: Call): BooleanSum | undefined {
  if (predicate !== "int_lin_le" && predicate !== "int_lin_eq") return undefined;
  const [coefficients, operands, constant] = args as [bigint[], Variable[], bigint];
  const flags = operands.flatMap(({ flag }) => flag ?? []);
  if (flags.length < 2 || flags.length < operands.length - 1) return undefined;
  const terms = zip(coefficients, operands);
  const weights = terms.flatMap(([coefficient, { flag }]) => (flag ? coefficient : []));
  const sign = weights.every((weight) => weight < 0n) ? -1n : 1n;
  const other = onlyOf(terms.filter(([, { flag }]) => !flag));
  if (other && (other[0] !== -sign || constant !== 0n)) return undefined;
  return {
    relation: predicate === "int_lin_eq" ? "eq" : sign > 0n ? "le" : "ge",
    weights: weights.map((weight) => weight * sign),
    flags,
    total: other ? other[1] : constant * sign,
  };
}

function withBooleanSums(flat: FlatModel, counting: NonNullable<Dialect["counting"]>): FlatModel {
  const used = new Set([...flat.search, ...flat.outputs].filter(({ flag }) => flag));
  const constraints = flat.constraints.map((original) => {
    if (original.predicate === "bool2int") return original;
    const sum = booleanSum(original);
    const call = (sum && counting(sum)) ?? original;
    for (const arg of call.args) for (const each of variablesIn(arg)) if (each.flag) used.add(each);
    return call;
  });
  const isIdle = (view: Variable): boolean => !!view.flag && !used.has(view);
  return {
    ...flat,
    variables: flat.variables.filter((variable) => !isIdle(variable)),
    constraints: constraints.filter(
      ({ predicate, args }) => predicate !== "bool2int" || !isIdle(args[1] as Variable),
    ),
  };
}

/** Nothing if a decomposition shows that there is no solution. Throws `OutOfRange`. */
export function adapted(
  flat: FlatModel,
  { lacking, counting }: Dialect,
  range: IntegerRange,
): FlatModel | undefined {
  const plainer = unlessRefuted(flat.store, () => decomposed(flat, lacking));
  const fitting = plainer && withinRange(plainer, range);
  return fitting && counting ? withBooleanSums(fitting, counting) : fitting;
}
