/**
 * What a global's forms see of its operands. Every matrix is a list from 1, and a Boolean that stands
 * for a value is 0 or 1. Where a type variable indexes an operand, as `a` does in `matrix(a, a)`, each
 * value of that type is its position among the index values, or outside the list if it is none of them.
 */
import { termOf, type Term } from "../check/signatures.js";
import type { GlobalData } from "../syntax/globals.js";
import { BOOL, eraseType, INT, isScalar, itemType, listOf, type Type } from "../syntax/types.js";

export const shapesOf = ({ operands }: GlobalData): Term[] =>
  operands.map(({ type }) => termOf(type));

/** The shape of a matrix's entries. Nothing if this is no matrix. */
export function entryShape({ head, args }: Term): Term | undefined {
  if (head === "matrix") return args[1];
  return head === "list" || head === "entries" ? args[0] : undefined;
}

/** The type variable that indexes a matrix, if one does. */
export const indexVariable = ({ head, args }: Term): string | undefined =>
  head === "matrix" ? args[0]?.head : undefined;

export function leafShape(shape: Term): Term {
  const entry = entryShape(shape);
  return entry ? leafShape(entry) : shape;
}

/** Where a type variable's index values are: in which operand, and under how many first rows. */
export interface Numbering {
  readonly operand: number;
  readonly depth: number;
}

export function numberingsOf(shapes: readonly Term[]): Map<string, Numbering> {
  const found = new Map<string, Numbering>();
  for (const [operand, whole] of shapes.entries()) {
    let depth = 0;
    for (let shape: Term | undefined = whole; shape; shape = entryShape(shape), depth++) {
      const variable = indexVariable(shape);
      if (variable) found.set(variable, { operand, depth });
    }
  }
  return found;
}

/** The operands' types as the forms see them. Without `given`, every type variable is `int`. */
export function seenTypes(data: GlobalData, given: readonly Type[] = []): Type[] {
  const shapes = shapesOf(data);
  const numberings = numberingsOf(shapes);
  const seen = (shape: Term, type: Type): Type => {
    const entry = entryShape(shape);
    if (entry) return listOf(seen(entry, itemType(type, 1)));
    if (shape.head === "bool") return BOOL;
    return numberings.has(shape.head) || isScalar(type) ? INT : eraseType(type);
  };
  return shapes.map((shape, at) => seen(shape, given[at] ?? INT));
}

/** A matrix of the evaluator's or the flattener's. */
interface Matrix<T> {
  readonly kind: "matrix";
  readonly index: number | readonly unknown[];
  readonly items: readonly T[];
}

/** How to take apart and build one kind of operand. */
export interface Reader<T, M extends T & Matrix<T>> {
  isMatrix(operand: T): operand is M;
  list(items: readonly T[]): T;
  /** A value that is not a position, with a Boolean as a number. */
  value(operand: T): T;
  position(operand: T, among: M | undefined): T;
}

export function seenOperands<T, M extends T & Matrix<T>>(
  data: GlobalData,
  operands: readonly T[],
  reader: Reader<T, M>,
): T[] {
  const shapes = shapesOf(data);
  const numberings = numberingsOf(shapes);
  const matrixAt = (operand: T | undefined, depth: number): M | undefined => {
    if (operand === undefined || !reader.isMatrix(operand)) return undefined;
    return depth === 0 ? operand : matrixAt(operand.items[0], depth - 1);
  };
  const seen = (shape: Term, operand: T): T => {
    const entry = entryShape(shape);
    if (entry && reader.isMatrix(operand))
      return reader.list(operand.items.map((item) => seen(entry, item)));
    const numbering = numberings.get(shape.head);
    if (numbering)
      return reader.position(operand, matrixAt(operands[numbering.operand], numbering.depth));
    return shape.head === "bool" ? operand : reader.value(operand);
  };
  return shapes.map((shape, at) => seen(shape, operands[at]!));
}
