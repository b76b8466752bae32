/**
 * Lists in normal form: a literal, a comprehension, or `concat` of either. A comprehension holds
 * only loops over Essence′ domains and conditions. Its conditions may still mention decision
 * variables; folds.ts moves those into the body.
 */
import {
  comprehension,
  freshName,
  integer,
  isOp,
  listLiteral,
  operation,
  reference,
  typeOf,
} from "../syntax/build.js";
import { contains, isStatic, mapDomain, mentions, substitute } from "../syntax/traverse.js";
import type { Comprehension, Domain, Expr, Name, Qualifier } from "../syntax/tree.js";
import { itemType, listOf } from "../syntax/types.js";
import { inDomain } from "./domains.js";
import { all } from "./folds.js";
import { applyOperator } from "./rewrite.js";
import { and, conjuncts, isFalse, isTrue } from "./scalars.js";
import { assuming, demand, knowing, unchecked, type Loop, type Scope } from "./scope.js";

export const EMPTY: Expr = listLiteral([]);
export const single = (item: Expr): Expr => listLiteral([item]);
export const isEmpty = (list: Expr): boolean => list.kind === "matrix" && list.items.length === 0;

export const isList = (expr: Expr): boolean =>
  expr.kind === "matrix" || expr.kind === "comprehension" || isOp(expr, "concat");

const concatOf = (lists: Expr): Expr =>
  operation("concat", [lists], listOf(itemType(itemType(typeOf(lists), 1), 1)));

/** The lists that a `concat` of a literal joins. */
export const branchesOf = (list: Expr): readonly Expr[] | undefined =>
  isOp(list, "concat") && list.args[0]!.kind === "matrix" ? list.args[0]!.items : undefined;

/** The comprehension of a list, and whether its body is a list to be spliced in. */
export function loopsOf(list: Expr): { loops: Comprehension; nested: boolean } | undefined {
  if (list.kind === "comprehension") return { loops: list, nested: false };
  const inner = isOp(list, "concat") ? list.args[0]! : undefined;
  return inner?.kind === "comprehension" ? { loops: inner, nested: true } : undefined;
}

export function concat(lists: readonly Expr[]): Expr {
  const kept: Expr[] = [];
  let run: Expr[] = [];
  const flush = (): void => {
    if (run.length > 0) kept.push(listLiteral(run));
    run = [];
  };
  for (const list of lists.flatMap((each) => branchesOf(each) ?? [each])) {
    if (list.kind === "matrix") for (const item of list.items) run.push(item);
    else {
      flush();
      kept.push(list);
    }
  }
  flush();
  return kept.length > 1 ? concatOf(listLiteral(kept)) : (kept[0] ?? EMPTY);
}

/** The list repeated for each binding of the qualifiers. */
export function over(qualifiers: readonly Qualifier[], list: Expr): Expr {
  if (isEmpty(list) || qualifiers.length === 0) return list;
  if (list.kind === "matrix" && list.items.length === 1)
    return comprehension(qualifiers, list.items[0]!);
  const inner = loopsOf(list);
  if (!inner) return concatOf(comprehension(qualifiers, list));
  const merged = comprehension([...qualifiers, ...inner.loops.qualifiers], inner.loops.body);
  return inner.nested ? concatOf(merged) : merged;
}

/** Builds the list under one qualifier. It is defined if it is so for every binding. */
function under(qualifier: Qualifier, inner: Scope, body: (scope: Scope) => Expr): [Expr, Expr[]] {
  const conditions: Expr[] = [];
  const list = body({ ...inner, conditions: inner.conditions && conditions, refined: undefined });
  return [over([qualifier], list), conditions];
}

function lift(qualifier: Qualifier, conditions: readonly Expr[], scope: Scope): void {
  if (conditions.length > 0)
    demand(scope, () => all(over([qualifier], single(and(conditions))), scope));
}

