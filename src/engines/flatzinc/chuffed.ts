/** What the embedded Chuffed has beside FlatZinc's own predicates and the globals of the rule files. */
import type { Constraint, Kind } from "../../flat/constraints.js";
import { booleanSum, call, type Call } from "./calls.js";
import type { Dialect } from "./dialect.js";
import { isTooWide, withBoundsOnly } from "./wide.js";

export const LACKING: readonly Kind[] = ["count", "remainder", "lex", "within"];

function countOfBooleans(linear: Constraint<"linear">): Call | undefined {
  const sum = booleanSum(linear);
  if (!sum?.weights.every((weight) => weight === 1n)) return undefined;
  return call(`bool_sum_${sum.relation}`, sum.flags, sum.total);
}

export const CHUFFED: Dialect = {
  target: "chuffed",
  raw: true,
  lacks: (constraint) => LACKING.includes(constraint.kind) || isTooWide(constraint),
  halves: "free",
  amend: withBoundsOnly,
  spellings: {
    linear: countOfBooleans,
    allDifferent: (c) => ({ ...call("fzn_all_different_int", c.operands), strong: c.strong }),
    extreme: (c) => call(`chuffed_array_int_${c.which}imum`, c.result, c.operands),
  },
};
