/**
 * Makes finished Essence′ into what Savile Row reads. Helpers become variables, and a global that it
 * lacks gives way to its decomposition, and so on until none is left.
 */
import { assuming } from "../../algebra/facts.js";
import { entering } from "../../algebra/lists.js";
import { and, conjuncts, implies } from "../../algebra/scalars.js";
import { globalOf, isOp } from "../../syntax/build.js";
import { contains, isStatic, mapChildren } from "../../syntax/traverse.js";
import type { Expr } from "../../syntax/tree.js";
import { unchecked, type Scope } from "../scope.js";
import { decomposed, isWritable, useOf } from "./forms.js";
import { lifted, type HelperVariable } from "./lift.js";

/** Constraints that the text has in place of one that some solver takes whole. */
export interface Decomposition {
  readonly whole: Expr;
  readonly names: readonly string[];
  readonly constraints: readonly Expr[];
  /** Only these constraints mention them. */
  readonly variables: readonly HelperVariable[];
}

export interface Lowered {
  /** The expression, without the conjuncts that are among the decompositions. */
  readonly value: Expr;
  readonly variables: readonly HelperVariable[];
  readonly definitions: readonly Expr[];
  readonly decompositions: readonly Decomposition[];
}

/** `scope.posted` says whether the expression has to hold. The globals that go are added to `names`. */
function written(expr: Expr, scope: Scope, names: Set<string>): Expr {
  if (isOp(expr, "->") && isStatic(expr.args[0])) {
    const [premise, conclusion] = expr.args;
    const own = written(conclusion, assuming(scope, premise), names);
    return own === conclusion ? expr : implies(premise, own);
  }
  const joins =
    expr.kind !== "op" || isOp(expr, "and") || isOp(expr, "/\\") || isOp(expr, "concat");
  const loops = expr.kind === "comprehension" ? expr.qualifiers : [];
  const inside = loops.reduce(entering, { ...scope, posted: scope.posted && joins });
  const result = mapChildren(expr, (child) => written(child, inside, names));
  const global = globalOf(result);
  if (!global || result.kind !== "op") return result;
  const use = useOf(global, result.args, scope);
  if (isWritable(use, scope)) return result;
  names.add(global.data.name);
  return written(decomposed(use, result, scope), scope, names);
}

const hasGlobal = (expr: Expr): boolean => contains(expr, (each) => isOp(each, "global"));

function decompositionOf(whole: Expr, scope: Scope): Decomposition | undefined {
  const names = new Set<string>();
  const constraints: Expr[] = [];
  const variables: HelperVariable[] = [];
  const add = (constraint: Expr): void => {
    const own = lifted(written(constraint, { ...scope, posted: true }, names), scope);
    constraints.push(own.value);
    variables.push(...own.variables);
    own.definitions.forEach(add);
  };
  if (hasGlobal(whole)) add(whole);
  return names.size > 0 ? { whole, names: [...names], constraints, variables } : undefined;
}

/** Unless it is a constraint, it holds only globals that Essence′ takes anywhere. */
export function lowered(expr: Expr, outer: Scope, isConstraint: boolean): Lowered {
  if (!contains(expr, (each) => isOp(each, "global") || isOp(each, "helper")))
    return { value: expr, variables: [], definitions: [], decompositions: [] };
  const scope = unchecked(outer);
  const { value, variables, definitions } = lifted(expr, scope);
  const decompositions: Decomposition[] = [];
  const stays = (constraint: Expr): boolean => {
    const own = decompositionOf(constraint, scope);
    if (own) decompositions.push(own);
    return !own;
  };
  const kept = isConstraint ? conjuncts(value).filter(stays) : [];
  return {
    value: isConstraint && decompositions.length > 0 ? and(kept) : value,
    variables,
    definitions: definitions.filter(stays),
    decompositions,
  };
}
