/** For any solver of an installed MiniZinc, whose compiler adapts it. Each name is also that of its file. */
import { rangesOf } from "../../flat/ranges.js";
import { call } from "./calls.js";
import type { Dialect } from "./dialect.js";
import { leastNeedLast } from "./gecode.js";

export const MINIZINC: Dialect = {
  raw: false,
  lacks: () => false,
  spellings: {
    allDifferent: (c) => ({ ...call("all_different", c.operands), strong: c.strong }),
    allDifferentExcept: (c) => call("alldifferent_except", c.operands, { set: rangesOf([c.free]) }),
    occurs: (c) =>
      call(c.bound === "atMost" ? "count_geq" : "count_leq", c.operands, c.value, c.times),
    cardinality: (c) => call("global_cardinality", c.operands, c.values, c.counts),
    circuit: (c) => call("circuit", c.successors),
    count: (c) => call("count_eq", c.operands, c.value, c.result),
    cumulative: (c) => call("cumulative", ...leastNeedLast(c)),
    lex: (c) => call(c.strict ? "lex_less" : "lex_lesseq", c.left, c.right),
    table: (c) => call("table", c.operands, { rows: c.rows }),
  },
};
