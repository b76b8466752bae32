/** Refines a core domain to its normal form. */
import { hasStaticLength, single } from "../../algebra/lists.js";
import { provesAtMost } from "../../algebra/prove.js";
import { offset } from "../../algebra/scalars.js";
import { attributeOf, isCollectionDomain, typeOf } from "../../syntax/build.js";
import { mapEach } from "../../syntax/containers.js";
import { isStatic, same } from "../../syntax/traverse.js";
import type { Attribute, CollectionDomain, Domain, Expr, Range } from "../../syntax/tree.js";
import { eraseType, INT } from "../../syntax/types.js";
import { plainList } from "../loops/folds.js";
import { total } from "../loops/partiality.js";
import { lookUp, unchecked, unpinnable, type Scope } from "../scope.js";
import { overMembers } from "./members.js";

export function refineDomain(domain: Domain, scope: Scope): Domain {
  const type = eraseType(typeOf(domain));
  switch (domain.kind) {
    case "bool":
    case "any":
      return { kind: domain.kind, type };
    case "named": {
      const bound = lookUp(domain.name, scope);
      if (bound && "value" in bound && bound.value.kind === "domain") return bound.value.domain;
      throw new Error(`the domain ${domain.name} is not bound`);
    }
    case "combined":
      throw new Error("the domain is not in core form");
    case "int": {
      const declared = domain.alias && scope.session.aliases.get(domain.alias);
      const inner = scope.declaring ? { ...unchecked(scope), declaring: false } : scope;
      const ranges = declared
        ? undefined
        : domain.ranges?.flatMap((range) => refineRange(range, inner));
      const named = typeOf(domain);
      const members = named.kind === "enum" ? scope.session.enums.get(named.name) : undefined;
      return (
        declared || { kind: "int", ranges: ranges && tidied(ranges, scope), members, type: INT }
      );
    }
    case "matrix": {
      return {
        kind: "matrix",
        items: mapEach(domain.items, (item) => refineDomain(item, scope)),
        indefinite: domain.indefinite || undefined,
        type,
      };
    }
    default: {
      const inner = (item: Domain): Domain => refineDomain(item, scope);
      if (!isCollectionDomain(domain))
        return { kind: domain.kind, items: domain.items.map(inner), fields: domain.fields, type };
      const items = mapEach(domain.items, inner);
      const attributes = domain.attributes.map(({ name, value }) => ({
        name,
        value: value && bound(value, scope),
      }));
      return withAttributes({ kind: domain.kind, attributes: [], items, type }, attributes);
    }
  }
}

/** Equal bounds on a size become the size. */
export function withAttributes(
  domain: CollectionDomain,
  attributes: readonly Attribute[],
): CollectionDomain {
  const result = { ...domain, attributes };
  const [least, most] = ["minSize", "maxSize"].map((name) => attributeOf(result, name));
  if (!least || !most || attributeOf(result, "size") || !same(least.value, most.value))
    return result;
  const others = attributes.filter((each) => each !== least && each !== most);
  return { ...domain, attributes: [{ name: "size", value: most.value }, ...others] };
}

/** Essence′ would reject an undefined bound. The conditions say where it is one. */
function bound(expr: Expr, scope: Scope): Expr {
  const before = scope.conditions?.length;
  const value = scope.rewriter.refine(
    expr,
    scope.declaring ? { ...scope, declaring: false } : scope,
  );
  return scope.conditions?.length === before ? value : total(value, scope);
}

function refineRange(range: Range, scope: Scope): readonly Range[] {
  if (range.kind === "interval") {
    const [low, high] = [range.low, range.high].map((end) => end && bound(end, scope));
    return [{ kind: "interval", low, high }];
  }
  if (range.kind === "single") return [{ kind: "single", value: bound(range.value, scope) }];
  const source = scope.rewriter.refine(range.value, scope, "values");
  if (source.kind === "domain" && source.domain.kind === "int") {
    return source.domain.ranges ?? [{ kind: "interval" }];
  }
  const list = overMembers(source, "values", unchecked(unpinnable(scope)), single);
  if (list.kind === "matrix")
    return list.items.map((value) => ({ kind: "single", value: total(value, scope) }));
  const plain = isStatic(list) && hasStaticLength(list) && plainList(list);
  return [{ kind: "members", value: plain ? total(plain, scope) : list }];
}

const leadsInto = (
  value: Expr,
  { low, high }: Range & { kind: "interval" },
  scope: Scope,
): boolean => !!high && same(offset(value, 1), low) && provesAtMost(value, high, scope);

/** Drops ranges that are surely empty, and joins neighbours. */
function tidied(ranges: readonly Range[], scope: Scope): Range[] {
  const result: Range[] = [];
  for (const range of ranges) {
    const last = result.at(-1);
    if (range.kind === "interval" && range.low?.kind === "int" && range.high?.kind === "int") {
      if (range.low.value > range.high.value) continue;
    }
    const [low, high] =
      last?.kind === "interval"
        ? [last.low, last.high]
        : last?.kind === "single"
          ? [last.value, last.value]
          : [];
    const follows =
      range.kind === "single" && high && same(offset(high, 1), offset(range.value, 0));
    if (follows && (!low || provesAtMost(low, range.value, scope))) {
      result[result.length - 1] = { kind: "interval", low, high: range.value };
    } else if (
      last?.kind === "single" &&
      range.kind === "interval" &&
      leadsInto(last.value, range, scope)
    ) {
      result[result.length - 1] = { ...range, low: last.value };
    } else result.push(range);
  }
  return result;
}
