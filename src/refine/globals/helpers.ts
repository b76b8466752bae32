/**
 * Helper variables during refinement. A rule may fire under any loops, and its result is copied and
 * moved afterwards. So an entry of a helper is a node that carries all that it depends on, and only
 * lift.ts, which sees the finished constraint, turns those nodes into a variable.
 */
import { domainAsSet, freshVariable, operation, tupleOf, typeOf } from "../../syntax/build.js";
import type { Helper } from "../../globals/helpers.js";
import type { Bindings } from "../../rules/templates.js";
import { cached } from "../../syntax/containers.js";
import { fail } from "../../syntax/diagnostic.js";
import { freeNames, isStaticDomain } from "../../syntax/traverse.js";
import type { Domain, Expr, Name } from "../../syntax/tree.js";
import { INT } from "../../syntax/types.js";
import { refineDomain } from "../forms/domains.js";
import { table } from "../forms/matrices.js";
import { unchecked, type HelperUse, type Scope } from "../scope.js";
import { ruleScope } from "../templates.js";

/** A matrix in normal form, or a scalar, with this entry at each list of keys. */
export function tableOver(
  domain: Domain,
  scope: Scope,
  entry: (keys: readonly Expr[], domain: Domain) => Expr,
  keys: readonly Expr[] = [],
): Expr {
  if (domain.kind !== "matrix") return entry(keys, domain);
  const [index, row] = domain.items;
  return table(index, scope, (key, inner) => tableOver(row, inner, entry, [...keys, key]));
}

export const namesReadBy = ({ domain, first, value }: Helper): Set<string> =>
  freeNames(tupleOf([domainAsSet(domain), ...(first ? [first] : []), ...(value ? [value] : [])]));

/**
 * Whether a variable can stand for a helper here. It cannot in a declaration's domain, nor under a loop
 * through matrices, which cannot index it.
 */
export function takesHelpers({ inDeclaration, known }: Scope): boolean {
  for (let at = known; at; at = at.outer)
    if (at.entry.kind === "loop" && at.entry.domain.kind === "matrix") return false;
  return !inDeclaration;
}

const markers = new WeakMap<Helper, Name>();

/** The bindings, and each helper as a normal form. `title` starts the names of their variables. */
export function withHelpers(
  title: string,
  helpers: readonly Helper[],
  bindings: Bindings,
  scope: Scope,
  whole?: HelperUse["whole"],
): Bindings {
  const read = new Set(helpers.flatMap((helper) => [...namesReadBy(helper)]));
  const operands = [...bindings].filter(([name]) => whole || read.has(name));
  const values = tupleOf(operands.map(([, value]) => value));
  const extended = new Map(bindings);
  for (const helper of helpers) {
    const word = helper.name ? `${title}_${helper.name}` : title;
    const marker = cached(markers, helper, () => freshVariable(word, INT, true));
    const use = { title, helper, helpers, operands: operands.map(([name]) => name), whole };
    scope.session.helpers.set(marker.name, use);
    const domain = refineDomain(helper.domain, ruleScope(bindings, unchecked(scope)));
    if (!isStaticDomain(domain)) {
      const message = `the domain of the helper '${helper.name}' in '${title}' depends on a decision variable here`;
      fail(message, scope.span, "the rule has to bound it with lowest(…) and highest(…)");
    }
    const entryAt = (keys: readonly Expr[], entry: Domain): Expr =>
      operation("helper", [marker, domainAsSet(domain), tupleOf(keys), values], typeOf(entry));
    extended.set(helper.name, tableOver(domain, scope, entryAt));
  }
  return extended;
}