/**
 * A loop over an Essence′ domain. If the body turns out to hold a condition `i = e`, the loop is
 * dropped and the body built again with `e` for `i`. `takes` says whether it can stand there.
 */
export function loop(
  name: string,
  domain: Domain,
  scope: Scope,
  body: (variable: Expr, scope: Scope) => Expr,
  takes: (value: Expr) => boolean = () => true,
): Expr {
  if (domain.kind === "int" && domain.ranges?.length === 0) return EMPTY;
  const variable = reference(freshName(name), typeOf(domain));
  const qualifier: Qualifier = { kind: "over", pattern: variable, domain };
  const entry: Loop = { kind: "loop", name: variable.name, domain };
  const inside = knowing(scope, entry);
  const build = (pinnable: readonly Loop[]) =>
    under(qualifier, { ...inside, pinnable }, (inner) => body(variable, inner));
  let [list, conditions] = build(
    domain.kind === "matrix" ? scope.pinnable : [entry, ...scope.pinnable],
  );
  const { pinned } = entry;
  if (pinned) {
    // Conditions found before the pin concern the other values too.
    if (conditions.length === 0 && takes(pinned)) {
      return when(inDomain(pinned, domain, scope), scope, (inner) => body(pinned, inner));
    }
    [list, conditions] = build(scope.pinnable);
  }
  lift(qualifier, conditions, scope);
  return list;
}

function pin(test: Expr, { pinnable, known }: Scope): boolean {
  if (!isOp(test, "=")) return false;
  const newer: string[] = [];
  for (let at = known; at && pinnable.length > 0; at = at.outer) {
    const { entry } = at;
    if (entry.kind !== "loop") continue;
    newer.push(entry.name);
    const side = test.args.findIndex((arg) => arg.kind === "name" && arg.name === entry.name);
    const value = test.args[1 - side];
    if (side >= 0 && pinnable.includes(entry) && !newer.some((name) => mentions(value!, name))) {
      entry.pinned = value;
      return true;
    }
  }
  return false;
}

/** The list, present only if the test holds. */
export function when(test: Expr, scope: Scope, body: (scope: Scope) => Expr): Expr {
  if (isTrue(test)) return body(scope);
  if (isFalse(test) || conjuncts(test).some((each) => pin(each, scope))) return EMPTY;
  const [first, ...rest] = conjuncts(test);
  const qualifier: Qualifier = { kind: "if", test: first! };
  const [list, conditions] = under(qualifier, assuming(scope, first!), (inner) =>
    when(and(rest), inner, body),
  );
  lift(qualifier, conditions, scope);
  return list;
}

/** No condition in what follows speaks for all of the enclosing loops' items. */
export const unpinnable = (scope: Scope): Scope =>
  scope.pinnable.length > 0 ? { ...scope, pinnable: [] } : scope;

/** Whether a decision variable may replace the name: Essence′ has places that only parameters can fill. */
export function takesVariable(expr: Expr, name: string): boolean {
  const named = (each: Expr): boolean => mentions(each, name);
  return !contains(expr, (each) => {
    if (each.kind === "comprehension") return named({ ...each, body: EMPTY });
    if (each.kind === "refined") return named({ kind: "domain", domain: each.domain });
    if (each.kind === "matrix") return each.index !== undefined && named({ ...each, items: [] });
    if (each.kind === "domain" || isOp(each, "factorial")) return named(each);
    return isOp(each, "table") && named(each.args[1]!);
  });
}

/** A position is the branch numbers and loop values that lead to an item, outermost first. */
export type Position = readonly Expr[];
export type Next = (item: Expr, scope: Scope, position: Position) => Expr;

