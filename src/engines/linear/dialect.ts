/** What HiGHS is given: linearise.ts takes what is left, and its rows are all that is printed. */
import type { Kind } from "../../flat/constraints.js";
import { weightedSum } from "../flatzinc/calls.js";
import { LACKING } from "../flatzinc/chuffed.js";
import type { Dialect } from "../flatzinc/dialect.js";

const DECOMPOSED: readonly Kind[] = [...LACKING, "circuit", "cumulative", "table"];

export const HIGHS: Dialect = {
  raw: true,
  lacks: ({ kind }) => DECOMPOSED.includes(kind),
  spellings: { linear: weightedSum },
};
