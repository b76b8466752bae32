/** The operands of a global: as terms while a form is unrolled, and as atoms in a flat model. */
import type { Value } from "../../../evaluate/values.js";
import type { Reader } from "../../../globals/operands.js";
import { normalInt } from "../../../syntax/build.js";
import { isOperandList, type Operand } from "../../constraints.js";
import { rangesOf } from "../../ranges.js";
import { isFixed, isVariable, truthOf } from "../../variables.js";
import { asSum, keysOf } from "../element.js";
import { equal } from "../logic.js";
import type { Store } from "../store.js";
import {
  add,
  boundsOf,
  constant,
  isFormula,
  isGrid,
  scale,
  shift,
  soleTerm,
  termOf,
  valueOf,
  type Grid,
  type Sum,
  type Term,
} from "../terms.js";

const listOf = (items: readonly Term[]): Grid => ({ kind: "matrix", index: 1, items });

/** From 1. It is outside the matrix if the value is none of its index values. */
function positionIn(store: Store, grid: Grid, value: Sum): Sum {
  const keys = keysOf(grid).map(BigInt);
  const [only, ...others] = rangesOf(keys);
  if (only && others.length === 0) return shift(value, 1n - only[0]);
  const isAt = (key: bigint): Sum => store.toInt(equal(value, constant(key)));
  return add(keys.map((key, at) => scale(isAt(key), BigInt(at + 1))));
}

const numberIfSettled = (sum: Sum): Term => {
  const value = valueOf(sum);
  return value === undefined ? sum : normalInt(value);
};

export const termReader = (store: Store): Reader<Term, Grid> => ({
  isMatrix: isGrid,
  list: listOf,
  value: (term) => (typeof term === "number" ? term : numberIfSettled(asSum(store, term))),
  position: (term, among) =>
    among ? numberIfSettled(positionIn(store, among, asSum(store, term))) : 0,
});

/** The evaluator's value, if the term holds no variable. */
export function asValue(term: Term): Value | undefined {
  const isKnown = (each: Term): boolean =>
    typeof each !== "object" || (isGrid(each) && each.items.every(isKnown));
  return isKnown(term) ? (term as Value) : undefined;
}

export function operandOf(store: Store, term: Term): Operand {
  if (isGrid(term)) return term.items.map((item) => operandOf(store, item));
  if (typeof term === "number") return BigInt(term);
  if (isFormula(term)) return store.boolAtom(term);
  const sum = asSum(store, term);
  const atom = store.atom(sum);
  // A form may ask whether it is all or nothing, as a multiple of a truth is.
  if (isVariable(atom) && soleTerm(sum)?.[1].flag) store.restrict(atom, rangesOf(boundsOf(sum)));
  return atom;
}

export function termOfOperand(operand: Operand): Term {
  if (isOperandList(operand)) return listOf(operand.map(termOfOperand));
  if (!isVariable(operand)) return typeof operand === "bigint" ? normalInt(operand) : operand;
  if (operand.sort === "bool") return truthOf(operand) ?? termOf(operand);
  const source = operand.flag ?? operand;
  return isFixed(source) ? normalInt(source.domain[0][0]) : termOf(operand);
}
