/**
 * Turns constraints into attributes, by reading the `attributes:` rules backwards: `|S| = n` is what
 * `size n` means, so it becomes that attribute, and the representations that need it apply.
 */
import { compareInts, mirrored, ZERO } from "../algebra/scalars.js";
import { core } from "../check/expressions.js";
import { isIndexable } from "../check/finiteness.js";
import { refine } from "../refine/engine/rewrite.js";
import { withAttributes } from "../refine/forms/domains.js";
import { withConditions, type Scope } from "../refine/scope.js";
import { matchPattern, type Accepts } from "../rules/match.js";
import type { RuleSet } from "../rules/rule-set.js";
import { factsOf, needsDomain, relativeOf } from "../syntax/attributes.js";
import {
  attributeOf,
  domainAsSet,
  domainOfType,
  integer,
  isCollectionDomain,
  isOp,
  listLiteral,
  operation,
  typeOf,
} from "../syntax/build.js";
import { onlyOf } from "../syntax/containers.js";
import { isStatic, same } from "../syntax/traverse.js";
import type { Attribute, CollectionDomain, Domain, Expr } from "../syntax/tree.js";
import { INT } from "../syntax/types.js";

export interface Absorbed {
  readonly variable: string;
  readonly attribute: string;
}

/** The comparison both ways round, with `<` and `>` made inclusive. */
function readings(constraint: Expr): Expr[] {
  const turned = mirrored(constraint);
  if (!turned) return [];
  return [constraint, turned].map((each) => {
    if (!isOp(each, "<") && !isOp(each, ">")) return each;
    const limit = operation("+", [each.args[1], integer(each.op === "<" ? -1 : 1)], INT);
    return operation(each.op === "<" ? "<=" : ">=", [each.args[0], limit]);
  });
}

/** A constraint's bound may be far above any size that the domain allows, and must not add slots. */
export function withinReach(bound: Expr, domain: CollectionDomain): Expr {
  const [elements] = domain.items;
  if (domain.kind === "mset" || domain.kind === "sequence" || !isIndexable(elements)) return bound;
  return core("min", listLiteral([bound, core("size", domainAsSet(elements))]));
}

export const isNewTo = (domain: CollectionDomain, attribute: string): boolean =>
  !attributeOf(domain, attribute) && !attributeOf(domain, relativeOf(attribute, "exact"));

/** The attributes that say exactly what the constraint does about the variable, if there are such. */
function attributesFor(
  constraint: Expr,
  variable: string,
  domain: CollectionDomain,
  rules: RuleSet,
): readonly Attribute[] | undefined {
  const isNew = (name: string): boolean => isNewTo(domain, name);
  if (isOp(constraint, "in")) {
    const [subject, set] = constraint.args;
    const stated =
      subject?.kind === "name" && subject.name === variable && set?.kind === "domain" && set.domain;
    if (!stated || !isCollectionDomain(stated) || !isStatic(set)) return undefined;
    const open = !stated.attributes.some(({ name }) => needsDomain(name));
    const adds = (item: Domain, at: number): boolean =>
      !same(item, domain.items[at]) && !(open && same(item, domainOfType(typeOf(item))));
    return stated.items.some(adds) || !stated.attributes.every(({ name }) => isNew(name))
      ? undefined
      : stated.attributes;
  }
  for (const reading of readings(constraint)) {
    for (const { pattern, attribute, means } of rules.attributes(domain.kind)) {
      const metavariable = onlyOf(pattern.attributes)?.value;
      if (metavariable?.kind !== "name" || !isNew(attribute)) continue;
      const accepts: Accepts = (name, value) =>
        name === "?self"
          ? value.kind === "name" && value.name === variable
          : name === metavariable.name && isStatic(value);
      const found = matchPattern(means.written, reading, new Map(), accepts);
      const value = found?.has("?self") ? found.get(metavariable.name) : undefined;
      if (value)
        return [
          { name: attribute, value: attribute === "maxSize" ? withinReach(value, domain) : value },
        ];
    }
  }
  return undefined;
}

/**
 * Moves into a decision variable's domain the conjuncts that attributes can express, and takes them
 * out of their lists. `stated` is the domain in normal form. The conditions say when the result has values.
 */
export function absorbing(
  find: { readonly name: string; readonly domain: Domain },
  stated: Domain,
  constraints: readonly Expr[][],
  scope: Scope,
): { written: Domain; domain: Domain; conditions: Expr[]; taken: Map<Expr, Absorbed[]> } {
  let written = find.domain;
  let domain = stated;
  const conditions: Expr[] = [];
  const taken = new Map<Expr, Absorbed[]>();
  for (const conjuncts of constraints) {
    for (const conjunct of [...conjuncts]) {
      if (!isCollectionDomain(written) || !isCollectionDomain(domain)) break;
      const found = attributesFor(conjunct, find.name, written, scope.session.rules);
      if (!found) continue;
      const added = withConditions(scope, (inner) =>
        found.map(({ name, value }) => ({ name, value: value && refine(value, inner) })),
      );
      if (added.conditions.length > 0) continue;
      for (const { name, value } of added.value) {
        if (value && factsOf(name).needsNatural)
          conditions.push(compareInts(">=", value, ZERO, scope));
      }
      written = { ...written, attributes: [...written.attributes, ...found] };
      domain = withAttributes(domain, [...domain.attributes, ...added.value]);
      conjuncts.splice(conjuncts.indexOf(conjunct), 1);
      taken.set(
        conjunct,
        found.map(({ name }) => ({ variable: find.name, attribute: name })),
      );
    }
  }
  return { written, domain, conditions, taken };
}
