/** The order in which a model's variables are searched. */
import { dimensionsOf } from "../algebra/facts.js";
import { isEmpty } from "../algebra/lists.js";
import { statementsOf } from "../check/specification.js";
import { refine } from "../refine/engine/rewrite.js";
import { leafEntry } from "../refine/forms/matrices.js";
import type { Variable } from "../refine/layout/variables.js";
import { loop } from "../refine/loops/walk.js";
import type { Scope } from "../refine/scope.js";
import { childrenOf, leavesOf, type Layout } from "../rules/layout.js";
import { listLiteral } from "../syntax/build.js";
import { hasFirst } from "../syntax/containers.js";
import { visit } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";
import { INT } from "../syntax/types.js";
import type { Point } from "./point.js";
import type { Space } from "./space.js";

/** What to branch on for each leaf. A tuple's integers are tried together, entry by entry, since its constraints need them all. */
function branches(layout: Layout, scope: Scope): (readonly [name: string, branch: Expr])[] {
  if (layout.kind === "leaf") return [[layout.name.name, layout.name]];
  const items = childrenOf(layout);
  const leaves = items.flatMap((item) =>
    item.kind === "leaf" && item.domain.kind === "int" ? [item.name] : [],
  );
  const dimensions =
    layout.kind === "tuple" &&
    hasFirst(leaves) &&
    leaves.length > 1 &&
    leaves.length === items.length
      ? dimensionsOf(leaves[0], scope)
      : [];
  if (dimensions.length === 0) return items.flatMap((item) => branches(item, scope));
  const entries = (indices: readonly Expr[], inner: Scope): Expr => {
    const dimension = dimensions[indices.length];
    if (!dimension) return listLiteral(leaves.map((leaf) => leafEntry(leaf, indices, INT)));
    return loop("i", dimension, inner, (index, deeper) => entries([...indices, index], deeper));
  };
  const together = entries([], scope);
  return leaves.map((leaf) => [leaf.name, isEmpty(together) ? leaf : together]);
}

/** Every Essence′ variable: Savile Row would optimise over the listed ones only. */
export function searchOrder(space: Space, point: Point, objective?: Expr): Expr[] {
  const { refinement } = space;
  const choice = (variable: Variable): bigint =>
    variable.role === "find" ? space.choiceAt(point, variable) : variable.initial;
  const order = new Set<string>();
  for (const { items, span } of statementsOf(refinement.spec, "branching")) {
    const scope = refinement.declarations.scope(span, choice);
    for (const item of items)
      visit(
        refine(item, scope),
        (each) => each.kind === "name" && each.decision && order.add(each.name),
      );
  }
  const encodings = space.encodingsAt(point);
  const layouts = [
    ...encodings.map(([searched]) => searched),
    ...encodings.flatMap((own) => own.slice(1)),
  ].map(({ laid }) => laid.layout);
  const names = layouts.flatMap(leavesOf).map(({ name }) => name.name);
  // Trying the objective's values first would prove each bound in turn. It follows from the rest.
  const others = names.filter((name) => objective?.kind !== "name" || objective.name !== name);
  const branchFor = new Map(
    layouts.flatMap((layout) => branches(layout, refinement.declarations.scope())),
  );
  return [...new Set([...order, ...others, ...names].map((name) => branchFor.get(name)!))];
}
