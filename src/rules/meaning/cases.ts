/** Bounds that stand for several: those on a greatest or least value, and on a distance. */
import { core, mapList } from "../../check/expressions.js";
import { integer, isOp, listLiteral, operation, typeOf } from "../../syntax/build.js";
import { isStatic } from "../../syntax/traverse.js";
import type { Expr } from "../../syntax/tree.js";
import { BOOL, itemType } from "../../syntax/types.js";
import { added, atomSum, exprOf, type Sum, type Term } from "./inequalities.js";

/** The list that a term is the greatest or least of, and whether all its items have to meet a bound on it. */
function extremeIn({ atom, factor }: Term): { list: Expr; ofAll: boolean } | undefined {
  const [operand] = atom.kind === "op" ? atom.args : [];
  if (!operand) return undefined;
  const { kind } = typeOf(operand);
  if (isOp(atom, "size") && kind === "int")
    return { list: listLiteral([operand, core("negate", operand)]), ofAll: factor > 0 };
  const isOfIntegers = kind === "matrix" && itemType(typeOf(operand), 1).kind === "int";
  const isExtreme = (isOp(atom, "max") || isOp(atom, "min")) && isOfIntegers;
  return isExtreme ? { list: operand, ofAll: isOp(atom, "max") === factor > 0 } : undefined;
}

function forEachItem(extremes: readonly Term[], rest: Expr): Expr {
  const [term, ...others] = extremes;
  const found = term && extremeIn(term);
  if (!found) return core("<=", rest, integer(0));
  const { list, ofAll } = found;
  const bound = (item: Expr): Expr =>
    forEachItem(others, core("+", rest, core("*", integer(term.factor), item)));
  const bounds = list.kind === "matrix" ? listLiteral(list.items.map(bound)) : mapList(list, bound);
  return operation(ofAll ? "and" : "or", [bounds], BOOL);
}

/**
 * What `sum <= 0` says, where its terms are defined. Nothing if it has another decision than a plain name,
 * since a greatest value is then more likely a time or a length of its own.
 */
export function byCases(sum: Sum): Expr | undefined {
  const extremes = [...sum.terms.values()].filter(
    ({ atom }) => !isStatic(atom) && atom.kind !== "name",
  );
  if (extremes.length === 0 || extremes.length > 2 || !extremes.every(extremeIn)) return undefined;
  const rest = extremes.reduce(
    (left, { atom, factor }) => added(left, atomSum(atom), -factor),
    sum,
  );
  return forEachItem(extremes, exprOf(rest));
}
