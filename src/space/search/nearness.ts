/**
 * An order for a set of a few sites, where the objective measures how near they are to what they serve.
 * This file finds what each site alone would give, and the rule for `byNearness` says which come first.
 */
import { entering, hasStaticLength, loopOf, over, single } from "../../algebra/lists.js";
import { isVariable } from "../../algebra/rows.js";
import { compareInts, not } from "../../algebra/scalars.js";
import { core } from "../../check/expressions.js";
import { refine } from "../../refine/engine/rewrite.js";
import { isClosed, parameterIn } from "../../refine/givens/derived.js";
import type { Variable } from "../../refine/layout/variables.js";
import { plainList } from "../../refine/loops/folds.js";
import { total } from "../../refine/loops/partiality.js";
import { mapItems } from "../../refine/loops/walk.js";
import { unchecked, type Scope } from "../../refine/scope.js";
import {
  attributeOf,
  domainAsSet,
  freshVariable,
  isOp,
  listLiteral,
  reference,
  typeOf,
} from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import { contains, isStatic, mapChildren, mentions, substitute } from "../../syntax/traverse.js";
import type { Comprehension, Expr, Qualifier } from "../../syntax/tree.js";
import { compound, INT } from "../../syntax/types.js";
import type { Refinement } from "../refinement.js";

/** The lists that an objective adds up, or takes the greatest of. */
function listsIn(objective: Expr): Comprehension[] {
  if (isOp(objective, "+")) return objective.args.flatMap(listsIn);
  const list = isOp(objective, "sum") || isOp(objective, "max") ? objective.args[0] : undefined;
  return list?.kind === "comprehension" ? [list] : [];
}

const isCalled = (expr: Expr | undefined, name: string): boolean =>
  expr?.kind === "name" && expr.name === name;

/** The name of the function or matrix whose result this is. */
function ownerOf(expr: Expr): string | undefined {
  const isResult = isOp(expr, "apply") || isOp(expr, "index") || isOp(expr, "range");
  const owner = isResult ? expr.args[0] : undefined;
  return owner?.kind === "name" && owner.decision ? owner.name : undefined;
}

/** The list where the site serves everything: as the set's one member, or as each result that has to be in the set. */
function servedBy(
  site: Expr,
  list: Comprehension,
  set: string,
  constraints: readonly Expr[],
): Expr {
  if (contains(list.body, (each) => isOp(each, "min") && mentions(each, set)))
    return substitute(list, new Map([[set, core("toSet", listLiteral([site]))]]));
  const staysInSet = (owner: string): boolean =>
    constraints.some((constraint) =>
      contains(
        constraint,
        (each) =>
          (isOp(each, "in") || isOp(each, "subsetEq")) &&
          ownerOf(each.args[0]) === owner &&
          isCalled(each.args[1], set),
      ),
    );
  const replaced = (each: Expr): Expr => {
    const owner = typeOf(each).kind === "int" ? ownerOf(each) : undefined;
    return owner && staysInSet(owner) ? site : mapChildren(each, replaced);
  };
  return replaced(list);
}

/** Booleans that make the set's members the first sites of the order, if each is tried as false first. */
function towards(set: Expr, order: Expr, scope: Scope): Expr[] {
  const { rewriter } = scope;
  const members = rewriter.apply("members", [set], scope);
  const slots = members.kind === "comprehension" && onlyOf(members.qualifiers);
  if (slots && hasStaticLength(members)) {
    const inner = entering(scope, slots);
    const site = rewriter.apply("index", [order, loopOf(slots).variable], inner);
    return [over([slots], single(compareInts("!=", members.body, site, inner)))];
  }
  const flags = mapItems(order, scope, (site, inner) => rewriter.apply("in", [site, set], inner));
  const areFlags = flags.kind === "comprehension" && isVariable(flags.body);
  return areFlags ? [mapItems(flags, scope, not)] : [];
}

/** The scope has the model's choices. */
export function nearnessOrders({ sites, finds }: Refinement, outer: Scope): Expr[] {
  const objective = sites.find(({ kind }) => kind === "minimising");
  if (!objective) return [];
  const scope = { ...unchecked(outer), posted: false };
  const constraints = sites.flatMap(({ kind, value }) => (kind === "constraint" ? value : []));

  const orderOf = ({ name, domain }: Variable): Expr[] => {
    if (domain.kind !== "set" || domain.items[0].kind !== "int") return [];
    const most = (attributeOf(domain, "size") ?? attributeOf(domain, "maxSize"))?.value;
    if (!most) return [];
    const site = freshVariable("i", INT);
    const loop: Qualifier = { kind: "over", pattern: site, domain: domain.items[0] };
    const inner = entering(scope, loop);
    for (const list of listsIn(objective.value)) {
      const served = servedBy(site, list, name, constraints);
      if (typeOf(list.body).kind !== "int" || isStatic(list) || !isStatic(served)) continue;
      const column = total(plainList(refine(served, inner, "counts")), inner);
      const columns = over([loop], single(column));
      const operands = [domainAsSet(loop.domain), columns, most];
      if (!operands.every((each) => isClosed(each, scope)) || !parameterIn([column], scope))
        continue;
      const { rewriter } = scope;
      const order = rewriter.apply(
        "members",
        [rewriter.apply("byNearness", operands, scope)],
        scope,
      );
      const set = refine(reference(name, compound("set", INT), true), scope);
      // Where results have to be in the set, each then takes the nearest member.
      const costs = mentions(list, name) ? [] : [refine(list, scope, "counts")];
      return [...towards(set, order, scope), ...costs];
    }
    return [];
  };
  return finds.flatMap(orderOf);
}
