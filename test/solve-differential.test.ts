import { expect, test } from "vitest";
import { solvePrime } from "../src/solve/prime.js";
import { findProgram } from "../src/solve/programs.js";
import { enumerate, keyOf, randomModel } from "./support/random-prime.js";

const first = Number(process.env.TINCTURE_SEED ?? 1);
const scale = Number(process.env.TINCTURE_SCALE ?? 1);

async function agrees(seed, solver) {
  const source = { name: `seed-${seed}.eprime`, text: randomModel(seed) };
  const context = `seed ${seed}:\n${source.text.split("\n").slice(9).join("\n")}`;
  const expected = enumerate(source);
  const found = [];
  const onSolution = (solution) => void found.push(solution);
  const outcome = await solvePrime(source, undefined, {
    solver,
    solutions: Infinity,
    onSolution,
  }).catch((error) => void expect.soft(error.stack, context).toBeUndefined());
  if (!outcome) return 0;
  expect.soft(outcome.exhausted, context).toBe(true);
  const keys = found.map(({ values }) => keyOf(values));
  const aim = /^m..imising/m.exec(source.text)?.[0];
  if (aim && expected.size > 0) {
    const best = Math[aim.slice(0, 3)](...expected.values());
    const result = [outcome.status, found.at(-1)?.objective, expected.get(keys.at(-1))];
    expect.soft(result, context).toEqual(["optimal", best, best]);
  } else {
    const tally = [keys.length, new Set(keys.filter((key) => expected.has(key))).size];
    expect.soft(tally, context).toEqual([expected.size, expected.size]);
  }
  return expected.size;
}

for (const [solver, models] of [
  ["gecode", 80],
  ["chuffed", 4],
  ["minizinc:gecode", 10],
]) {
  const missing = solver.startsWith("minizinc") && !findProgram("minizinc");
  test.skipIf(missing)(`${solver} finds what the evaluator finds on random models`, async () => {
    let solutions = 0;
    for (let seed = first; seed < first + models * scale; seed++)
      solutions += await agrees(seed, solver);
    expect(solutions).toBeGreaterThan(0);
  });
}
