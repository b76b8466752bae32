/** Comprehensions: unfolds each generator into loops over Essence′ domains, and conditions. */
import { needsDomain } from "../check/attributes.js";
import { isIndexable } from "../check/finiteness.js";
import {
  domainAsSet,
  isCollectionDomain,
  isOp,
  operation,
  tupleOf,
  typeOf,
} from "../syntax/build.js";
import { fail } from "../syntax/diagnostic.js";
import { contains, isStatic, isStaticDomain } from "../syntax/traverse.js";
import type { Attribute, Domain, Expr, Pattern, Qualifier, Refined } from "../syntax/tree.js";
import { isScalar } from "../syntax/types.js";
import { boundOf, widened } from "./bounds.js";
import { isOrdered } from "./compare.js";
import { inDomain, refineDomain } from "./domains.js";
import { component, EMPTY, loop, unpinnable, walk, when, type Next } from "./lists.js";
import { entryOf, indexDomainOf } from "./matrices.js";
import { overEncodings } from "./quantified.js";
import { applyOperator, refine } from "./rewrite.js";
import { extreme, ZERO } from "./scalars.js";
import { apart, unchecked, withName, type Binding, type Scope, type Sees } from "./scope.js";
import { applying, instantiateFor, partsOf, representationOf } from "./templates.js";
import { isLiteral } from "./values.js";

type Each = (value: Expr, scope: Scope) => Expr;

function bind(pattern: Pattern, binding: Binding & { value: Expr }, scope: Scope): Scope {
  if (pattern.kind === "name") return withName(scope, pattern.name, binding);
  const parts = pattern.kind === "op" ? pattern.args : [];
  return parts.reduce(
    (inner, part, at) => bind(part, { ...binding, value: component(binding.value, at) }, inner),
    scope,
  );
}

/** Builds `body` for each binding of core qualifiers, and joins the lists. */
export function overQualifiers(
  qualifiers: readonly Qualifier[],
  sees: Sees,
  scope: Scope,
  body: (scope: Scope) => Expr,
  at = 0,
): Expr {
  const qualifier = qualifiers[at];
  const alone = { ...scope, pinnable: [], posted: false };
  if (!qualifier) return body(unpinnable(scope));
  const rest = (inner: Scope): Expr => overQualifiers(qualifiers, sees, inner, body, at + 1);
  switch (qualifier.kind) {
    case "if":
      return when(refine(qualifier.test, alone), scope, rest);
    case "let": {
      const { pattern, value } = qualifier;
      if (pattern.kind === "name" && value.kind === "comprehension") {
        return rest(withName(scope, pattern.name, { deferred: value, names: scope.names }));
      }
      return rest(
        bind(
          pattern,
          apart(alone, (inner) => refine(value, inner)),
          scope,
        ),
      );
    }
    case "over": {
      const each: Each = (value, inner) => rest(bind(qualifier.pattern, { value }, inner));
      const domain = refineDomain(qualifier.domain, alone);
      if (sees === "order" && !isIndexable(domain))
        return overMembers(domainAsSet(domain), sees, scope, each);
      return overDomain(qualifier.pattern, domain, scope, each);
    }
    case "from": {
      const each: Each = (value, inner) => rest(bind(qualifier.pattern, { value }, inner));
      return overMembers(refine(qualifier.source, alone, sees), sees, scope, each);
    }
    case "binder":
      throw new Error("a binder is not in core form");
  }
}

/** Loops over a domain in normal form. The loops take their names from the pattern. */
export function overDomain(
  named: Pattern | string,
  domain: Domain,
  scope: Scope,
  each: Each,
): Expr {
  const name = typeof named === "string" ? named : named.kind === "name" ? named.name : "i";
  if (domain.kind === "any") return EMPTY;
  if (domain.kind === "tuple") {
    const step = (values: Expr[], inner: Scope): Expr => {
      const item = domain.items[values.length];
      if (!item) return each(tupleOf(values), inner);
      const part =
        typeof named !== "string" && isOp(named, "tuple") ? named.args[values.length]! : name;
      return overDomain(part, item, inner, (value, deeper) => step([...values, value], deeper));
    };
    return step([], scope);
  }
  if (!isStaticDomain(domain)) {
    return overDomain(name, relaxed(domain, scope), scope, (value, inner) =>
      when(inDomain(value, domain, inner), unpinnable(inner), (deeper) => each(value, deeper)),
    );
  }
  if (domain.kind === "int" || domain.kind === "bool") return loop(name, domain, scope, each);
  return overEncodings(name, domain, unpinnable(scope), each);
}

