/** Whether a normal form lies in a domain. */
import { component, single } from "../../algebra/lists.js";
import { and, implies } from "../../algebra/scalars.js";
import {
  domainAsSet,
  domainOfType,
  FALSE,
  interval,
  isCollectionDomain,
  TRUE,
  tupleDomain,
  typeOf,
} from "../../syntax/build.js";
import { same } from "../../syntax/traverse.js";
import type { CollectionDomain, Domain, Expr } from "../../syntax/tree.js";
import { compound, INT, withFields } from "../../syntax/types.js";
import { variantFields } from "../literals.js";
import { inScalarDomain } from "../loops/extent.js";
import { all, hasItem } from "../loops/folds.js";
import { unchecked, unpinnable, type Scope } from "../scope.js";
import { attributeHolds } from "./attributes.js";
import { indexDomainOf } from "./matrices.js";
import { overMembers } from "./members.js";

/** The domain of what `x <- value` binds. */
function memberDomain({ kind, items }: CollectionDomain): Domain {
  const first = items[0];
  if (kind === "function") return tupleDomain(items);
  if (kind === "sequence") return tupleDomain([domainOfType(INT), first]);
  if (kind === "permutation") return tupleDomain([first, first]);
  return kind === "partition"
    ? { kind: "set", attributes: [], items, type: compound("set", typeOf(first)) }
    : first;
}

export function inDomain(value: Expr, domain: Domain, outer: Scope): Expr {
  const scope = unchecked(unpinnable(outer));
  if (domain.kind === "int") return inScalarDomain(value, domain, scope);
  if (!("items" in domain) || typeOf(value).kind === "any") return TRUE;
  const each = (inner: Domain): Expr =>
    all(
      overMembers(value, "values", scope, (member, deeper) =>
        single(inDomain(member, inner, deeper)),
      ),
      scope,
    );
  if (isCollectionDomain(domain)) {
    const holds = domain.attributes.map((attribute) =>
      attributeHolds(value, domain, attribute, scope),
    );
    return and([each(memberDomain(domain)), ...holds]);
  }
  if (domain.kind === "matrix")
    return and([
      indexFits(value, domain.items[0], domain.indefinite, scope),
      each(domain.items[1]),
    ]);
  if (domain.kind !== "variant")
    return and(domain.items.map((item, at) => inDomain(component(value, at), item, scope)));
  return and(
    variantFields(value).map((field) => {
      const inner = new Map(withFields(domain, domain.items)).get(field.name);
      return implies(field.active, inner ? inDomain(field.value, inner, scope) : FALSE);
    }),
  );
}

function indexFits(
  matrix: Expr,
  index: Domain,
  indefinite: boolean | undefined,
  scope: Scope,
): Expr {
  if (same(indexDomainOf(matrix, scope), index)) return TRUE;
  const keys = scope.rewriter.apply("indexSet", [matrix], scope);
  if (!indefinite) return scope.rewriter.apply("=", [keys, domainAsSet(index)], scope);
  const [range] = (index.kind === "int" && index.ranges) || [];
  if (range?.kind !== "interval") return TRUE;
  const ends = [range.low, range.high].flatMap((end) =>
    end ? [scope.rewriter.apply("in", [end, keys], scope)] : [],
  );
  const inside = inDomain(
    keys,
    { kind: "set", attributes: [], items: [interval(range.low, range.high)] },
    scope,
  );
  return implies(hasItem(matrix, scope), and([inside, ...ends]));
}
