/** The embedded Gecode's names for the global constraints. It has them all. */
import type { Constraint } from "../../flat/constraints.js";
import { withCounts } from "../../flat/passes/counts.js";
import {
  hull,
  least,
  NARROWEST_RANGE,
  rangesOf,
  unite,
  valuesIn,
  without,
  type Range,
  type Ranges,
} from "../../flat/ranges.js";
import { domainOfAtom, isVariable, type Atom } from "../../flat/variables.js";
import { zip } from "../../syntax/containers.js";
import { booleanSum, call, type Argument, type Call, type Declare } from "./calls.js";
import type { Dialect } from "./dialect.js";

const valuesOf = (atoms: readonly Atom[]): Ranges => unite(atoms.flatMap(domainOfAtom));

/** `counts` bounds how often some values occur. The other values occur any number of times. */
function withinCounts(atoms: readonly Atom[], counts: ReadonlyMap<bigint, Range>): Call {
  const cover = valuesIn(unite([...valuesOf(atoms), ...rangesOf([...counts.keys()])]));
  const bounds = cover.map((value): Range => counts.get(value) ?? [0n, BigInt(atoms.length)]);
  const fewest = bounds.map(([low]) => low);
  const most = bounds.map(([, high]) => high);
  return call("gecode_global_cardinality_low_up_closed", atoms, cover, fewest, most);
}

function allDifferentExcept({ operands, free }: Constraint<"allDifferentExcept">): Call {
  const others = valuesIn(without(valuesOf(operands), rangesOf([free])));
  return withinCounts(operands, new Map(others.map((value) => [value, [0n, 1n]])));
}

function cardinality({ operands, values, counts }: Constraint<"cardinality">): Call {
  if (!counts.every((count) => typeof count === "bigint"))
    return call("gecode_global_cardinality", operands, values, counts);
  return withinCounts(operands, new Map(zip(values, counts).map(([value, n]) => [value, [n, n]])));
}

/** Gecode misjudges which tasks of a `cumulative` can run together, unless they come in this order. */
export function leastNeedLast(cumulative: Constraint<"cumulative">): Argument[] {
  const { starts, durations, needs, capacity } = cumulative;
  const after = needs.indexOf(least(needs)) + 1;
  const rotated = (atoms: readonly Atom[]): Atom[] => [
    ...atoms.slice(after),
    ...atoms.slice(0, after),
  ];
  return [rotated(starts), rotated(durations), rotated(needs), capacity];
}

/** Past this many bins for each item, most loads would be idle. */
const BINS_EACH = 4n;

/** A `cumulative` whose tasks all take one step packs bins, which Gecode propagates far faster. */
function packing(cumulative: Constraint<"cumulative">, declare: Declare): Call | undefined {
  const { starts: bins, durations, needs: weights, capacity } = cumulative;
  if (isVariable(capacity) || durations.some((each) => each !== 1n)) return undefined;
  const [first, last] = hull(valuesOf(bins));
  const total = weights.reduce((sum, weight) => sum + weight);
  if (last - first >= BINS_EACH * BigInt(bins.length) || total >= NARROWEST_RANGE) return undefined;
  // Gecode takes no variable twice, and no bin below 0.
  const variables = bins.filter(isVariable);
  if (first < 0n || new Set(variables).size < variables.length) return undefined;
  const loads = valuesIn([[first, last]]).map(() => declare([0n, least([capacity, total])]));
  return call("gecode_bin_packing_load", loads, bins, weights, first);
}

function sumOfBooleans(linear: Constraint<"linear">): Call | undefined {
  const sum = booleanSum(linear);
  return sum && call(`bool_lin_${sum.relation}`, sum.weights, sum.flags, sum.total);
}

export const GECODE: Dialect = {
  raw: true,
  lacks: () => false,
  // It would branch on every free Boolean, before each solution.
  halves: "implications",
  amend: withCounts,
  spellings: {
    linear: sumOfBooleans,
    allDifferent: (c) => ({ ...call("gecode_all_different_int", c.operands), strong: c.strong }),
    allDifferentExcept,
    occurs: ({ bound, times, operands, value }) =>
      call(
        bound === "atMost" ? "gecode_at_most_int" : "gecode_at_least_int",
        times,
        operands,
        value,
      ),
    cardinality,
    circuit: (c) => call("gecode_circuit", 1n, c.successors),
    count: (c) => call("gecode_count", c.operands, c.value, c.result),
    cumulative: (c, declare) =>
      packing(c, declare) ?? call("gecode_cumulatives", ...leastNeedLast(c)),
    lex: (c) => call(c.strict ? "gecode_array_int_lt" : "gecode_array_int_lq", c.left, c.right),
    table: (c) => call("gecode_table_int", c.operands, c.rows.flat()),
  },
};
