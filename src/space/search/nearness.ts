/**
 * An order for a set of sites, where the objective measures how near they are to what they serve.
 * This file finds what each site alone would give, and the rule for `byNearness` says which come first.
 */
import { entering, hasStaticLength, loopOf, over, single } from "../../algebra/lists.js";
import { isVariable } from "../../algebra/rows.js";
import { compareInts, conjuncts, minus, not, offset, plus, ZERO } from "../../algebra/scalars.js";
import { core } from "../../check/expressions.js";
import { refine } from "../../refine/engine/rewrite.js";
import { isClosed, parameterIn } from "../../refine/givens/derived.js";
import type { Variable } from "../../refine/layout/variables.js";
import { lengthOf, plainList } from "../../refine/loops/folds.js";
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

const withOnly = (site: Expr, set: string, expr: Expr): Expr =>
  substitute(expr, new Map([[set, core("toSet", listLiteral([site]))]]));

/** The list where the site serves everything: as the set's one member, or as each result that has to be in the set. */
function servedBy(
  site: Expr,
  list: Comprehension,
  set: string,
  constraints: readonly Expr[],
): Expr {
  if (contains(list.body, (each) => isOp(each, "min") && mentions(each, set)))
    return withOnly(site, set, list);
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

/** Each site's flag in turn, if the set has flags. */
function flagsOf(set: Expr, order: Expr, scope: Scope): Expr[] {
  const flags = mapItems(order, scope, (site, inner) =>
    scope.rewriter.apply("in", [site, set], inner),
  );
  return flags.kind === "comprehension" && isVariable(flags.body) ? [flags] : [];
}

/** Booleans that make the set's members the first sites of the order, if each is tried as false first. */
function towards(set: Expr, order: Expr, scope: Scope): Expr[] {
  const { rewriter } = scope;
  const members = rewriter.apply("members", [set], scope);
  const slots = members.kind === "comprehension" && onlyOf(members.qualifiers);
  if (!slots || !hasStaticLength(members))
    return flagsOf(set, order, scope).map((flags) => mapItems(flags, scope, not));
  const inner = entering(scope, slots);
  const site = rewriter.apply("index", [order, loopOf(slots).variable], inner);
  return [over([slots], single(compareInts("!=", members.body, site, inner)))];
}

/** With no bound on their number, the last sites are left out first. The search then tries the subsets of ever more of the first. */
function fromTheEnd(set: Expr, order: Expr, scope: Scope): Expr[] {
  const end = offset(lengthOf(order, scope), 1);
  const turns = order.kind === "comprehension" && onlyOf(order.qualifiers);
  if (!turns) return [];
  const { name, variable } = loopOf(turns);
  const site = substitute(order.body, new Map([[name, minus(end, variable)]]));
  return flagsOf(set, over([turns], single(site)), scope);
}

function orderOf(
  { name, domain }: Variable,
  objective: Expr,
  constraints: readonly Expr[],
  scope: Scope,
): Expr[] {
  if (domain.kind !== "set" || domain.items[0].kind !== "int") return [];
  const site = freshVariable("i", INT);
  const lists = listsIn(objective).filter(
    (list) => typeOf(list.body).kind === "int" && !isStatic(list),
  );
  const list = lists.find((each) => isStatic(servedBy(site, each, name, constraints)));
  if (!list) return [];
  const isAssigned = !mentions(list, name);
  const most = (attributeOf(domain, "size") ?? attributeOf(domain, "maxSize"))?.value;
  // Any further constraint, such as a capacity, may fail long after too many sites were left out.
  if (!most && constraints.length > Number(isAssigned)) return [];

  const loop: Qualifier = { kind: "over", pattern: site, domain: domain.items[0] };
  const inner = entering(scope, loop);
  const column = plainList(refine(servedBy(site, list, name, constraints), inner, "counts"));
  const charges = lists
    .filter((each) => each !== list)
    .map((each) => withOnly(site, name, core("sum", each)))
    .filter(isStatic);
  const cost = plus(charges.map((each) => total(refine(each, inner), inner)));
  const operands = [
    domainAsSet(loop.domain),
    over([loop], single(total(column, inner))),
    over([loop], single(cost)),
    most ?? ZERO,
  ];
  if (!operands.every((each) => isClosed(each, scope)) || !parameterIn([column], scope)) return [];
  const { rewriter } = scope;
  const order = rewriter.apply("members", [rewriter.apply("byNearness", operands, scope)], scope);
  const set = refine(reference(name, compound("set", INT), true), scope);
  const sites = (most ? towards : fromTheEnd)(set, order, scope);
  // Each result then takes the nearest member.
  return isAssigned && sites.length > 0 ? [...sites, refine(list, scope, "counts")] : sites;
}

/** The scope has the model's choices. */
export function nearnessOrders({ sites, finds }: Refinement, outer: Scope): Expr[] {
  const objective = sites.find(({ kind }) => kind === "minimising");
  if (!objective) return [];
  const scope = { ...unchecked(outer), posted: false };
  const constraints = sites.flatMap(({ kind, value }) =>
    kind === "constraint" ? conjuncts(value) : [],
  );
  return finds.flatMap((variable) => orderOf(variable, objective.value, constraints, scope));
}
