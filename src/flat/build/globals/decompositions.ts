/** What stands for a flat constraint in a solver that lacks it. */
import type { Constraint, Kind } from "../../constraints.js";
import { between, hull } from "../../ranges.js";
import type { IntAtom } from "../../variables.js";
import { divideNatural, times } from "../arithmetic.js";
import { inDictionaryOrder, occurrences, pairwiseDifferent } from "../lists.js";
import { all, any, equal, flag, member, not, same } from "../logic.js";
import type { Store } from "../store.js";
import { add, sumOf, type Formula, type Sum } from "../terms.js";
import { formFor } from "./forms.js";

const sums = (atoms: readonly IntAtom[]): Sum[] => atoms.map(sumOf);

function inRanges({ operand, set, truth }: Constraint<"within">): Formula {
  const [least] = hull(operand.domain);
  const upTo = (value: bigint): Formula => member(operand, between(least, value));
  return same(flag(truth), any(set.map(([low, high]) => all([not(upTo(low - 1n)), upTo(high)]))));
}

function byQuotient(store: Store, left: Sum, right: Sum, remainder: Sum): Formula {
  const quotient = divideNatural(store, "/", left, right);
  return equal(left, add([times(store, quotient, right), remainder]));
}

type Decompositions = {
  readonly [K in Kind]?: (store: Store, constraint: Constraint<K>) => Formula;
};

/** Every solver has the other kinds. */
const DECOMPOSITIONS: Decompositions = {
  within: (_, c) => inRanges(c),
  remainder: (store, c) => byQuotient(store, sumOf(c.left), sumOf(c.right), sumOf(c.result)),
  count: (store, c) => equal(occurrences(store, sums(c.operands), sumOf(c.value)), sumOf(c.result)),
  allDifferent: (store, c) => pairwiseDifferent(store, sums(c.operands)),
  lex: (store, c) => inDictionaryOrder(store, sums(c.left), sums(c.right), c.strict),
  global: (store, c) => formFor(store, c),
};

export const hasDecomposition = ({ kind }: Constraint): boolean => kind in DECOMPOSITIONS;

/** An equal formula on the same variables. */
export function decompositionOf<K extends Kind>(store: Store, constraint: Constraint<K>): Formula {
  const decompose = DECOMPOSITIONS[constraint.kind];
  if (!decompose) throw new Error(`${constraint.kind} has no decomposition`);
  return decompose(store, constraint);
}
