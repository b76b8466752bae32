/** A specification's givens: what depends on them, and the order in which they can get values. */
import { statementsOf, type Specification, type StatementOf } from "../check/specification.js";
import { factsOf } from "../syntax/attributes.js";
import { domainAsSet, enumSizeName, isCollectionDomain } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import { freeNames, visit } from "../syntax/traverse.js";
import type { Domain, Expr, Statement } from "../syntax/tree.js";

/** An enum is given if its members are. */
export type Given = StatementOf<"given" | "find" | "domain" | "enum">;

export const declaredGivens = (spec: Specification): Given[] =>
  statementsOf(spec, "given", "enum").filter((each) => each.kind !== "enum" || !each.members);

const known = new WeakMap<Specification, Map<string, readonly string[]>>();

/** For each given and letting, the givens that it stands on. */
function sourcesOf(spec: Specification): Map<string, readonly string[]> {
  return cached(known, spec, () => {
    const sources = new Map<string, readonly string[]>();
    for (const { name, kind } of declaredGivens(spec))
      sources.set(kind === "enum" ? enumSizeName(name) : name, [name]);
    for (const { name, value } of statementsOf(spec, "letting"))
      sources.set(name, [
        ...new Set([...freeNames(value)].flatMap((each) => sources.get(each) ?? [])),
      ]);
    return sources;
  });
}

/** The givens that an expression mentions, directly or through lettings. */
export const givensIn = (spec: Specification, expr: Expr): string[] => [
  ...new Set([...freeNames(expr)].flatMap((name) => sourcesOf(spec).get(name) ?? [])),
];

export function expressionsOf(statement: Statement): Expr[] {
  const domain = "domain" in statement && statement.domain ? [domainAsSet(statement.domain)] : [];
  if (statement.kind === "unnamed") return [statement.size];
  return "value" in statement ? [statement.value, ...domain] : domain;
}

/** The domains that an expression loops over. */
export function loopDomainsIn(expr: Expr): Expr[] {
  const found: Expr[] = [];
  visit(expr, (each) => {
    for (const qualifier of each.kind === "comprehension" ? each.qualifiers : [])
      if (qualifier.kind === "over") found.push(domainAsSet(qualifier.domain));
  });
  return found;
}

/** What decides how many members or entries a value can have, and not only how large they are. */
function extentsOf(domain: Domain): Expr[] {
  if (!("items" in domain)) return [];
  const amounts = isCollectionDomain(domain)
    ? domain.attributes.flatMap(
        ({ name, value }) => (factsOf(name).limits?.bound !== "min" && value) || [],
      )
    : [];
  const isProduct = ["tuple", "record", "variant"].includes(domain.kind);
  const members = isProduct ? [] : domain.items.slice(0, 1).map(domainAsSet);
  return [...amounts, ...members, ...domain.items.flatMap(extentsOf)];
}

/** The givens that decide how large the problem is. */
export function sizesOf(spec: Specification): Set<string> {
  const extents = spec.statements.flatMap((statement) => [
    ...(statement.kind === "given" || statement.kind === "find" ? extentsOf(statement.domain) : []),
    ...(statement.kind === "unnamed" ? [statement.size] : []),
    ...expressionsOf(statement).flatMap(loopDomainsIn),
  ]);
  const enums = declaredGivens(spec).filter(({ kind }) => kind === "enum");
  return new Set([
    ...extents.flatMap((each) => givensIn(spec, each)),
    ...enums.map(({ name }) => name),
  ]);
}
