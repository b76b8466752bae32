/** Declares a rule's derived givens, once for each choice of the operands that they are computed from. */
import { alike } from "../../algebra/canonical.js";
import { isPrimeDomain } from "../../rules/derived.js";
import type { Rewrite } from "../../rules/rule-set.js";
import type { Bindings } from "../../rules/templates.js";
import { displayName, freshVariable, operation, typeOf } from "../../syntax/build.js";
import { cached } from "../../syntax/containers.js";
import { CALLS } from "../../syntax/operators.js";
import { freeNames, isStatic, mapChildren } from "../../syntax/traverse.js";
import type { Domain, Expr, Name } from "../../syntax/tree.js";
import { refineDomain } from "../forms/domains.js";
import { leafValue } from "../forms/matrices.js";
import { membersOfRefined } from "../forms/members.js";
import { total } from "../loops/partiality.js";
import { unchecked, unpinnable, type DerivedGivens, type Scope } from "../scope.js";
import { ruleScope } from "../templates.js";

const read = new WeakMap<Rewrite, ReadonlySet<string>>();

/** A domain metavariable is no name in the tree, so this goes by the words. */
function wordsOf(rule: Rewrite): ReadonlySet<string> {
  return cached(read, rule, () => {
    const texts = rule.derived.flatMap(({ value, domain, repeat }) =>
      [value, domain, repeat?.from, repeat?.times].map((each) => each?.text),
    );
    return new Set(texts.join(" ").match(/\??[\p{L}\p{N}_']+/gu));
  });
}

/** Whether it has one value in each instance: it mentions no decision variable, and no loop around it. */
export function isClosed(expr: Expr, { symbols }: Scope): boolean {
  const isDeclared = (name: string): boolean =>
    symbols.domains.has(name) || symbols.definitions.has(name);
  return isStatic(expr) && [...freeNames(expr)].every(isDeclared);
}

/** The specification's name for a parameter that the expressions read, a matrix if there is one. */
export function parameterIn(
  exprs: readonly Expr[],
  { session, symbols }: Scope,
): string | undefined {
  const names = exprs.flatMap((each) => [...freeNames(each)]);
  const own = names.filter((name) => session.parameters.has(name));
  const chosen = own.find((name) => symbols.domains.get(name)?.kind === "matrix") ?? own[0];
  return chosen && session.parameters.get(chosen);
}

/** A normal form as Essence, with each encoded collection written as its members. */
function spelledOut(value: Expr, scope: Scope): Expr {
  if (value.kind !== "refined") return mapChildren(value, (child) => spelledOut(child, scope));
  const members = spelledOut(membersOfRefined(value, "counts", scope), scope);
  const spelling = [...CALLS.keys()].find(
    (word) => word.toLowerCase() === `as${value.domain.kind}`,
  );
  return { ...operation("collect", [members], typeOf(value)), spelling };
}

function declare(
  rule: Rewrite,
  operands: Bindings,
  domains: ReadonlySet<string>,
  stem: string,
  scope: Scope,
): DerivedGivens | undefined {
  const bindings = new Map(operands);
  const givens = new Map<string, { name: Name; domain: Domain }>();
  for (const derived of rule.derived) {
    const stated = derived.domain?.typed(bindings, domains);
    if (stated?.kind !== "domain") continue;
    const domain = refineDomain(stated.domain, ruleScope(bindings, scope));
    if (!isPrimeDomain(domain)) return undefined;
    const name = freshVariable(`${displayName(stem)}_${derived.name}`, typeOf(domain));
    scope.symbols.domains.set(name.name, domain);
    scope.session.parameters.set(name.name, stem);
    givens.set(derived.name, { name, domain });
    bindings.set(derived.name, leafValue(name, domain, scope));
  }
  const group = { rule, operands, domains, givens };
  for (const { name } of givens.values()) scope.session.derived.set(name.name, group);
  return group;
}

/** The bindings with the rule's derived givens. Nothing unless the parameters alone decide those. */
export function withDerivedGivens(
  rule: Rewrite,
  bindings: Bindings,
  domains: ReadonlySet<string>,
  outer: Scope,
): Bindings | undefined {
  if (rule.derived.length === 0) return bindings;
  // They are computed whatever the conditions around this use say.
  const scope = { ...unchecked(unpinnable(outer)), known: undefined };
  const used = [...bindings].filter(([name]) => wordsOf(rule).has(name));
  const values = used.map(([, value]) => value);
  const stem = values.every((value) => isClosed(value, scope)) && parameterIn(values, scope);
  if (!stem) return undefined;
  const operands = new Map(
    used.map(([name, value]) => [name, total(spelledOut(value, scope), scope)]),
  );
  const isSame = (other: DerivedGivens): boolean =>
    other.rule === rule &&
    [...operands].every(([name, value]) => alike(value, other.operands.get(name) ?? value));
  const group =
    [...new Set(scope.session.derived.values())].find(isSame) ??
    declare(rule, operands, domains, stem, scope);
  if (!group) return undefined;
  const extended = new Map(bindings);
  for (const [own, { name, domain }] of group.givens)
    extended.set(own, leafValue(name, domain, scope));
  return extended;
}
