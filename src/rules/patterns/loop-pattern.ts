/** A pattern with loops, made ready for matching, and the functions that its metavariables stand for. */
import { domainAsSet, freshVariable, isOp, reference, typeOf } from "../../syntax/build.js";
import { mapChildren, substitute, visit } from "../../syntax/traverse.js";
import type {
  CollectionDomain,
  Domain,
  Expr,
  Name,
  Pattern,
  Qualifier,
} from "../../syntax/tree.js";
import { ANY, compound, eraseType, INT } from "../../syntax/types.js";
import { isMetavariable } from "../snippets.js";
import type { Bindings, Template } from "../templates.js";
import { bindPattern } from "./phrasing.js";

/** What `?f` in `?f(i)` stands for: an expression in terms of its argument. */
export interface Abstraction {
  /** A name, or a tuple of them. */
  readonly parameter: Pattern;
  readonly body: Expr;
}

/** How a pattern uses a metavariable: `?x`, `?f(i)`, `i : ?D`, `i <- ?list` or `s intersect ?set`. */
export type Role = "value" | "function" | "domain" | "list" | "set";

export const appliedName = (expr: Expr): Name | undefined =>
  isOp(expr, "apply") && isMetavariable(expr.args[0]) ? expr.args[0] : undefined;

/** The metavariables of a pattern as written, but for those that are known. */
export function openMetavariables(
  written: Expr,
  known: { has(name: string): boolean },
): Map<string, Role> {
  const roles = new Map<string, Role>();
  const note = (name: string | undefined, role: Role): void => {
    if (name?.startsWith("?") && !known.has(name) && !roles.has(name)) roles.set(name, role);
  };
  visit(written, (each) => {
    note(appliedName(each)?.name, "function");
    if (each.kind === "name") note(each.name, "value");
    for (const arg of isOp(each, "intersect") ? each.args : [])
      if (arg.kind === "name") note(arg.name, "set");
    for (const binder of each.kind === "comprehension" ? each.qualifiers : []) {
      if (binder.kind !== "binder") continue;
      if (binder.domain?.kind === "named") note(binder.domain.name, "domain");
      if (binder.source?.kind === "name") note(binder.source.name, "list");
    }
  });
  return roles;
}

export interface LoopPattern {
  /** In core form. An open domain is a "named" one. */
  readonly expr: Expr;
  readonly open: ReadonlyMap<string, Role>;
}

/** The pattern in core form. The known names stay as names, and the known domains are written out. */
export function checkedPattern(
  template: Template,
  known: Bindings,
  domains: ReadonlySet<string>,
): LoopPattern {
  const open = openMetavariables(template.written, known);
  const bindings = new Map(known);
  const allDomains = new Set(domains);
  for (const [name, role] of open) {
    const unknown: Domain = { kind: "named", name, type: INT };
    bindings.set(name, role === "domain" ? domainAsSet(unknown) : reference(name, ANY));
    if (role === "domain") allDomains.add(name);
  }
  return { expr: template.evaluable(bindings, allDomains), open };
}

/** A collection of this kind, of which nothing else is known. */
export const anyOfKind = ({ kind, items }: CollectionDomain): Expr =>
  reference("?self", compound(kind, ...items.map(() => ANY)));

/** A name with the function's type, for checking what applies it. */
export const standInFor = (name: string, { parameter, body }: Abstraction, varies: boolean): Name =>
  freshVariable(name, eraseType(compound("function", typeOf(parameter), typeOf(body))), varies);

/** A core expression with values and functions put in for its names. */
export function filledIn(
  expr: Expr,
  values: Bindings,
  functions: ReadonlyMap<string, Abstraction>,
): Expr {
  const withDomain = (loop: Qualifier): Qualifier => {
    if (loop.kind !== "over" || loop.domain.kind !== "named") return loop;
    const value = values.get(loop.domain.name);
    return value?.kind === "domain" ? { ...loop, domain: value.domain } : loop;
  };
  const fill = (each: Expr): Expr => {
    if (each.kind === "name") return values.get(each.name) ?? each;
    if (each.kind === "comprehension")
      return mapChildren({ ...each, qualifiers: each.qualifiers.map(withDomain) }, fill);
    const abstraction = functions.get(appliedName(each)?.name ?? "");
    if (!abstraction || !isOp(each, "apply")) return mapChildren(each, fill);
    const parameters = new Map<string, Expr>();
    bindPattern(abstraction.parameter, fill(each.args[1] ?? each), parameters);
    return substitute(abstraction.body, parameters);
  };
  return fill(expr);
}
