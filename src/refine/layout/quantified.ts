/** Quantifying over an abstract domain: loops over its parts' domains, with its structure as conditions. */
import { bitsOf } from "../../algebra/estimate.js";
import { and, extreme, ZERO } from "../../algebra/scalars.js";
import type { Leaf } from "../../rules/layout.js";
import { factsOf, needsDomain, relativeOf } from "../../syntax/attributes.js";
import { isCollectionDomain } from "../../syntax/build.js";
import { mapEach } from "../../syntax/containers.js";
import { fail } from "../../syntax/diagnostic.js";
import { showDomain } from "../../syntax/print/printer.js";
import { isStatic, isStaticDomain } from "../../syntax/traverse.js";
import type { Attribute, Domain, Expr } from "../../syntax/tree.js";
import { inDomain } from "../forms/membership.js";
import { boundOf, widened } from "../loops/bounds.js";
import { overDomain } from "../loops/extent.js";
import { loop, when } from "../loops/walk.js";
import { unchecked, unpinnable, type Each, type Scope } from "../scope.js";
import { layOut, valueOfLayout, type Laid } from "./layouts.js";
import { countOf, menusFor, nthChoices } from "./options.js";
import { obligationsOf } from "./structure.js";

/** How many representations are weighed for one quantified variable. */
const WEIGHED = 40n;

export function overEncodings(name: string, domain: Domain, scope: Scope, each: Each): Expr {
  if (isStaticDomain(domain)) return overStatic(name, domain, unpinnable(scope), each);
  return overDomain(name, relaxed(domain, scope), scope, (value, inner) =>
    when(inDomain(value, domain, inner), unpinnable(inner), (deeper) => each(value, deeper)),
  );
}

/** A domain without decision variables that includes the given one, whatever their values. */
function relaxed(domain: Domain, scope: Scope): Domain {
  if (isStaticDomain(domain)) return domain;
  if (!("items" in domain)) return widened(domain, scope);
  if (domain.kind === "matrix") {
    const [index, entry] = domain.items;
    if (isStaticDomain(index)) return { ...domain, items: [index, relaxed(entry, scope)] };
    const message = "a matrix's index values cannot depend on a decision variable";
    return fail(message, scope.span, "use a sequence or a function");
  }
  if (domain.kind === "combined") throw new Error("the domain is not in core form");
  const inner = (item: Domain): Domain => relaxed(item, scope);
  if (!isCollectionDomain(domain)) return { ...domain, items: domain.items.map(inner) };
  const items = mapEach(domain.items, inner);
  const grown = !domain.items.every(isStaticDomain);
  const attributes = domain.attributes.flatMap(({ name, value }): Attribute[] => {
    if (!value) return grown && needsDomain(name) ? [] : [{ name }];
    if (isStatic(value)) return [{ name, value }];
    if (factsOf(name).limits?.bound === "min") return [];
    return [
      {
        name: relativeOf(name, "max"),
        value: extreme("max", [ZERO, boundOf(value, "high", scope)], scope),
      },
    ];
  });
  const once = attributes.filter(
    ({ name }, at) => attributes.findIndex((each) => each.name === name) === at,
  );
  return { ...domain, items, attributes: once };
}

function overStatic(name: string, domain: Domain, scope: Scope, each: Each): Expr {
  const menus = menusFor(domain, "find", scope);
  const count = countOf(menus);

  // Every assignment of the parts is tried, so the fewer there are the better.
  let best: { laid: Laid; bits: number } | undefined;
  for (let number = 0n; number < count; number += (count + WEIGHED - 1n) / WEIGHED) {
    const laid = layOut(
      domain,
      nthChoices(menus, number),
      { name, role: "quantified", breaks: () => true },
      scope,
    );
    const bits = [...laid.declared.values()].reduce(
      (sum, declared) => sum + bitsOf(declared, scope),
      0,
    );
    if (!best || bits < best.bits) best = { laid, bits };
  }
  const { laid } = best ?? fail(`no representation fits ${showDomain(domain)}`, scope.span);
  const leaves = [...laid.declared];
  const step = (variables: ReadonlyMap<Leaf, Expr>, inner: Scope): Expr => {
    const [leaf, declared] = leaves[variables.size] ?? [];
    if (leaf && declared) {
      return loop(
        leaves.length === 1 ? name : leaf.name.name,
        declared,
        inner,
        (variable, deeper) => {
          if (variable.kind === "name") scope.session.partNames.add(variable.name);
          return step(new Map(variables).set(leaf, variable), unpinnable(deeper));
        },
      );
    }
    const value = valueOfLayout(laid, inner, (each) => variables.get(each)!);
    const alone = { ...unchecked(inner), posted: false };
    return when(
      and(obligationsOf(laid).flatMap(({ state }) => state?.(value, alone) ?? [])),
      inner,
      (deeper) => each(value, deeper),
    );
  };
  return step(new Map(), scope);
}
