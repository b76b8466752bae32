/**
 * Each global against its oracle: in the evaluator, and under each solver. `GLOBAL_CASES=200` makes a
 * longer run, from the seed `GLOBAL_SEED`.
 */
import { describe, expect, test } from "vitest";
import { findProgram } from "../../src/engines/programs.js";
import { check, solve } from "../../src/index.js";
import { builtInGlobals } from "../../src/syntax/globals.js";
import { throughSavileRow } from "../support/command.js";
import { IS_FULL } from "../support/extent.js";
import { enumerate } from "../support/random-prime.js";
import { caseOf } from "./cases.js";
import { ORACLES } from "./oracles.js";

const NAMES = Object.keys(ORACLES);
const PRIME = "language ESSENCE' 1.0\n";

function seeds(usual) {
  const count = Number(process.env.GLOBAL_CASES ?? usual);
  return Array.from({ length: count }, (_, at) => Number(process.env.GLOBAL_SEED ?? 0) + at);
}

test("every built-in global has an oracle, but for one that is only its meaning", () => {
  const names = builtInGlobals().map(({ data }) => data.name);
  expect(names.filter((name) => !NAMES.includes(name))).toEqual(["tableshort"]);
});

test.each(NAMES)("the evaluator gives %s its meaning", (name) => {
  for (const seed of seeds(6)) {
    const { text, solutions } = caseOf(name, seed, false);
    const found = [...enumerate({ name: "case.essence", text: text(false) }).keys()];
    const values = found.map((key) => String(JSON.parse(key).map(([, value]) => value)));
    expect.soft(values.sort(), text(false)).toEqual(solutions);
  }
});

describe.each([
  ["gecode", { solver: "gecode" }, IS_FULL ? 8 : 2],
  ["chuffed", { solver: "chuffed" }, IS_FULL ? 3 : 1],
  ["highs", { solver: "highs" }, IS_FULL ? 4 : 1],
  ["minizinc:gecode", IS_FULL && findProgram("minizinc") && { solver: "minizinc:gecode" }, 1],
  ["savilerow:minion", throughSavileRow("minion"), 2],
])("%s", (solver, settings, usual) => {
  test.skipIf(!settings).each(NAMES)("agrees on %s", async (name) => {
    for (const seed of seeds(usual)) {
      // A model that is written by hand reaches the flattener with the global as it stands.
      const isPrime = seed % 2 === 1 && solver !== "savilerow:minion";
      const { text, parameters, solutions, best } = caseOf(name, seed, !isPrime);
      // HiGHS starts again for each solution, so it is asked only for the best.
      const aim = solver === "highs";
      const spec = check((isPrime ? PRIME : "") + text(aim));
      const about = `seed ${seed}\n${text(aim)}\n${parameters}\n`;
      const options = { ...settings, parameters, solutions: aim ? 1 : Infinity };
      const answer = await solve(spec, options).catch(
        (error) => void expect.soft(error.message, about).toBe(""),
      );
      const found = answer?.solutions ?? [];
      if (aim) expect.soft(found.at(-1)?.objective, about).toBe(best);
      else {
        const values = found.map((each) => String(Object.values(each.values)));
        expect.soft(values.sort().join(" "), about).toBe(solutions.join(" "));
      }
    }
  });
});
