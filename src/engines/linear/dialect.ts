/** What HiGHS is given: linearise.ts takes what is left, and its rows are all that is printed. */
import { weightedSum } from "../flatzinc/calls.js";
import { LACKING } from "../flatzinc/chuffed.js";
import type { Dialect } from "../flatzinc/dialect.js";

export const HIGHS: Dialect = {
  target: "highs",
  raw: true,
  lacks: ({ kind }) => LACKING.includes(kind),
  spellings: { linear: weightedSum },
};
