/** Domains in normal form, their sizes, and membership in them. */
import { isFinite } from "../check/finiteness.js";
import {
  attributeOf,
  comprehension,
  freshName,
  reference,
  domainAsSet,
  domainOfType,
  FALSE,
  integer,
  interval,
  isCollectionDomain,
  operation,
  TRUE,
  tupleDomain,
  typeOf,
} from "../syntax/build.js";
import { isStatic, isStaticDomain, same } from "../syntax/traverse.js";
import type {
  Attribute,
  CollectionDomain,
  Domain,
  Expr,
  IntDomain,
  Range,
} from "../syntax/tree.js";
import { BOOL, compound, eraseType, INT } from "../syntax/types.js";
import { attributeHolds } from "./attributes.js";
import { all, any, hasItem, lengthOf, plainList } from "./folds.js";
import { overDomain, overMembers } from "./generators.js";
import { component, mapItems, single, unpinnable } from "./lists.js";
import { indexDomainOf } from "./matrices.js";
import { total } from "./partiality.js";
import { constantValue, isKnown, provesAtMost } from "./prove.js";
import { applyOperator, lookUp, refine } from "./rewrite.js";
import {
  and,
  compareInts,
  extreme,
  implies,
  isFalse,
  isTrue,
  minus,
  offset,
  or,
  times,
  ZERO,
} from "./scalars.js";
import { domainOfLeaf, unchecked, type Scope } from "./scope.js";
import { variantFields } from "./values.js";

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
      return declared || { kind: "int", ranges: ranges && tidied(ranges, scope), type: INT };
    }
    case "matrix": {
      const [index, entry] = domain.items.map((item) => refineDomain(item, scope));
      return {
        kind: "matrix",
        items: [index!, entry!],
        indefinite: domain.indefinite || undefined,
        type,
      };
    }
    default: {
      const items = domain.items.map((item) => refineDomain(item, scope));
      if (!isCollectionDomain(domain))
        return { kind: domain.kind, items, fields: domain.fields, type };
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
  const value = refine(expr, scope.declaring ? { ...scope, declaring: false } : scope);
  return scope.conditions?.length === before ? value : total(value, scope);
}

function refineRange(range: Range, scope: Scope): readonly Range[] {
  if (range.kind === "interval") {
    const [low, high] = [range.low, range.high].map((end) => end && bound(end, scope));
    return [{ kind: "interval", low, high }];
  }
  if (range.kind === "single") return [{ kind: "single", value: bound(range.value, scope) }];
  const source = refine(range.value, scope, "values");
  if (source.kind === "domain" && source.domain.kind === "int") {
    return source.domain.ranges ?? [{ kind: "interval" }];
  }
  const list = overMembers(source, "values", unchecked(unpinnable(scope)), single);
  if (list.kind === "matrix")
    return list.items.map((value) => ({ kind: "single", value: total(value, scope) }));
  const plain = isStatic(list) && plainList(list);
  return [{ kind: "members", value: plain ? total(plain, scope) : list }];
}

/** Drops ranges that are surely empty, and joins neighbours. */
export function tidied(ranges: readonly Range[], scope: Scope): Range[] {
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
    } else result.push(range);
  }
  return result;
}

/** The ends of a domain that is one range. */
export function endsOfInterval(domain: Domain): { low: Expr; high: Expr } | undefined {
  const [range, ...others] = (domain.kind === "int" && domain.ranges) || [];
  if (!range || others.length > 0 || range.kind === "members") return undefined;
  const [low, high] =
    range.kind === "single" ? [range.value, range.value] : [range.low, range.high];
  return low && high && { low, high };
}

export const valuesIn = (domain: Domain, scope: Scope): Expr =>
  overDomain("i", domain, unchecked(unpinnable(scope)), single);

