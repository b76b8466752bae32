import { expect, test } from "vitest";
import { solvePrime } from "../src/solve/prime.js";
import { findProgram } from "../src/solve/programs.js";
import { SAT, throughSavileRow } from "./support/command.js";
import { enumerate, keyOf, randomModel } from "./support/random-prime.js";

const first = Number(process.env.TINCTURE_SEED ?? 1);
const scale = Number(process.env.TINCTURE_SCALE ?? 1);

/** Savile Row's language is smaller than ours. It may refuse a model, but not get one wrong. */
const REFUSAL = /^Savile Row failed|^minion failed/;

async function agrees(seed, settings, most = Infinity) {
  const source = { name: `seed-${seed}.eprime`, text: randomModel(seed) };
  const context = `seed ${seed}:\n${source.text.split("\n").slice(9).join("\n")}`;
  const expected = enumerate(source);
  if (expected.size > most && !/^m..imising/m.test(source.text)) return undefined;
  const found = [];
  const onSolution = (solution) => void found.push(solution);
  const outcome = await solvePrime(source, undefined, {
    ...settings,
    solutions: Infinity,
    onSolution,
  }).catch((error) => {
    if (!REFUSAL.test(error.message)) expect.soft(error.stack, context).toBeUndefined();
  });
  if (!outcome) return undefined;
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

for (const [name, settings, models, most] of [
  ["gecode", { solver: "gecode" }, 80],
  ["chuffed", { solver: "chuffed" }, 4],
  ["minizinc:gecode", findProgram("minizinc") && { solver: "minizinc:gecode" }, 10],
  ["savilerow:minion", throughSavileRow("minion"), 30],
  // A SAT solver is started again for each solution.
  [`savilerow:${SAT}`, throughSavileRow(SAT), 40, 200],
]) {
  test.skipIf(!settings)(`${name} finds what the evaluator finds on random models`, async () => {
    const counts = [];
    for (let seed = first; seed < first + models * scale; seed++)
      counts.push(await agrees(seed, settings, most));
    expect(counts.filter((count) => count > 0).length).toBeGreaterThan(counts.length / 8);
  });
}
