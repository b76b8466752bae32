/**
 * What the declarations and the loops around an expression tell of it: its domain, and whether it is always
 * defined. `!(a < b)` is `a >= b` only then. In doubt the answer is no.
 */
import { attributeOf, isOp } from "../../src/syntax/build.js";
import { boundNames, mapChildren, same } from "../../src/syntax/traverse.js";
import type { Binder, Domain, Expr, Qualifier, Statement } from "../../src/syntax/tree.js";

export interface Known {
  readonly role: "declared" | "bound" | "domain";
  readonly domain?: Domain;
  readonly mayBeUndefined?: boolean;
}

export type Names = ReadonlyMap<string, Known>;

/** These are defined wherever their operands are. */
const TOTAL = new Set([
  ...["+", "-", "*", "negate", "size", "tuple", "set", "sum", "product", "toSet", "intersect"],
  ...["parts", "participants", "party", "defined", "range", "preImage", "powerSet", "freq"],
  "flatten",
]);

/** The domain behind a name. An enum or an unnamed type stays a name. */
export function resolved(domain: Domain | undefined, names: Names): Domain | undefined {
  if (domain?.kind !== "named" || domain.ranges) return domain;
  const behind = names.get(domain.name)?.domain;
  return behind ? resolved(behind, names) : domain;
}

function sameDomain(a: Domain | undefined, b: Domain | undefined, names: Names): boolean {
  const left = resolved(a, names);
  return left !== undefined && same(left, resolved(b, names));
}

const itemOf = (domain: Domain | undefined, at: number): Domain | undefined =>
  domain && "items" in domain && domain.kind !== "combined" ? domain.items[at] : undefined;

export function domainOf(expr: Expr, names: Names): Domain | undefined {
  if (expr.kind === "name") {
    const known = names.get(expr.name);
    return known?.role === "domain" ? undefined : resolved(known?.domain, names);
  }
  if (isOp(expr, "apply")) {
    const whole = domainOf(expr.args[0], names);
    if (whole?.kind !== "function" && whole?.kind !== "sequence") return undefined;
    return resolved(whole.items.at(-1), names);
  }
  if (!isOp(expr, "index")) return undefined;
  let domain = domainOf(expr.args[0], names);
  for (const index of expr.args.slice(1)) {
    if (domain?.kind !== "matrix" || isOp(index, "..")) return undefined;
    domain = resolved(domain.items[1], names);
  }
  return domain;
}

/** A domain that holds every member of a collection. */
export function memberDomainOf(source: Expr, names: Names): Domain | undefined {
  if (isOp(source, "preImage")) {
    const whole = domainOf(source.args[0], names);
    return whole?.kind === "function" ? whole.items[0] : undefined;
  }
  if (isOp(source, "parts")) {
    const whole = domainOf(source.args[0], names);
    return whole?.kind === "partition" ? { ...whole, kind: "set", attributes: [] } : undefined;
  }
  const whole = domainOf(source, names);
  if (whole?.kind === "function") return { kind: "tuple", items: whole.items };
  if (whole?.kind === "sequence")
    return { kind: "tuple", items: [{ kind: "int" }, whole.items[0]] };
  return whole && ["set", "mset", "relation"].includes(whole.kind) ? itemOf(whole, 0) : undefined;
}

function liesIn(expr: Expr, domain: Domain | undefined, names: Names): boolean {
  const own = resolved(domain, names);
  if (!isOp(expr, "tuple")) return sameDomain(domainOf(expr, names), own, names);
  return own?.kind === "tuple" && expr.args.every((each, at) => liesIn(each, own.items[at], names));
}

/** A given matrix that is indexed by `int(1..)` may lack any index value. */
const isClosed = (domain: Domain | undefined): boolean =>
  domain?.kind !== "int" ||
  !!domain.ranges?.every((each) => each.kind !== "interval" || (each.low && each.high));

