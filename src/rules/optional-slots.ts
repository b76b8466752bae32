import { FALSE, isOp, reference } from "../syntax/build.js";
import { contains, mapChildren, mentions, same } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";
import type { Representation } from "./rule-set.js";

/**
 * The entries of a part that `members` reads only under conditions: its optional slots. A condition is
 * on other parts, or else is any condition where `symmetry` fixes entries of this part.
 */
export function optionalEntries(
  representation: Representation,
  members: Expr,
  part: string,
): Expr[] {
  if (members.kind !== "comprehension") return [];
  const head = { ...members, body: FALSE };
  const fixesEntry = (expr: Expr): boolean => isOp(expr, "fixed") && mentions(expr, part);
  const conditional =
    [...representation.parts.keys()].some((other) => mentions(head, other)) ||
    (head.qualifiers.some(({ kind }) => kind === "if") &&
      representation.symmetry.some((each) => contains(each.break.written, fixesEntry)));
  if (mentions(head, part) || !conditional) return [];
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
