/** Finds the constraints that say what another does, with their operands the other way round. */
import { isOp, operation } from "../syntax/build.js";
import { same, substitute } from "../syntax/traverse.js";
import type { Expr, Qualifier } from "../syntax/tree.js";
import { BOOL } from "../syntax/types.js";
import { alike } from "./canonical.js";
import { loopOf } from "./lists.js";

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
  if (!alike(substitute(body, swapped), body)) return qualifiers;
  return qualifiers.with(-1, { kind: "if", test: operation("<", [a.variable, b.variable], BOOL) });
}