export function sizeOf(domain: Domain, scope: Scope): Expr {
  if (domain.kind === "bool") return integer(2);
  if (domain.kind === "tuple") return times(domain.items.map((item) => sizeOf(item, scope)));
  const ends = endsOfInterval(domain);
  if (ends) return extreme("max", [ZERO, offset(minus(ends.high, ends.low), 1)], scope);
  if (domain.kind !== "int" || !isStaticDomain(domain))
    return lengthOf(valuesIn(domain, scope), scope);
  const constant = constantValue(operation("size", [domainAsSet(domain)], INT), scope);
  if (constant !== undefined) return integer(constant);
  // Not through `lengthOf`, which would ask for this very size.
  const pattern = reference(freshName("i"), INT);
  return operation("sum", [comprehension([{ kind: "over", pattern, domain }], integer(1))], INT);
}

export function isNonEmpty(domain: Domain, scope: Scope): Expr {
  if (domain.kind === "bool") return TRUE;
  if (domain.kind !== "int") return hasItem(valuesIn(domain, scope), scope);
  const inhabited = (range: Range): Expr => {
    if (range.kind === "members") return hasItem(range.value, scope);
    return range.kind === "interval" && range.low && range.high
      ? compareInts("<=", range.low, range.high, scope)
      : TRUE;
  };
  return domain.ranges ? or(domain.ranges.map(inhabited)) : TRUE;
}

function inIntDomain(value: Expr, domain: IntDomain, scope: Scope): Expr {
  const { ranges } = domain;
  const own = domainOfLeaf(value, scope);
  const listed = (range: Range): boolean =>
    ranges!.some((each) =>
      same<Domain>({ kind: "int", ranges: [each] }, { kind: "int", ranges: [range] }),
    );
  if (!ranges || own === domain || (own?.kind === "int" && own.ranges?.every(listed))) return TRUE;
  const direct = operation("in", [value, domainAsSet(domain)], BOOL);
  const usable = isStaticDomain(domain) && isFinite(domain);
  if (usable && (ranges.length > 12 || ranges.some(({ kind }) => kind === "members"))) {
    return isKnown(direct, scope) ? TRUE : direct;
  }
  const tests = ranges.map((range) => {
    if (range.kind === "single") return compareInts("=", value, range.value, scope);
    if (range.kind === "members") {
      return any(
        mapItems(range.value, scope, (item, inner) => compareInts("=", value, item, inner)),
        scope,
      );
    }
    const { low, high } = range;
    return and([
      low ? compareInts(">=", value, low, scope) : TRUE,
      high ? compareInts("<=", value, high, scope) : TRUE,
    ]);
  });
  if (!usable || tests.some(isTrue) || tests.filter((test) => !isFalse(test)).length < 2)
    return or(tests);
  return isKnown(direct, scope) ? TRUE : direct;
}

/** The domain of what `x <- value` binds. */
function memberDomain({ kind, items }: CollectionDomain): Domain {
  const first = items[0]!;
  if (kind === "function") return tupleDomain(items);
  if (kind === "sequence") return tupleDomain([domainOfType(INT), first]);
  if (kind === "permutation") return tupleDomain([first, first]);
  return kind === "partition"
    ? { kind: "set", attributes: [], items, type: compound("set", typeOf(first)) }
    : first;
}

export function inDomain(value: Expr, domain: Domain, outer: Scope): Expr {
  const scope = unchecked(unpinnable(outer));
  if (domain.kind === "int") return inIntDomain(value, domain, scope);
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
      const inner = domain.items[domain.fields!.indexOf(field.name)];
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
  const keys = applyOperator("indexSet", [matrix], scope);
  if (!indefinite) return applyOperator("=", [keys, domainAsSet(index)], scope);
  const [range] = (index.kind === "int" && index.ranges) || [];
  if (range?.kind !== "interval") return TRUE;
  const ends = [range.low, range.high].flatMap((end) =>
    end ? [applyOperator("in", [end, keys], scope)] : [],
  );
  const inside = inDomain(
    keys,
    { kind: "set", attributes: [], items: [interval(range.low, range.high)] },
    scope,
  );
  return implies(hasItem(matrix, scope), and([inside, ...ends]));
}
