/** A rule's derived givens: values that are computed from the parameters, each in terms of those before it. */
import type { Environment } from "../evaluate/evaluate.js";
import { isInt, type Value } from "../evaluate/values.js";
import { reference, typeOf } from "../syntax/build.js";
import type { Domain, Expr } from "../syntax/tree.js";
import type { Bindings, Template } from "./templates.js";

export interface Derived {
  readonly name: string;
  readonly value: Template;
  /** Without it the value is a step towards later ones, and no given of the model. */
  readonly domain?: Template;
  /** The value is computed so many times, and each time its own name stands for the last result. */
  readonly repeat?: { readonly from: Template; readonly times: Template };
}

export interface TypedDerived {
  readonly name: string;
  readonly value: Expr;
  readonly domain?: Domain;
  readonly repeat?: { readonly from: Expr; readonly times: Expr };
}

/** In core form, for the evaluator. */
export function typeDerived(
  derived: readonly Derived[],
  operands: Bindings,
  domains: ReadonlySet<string>,
): TypedDerived[] {
  const bindings = new Map(operands);
  return derived.map((each) => {
    const repeat = each.repeat && {
      from: each.repeat.from.evaluable(bindings, domains),
      times: each.repeat.times.evaluable(bindings, domains),
    };
    if (repeat) bindings.set(each.name, reference(each.name, typeOf(repeat.from)));
    const value = each.value.evaluable(bindings, domains);
    const stated = each.domain?.evaluable(bindings, domains);
    const domain = stated?.kind === "domain" ? stated.domain : undefined;
    bindings.set(each.name, reference(each.name, typeOf(domain ?? value)));
    return { name: each.name, value, domain, repeat };
  });
}

/** It leaves the value in the environment, unless that is undefined. */
export function computeDerived(
  { name, value: expr, repeat }: TypedDerived,
  environment: Environment,
  evaluate: (expr: Expr, environment: Environment) => Value | undefined,
): Value | undefined {
  const times = repeat ? evaluate(repeat.times, environment) : 0;
  if (!isInt(times)) return undefined;
  let value = evaluate(repeat?.from ?? expr, environment);
  for (let done = 0; done < times && value !== undefined; done++)
    value = evaluate(expr, environment.set(name, value));
  environment.set(name, value);
  return value;
}

/** Whether Essence′ can declare it: a scalar, or a matrix of them that integers index. */
export function isPrimeDomain(domain: Domain): boolean {
  if (domain.kind !== "matrix") return domain.kind === "int" || domain.kind === "bool";
  const [index, entry] = domain.items;
  return !domain.indefinite && index.kind === "int" && isPrimeDomain(entry);
}
