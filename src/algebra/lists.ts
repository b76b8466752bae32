/**
 * Lists in normal form: a literal, a comprehension, or `concat` of either. A comprehension holds
 * only loops over Essence′ domains and conditions. Its conditions may still mention decision
 * variables; refine/loops/folds.ts moves those into the body.
 */
import { comprehension, isOp, listLiteral, operation, typeOf } from "../syntax/build.js";
import { onlyOf } from "../syntax/containers.js";
import { contains, isStatic, mentions, same } from "../syntax/traverse.js";
import type { Comprehension, Domain, Expr, Name, Qualifier } from "../syntax/tree.js";
import { itemType, listOf } from "../syntax/types.js";
import { assuming, knowing, type Facts } from "./facts.js";

export const EMPTY: Expr = listLiteral([]);

export const single = (item: Expr): Expr => listLiteral([item]);

export const isEmpty = (list: Expr): boolean => list.kind === "matrix" && list.items.length === 0;

export const isList = (expr: Expr): boolean =>
  expr.kind === "matrix" || expr.kind === "comprehension" || isOp(expr, "concat");

const concatOf = (lists: Expr): Expr =>
  operation("concat", [lists], listOf(itemType(itemType(typeOf(lists), 1), 1)));

/** The lists that a `concat` of a literal joins. */
export const branchesOf = (list: Expr): readonly Expr[] | undefined =>
  isOp(list, "concat") && list.args[0].kind === "matrix" ? list.args[0].items : undefined;

/** The branches of a list that is neither a literal nor a loop. */
export function joinedIn(list: Expr): readonly Expr[] {
  const branches = branchesOf(list);
  if (!branches) throw new Error("this is not a list in normal form");
  return branches;
}

/** The comprehension of a list, and whether its body is a list to be spliced in. */
export function loopsOf(list: Expr): { loops: Comprehension; nested: boolean } | undefined {
  if (list.kind === "comprehension") return { loops: list, nested: false };
  const inner = isOp(list, "concat") ? list.args[0] : undefined;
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
  const only = list.kind === "matrix" && onlyOf(list.items);
  if (only) return comprehension(qualifiers, only);
  const inner = loopsOf(list);
  if (!inner) return concatOf(comprehension(qualifiers, list));
  const merged = comprehension([...qualifiers, ...inner.loops.qualifiers], inner.loops.body);
  return inner.nested ? concatOf(merged) : merged;
}

export function loopOf(qualifier: Qualifier): { name: string; variable: Name; domain: Domain } {
  if (qualifier.kind !== "over" || qualifier.pattern.kind !== "name") {
    throw new Error("a list in normal form loops over names only");
  }
  return { name: qualifier.pattern.name, variable: qualifier.pattern, domain: qualifier.domain };
}

/** The facts inside a qualifier of a list in normal form. */
export function entering<F extends Facts>(facts: F, qualifier: Qualifier): F {
  if (qualifier.kind === "if") return assuming(facts, qualifier.test);
  const { name, domain } = loopOf(qualifier);
  return knowing(facts, { kind: "loop", name, domain });
}

/** The facts of a list's loops, without its conditions. */
export const insideLoops = <F extends Facts>({ qualifiers }: Comprehension, facts: F): F =>
  qualifiers.filter(({ kind }) => kind === "over").reduce(entering, facts);

/** The item expressions of a list, whatever they are under. */
export function itemsOf(list: Expr): readonly Expr[] {
  if (list.kind === "matrix") return list.items;
  const found = loopsOf(list);
  if (found) return found.nested ? itemsOf(found.loops.body) : [found.loops.body];
  return joinedIn(list).flatMap(itemsOf);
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

/** Whether this is a loop with a condition on decision variables, which Essence′ does not have. */
export const hasVaryingLength = (expr: Expr): boolean =>
  expr.kind === "comprehension" &&
  expr.qualifiers.some((each) => each.kind === "if" && !isStatic(each.test));

/** The scalars of a normal form that is one, or a tuple of them. */
export const componentsOf = (item: Expr): readonly Expr[] =>
  isOp(item, "tuple") ? item.args.flatMap(componentsOf) : [item];

/** Whether the search decides only which items a list has: each is made of its loops' own integers. */
export function enumeratesItems(list: Expr): boolean {
  if (list.kind !== "comprehension" || hasStaticLength(list)) return false;
  const isLoop = (scalar: Expr): boolean =>
    list.qualifiers.some(
      (each) => each.kind === "over" && each.domain.kind === "int" && same(each.pattern, scalar),
    );
  return componentsOf(list.body).every(isLoop);
}

/** Whether a decision variable may replace the name: Essence′ has places that only parameters can fill. */
export function takesVariable(expr: Expr, name: string): boolean {
  const named = (each: Expr): boolean => mentions(each, name);
  return !contains(expr, (each) => {
    if (each.kind === "comprehension") return named({ ...each, body: EMPTY });
    if (each.kind === "refined") return named({ kind: "domain", domain: each.domain });
    if (each.kind === "matrix") return each.index !== undefined && named({ ...each, items: [] });
    if (each.kind === "domain" || isOp(each, "factorial")) return named(each);
    // Essence′ may take a global only with parameters for some operands.
    return isOp(each, "global") && each.args.some((arg) => isStatic(arg) && named(arg));
  });
}

/** A component of a tuple in normal form, counted from 0. */
export function component(tuple: Expr, at: number): Expr {
  // Only an undefined value of unknown type is not a literal.
  return (isOp(tuple, "tuple") && tuple.args[at]) || tuple;
}
