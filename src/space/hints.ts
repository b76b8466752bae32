/** What a representation's `search` asks to branch on first. */
import { dimensionsOf, domainOfLeaf } from "../algebra/facts.js";
import { difference, type Term } from "../algebra/linear.js";
import { loopOf, single } from "../algebra/lists.js";
import { endsOfInterval } from "../algebra/ranges.js";
import { conjuncts, minus, offset, plus, times, ZERO } from "../algebra/scalars.js";
import { leafEntry } from "../refine/forms/matrices.js";
import { loop } from "../refine/loops/walk.js";
import type { Scope } from "../refine/scope.js";
import { bindingsOf, instantiateFor, partsOf, representationOf } from "../refine/templates.js";
import { integer, isOp, listLiteral, operation } from "../syntax/build.js";
import { onlyOf } from "../syntax/containers.js";
import { isStatic, mapChildren, same, substitute } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";
import { INT } from "../syntax/types.js";

export interface Problem {
  readonly objective?: { readonly kind: "minimising" | "maximising"; readonly value: Expr };
  readonly constraints: readonly { readonly value: Expr }[];
}

/** The terms of the objective, as costs. An objective that is a variable stands for what it equals. */
function costTerms({ objective, constraints }: Problem): Term[] {
  if (!objective) return [];
  const { kind, value } = objective;
  const definitions = constraints
    .flatMap((each) => conjuncts(each.value))
    .flatMap((each) =>
      isOp(each, "=") && each.args.some((side) => same(side, value)) ? each.args : [],
    );
  const cost = (value.kind === "name" && definitions.find((side) => !same(side, value))) || value;
  return (kind === "minimising" ? difference(cost, ZERO) : difference(ZERO, cost)).terms;
}

const replaced = (expr: Expr, part: Expr, value: Expr): Expr =>
  same(expr, part) ? value : mapChildren(expr, (child) => replaced(child, part, value));

/** For each entry of a row of variables, what its value adds to the objective, and then the entry itself. */
function cheapestFirst(part: Expr, problem: Problem, scope: Scope): Expr {
  const matrix = part.kind === "comprehension" && isOp(part.body, "index") && part.body.args[0];
  const dimension = matrix && onlyOf(dimensionsOf(matrix, scope));
  if (!dimension) return part;
  return loop("i", dimension, scope, (index, inner) => {
    const entry = leafEntry(matrix, [index], INT);
    const costs = costTerms(problem).flatMap(({ atom, factor }) => {
      const list = isOp(atom, "sum") ? atom.args[0] : undefined;
      const only = list?.kind === "comprehension" && onlyOf(list.qualifiers);
      if (!only || !same(loopOf(only).domain, dimension)) return [];
      const term = substitute(list.body, new Map([[loopOf(only).name, index]]));
      return !isStatic(term) && isStatic(replaced(term, entry, ZERO))
        ? times([integer(factor), term])
        : [];
    });
    if (costs.length === 0) return single(entry);
    const values = domainOfLeaf(entry, inner);
    const ends = values && endsOfInterval(values);
    if (costs.length === 1 || !ends) return single(listLiteral([plus(costs), entry]));
    // A sum of several terms has loose bounds, and one lookup has just the costs that can occur.
    const table = loop("j", values, inner, (value) => single(replaced(plus(costs), entry, value)));
    const cost = operation("index", [table, offset(minus(entry, ends.low), 1)], INT);
    return single(listLiteral([cost, entry]));
  });
}

/** The hints of one kind from a variable's representation, and from those that its parts have as a whole. */
export function hintsOf(
  value: Expr,
  kind: "on" | "cheapest",
  problem: Problem,
  scope: Scope,
): Expr[] {
  if (value.kind !== "refined") return [];
  const own = representationOf(value, scope).search.flatMap((hint) => {
    if (!(kind in hint)) return [];
    if ("on" in hint) return instantiateFor(hint.on, value, scope);
    const part = bindingsOf(value).get(hint.cheapest);
    return part ? cheapestFirst(part, problem, scope) : [];
  });
  return [...own, ...partsOf(value, scope).flatMap((part) => hintsOf(part, kind, problem, scope))];
}
