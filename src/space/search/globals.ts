/** What the global constraints of a model ask to branch on first. */
import { alike } from "../../algebra/canonical.js";
import {
  branchesOf,
  componentsOf,
  EMPTY,
  entering,
  hasVaryingLength,
  loopOf,
  over,
} from "../../algebra/lists.js";
import { peel } from "../../algebra/quantifiers.js";
import { asInt, conjuncts } from "../../algebra/scalars.js";
import { searchOf, useOf } from "../../refine/globals/forms.js";
import { total } from "../../refine/loops/partiality.js";
import type { Scope } from "../../refine/scope.js";
import { comprehension, globalOf, listLiteral } from "../../syntax/build.js";
import { isPrime } from "../../syntax/prime.js";
import { contains, isStatic, mentions } from "../../syntax/traverse.js";
import type { Comprehension, Expr, Qualifier } from "../../syntax/tree.js";

/** An item of `branching on`. */
export interface Branches<E extends Expr = Expr> {
  readonly value: E;
  /** Present if a global or a representation asks for it, with what the text cannot say. */
  readonly step?: {
    readonly leastFirst: boolean;
    /** The entry with the greatest value left loses its upper half. */
    readonly greatestDown?: boolean;
    /** It stands in for a step with helpers, which a solver takes instead if it can. */
    readonly standsIn: boolean;
  };
}

const hasSearch = (expr: Expr): boolean => (globalOf(expr)?.data.search.length ?? 0) > 0;

/** The loops that the expression needs, with the conditions on only those. */
function neededBy(expr: Expr, loops: readonly Qualifier[]): Qualifier[] {
  const kept: Qualifier[] = [];
  const dropped: string[] = [];
  for (const each of loops.toReversed()) {
    if (each.kind === "if") continue;
    const { name } = loopOf(each);
    if (mentions(comprehension(kept, expr), name)) kept.unshift(each);
    else dropped.push(name);
  }
  return loops.filter((each) =>
    each.kind === "if" ? !dropped.some((name) => mentions(each.test, name)) : kept.includes(each),
  );
}

/** The rows of a loop through tuples, under the loops around the global. */
function rowsOf(
  { qualifiers, body }: Comprehension,
  around: readonly Qualifier[],
  scope: Scope,
): Expr {
  const inside = qualifiers.reduce(entering, scope);
  const parts = componentsOf(body).filter((part) => !isStatic(part));
  const row = listLiteral(parts.map((part) => total(parts[1] ? asInt(part) : part, inside)));
  const outside = neededBy(over(qualifiers, row), around);
  // All that concerns one task comes together, also where each resource has its own global.
  const isApart = neededBy(comprehension(qualifiers, EMPTY), outside).length === 0;
  return over(isApart ? [...qualifiers, ...outside] : [...outside, ...qualifiers], row);
}

/** A step's list as items of `branching on`. */
function itemsFor(list: Expr, around: readonly Qualifier[], scope: Scope): Expr[] {
  const joined = branchesOf(list);
  if (joined) return joined.flatMap((each) => itemsFor(each, around, scope));
  const item =
    list.kind === "comprehension"
      ? rowsOf(list, around, scope)
      : over(neededBy(list, around), list);
  return isStatic(item) || !isPrime(item) || contains(item, hasVaryingLength) ? [] : [item];
}

function searchesIn(constraint: Expr, around: readonly Qualifier[], scope: Scope): Branches[] {
  return conjuncts(constraint).flatMap((conjunct) => {
    if (!contains(conjunct, hasSearch)) return [];
    const { qualifiers, body } = peel(conjunct);
    if (qualifiers.length > 0) return searchesIn(body, [...around, ...qualifiers], scope);
    const global = globalOf(body);
    if (!global || body.kind !== "op") return [];
    const inside = around.reduce(entering, scope);
    const steps = searchOf(useOf(global, body.args, inside), inside);
    const hasBetter = global.data.search.some(({ helpers }) => helpers.length > 0);
    return steps.flatMap(({ list, leastFirst }, at) => {
      const step = { leastFirst, standsIn: hasBetter && at === 0 && !leastFirst };
      return itemsFor(list, around, inside).map((value) => ({ value, step }));
    });
  });
}

/** For the globals that have to hold, in the order of the constraints. Times come last, once their tasks are settled. */
export function searchesOfGlobals(constraints: readonly Expr[], scope: Scope): Branches[] {
  const isLast = ({ step }: Branches): number => Number(step?.leastFirst);
  const all = constraints
    .flatMap((each) => searchesIn(each, [], scope))
    .toSorted((a, b) => isLast(a) - isLast(b));
  return all.filter((each, at) => all.findIndex(({ value }) => alike(value, each.value)) === at);
}
