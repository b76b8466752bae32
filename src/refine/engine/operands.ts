/** What the engine's own operators share. */
import { isEmpty, isList, itemsOf } from "../../algebra/lists.js";
import { isIndexable } from "../../check/finiteness.js";
import { isOp, typeOf } from "../../syntax/build.js";
import type { Expr, Operation } from "../../syntax/tree.js";
import { isScalar, type Type } from "../../syntax/types.js";
import { membersOfRefined } from "../forms/members.js";
import { isAscending } from "../templates.js";
import { listsItsLoops } from "../forms/positions.js";
import { valuesIn } from "../loops/extent.js";
import type { Scope } from "../scope.js";

export type Operands = readonly [Expr, Expr, Expr, ...Expr[]];

export type Primitive = (
  operands: Operands,
  scope: Scope,
  node: Operation & { type: Type },
) => Expr | undefined;

export const isScalarForm = (expr: Expr): boolean => isScalar(typeOf(expr));

export const isMatrix = (expr: Expr): boolean => typeOf(expr).kind === "matrix";

export const hasScalarItems = (list: Expr): boolean =>
  isList(list) && itemsOf(list).every(isScalarForm);

export const listing: Primitive = ([a], scope, { op }) => {
  const ordered = op === "sorted";
  if (a.kind === "refined") {
    return ordered && !isAscending(a, scope)
      ? undefined
      : membersOfRefined(a, ordered ? "order" : "counts", scope);
  }
  if (a.kind === "domain")
    return ordered && !isIndexable(a.domain) ? undefined : valuesIn(a.domain, scope);
  if (isOp(a, "collect"))
    return ordered && !listsItsLoops(a.args[0]) && !isEmpty(a.args[0]) ? undefined : a.args[0];
  if (ordered && isOp(a, "toSequence")) return scope.rewriter.apply("members", [a], scope);
  return undefined;
};
