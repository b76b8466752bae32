/** The one generic traversal, and what every pass builds on it. Unchanged subtrees are shared. */
import type { Domain, Expr, Name, Pattern, Qualifier, Range } from "./tree.js";

type Mapper = (expr: Expr) => Expr;

function mapShared<T>(items: readonly T[], map: (item: T) => T): readonly T[] {
  let copy: T[] | undefined;
  for (let at = 0; at < items.length; at++) {
    const item = map(items[at]!);
    if (item !== items[at]) (copy ??= items.slice())[at] = item;
  }
  return copy ?? items;
}

function mapRange(range: Range, map: Mapper): Range {
  if (range.kind !== "interval") {
    const value = map(range.value);
    return value === range.value ? range : { kind: range.kind, value };
  }
  const low = range.low && map(range.low);
  const high = range.high && map(range.high);
  return low === range.low && high === range.high ? range : { kind: "interval", low, high };
}

/** Maps every expression in a domain, at any depth of the domain. */
export function mapDomain<D extends Domain>(domain: D, map: Mapper): D {
  if (domain.kind === "int" || domain.kind === "named") {
    const ranges = domain.ranges && mapShared(domain.ranges, (range) => mapRange(range, map));
    return ranges === domain.ranges ? domain : { ...domain, ranges };
  }
  if (!("items" in domain)) return domain;
  const items = mapShared<Domain>(domain.items, (item) => mapDomain(item, map));
  const result = items === domain.items ? domain : { ...domain, items };
  if (!("attributes" in domain)) return result;
  const attributes = mapShared(domain.attributes, (attribute) => {
    const value = attribute.value && map(attribute.value);
    return value === attribute.value ? attribute : { ...attribute, value };
  });
  return attributes === domain.attributes ? result : { ...result, attributes };
}

/** Maps the expressions of a qualifier, but not its patterns. */
export function mapQualifier(qualifier: Qualifier, map: Mapper): Qualifier {
  switch (qualifier.kind) {
    case "binder": {
      const domain = qualifier.domain && mapDomain(qualifier.domain, map);
      const source = qualifier.source && map(qualifier.source);
      const same = domain === qualifier.domain && source === qualifier.source;
      return same ? qualifier : { ...qualifier, domain, source };
    }
    case "over": {
      const domain = mapDomain(qualifier.domain, map);
      return domain === qualifier.domain ? qualifier : { ...qualifier, domain };
    }
    case "from": {
      const source = map(qualifier.source);
      return source === qualifier.source ? qualifier : { ...qualifier, source };
    }
    case "let": {
      const value = map(qualifier.value);
      return value === qualifier.value ? qualifier : { ...qualifier, value };
    }
    case "if": {
      const test = map(qualifier.test);
      return test === qualifier.test ? qualifier : { ...qualifier, test };
    }
  }
}

/** Maps the expressions directly below one, in the order in which scopes open. */
export function mapChildren(expr: Expr, map: Mapper): Expr {
  switch (expr.kind) {
    case "int":
    case "bool":
    case "name":
      return expr;
    case "op": {
      const args = mapShared(expr.args, map);
      return args === expr.args ? expr : { ...expr, args };
    }
    case "refined": {
      const domain = mapDomain(expr.domain, map);
      const args = mapShared(expr.args, map);
      return args === expr.args && domain === expr.domain ? expr : { ...expr, domain, args };
    }
    case "domain": {
      const domain = mapDomain(expr.domain, map);
      return domain === expr.domain ? expr : { ...expr, domain };
    }
    case "matrix": {
      const items = mapShared(expr.items, map);
      const index = expr.index && mapDomain(expr.index, map);
      const first = expr.first && map(expr.first);
      const same = items === expr.items && index === expr.index && first === expr.first;
      return same ? expr : { ...expr, items, index, first };
    }
    case "comprehension": {
      const index = expr.index && mapDomain(expr.index, map);
      const qualifiers = mapShared(expr.qualifiers, (each) => mapQualifier(each, map));
      const body = map(expr.body);
      const same = qualifiers === expr.qualifiers && body === expr.body && index === expr.index;
      return same ? expr : { ...expr, qualifiers, body, index };
    }
  }
}

