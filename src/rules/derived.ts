/** A rule's derived givens: values that are computed from the parameters, each in terms of those before it. */
import { reference, typeOf } from "../syntax/build.js";
import type { Domain, Expr } from "../syntax/tree.js";
import type { Bindings, Template } from "./templates.js";

export interface Derived {
  readonly name: string;
  readonly value: Template;
  /** Without it the value is a step towards later ones, and no given of the model. */
  readonly domain?: Template;
}

export interface TypedDerived {
  readonly name: string;
  readonly value: Expr;
  readonly domain?: Domain;
}

/** In core form, for the evaluator. */
export function typeDerived(
  derived: readonly Derived[],
  operands: Bindings,
  domains: ReadonlySet<string>,
): TypedDerived[] {
  const bindings = new Map(operands);
  return derived.map((each) => {
    const value = each.value.evaluable(bindings, domains);
    const stated = each.domain?.evaluable(bindings, domains);
    const domain = stated?.kind === "domain" ? stated.domain : undefined;
    bindings.set(each.name, reference(each.name, typeOf(domain ?? value)));
    return { name: each.name, value, domain };
  });
}

/** Whether Essence′ can declare it: a scalar, or a matrix of them that integers index. */
export function isPrimeDomain(domain: Domain): boolean {
  if (domain.kind !== "matrix") return domain.kind === "int" || domain.kind === "bool";
  const [index, entry] = domain.items;
  return !domain.indefinite && index.kind === "int" && isPrimeDomain(entry);
}
