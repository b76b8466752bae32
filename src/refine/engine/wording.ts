/** Finds the `forAll` that a denied `exists`, or a count of 0, stands for. The result has the same value. */
import { countedAsNone } from "../../algebra/quantifiers.js";
import { core } from "../../check/expressions.js";
import { loopUnder } from "../../rules/patterns/phrasing.js";
import { comprehension, domainAsSet, isOp, operation, typeOf } from "../../syntax/build.js";
import { boundNames, contains } from "../../syntax/traverse.js";
import type { Comprehension, Expr, Qualifier } from "../../syntax/tree.js";
import { BOOL } from "../../syntax/types.js";
import { definedValue, type Scope } from "../scope.js";

const denial = (expr: Expr): Expr => (isOp(expr, "!") ? expr.args[0] : core("!", expr));

const forAll = (qualifiers: readonly Qualifier[], body: Expr): Expr =>
  operation("and", [comprehension(qualifiers, body)], BOOL);

const TOTAL: readonly string[] = ["+", "-", "*", "size", "parts"];

/** An undefined generator makes `exists` false, and so its denial true, where `forAll` would be false. */
function areDefined(
  { qualifiers }: Comprehension,
  around: readonly Qualifier[],
  scope: Scope,
): boolean {
  const all = [...around, ...qualifiers];
  const names = (kind: (each: Qualifier) => boolean) =>
    new Set(
      all
        .filter(kind)
        .flatMap(boundNames)
        .map(({ name }) => name),
    );
  const generated = names(({ kind }) => kind !== "let");
  const defined = names(({ kind }) => kind === "let");
  const isDoubtful = (each: Expr): boolean => {
    if (each.kind === "name")
      return defined.has(each.name) || (!generated.has(each.name) && !definedValue(each, scope));
    return each.kind === "op"
      ? !TOTAL.includes(each.op)
      : each.kind !== "int" && each.kind !== "domain";
  };
  return qualifiers.every((each) =>
    each.kind === "over"
      ? !contains(domainAsSet(each.domain), isDoubtful)
      : each.kind !== "from" || !contains(each.source, isDoubtful),
  );
}

/** Nothing unless the expression is such a `forAll`, or a plain one with such inside it. */
export function asUniversal(
  expr: Expr,
  scope: Scope,
  around: readonly Qualifier[] = [],
): Expr | undefined {
  if (typeOf(expr).kind !== "bool") return undefined;
  const inside = (list: Comprehension, body: Expr): Expr | undefined =>
    asUniversal(body, scope, [...around, ...list.qualifiers]);
  const some = isOp(expr, "!") ? loopUnder(expr.args[0], "or") : undefined;
  const none = some && areDefined(some, around, scope) ? some : countedAsNone(expr);
  if (none) return forAll(none.qualifiers, inside(none, denial(none.body)) ?? denial(none.body));
  const every = loopUnder(expr, "and");
  const body = every && inside(every, every.body);
  return body && forAll(every.qualifiers, body);
}
