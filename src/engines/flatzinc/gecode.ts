/** What the embedded Gecode has beside FlatZinc's own predicates and the globals of the rule files. */
import type { Constraint } from "../../flat/constraints.js";
import { withCounts } from "../../flat/passes/counts.js";
import { booleanSum, call, type Call } from "./calls.js";
import type { Dialect } from "./dialect.js";

function sumOfBooleans(linear: Constraint<"linear">): Call | undefined {
  const sum = booleanSum(linear);
  return sum && call(`bool_lin_${sum.relation}`, sum.weights, sum.flags, sum.total);
}

export const GECODE: Dialect = {
  target: "gecode",
  raw: true,
  lacks: () => false,
  // It would branch on every free Boolean, before each solution.
  halves: "implications",
  amend: withCounts,
  spellings: {
    linear: sumOfBooleans,
    allDifferent: (c) => ({
      ...call("gecode_all_different_int", c.operands),
      strong: c.strong,
      weak: !c.strong,
    }),
    count: (c) => call("gecode_count", c.operands, c.value, c.result),
    lex: (c) => call(c.strict ? "gecode_array_int_lt" : "gecode_array_int_lq", c.left, c.right),
  },
};
