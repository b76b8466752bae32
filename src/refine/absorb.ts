/**
 * Turns constraints into attributes, by reading the `attributes:` rules backwards: `|S| = n` is what
 * `size n` means, so it becomes that attribute, and the representations that need it apply.
 */
import { needsDomain } from "../check/attributes.js";
import { core } from "../check/expressions.js";
import { isIndexable } from "../check/finiteness.js";
import type { RuleSet } from "../rules/rule-set.js";
import { isMetavariable } from "../rules/snippets.js";
import {
  attributeOf,
  domainAsSet,
  listLiteral,
  domainOfType,
  integer,
  isCollectionDomain,
  isOp,
  operation,
  typeOf,
} from "../syntax/build.js";
import type { Operator } from "../syntax/operators.js";
import { isStatic, same } from "../syntax/traverse.js";
import type { Attribute, CollectionDomain, Domain, Expr } from "../syntax/tree.js";
import { INT } from "../syntax/types.js";

const MIRRORED: Partial<Record<Operator, Operator>> = {
  "=": "=",
  "<=": ">=",
  ">=": "<=",
  "<": ">",
  ">": "<",
};

/** The comparison both ways round, with `<` and `>` made inclusive. */
function readings(constraint: Expr): Expr[] {
  const mirrored = constraint.kind === "op" && MIRRORED[constraint.op];
  if (!mirrored) return [];
  return [constraint, operation(mirrored, constraint.args.toReversed())].map((each) => {
    if (!isOp(each, "<") && !isOp(each, ">")) return each;
    const limit = operation("+", [each.args[1]!, integer(each.op === "<" ? -1 : 1)], INT);
    return operation(each.op === "<" ? "<=" : ">=", [each.args[0]!, limit]);
  });
}

function valueIn(pattern: Expr, expr: Expr, variable: string, found: Expr[]): boolean {
  if (isMetavariable(pattern)) {
    return pattern.name === "?self"
      ? expr.kind === "name" && expr.name === variable
      : isStatic(expr) && found.push(expr) === 1;
  }
  if (pattern.kind !== "op" || !isOp(expr, pattern.op) || pattern.args.length !== expr.args.length)
    return false;
  return pattern.args.every((arg, at) => valueIn(arg, expr.args[at]!, variable, found));
}

const family = (name: string): string =>
  name.replace(/^(?:min|max)(.)/, (_, initial: string) => initial.toLowerCase());

/** A constraint's bound may be far above any size that the domain allows, and must not add slots. */
function withinReach(bound: Expr, domain: CollectionDomain): Expr {
  const elements = domain.items[0]!;
  if (domain.kind === "mset" || domain.kind === "sequence" || !isIndexable(elements)) return bound;
  return core("min", listLiteral([bound, core("size", domainAsSet(elements))]));
}

/** The attributes that say exactly what the constraint does about the variable, if there are such. */
export function attributesFor(
  constraint: Expr,
  variable: string,
  domain: CollectionDomain,
  rules: RuleSet,
): readonly Attribute[] | undefined {
  const isNew = (name: string): boolean =>
    !attributeOf(domain, name) && !attributeOf(domain, family(name));
  if (isOp(constraint, "in")) {
    const [subject, set] = constraint.args;
    const stated =
      subject?.kind === "name" && subject.name === variable && set?.kind === "domain" && set.domain;
    if (!stated || !isCollectionDomain(stated) || !isStatic(set)) return undefined;
    const open = !stated.attributes.some(({ name }) => needsDomain(name) || name.endsWith("Total"));
    const adds = (item: Domain, at: number): boolean =>
      !same(item, domain.items[at]) && !(open && same(item, domainOfType(typeOf(item))));
    return stated.items.some(adds) || !stated.attributes.every(({ name }) => isNew(name))
      ? undefined
      : stated.attributes;
  }
  for (const reading of readings(constraint)) {
    for (const { pattern, attribute, means } of rules.attributes(domain.kind)) {
      const found: Expr[] = [];
      const plain =
        pattern.attributes.length === 1 && pattern.attributes[0]!.value && isNew(attribute);
      if (plain && valueIn(means.written, reading, variable, found) && found[0])
        return [
          {
            name: attribute,
            value: attribute === "maxSize" ? withinReach(found[0], domain) : found[0],
          },
        ];
    }
  }
  return undefined;
}
