/** What a domain's attributes say of a value, by the `attributes:` entries of the rule files. */
import { matchDomain } from "../rules/match-domain.js";
import { domainAsSet, operation } from "../syntax/build.js";
import { fail } from "../syntax/diagnostic.js";
import type { Attribute, CollectionDomain, Expr } from "../syntax/tree.js";
import type { Scope } from "./scope.js";
import { applying, instantiate } from "./templates.js";

/** It may rely on the domain's other attributes, and on the members lying in their domains. */
export function attributeHolds(
  value: Expr,
  domain: CollectionDomain,
  attribute: Attribute,
  scope: Scope,
): Expr {
  const { name } = attribute;
  for (const rule of scope.session.rules.attributes(domain.kind)) {
    const match = rule.attribute === name && matchDomain(rule.pattern, domain);
    if (!match) continue;
    const before = operation("in", [value, domainAsSet({ ...domain, attributes: [attribute] })]);
    const state = (): Expr =>
      instantiate(rule.means, match.bindings.set("?self", value), rule.domains, scope);
    return applying({ name: `attribute ${name}`, span: rule.span }, before, scope, state);
  }
  return fail(`no rule says what '${name}' means for a ${domain.kind}`, scope.span);
}
