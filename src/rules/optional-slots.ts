import { FALSE, isOp, reference } from "../syntax/build.js";
import { contains, mapChildren, mentions, same } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";
import type { Representation } from "./rule-set.js";

/** The entries of a part that `members` reads only under conditions on other parts: its optional slots. */
export function optionalEntries(
  representation: Representation,
  members: Expr,
  part: string,
): Expr[] {
  if (members.kind !== "comprehension") return [];
  const head = { ...members, body: FALSE };
  if (
    mentions(head, part) ||
    ![...representation.parts.keys()].some((other) => mentions(head, other))
  )
    return [];
  const entries: Expr[] = [];
  const isEntry = (expr: Expr): boolean =>
    isOp(expr, "index") && (same(expr.args[0], reference(part)) || isEntry(expr.args[0]));
  const rest = (expr: Expr): Expr =>
    isEntry(expr)
      ? (entries.push(expr), FALSE)
      : expr.kind === "comprehension"
        ? expr
        : mapChildren(expr, rest);
  return contains(rest(members.body), (each) => same(each, reference(part))) ? [] : entries;
}
