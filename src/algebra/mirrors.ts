/** Finds the constraints that say what another does, with their operands the other way round. */
import { isOp, operation } from "../syntax/build.js";
import { OPERATORS } from "../syntax/operators.js";
import { showExpr } from "../syntax/print/printer.js";
import { mapChildren, same, substitute } from "../syntax/traverse.js";
import type { Expr, Qualifier } from "../syntax/tree.js";
import { BOOL } from "../syntax/types.js";
import { loopOf } from "./lists.js";
import { ascending } from "./scalars.js";

/** The same for two expressions that differ only in the order of operands where that does not matter. */
export function meaningOf(expr: Expr): string {
  const text = (each: Expr): string => showExpr(each, Infinity);
  const ordered = (whole: Expr): Expr => {
    // The printer would leave out the numbers that tell names apart.
    if (whole.kind === "name") return { kind: "name", name: whole.name.replace("#", "_") };
    const each = ascending(mapChildren(whole, ordered));
    if (each.kind !== "op") return each;
    const { commutes, groups } = OPERATORS[each.op];
    if (!commutes && groups !== "flat") return each;
    const keyed = each.args.map((arg) => ({ arg, key: text(arg) }));
    return operation(
      each.op,
      keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ arg }) => arg),
    );
  };
  return text(ordered(expr));
}

/** `forAll i, j : D . i != j -> p(i, j)` needs only `i < j`, if `p(j, i)` says the same. */
export function withoutMirrored(
  qualifiers: readonly Qualifier[],
  body: Expr,
): readonly Qualifier[] {
  const [first, second, last] = qualifiers.slice(-3);
  if (first?.kind !== "over" || second?.kind !== "over" || last?.kind !== "if") return qualifiers;
  const a = loopOf(first);
  const b = loopOf(second);
  const { test } = last;
  const isApart =
    isOp(test, "!=") &&
    [a, b].every(({ variable }) => test.args.some((arg) => same(arg, variable)));
  if (!isApart || a.domain.kind !== "int" || !same(a.domain, b.domain)) return qualifiers;
  const swapped = new Map([
    [a.name, b.variable],
    [b.name, a.variable],
  ]);
  if (meaningOf(substitute(body, swapped)) !== meaningOf(body)) return qualifiers;
  return qualifiers.with(-1, { kind: "if", test: operation("<", [a.variable, b.variable], BOOL) });
}