/** Replaces each item of a matrix with a list. Loops get new names, so walks can nest. */
export function walk(list: Expr, scope: Scope, next: Next, position: Position = []): Expr {
  const branches = list.kind === "matrix" ? list.items : branchesOf(list);
  if (branches) {
    const inner = branches.length > 1 ? unpinnable(scope) : scope;
    return concat(
      branches.map((branch, at) => {
        const here = branches.length > 1 ? [...position, integer(at + 1)] : position;
        return list.kind === "matrix" ? next(branch, inner, here) : walk(branch, inner, next, here);
      }),
    );
  }
  const found = loopsOf(list);
  if (!found) {
    const entries = applyOperator("indexed", [list], unchecked(scope));
    return walk(
      entries,
      scope,
      (pair, inner, here) => next(component(pair, 1), inner, here),
      position,
    );
  }
  const { qualifiers, body } = found.loops;
  const step = (at: number, values: Map<string, Expr>, inner: Scope, here: Position): Expr => {
    const qualifier = qualifiers[at];
    const renamed = (expr: Expr): Expr => substitute(expr, values);
    if (!qualifier) {
      return found.nested
        ? walk(renamed(body), inner, next, here)
        : next(renamed(body), inner, here);
    }
    if (qualifier.kind === "if") {
      return when(renamed(qualifier.test), inner, (deeper) => step(at + 1, values, deeper, here));
    }
    const { name, domain } = loopOf(qualifier);
    const takes = (value: Expr): boolean =>
      isStatic(value) ||
      (takesVariable(body, name) &&
        qualifiers
          .slice(at + 1)
          .every((later) =>
            later.kind === "if"
              ? takesVariable(later.test, name)
              : !mentions(comprehension([later], EMPTY), name),
          ));
    const each = (variable: Expr, deeper: Scope): Expr =>
      step(at + 1, new Map(values).set(name, variable), deeper, [...here, variable]);
    return loop(name, mapDomain(domain, renamed), inner, each, takes);
  };
  return step(0, new Map(), scope, position);
}

export function loopOf(qualifier: Qualifier): { name: string; variable: Name; domain: Domain } {
  if (qualifier.kind !== "over" || qualifier.pattern.kind !== "name") {
    throw new Error("a list in normal form loops over names only");
  }
  return { name: qualifier.pattern.name, variable: qualifier.pattern, domain: qualifier.domain };
}

/** The scope inside a qualifier of a list in normal form. */
export function entering(scope: Scope, qualifier: Qualifier): Scope {
  if (qualifier.kind === "if") return assuming(scope, qualifier.test);
  const { name, domain } = loopOf(qualifier);
  return knowing(scope, { kind: "loop", name, domain });
}

/** A walk of its own, which no enclosing loop takes part in. */
export const rewalk = (list: Expr, scope: Scope, next: Next): Expr =>
  walk(list, { ...scope, pinnable: [], conditions: undefined }, next);

export const mapItems = (list: Expr, scope: Scope, map: Next): Expr =>
  rewalk(list, scope, (item, inner, position) => single(map(item, inner, position)));

/** The item expressions of a list, whatever they are under. */
export function itemsOf(list: Expr): readonly Expr[] {
  if (list.kind === "matrix") return list.items;
  const found = loopsOf(list);
  if (found) return found.nested ? itemsOf(found.loops.body) : [found.loops.body];
  return branchesOf(list)!.flatMap(itemsOf);
}

/** Whether the number of items is known before the search. */
export function hasStaticLength(list: Expr): boolean {
  if (list.kind === "matrix") return true;
  const found = loopsOf(list);
  if (!found) return branchesOf(list)?.every(hasStaticLength) ?? false;
  const { qualifiers, body } = found.loops;
  const fixed = qualifiers.every((each) => each.kind !== "if" || isStatic(each.test));
  return fixed && (!found.nested || hasStaticLength(body));
}

/** A component of a tuple in normal form, counted from 0. */
export function component(tuple: Expr, at: number): Expr {
  // Only an undefined value of unknown type is not a literal.
  return (isOp(tuple, "tuple") && tuple.args[at]) || tuple;
}
