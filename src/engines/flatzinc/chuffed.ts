/** The embedded Chuffed's names for the global constraints that it has. */
import type { Constraint, Kind } from "../../flat/constraints.js";
import { least } from "../../flat/ranges.js";
import { isVariable } from "../../flat/variables.js";
import { booleanSum, call, type Call } from "./calls.js";
import type { Dialect } from "./dialect.js";
import { isTooWide, withBoundsOnly } from "./wide.js";

export const LACKING: readonly Kind[] = [
  "allDifferentExcept",
  "occurs",
  "cardinality",
  "count",
  "remainder",
  "lex",
  "within",
];

function cumulative({ starts, durations, needs, capacity }: Constraint<"cumulative">): Call {
  if (isVariable(capacity))
    return call("chuffed_cumulative_vars", starts, durations, needs, capacity);
  return 2n * least(needs) > capacity
    ? call("chuffed_disjunctive_strict", starts, durations)
    : call("chuffed_cumulative", starts, durations, needs, capacity);
}

function countOfBooleans(linear: Constraint<"linear">): Call | undefined {
  const sum = booleanSum(linear);
  if (!sum?.weights.every((weight) => weight === 1n)) return undefined;
  return call(`bool_sum_${sum.relation}`, sum.flags, sum.total);
}

export const CHUFFED: Dialect = {
  raw: true,
  lacks: (constraint) => LACKING.includes(constraint.kind) || isTooWide(constraint),
  halves: "free",
  amend: withBoundsOnly,
  spellings: {
    linear: countOfBooleans,
    allDifferent: (c) => ({ ...call("fzn_all_different_int", c.operands), strong: c.strong }),
    extreme: (c) => call(`chuffed_array_int_${c.which}imum`, c.result, c.operands),
    circuit: (c) => call("chuffed_circuit", c.successors, 1n),
    cumulative,
    table: (c) => call("chuffed_table_int", c.operands, c.rows.flat()),
  },
};
