/** Each solver's own circuit and cumulative, where they have to hold outright. */
import { expect, test } from "vitest";
import { solvePrime } from "../src/solve/prime.js";
import { findProgram } from "../src/engines/programs.js";
import { throughSavileRow } from "./support/command.js";
import { enumerate, keyOf } from "./support/random-prime.js";

const STARTS = "find s : matrix indexed by [int(1..4)] of int(-1..1)";

const MODELS = [
  "find x : matrix indexed by [int(0..3)] of int(-1..4) such that circuit(x)",
  "find x : matrix indexed by [int(1..3)] of int(0..4) such that circuit([x[1] + x[2], x[2], 1, x[3]])",
  "find x, y : int(1..4) such that circuit([x, y, x, 1])",
  // The needs fall and then rise, which misleads Gecode.
  `${STARTS} such that cumulative(s, [2, 1, 1, 2], [1, 2, 4, 3], 4)`,
  `${STARTS} find c : int(-1..3) such that cumulative(s, [2, 2, 0, 2], [1, 2, 9, 1], c), s[3] = 0`,
  `${STARTS} such that cumulative([s[1], s[1], s[2], 0], [1, 2, 1, 1], [1, 1, 2, 1], 2), s[3] = s[4]`,
  `${STARTS} such that disjunctive([s[1], 2 * s[2], s[3] + s[4]], [1, 2, 1])`,
  `${STARTS} such that disjunctive([s[1], s[2], 0], [s[3], s[4] + 1, 2])`,
];

const AIMS = { x: "", s: " minimising 5 * s[1] - 3 * s[2] + s[3] - s[4]" };

for (const [name, settings] of [
  ["gecode", { solver: "gecode" }],
  ["chuffed", { solver: "chuffed" }],
  ["highs", { solver: "highs" }],
  ["minizinc:gecode", findProgram("minizinc") && { solver: "minizinc:gecode" }],
  ["savilerow:minion", throughSavileRow("minion")],
]) {
  test.skipIf(!settings)(`${name} agrees with the evaluator`, async () => {
    for (const model of MODELS) {
      // HiGHS starts again for each solution, so it is asked only for the best.
      const aim = name === "highs" ? AIMS[model["find ".length]] : "";
      const source = { name: "model.eprime", text: `language ESSENCE' 1.0\n${model}${aim}` };
      const [expected, found] = [enumerate(source), []];
      const onSolution = (solution) => void found.push(solution);
      await solvePrime(source, undefined, { ...settings, solutions: Infinity, onSolution });
      if (aim) expect(found.at(-1).objective, model).toBe(Math.min(...expected.values()));
      else
        expect(found.map(({ values }) => keyOf(values)).sort(), model).toEqual(
          [...expected.keys()].sort(),
        );
    }
  });
}
