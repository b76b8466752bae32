/** Which matrices of parameters a model can declare with `letting`, so that each is computed once. */
import { hasStaticLength, isList, itemsOf, loopsOf } from "../../algebra/lists.js";
import { domainAsSet, domainOfType, matrixDomain, typeOf } from "../../syntax/build.js";
import { contains, same } from "../../syntax/traverse.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import { indexDomainOf } from "../forms/matrices.js";
import { plainList } from "../loops/folds.js";
import type { Scope } from "../scope.js";
import { isClosed } from "./derived.js";

/** Essence′ writes a list of rows only as a literal, or as loops and then conditions. */
export function keepsRows(list: Expr): boolean {
  if (list.kind !== "comprehension") return list.kind === "matrix";
  const kinds = list.qualifiers.map(({ kind }) => kind);
  return kinds[0] === "over" && !kinds.slice(0, kinds.lastIndexOf("over")).includes("if");
}

/** The Essence′ domain of a normal form. Nothing unless it holds scalars, in rows of one shape that integers index. */
export function shapeOf(value: Expr, scope: Scope): Domain | undefined {
  const type = typeOf(value);
  if (type.kind === "int" || type.kind === "bool") return domainOfType(type);
  const index = isList(value) && hasStaticLength(value) && indexDomainOf(value, scope);
  if (!index || index.kind !== "int" || !isClosed(domainAsSet(index), scope)) return undefined;
  const [entry, ...others] = itemsOf(value).map((item) => shapeOf(item, scope));
  if (!entry || !others.every((other) => same(entry, other))) return undefined;
  return entry.kind !== "matrix" || keepsRows(value) ? matrixDomain(index, entry) : undefined;
}

/** It only lists names and numbers, so each use is better off seeing them. */
export const computesNothing = (value: Expr): boolean =>
  isList(value)
    ? !loopsOf(value)?.loops.qualifiers.some(({ kind }) => kind === "if") &&
      itemsOf(value).every(computesNothing)
    : !contains(value, ({ kind }) => kind === "op");

/** A matrix that has a shape, as Essence′. Its declaration gives it its index values. */
export function asRows(value: Expr): Expr {
  if (value.kind === "matrix")
    return { ...value, index: undefined, items: value.items.map(asRows) };
  if (value.kind !== "comprehension" || !isList(value.body))
    return isList(value) ? plainList(value) : value;
  return { ...value, index: undefined, body: asRows(value.body) };
}
