/** What a domain's attributes say of a value, by the `attributes:` entries of the rule files. */
import { provesAtMost } from "../../algebra/prove.js";
import { implied, isImplied } from "../../rules/inference.js";
import { matchDomain, type DomainMatch } from "../../rules/match-domain.js";
import { factsOf, relativeOf } from "../../syntax/attributes.js";
import { attributeOf, domainAsSet, operation } from "../../syntax/build.js";
import { fail } from "../../syntax/diagnostic.js";
import { same } from "../../syntax/traverse.js";
import type { Attribute, CollectionDomain, Expr } from "../../syntax/tree.js";
import { unchecked, type Scope } from "../scope.js";
import { applying, instantiate } from "../templates.js";

/** An implied attribute is arithmetic over the domain's own bounds, which are normal forms already. */
function simplified(expr: Expr, scope: Scope): Expr {
  if (!isImplied(expr)) return expr;
  const inner = (each: Expr): Expr => simplified(each, scope);
  if (expr.kind === "matrix") return { ...expr, items: expr.items.map(inner) };
  return expr.kind === "op" ? scope.rewriter.apply(expr.op, expr.args.map(inner), scope) : expr;
}

/** The stated or implied value of an attribute of a domain in normal form. */
export function impliedValue(
  domain: CollectionDomain,
  name: string,
  scope: Scope,
): Expr | undefined {
  const value = implied(domain, name);
  return value && simplified(value, unchecked(scope));
}

/** The same domain, without the bounds that it implies anyway, and with equal bounds as one amount. */
export function plainest(domain: CollectionDomain, scope: Scope): CollectionDomain {
  for (const { name, value } of domain.attributes) {
    const bound = factsOf(name).limits?.bound;
    if (!value || bound === "exact" || !attributeOf(domain, name)) continue;
    const rest = domain.attributes.filter((each) => each.name !== name);
    const exact = relativeOf(name, "exact");
    const opposite = attributeOf(domain, relativeOf(name, "max"));
    const otherwise = impliedValue({ ...domain, attributes: rest }, name, scope);
    const [least, most] = bound === "min" ? [value, otherwise] : [otherwise, value];
    if (least && most && provesAtMost(least, most, scope)) domain = { ...domain, attributes: rest };
    else if (bound === "min" && exact && opposite && same(opposite.value, value))
      domain = {
        ...domain,
        attributes: [{ name: exact, value }, ...rest.filter((each) => each !== opposite)],
      };
  }
  return domain;
}

/** Matches a `for:` pattern against a domain in normal form, and binds normal forms. */
export function matchRefined(
  pattern: CollectionDomain,
  domain: CollectionDomain,
  scope: Scope,
): DomainMatch | undefined {
  const match = matchDomain(pattern, domain);
  if (!match) return undefined;
  for (const [name, bound] of match.bindings)
    match.bindings.set(name, simplified(bound, unchecked(scope)));
  return match;
}

/** It may rely on the domain's other attributes, and on the members lying in their domains. */
export function attributeHolds(
  value: Expr,
  domain: CollectionDomain,
  attribute: Attribute,
  scope: Scope,
): Expr {
  const { name } = attribute;
  for (const rule of scope.session.rules.attributes(domain.kind)) {
    const match = rule.attribute === name && matchRefined(rule.pattern, domain, scope);
    if (!match) continue;
    const before = operation("in", [value, domainAsSet({ ...domain, attributes: [attribute] })]);
    const state = (): Expr =>
      instantiate(rule.means, match.bindings.set("?self", value), rule.domains, scope);
    return applying({ name: `attribute ${name}`, span: rule.span }, before, scope, state);
  }
  return fail(`no rule says what '${name}' means for a ${domain.kind}`, scope.span);
}