/** Whether the test holds of the expression or of anything below it. */
export function contains(expr: Expr, test: (expr: Expr) => boolean): boolean {
  if (test(expr)) return true;
  if (expr.kind === "name" || expr.kind === "int") return false;
  return expr.kind === "op" ? someContains(expr.args, test) : childContains(expr, test);
}

// These are apart from `contains`, which would otherwise set up their closure or iterator at every leaf.
function someContains(items: readonly Expr[], test: (expr: Expr) => boolean): boolean {
  for (let at = 0; at < items.length; at++) if (contains(items[at]!, test)) return true;
  return false;
}

function childContains(expr: Expr, test: (expr: Expr) => boolean): boolean {
  let found = false;
  mapChildren(expr, (child) => ((found ||= contains(child, test)), child));
  return found;
}

export function domainContains(domain: Domain, test: (expr: Expr) => boolean): boolean {
  return contains({ kind: "domain", domain }, test);
}

/** Visits the expression and everything below it. */
export function visit(expr: Expr, see: (expr: Expr) => void): void {
  contains(expr, (each) => (see(each), false));
}

const isDecision = (expr: Expr): boolean => expr.kind === "name" && expr.decision === true;

/** Its value is known before the search: it mentions no decision variable. */
export const isStatic = (expr: Expr): boolean => !contains(expr, isDecision);

export const isStaticDomain = (domain: Domain): boolean => !domainContains(domain, isDecision);

export const mentions = (expr: Expr, name: string): boolean =>
  contains(expr, (each) => each.kind === "name" && each.name === name);

export function patternNames(pattern: Pattern): Name[] {
  if (pattern.kind === "name") return pattern.name === "_" ? [] : [pattern];
  const parts =
    pattern.kind === "op" ? pattern.args : pattern.kind === "matrix" ? pattern.items : [];
  return parts.flatMap(patternNames);
}

export function boundNames(qualifier: Qualifier): Name[] {
  if (qualifier.kind === "if") return [];
  if (qualifier.kind === "binder") return qualifier.patterns.flatMap(patternNames);
  return patternNames(qualifier.pattern);
}

/** The names that a checked expression uses and does not bind. Bound names are unique. */
export function freeNames(expr: Expr): Set<string> {
  const used = new Set<string>();
  const bound = [] as Name[];
  visit(expr, (each) => {
    if (each.kind === "name") used.add(each.name);
    if (each.kind === "comprehension") bound.push(...each.qualifiers.flatMap(boundNames));
  });
  for (const { name } of bound) used.delete(name);
  return used;
}

/** Replaces free names. No name that is free in a replacement may be bound in the expression. */
export function substitute(expr: Expr, values: ReadonlyMap<string, Expr>): Expr {
  const replace = (each: Expr): Expr => {
    if (!each.provenance) return replaceWithin(each);
    const { source, position } = each.provenance;
    const provenance = {
      ...each.provenance,
      source: replace(source),
      position: position.map(replace),
    };
    return { ...replaceWithin(each), provenance };
  };
  const replaceWithin = (each: Expr): Expr => {
    if (each.kind === "name") return values.get(each.name) ?? each;
    if (each.kind === "comprehension") {
      const hidden = each.qualifiers.flatMap(boundNames).filter(({ name }) => values.has(name));
      if (hidden.length > 0) {
        const visible = new Map(values);
        for (const { name } of hidden) visible.delete(name);
        return mapChildren(each, (child) => substitute(child, visible));
      }
    }
    return mapChildren(each, replace);
  };
  return values.size === 0 ? expr : replace(expr);
}

const IGNORED = new Set([
  "span",
  "type",
  "provenance",
  "spelling",
  "isMonomial",
  "alias",
  "label",
  "members",
  "origin",
  "quantified",
  "global",
]);

/** Structural equality of trees, apart from positions, types and spellings. */
export function same<T extends Expr | Domain | undefined>(a: T, b: T): boolean {
  return sameData(a, b);
}

function sameData(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, at) => sameData(item, b[at]));
  }
  const left = a as Record<string, unknown>;
  const right = b as Record<string, unknown>;
  if (left.kind !== right.kind || left.op !== right.op) return false;
  if (left.kind === "name") return left.name === right.name;
  for (const key in left) if (!IGNORED.has(key) && !sameData(left[key], right[key])) return false;
  for (const key in right) if (!IGNORED.has(key) && right[key] && !(key in left)) return false;
  return true;
}
