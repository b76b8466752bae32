/** Leaves in a flat model only the predicates that a solver has, and uses the best of those. */
import { onlyOf, zip } from "../../syntax/containers.js";
import { withinRange, type IntegerRange } from "../../flat/passes/limits.js";
import { decomposed, unlessRefuted, type FlatModel } from "../../flat/model.js";
import { between, hull, least, NARROWEST_RANGE, unite, valuesIn } from "../../flat/ranges.js";
import {
  domainOfAtom,
  variablesIn,
  type Atom,
  type Call,
  type Variable,
} from "../../flat/build/terms.js";
import type { BooleanSum, Dialect } from "./dialects.js";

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

/** Past this many bins for each item, most loads would be idle. */
const BINS_EACH = 4n;

/** A `cumulative` whose tasks all take one step packs bins, which a solver propagates far faster. */
function withPackings(flat: FlatModel, packing: string): FlatModel {
  const added: Variable[][] = [];
  const constraints = flat.constraints.map((call): Call => {
    if (call.predicate !== "cumulative") return call;
    const [bins, durations, weights, capacity] = call.args as [Atom[], Atom[], bigint[], Atom];
    const [first, last] = hull(unite(bins.flatMap(domainOfAtom)));
    const total = weights.reduce((sum, weight) => sum + weight);
    const fits = last - first < BINS_EACH * BigInt(bins.length) && total < NARROWEST_RANGE;
    if (typeof capacity !== "bigint" || durations.some((each) => each !== 1n) || !fits) return call;
    // Gecode takes no variable twice, and no bin below 0.
    if (first < 0n || new Set(variablesIn(bins)).size < variablesIn(bins).length) return call;
    const loads = valuesIn(between(first, last)).map(() =>
      flat.store.declare("int", between(0n, least([capacity, total])), false),
    );
    added.push(loads);
    return { predicate: packing, args: [loads, bins, weights, first], span: call.span };
  });
  return added.length > 0
    ? { ...flat, variables: flat.variables.concat(...added), constraints }
    : flat;
}

/** Nothing if a decomposition shows that there is no solution. Throws `OutOfRange`. */
export function adapted(
  flat: FlatModel,
  { lacking, unfit, counting, packing, amend }: Dialect,
  range: IntegerRange,
): FlatModel | undefined {
  const isLacking = (call: Call): boolean => lacking.includes(call.predicate) || !!unfit?.(call);
  const plainer = unlessRefuted(flat.store, () => decomposed(flat, isLacking));
  const fitting = plainer && withinRange(plainer, range);
  const packed = fitting && packing ? withPackings(fitting, packing) : fitting;
  const counted = packed && counting ? withBooleanSums(packed, counting) : packed;
  return counted && amend ? amend(counted) : counted;
}
