/** What stands for a flat constraint in a solver that lacks it. */
import { zip } from "../../../syntax/containers.js";
import type { Constraint, Kind } from "../../constraints.js";
import { between, hull } from "../../ranges.js";
import type { IntAtom } from "../../variables.js";
import { divideNatural, times } from "../arithmetic.js";
import { byWalking } from "./circuit.js";
import { decomposeCumulative, type Task } from "./cumulative.js";
import {
  byCounts,
  byPairsOrCounts,
  byRows,
  inDictionaryOrder,
  occurrences,
  pairwiseDifferent,
} from "./lists.js";
import { all, any, atMost, equal, flag, member, not, same } from "../logic.js";
import type { Store } from "../store.js";
import { add, constant, shift, sumOf, type Formula, type Sum } from "../terms.js";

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

function byCounting(
  store: Store,
  { bound, operands, value, times }: Constraint<"occurs">,
): Formula {
  const found = occurrences(store, sums(operands), constant(value));
  return bound === "atMost" ? atMost(found, constant(times)) : atMost(constant(times), found);
}

function tasksOf({ starts, durations, needs }: Constraint<"cumulative">): Task[] {
  const amounts = zip(sums(durations), sums(needs));
  return zip(sums(starts), amounts).map(([start, [duration, need]]) => ({ start, duration, need }));
}

const placesOf = ({ successors }: Constraint<"circuit">): Sum[] =>
  sums(successors).map((successor) => shift(successor, -1n));

type Decompositions = {
  readonly [K in Kind]?: (store: Store, constraint: Constraint<K>) => Formula;
};

/** Every solver has the other kinds. */
const DECOMPOSITIONS: Decompositions = {
  within: (_, c) => inRanges(c),
  remainder: (store, c) => byQuotient(store, sumOf(c.left), sumOf(c.right), sumOf(c.result)),
  count: (store, c) => equal(occurrences(store, sums(c.operands), sumOf(c.value)), sumOf(c.result)),
  allDifferent: (store, c) => pairwiseDifferent(store, sums(c.operands)),
  allDifferentExcept: (store, c) => byPairsOrCounts(store, sums(c.operands), c.free),
  occurs: byCounting,
  cardinality: (store, c) => byCounts(store, sums(c.operands), sums(c.values), sums(c.counts)),
  table: (store, c) => byRows(store, sums(c.operands), c.rows),
  lex: (store, c) => inDictionaryOrder(store, sums(c.left), sums(c.right), c.strict),
  circuit: (store, c) => byWalking(store, placesOf(c)),
  cumulative: (store, c) => decomposeCumulative(store, tasksOf(c), sumOf(c.capacity)),
};

export const hasDecomposition = ({ kind }: Constraint): boolean => kind in DECOMPOSITIONS;

/** An equal formula on the same variables. */
export function decompositionOf<K extends Kind>(store: Store, constraint: Constraint<K>): Formula {
  const decompose = DECOMPOSITIONS[constraint.kind];
  if (!decompose) throw new Error(`${constraint.kind} has no decomposition`);
  return decompose(store, constraint);
}
