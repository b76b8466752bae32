/** Quantifying over an abstract domain: loops over its parts' domains, with its structure as conditions. */
import { leavesOf, type Leaf } from "../rules/layout.js";
import { fail } from "../syntax/diagnostic.js";
import { showDomain } from "../syntax/printer.js";
import type { Domain, Expr } from "../syntax/tree.js";
import { bitsOf } from "./cost.js";
import { layOut, valueOfLayout, type Laid } from "./layouts.js";
import { loop, unpinnable, when } from "./lists.js";
import { countOf, nthChoices, slotsFor } from "./options.js";
import { and } from "./scalars.js";
import { unchecked, type Scope } from "./scope.js";
import { obligationsOf } from "./structure.js";

/** How many representations are weighed for one quantified variable. */
const WEIGHED = 40n;

export function overEncodings(
  name: string,
  domain: Domain,
  scope: Scope,
  each: (value: Expr, scope: Scope) => Expr,
): Expr {
  const slots = slotsFor(domain, "find", scope);
  const count = countOf(slots);
  if (count === 0n) fail(`no representation fits ${showDomain(domain)}`, scope.span);
  // Every assignment of the parts is tried, so the fewer there are the better.
  let best: { laid: Laid; bits: number } | undefined;
  for (let number = 0n; number < count; number += (count + WEIGHED - 1n) / WEIGHED) {
    const laid = layOut(
      domain,
      nthChoices(slots, number),
      { name, role: "quantified", breaksSymmetry: true },
      scope,
    );
    const bits = [...laid.declared.values()].reduce(
      (sum, declared) => sum + bitsOf(declared, scope),
      0,
    );
    if (!best || bits < best.bits) best = { laid, bits };
  }
  const { laid } = best!;
  const leaves = leavesOf(laid.layout);
  const step = (variables: ReadonlyMap<Leaf, Expr>, inner: Scope): Expr => {
    const leaf = leaves[variables.size];
    if (leaf) {
      return loop(
        leaves.length === 1 ? name : leaf.name.name,
        laid.declared.get(leaf)!,
        inner,
        (variable, deeper) => {
          if (variable.kind === "name") scope.session.slots.add(variable.name);
          return step(new Map(variables).set(leaf, variable), unpinnable(deeper));
        },
      );
    }
    const value = valueOfLayout(laid, inner, (each) => variables.get(each)!);
    const alone = { ...unchecked(inner), posted: false };
    return when(
      and(obligationsOf(laid).map(({ state }) => state!(value, alone))),
      inner,
      (deeper) => each(value, deeper),
    );
  };
  return step(new Map(), scope);
}
