/** Comprehensions: unfolds each generator into loops over Essence′ domains, and conditions. */
import { component } from "../../algebra/lists.js";
import { isIndexable } from "../../check/finiteness.js";
import { domainAsSet } from "../../syntax/build.js";
import { sizeOfExpr } from "../../syntax/size.js";
import { patternNames } from "../../syntax/traverse.js";
import type { Expr, Pattern, Qualifier } from "../../syntax/tree.js";
import { checkNamedSize, sizeInFull } from "../growth.js";
import { overDomain } from "../loops/extent.js";
import { when } from "../loops/walk.js";
import {
  lookUp,
  unchecked,
  unpinnable,
  withConditions,
  withName,
  type Binding,
  type Each,
  type Scope,
  type Sees,
} from "../scope.js";
import { refineDomain } from "./domains.js";
import { overMembers } from "./members.js";
import { byPlace } from "./pairs.js";

export function bind(
  pattern: Pattern,
  binding: Extract<Binding, { value: Expr }>,
  scope: Scope,
): Scope {
  if (pattern.kind === "name") {
    const written = [binding.value, ...(binding.conditions ?? [])];
    const size = written.reduce((sum, each) => sum + sizeOfExpr(each), 0);
    checkNamedSize(size, pattern.span ?? scope.span);
    return withName(scope, pattern.name, binding);
  }
  const parts = pattern.kind === "op" ? pattern.args : [];
  return parts.reduce(
    (inner, part, at) => bind(part, { ...binding, value: component(binding.value, at) }, inner),
    scope,
  );
}

/** A generator's pattern, if the specification wrote it. A member of a set pattern has its name from a letting. */
function usersPattern(
  pattern: Pattern,
  qualifiers: readonly Qualifier[],
  scope: Scope,
): Pattern | undefined {
  const alias = qualifiers.find((each) => each.kind === "let" && each.value === pattern);
  const written = alias?.kind === "let" ? alias.pattern : pattern;
  const isUsers = ({ span }: Expr): boolean => !!span && span.source === scope.span?.source;
  return patternNames(written).some(isUsers) ? written : undefined;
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
      return when(
        byPlace(qualifiers, qualifier, unchecked(alone)) ??
          scope.rewriter.refine(qualifier.test, alone),
        scope,
        rest,
      );
    case "let": {
      const { pattern, value } = qualifier;
      if (pattern.kind === "name" && value.kind === "comprehension") {
        const size = sizeInFull(value, (name) => lookUp(name, scope));
        return rest(withName(scope, pattern.name, { deferred: value, names: scope.names, size }));
      }
      const held = withConditions(alone, (inner) => scope.rewriter.refine(value, inner));
      return rest(bind(pattern, { ...held, conditions: [...new Set(held.conditions)] }, scope));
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
      const source = scope.rewriter.refine(qualifier.source, alone, sees);
      return overMembers(
        source,
        sees,
        scope,
        each,
        usersPattern(qualifier.pattern, qualifiers, scope),
      );
    }
    case "binder":
      throw new Error("a binder is not in core form");
  }
}