function isInRange(expr: Expr, names: Names): boolean {
  if (expr.kind !== "op") return false;
  const [subject, ...operands] = expr.args;
  let domain = subject && domainOf(subject, names);
  if (expr.op === "apply") {
    const argument: Expr = operands[1] ? { kind: "op", op: "tuple", args: operands } : operands[0]!;
    if (domain?.kind !== "function" || !attributeOf(domain, "total")) return false;
    return liesIn(argument, domain.items[0], names);
  }
  for (const index of expr.op === "index" ? operands : []) {
    if (domain?.kind !== "matrix" || !isClosed(resolved(domain.items[0], names))) return false;
    if (!liesIn(index, domain.items[0], names)) return false;
    domain = resolved(domain.items[1], names);
  }
  return expr.op === "index";
}

const childrenOf = (expr: Expr): Expr[] => {
  const children: Expr[] = [];
  mapChildren(expr, (child) => {
    children.push(child);
    return child;
  });
  return children;
};

export function isDefined(expr: Expr, names: Names): boolean {
  if (expr.kind === "name") return expr.name !== "_" && !names.get(expr.name)?.mayBeUndefined;
  if (expr.kind === "comprehension") {
    const inner = expr.qualifiers.reduce(within, names);
    return !expr.index && areDefined(expr.qualifiers, names) && isDefined(expr.body, inner);
  }
  if (expr.kind === "matrix" && (expr.index || expr.first)) return false;
  if (isOp(expr, "toInt")) return true;
  if (expr.kind === "op" && !TOTAL.has(expr.op) && !isInRange(expr, names)) return false;
  return childrenOf(expr).every((child) => isDefined(child, names));
}

/** Whether every binder has something to range over. */
export function areDefined(qualifiers: readonly Qualifier[], outer: Names): boolean {
  let names = outer;
  for (const qualifier of qualifiers) {
    if (qualifier.kind === "let" && !isDefined(qualifier.value, names)) return false;
    if (qualifier.kind === "binder") {
      const { domain, source } = qualifier;
      if (domain && !isDefined({ kind: "domain", domain }, names)) return false;
      if (source && !isDefined(source, names)) return false;
    }
    names = within(names, qualifier);
  }
  return true;
}

function heldBy({ domain, relation, source }: Binder, names: Names): Domain | undefined {
  if (domain || !source) return domain;
  if (relation === "in" || relation === "<-") return memberDomainOf(source, names);
  const whole = domainOf(source, names);
  return whole?.kind === "set" ? { ...whole, attributes: [] } : undefined;
}

/** The names after a qualifier. */
export function within(outer: Names, qualifier: Qualifier): Names {
  const names = new Map(outer);
  const mayBeUndefined = qualifier.kind === "let" && !isDefined(qualifier.value, outer);
  // A domain that is known may mention the name that is hidden here.
  if (boundNames(qualifier).some(({ name }) => outer.has(name)))
    for (const [name, known] of outer) names.set(name, { ...known, domain: undefined });
  for (const { name } of boundNames(qualifier)) names.set(name, { role: "bound", mayBeUndefined });
  const bind = (pattern: Expr, held: Domain | undefined): void => {
    const domain = resolved(held, outer);
    if (pattern.kind === "name" && pattern.name !== "_")
      names.set(pattern.name, { role: "bound", domain: held });
    if (isOp(pattern, "tuple") && domain?.kind === "tuple")
      for (const [at, each] of pattern.args.entries()) bind(each, domain.items[at]);
    if (isOp(pattern, "set") && domain?.kind === "set")
      for (const each of pattern.args) bind(each, domain.items[0]);
  };
  if (qualifier.kind === "binder")
    for (const pattern of qualifier.patterns) bind(pattern, heldBy(qualifier, outer));
  return names;
}

/** The names after a statement. */
export function after(outer: Names, statement: Statement): Names {
  if (!("name" in statement)) return outer;
  const names = new Map(outer);
  if (statement.kind === "letting") {
    const mayBeUndefined = !isDefined(statement.value, outer);
    const domain = domainOf(statement.value, outer);
    return names.set(statement.name, { role: "declared", domain, mayBeUndefined });
  }
  const role = statement.kind === "given" || statement.kind === "find" ? "declared" : "domain";
  const domain = "domain" in statement ? statement.domain : undefined;
  return names.set(statement.name, { role, domain });
}
