/** For any solver of an installed MiniZinc, whose compiler adapts it. Each name is also that of its file. */
import { call } from "./calls.js";
import type { Dialect } from "./dialect.js";

export const MINIZINC: Dialect = {
  target: "minizinc",
  raw: false,
  lacks: () => false,
  spellings: {
    allDifferent: (c) => ({ ...call("all_different", c.operands), strong: c.strong }),
    count: (c) => call("count_eq", c.operands, c.value, c.result),
    lex: (c) => call(c.strict ? "lex_less" : "lex_lesseq", c.left, c.right),
  },
};