/** A domain without decision variables that includes the given one, whatever their values. */
function relaxed(domain: Domain, scope: Scope): Domain {
  if (isStaticDomain(domain)) return domain;
  if (!("items" in domain)) return widened(domain, scope);
  if (domain.kind === "matrix") {
    const [index, entry] = domain.items;
    if (isStaticDomain(index)) return { ...domain, items: [index, relaxed(entry, scope)] };
    const message = "a matrix's index values cannot depend on a decision variable";
    return fail(message, scope.span, "use a sequence or a function");
  }
  const items = domain.items.map((item) => relaxed(item, scope));
  if (!isCollectionDomain(domain)) return { ...domain, items };
  const grown = !domain.items.every(isStaticDomain);
  const attributes = domain.attributes.flatMap(({ name, value }): Attribute[] => {
    if (!value) return grown && (needsDomain(name) || name.endsWith("Total")) ? [] : [{ name }];
    if (isStatic(value)) return [{ name, value }];
    if (name.startsWith("min")) return [];
    const most = name.startsWith("max") ? name : `max${name[0]!.toUpperCase()}${name.slice(1)}`;
    return [{ name: most, value: extreme("max", [ZERO, boundOf(value, "high", scope)], scope) }];
  });
  const once = attributes.filter(
    ({ name }, at) => attributes.findIndex((each) => each.name === name) === at,
  );
  return { ...domain, items, attributes: once };
}

/** Whether the representation's `members` come in ascending order for this value, unsorted. */
export function isAscending(value: Refined, scope: Scope): boolean {
  const { data, symmetry } = representationOf(value, scope);
  const permutes = symmetry.some(
    (each) => !contains(each.break.written, (expr) => isOp(expr, "fixed")),
  );
  if (!data.ascending) return false;
  const parts = partsOf(value, scope);
  if (parts.some((part) => part.kind === "refined" && !isAscending(part, scope))) return false;
  return !permutes || (value.unique && parts.every(isOrdered));
}

export function membersOfRefined(value: Refined, sees: Sees, scope: Scope): Expr {
  const { name, members } = representationOf(value, scope);
  const span = { source: members.file, start: members.snippet.at, end: members.snippet.at + 1 };
  return applying({ name: `members of ${name}`, span }, operation("members", [value]), scope, () =>
    instantiateFor(members, value, scope, sees === "values" ? "counts" : sees),
  );
}

/** Literals up to this long are unrolled. Longer ones are looped over, to keep the model short. */
const UNROLLED = 4;

const isFlat = (expr: Expr): boolean =>
  isOp(expr, "tuple") ? expr.args.every(isFlat) : isScalar(typeOf(expr));

/** Replaces each member of a collection, or entry of a matrix, with a list. */
export function overMembers(source: Expr, sees: Sees, scope: Scope, each: Each): Expr {
  const { kind } = typeOf(source);
  if (kind === "any") return EMPTY;
  if (source.kind === "domain" && (sees !== "order" || isIndexable(source.domain))) {
    return overDomain("i", source.domain, scope, each);
  }
  const alone = unchecked(unpinnable(scope));
  if (source.kind === "refined" && kind !== "mset") {
    const ascending = isAscending(source, scope);
    if (ascending || sees !== "order") {
      const next: Next = (value, inner, position) =>
        each(
          value.kind === "name" ? value : { ...value, slot: { source, position, ascending } },
          inner,
        );
      return walk(membersOfRefined(source, ascending ? "order" : sees, alone), scope, next);
    }
  }
  const listing = sees === "values" ? "support" : sees === "counts" ? "members" : "sorted";
  const list = kind === "matrix" ? source : applyOperator(listing, [source], alone);
  if (
    list.kind === "matrix" &&
    list.items.length > UNROLLED &&
    isLiteral(list) &&
    list.items.every(isFlat)
  ) {
    const plain = { ...list, index: undefined };
    return loop("k", indexDomainOf(plain, scope)!, scope, (k, inner) =>
      each(entryOf(plain, k, inner)!, inner),
    );
  }
  return walk(list, scope, each);
}
