/** The calls of a solver's predicates in a global's native form. */
import { hasItems, type Value } from "../../../evaluate/values.js";
import { fail } from "../../../syntax/diagnostic.js";
import { isOperandList, type Argument, type Operand } from "../../constraints.js";
import { rangesOf } from "../../ranges.js";
import type { Atom } from "../../variables.js";
import type { Store } from "../store.js";
import type { Formula, Term } from "../terms.js";
import { operandOf } from "./operands.js";

const isAtom = (operand: Operand): operand is Atom => !isOperandList(operand);

const isNumbers = (operand: Operand): operand is readonly bigint[] =>
  isOperandList(operand) && operand.every((each) => typeof each === "bigint");

function argumentOf(store: Store, name: string, term: Term): Argument {
  // The evaluator gives a set where the form has one.
  const value = term as Value;
  if (hasItems(value) && value.kind === "set")
    return { set: rangesOf(value.items.map((member) => BigInt(member as number))) };
  const operand = operandOf(store, term);
  if (isAtom(operand) || operand.every(isAtom)) return operand;
  if (operand.every(isNumbers)) return { rows: operand };
  return fail(`only rows of numbers can be given to '${name}'`, store.span, "flatten the matrix");
}

export function predicateCall(
  store: Store,
  predicate: string,
  operands: readonly Term[],
  strong: boolean,
): Formula {
  const args = operands.map((term) => argumentOf(store, predicate, term));
  return {
    kind: "global",
    whole: () => ({ kind: "call", predicate, args, strong }),
    decompose: () => fail(`the predicate '${predicate}' has to hold outright`, store.span),
  };
}
