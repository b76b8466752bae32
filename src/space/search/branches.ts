/** What to branch on for each Essence′ variable. Most stand for themselves. */
import { dimensionsOf } from "../../algebra/facts.js";
import { isEmpty, itemsOf } from "../../algebra/lists.js";
import { asInt } from "../../algebra/scalars.js";
import { statementsOf } from "../../check/specification.js";
import { leafEntry } from "../../refine/forms/matrices.js";
import { keyOf } from "../../refine/forms/order.js";
import { isRepresented, type Encoding } from "../../refine/layout/variables.js";
import { plainList } from "../../refine/loops/folds.js";
import { loop, mapItems } from "../../refine/loops/walk.js";
import type { Scope } from "../../refine/scope.js";
import { definingPartsOf, representationOf } from "../../refine/templates.js";
import { childrenOf, leavesOf, type Layout } from "../../rules/layout.js";
import { isOp, listLiteral, typeOf } from "../../syntax/build.js";
import { cached, hasFirst, onlyOf } from "../../syntax/containers.js";
import { freeNames, same } from "../../syntax/traverse.js";
import type { Expr } from "../../syntax/tree.js";
import { BOOL, INT } from "../../syntax/types.js";
import type { Refinement } from "../refinement.js";

type Branches = (readonly [name: string, branches: readonly Expr[]])[];

/** Matrices of one shape and sort, taken one index at a time, since a constraint on one entry needs the others. */
function together(layouts: readonly Layout[], scope: Scope): Branches {
  const leaves = layouts.flatMap((each) => (each.kind === "leaf" ? each : []));
  if (!hasFirst(leaves) || leaves.length < Math.max(2, layouts.length)) return [];
  const [{ name: first, domain }] = leaves;
  const dimensions = dimensionsOf(first, scope);
  if (dimensions.length === 0 || leaves.some((each) => each.domain.kind !== domain.kind)) return [];
  const entries = (indices: readonly Expr[], inner: Scope): Expr => {
    const dimension = dimensions[indices.length];
    const type = domain.kind === "bool" ? BOOL : INT;
    if (!dimension) return listLiteral(leaves.map(({ name }) => leafEntry(name, indices, type)));
    return loop("i", dimension, inner, (index, deeper) => entries([...indices, index], deeper));
  };
  const all = entries([], scope);
  return isEmpty(all) ? [] : leaves.map(({ name }) => [name.name, [all]]);
}

function tuplesIn(layout: Layout, scope: Scope): Branches {
  const own = layout.kind === "tuple" ? together(layout.items, scope) : [];
  return own.length > 0 ? own : childrenOf(layout).flatMap((item) => tuplesIn(item, scope));
}

/** Variables that one `find` declares, as in `find black, white : …`, are searched like a tuple. */
function twins({ spec, declarations }: Refinement, searched: readonly Encoding[]): Branches {
  const groups = new Map<number | undefined, Encoding[]>();
  for (const { name, domain } of statementsOf(spec, "find")) {
    const encoding = searched.find(({ variable }) => variable.name === name);
    if (encoding && isRepresented(encoding))
      cached(groups, domain.span?.start, () => []).push(encoding);
  }
  return [...groups].flatMap(([start, group]) => {
    const leaves = group.flatMap(({ laid }) => onlyOf(leavesOf(laid.layout)) ?? []);
    const domains = group.flatMap(({ laid }) => [...laid.declared.values()]);
    const alike = leaves.length === group.length && domains.every((each) => same(each, domains[0]));
    return start !== undefined && alike ? together(leaves, declarations.scope()) : [];
  });
}

/**
 * Solvers try the least value first. Where breaking a symmetry sorts members by negated entries, that
 * would start with the greatest member and leave no room for the next, so the search follows the sorting.
 * It does so with the symmetry unbroken too, so that a comparison of the two measures only the breaking.
 */
function inSortedOrder({ held, laid }: Encoding, scope: Scope): Branches {
  if (held.kind !== "refined") return [];
  if (representationOf(held, scope).symmetry.length === 0) return [];
  return definingPartsOf(held, scope).flatMap((part) => {
    const key = keyOf(part, scope);
    const items = itemsOf(key);
    if (!items.some((item) => isOp(item, "!") || isOp(item, "negate"))) return [];
    const mixed = items.some((item) => typeOf(item).kind !== "bool");
    const branch = plainList(mixed ? mapItems(key, scope, asInt) : key);
    const names = freeNames(part);
    return leavesOf(laid.layout).flatMap(({ name }) =>
      names.has(name.name) ? [[name.name, [branch, name]] as const] : [],
    );
  });
}

/** `layouts` are those of all the model's variables, and `searched` the encodings that the search is on. */
export function branchesByLeaf(
  refinement: Refinement,
  searched: readonly Encoding[],
  layouts: readonly Layout[],
): ReadonlyMap<string, readonly Expr[]> {
  const scope = refinement.declarations.scope();
  return new Map([
    ...layouts.flatMap(leavesOf).map(({ name }) => [name.name, [name]] as const),
    ...layouts.flatMap((layout) => tuplesIn(layout, scope)),
    ...twins(refinement, searched),
    ...searched.flatMap((encoding) => inSortedOrder(encoding, scope)),
  ]);
}
