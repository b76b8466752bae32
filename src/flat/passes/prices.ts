/** Choices that an item of `branching on` pairs with a cost, as it does each stop's successor with the leg to it. */
import type { Constraint } from "../constraints.js";
import { hasVariables } from "../facts.js";
import { nextId, searchOn, type FlatModel } from "../model.js";
import { hull, least, rangesOf, valuesIn } from "../ranges.js";
import type { Variable } from "../variables.js";
import { hasFirst } from "../../syntax/containers.js";

export interface Price {
  readonly lookup: Constraint<"element">;
  /** For each value of the choice, its place among the lookup's options and its cost. */
  readonly costs: ReadonlyMap<bigint, { readonly at: number; readonly cost: bigint }>;
}

/** The outputs among the item's variables that have a lookup of constants beside them. */
export function pricesIn(flat: FlatModel, item: number): Map<Variable, Price> {
  const listed = new Set(flat.branching[item]);
  const isOutput = new Set(flat.outputs);
  const prices = new Map<Variable, Price>();
  const shifts = new Map<Variable, readonly [from: Variable, by: bigint]>();
  for (const each of flat.constraints) {
    if (each.kind === "linear" && each.defines && each.terms.length === 2 && !each.truth) {
      const [factor, from] = each.terms[0] ?? [];
      if (factor === 1n && from && each.terms[1]?.[0] === -1n)
        shifts.set(each.defines, [from, -each.total]);
    }
    if (each.kind !== "element" || !listed.has(each.result) || hasVariables(each.options)) continue;
    if (typeof each.index === "bigint") continue;
    const [choice, by] = shifts.get(each.index) ?? [each.index, 0n];
    if (!listed.has(choice) || !isOutput.has(choice)) continue;
    const costs = valuesIn(choice.domain).flatMap((value) => {
      const at = Number(value + by) - 1;
      const cost = each.options[at];
      return typeof cost === "bigint" ? [[value, { at, cost }] as const] : [];
    });
    prices.set(choice, { lookup: each, costs: new Map(costs) });
  }
  return prices;
}

/**
 * The item with each cost replaced by its rank among all of them, below the item's other values. No two
 * ranks are equal, so a solver that takes the least first settles the cheapest choice there is.
 */
export function withRankedPrices(flat: FlatModel, item: number): FlatModel {
  const prices = [...pricesIn(flat, item).values()];
  const listed = flat.branching[item] ?? [];
  if (prices.length === 0 || 3 * prices.length < listed.length) return flat;
  const sorted = prices.flatMap(({ costs }) => [...costs.values()]);
  sorted.sort((a, b) => Number(a.cost - b.cost));
  const first = least(listed.map(({ domain }) => hull(domain)[0])) - BigInt(sorted.length);
  const ranks = new Map(sorted.map((entry, at) => [entry, first + BigInt(at)]));

  const ranked = new Map<Variable, Variable>();
  const lookups: Constraint[] = [];
  for (const { lookup, costs } of prices) {
    const own = new Map([...costs.values()].map((entry) => [entry.at, ranks.get(entry) ?? first]));
    const domain = rangesOf([...own.values()]);
    if (!hasFirst(domain) || ranked.has(lookup.result)) continue;
    const result: Variable = { id: nextId(flat) + lookups.length, sort: "int", domain };
    // No value of the choice leads to the other places.
    const options = lookup.options.map((_, at) => own.get(at) ?? domain[0][0]);
    lookups.push({ ...lookup, options, result, defines: result });
    ranked.set(lookup.result, result);
  }
  const branching = flat.branching.with(
    item,
    listed.map((each) => ranked.get(each) ?? each),
  );
  return {
    ...flat,
    variables: [...flat.variables, ...ranked.values()],
    constraints: [...flat.constraints, ...lookups],
    ...searchOn(
      branching,
      flat.search.filter((each) => !ranked.has(each)),
    ),
  };
}
