/** Checks that a rule's derived givens have values, and lie in their domains. */
import { evaluate, ground, type Environment } from "../../../evaluate/evaluate.js";
import { inDomain } from "../../../evaluate/membership.js";
import type { Helper } from "../../../globals/helpers.js";
import { typeOf } from "../../../syntax/build.js";
import { cached, zip } from "../../../syntax/containers.js";
import { fail } from "../../../syntax/diagnostic.js";
import { showDomain } from "../../../syntax/print/printer.js";
import { showType, unify } from "../../../syntax/types.js";
import { computeDerived, isPrimeDomain, typeDerived, type TypedDerived } from "../../derived.js";
import type { Rewrite } from "../../rule-set.js";
import { fact, placeOf, refute } from "../outcome.js";
import { signatureOf, withNames, type Scope } from "../scope.js";

const typedForms = new WeakMap<Rewrite, Map<string, TypedDerived[]>>();

export function derivedOf(rule: Rewrite, scope: Scope): TypedDerived[] {
  if (rule.derived.length === 0) return [];
  const forms = cached(typedForms, rule, () => new Map<string, TypedDerived[]>());
  return cached(forms, signatureOf(scope), () => {
    const all = typeDerived(rule.derived, scope.bindings, scope.domains);
    for (const [written, { value, domain }] of zip(rule.derived, all)) {
      if (!domain || !written.domain) continue;
      if (!isPrimeDomain(domain)) {
        const hint = "it is an integer, a Boolean, or a matrix of them that integers index";
        fail(`Essence′ cannot declare ${showDomain(domain)}`, placeOf(written.domain), hint);
      }
      if (!unify(typeOf(value), typeOf(domain))) {
        const message = `expected ${showType(typeOf(domain))}, found ${showType(typeOf(value))}`;
        fail(message, placeOf(written.value));
      }
    }
    return all;
  });
}

/** The scope of a rule's helpers. */
function withGivens(rule: Rewrite, scope: Scope): Scope {
  const declared = derivedOf(rule, scope).flatMap(({ name, domain }) =>
    domain ? [[name, typeOf(domain)] as const] : [],
  );
  return declared.length > 0 ? withNames(scope, declared) : scope;
}

export function helpersIn(rule: Rewrite, scope: Scope): readonly Helper[] {
  if (!rule.data.helpers) return [];
  const { bindings, domains } = withGivens(rule, scope);
  return rule.helpers(bindings, domains, true);
}

/** The scope of a rule's right side. */
export function withDerived(rule: Rewrite, scope: Scope): Scope {
  const helpers = helpersIn(rule, scope).map(({ name, domain }) => [name, typeOf(domain)] as const);
  const given = withGivens(rule, scope);
  return helpers.length > 0 ? withNames(given, helpers) : given;
}

/** Gives each its value in the environment. `operands` describes the case, for a counterexample. */
export function assignDerived(
  rule: Rewrite,
  derived: readonly TypedDerived[],
  environment: Environment,
  operands: () => string[],
): void {
  for (const [written, step] of zip(rule.derived, derived)) {
    const { name, value: expr, domain } = step;
    const value = computeDerived(step, environment, evaluate);
    const allowed = domain && ground(domain, environment);
    if (value === undefined || (domain && !(allowed && inDomain(value, allowed)))) {
      const fault = value === undefined ? "is undefined" : "lies outside its domain";
      const lines = [...operands(), fact(name, value, typeOf(expr))];
      refute(`the derived given '${name}' ${fault}`, placeOf(written.value), lines);
    }
  }
}
