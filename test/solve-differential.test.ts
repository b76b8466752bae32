import { expect, test } from "vitest";
import { auto } from "../src/solve/auto/auto.js";
import * as strategies from "../src/solve/auto/strategies.js";
import { solvePrime } from "../src/solve/prime.js";
import { findProgram } from "../src/solve/programs.js";
import { SAT, throughSavileRow } from "./support/command.js";
import { enumerate, keyOf, randomModel } from "./support/random-prime.js";

const first = Number(process.env.TINCTURE_SEED ?? 1);
const scale = Number(process.env.TINCTURE_SCALE ?? 1);

/** Savile Row's language is smaller than ours. It may refuse a model, but not get one wrong. */
const REFUSAL = /^Savile Row failed|^minion failed/;

/** With this an engine has to get the whole space right, although it reports few solutions. */
const AIM = "minimising 3 * x - 2 * y + toInt(b) + 4 * m[0, true] - 3 * m[2, false] - toInt(f[0])";

const together = (...names) => ({
  backend: auto(names.map((name) => ({ strategy: strategies[name], share: 1 }))),
});

async function agrees(seed, { backend, optimise, ...settings }, most = Infinity) {
  const text = randomModel(seed);
  const aim = /^m..imising/m.exec(text)?.[0] ?? (optimise && AIM);
  const source = { name: `seed-${seed}.eprime`, text: aim === AIM ? text + AIM : text };
  const context = `seed ${seed}:\n${source.text.split("\n").slice(9).join("\n")}`;
  const expected = enumerate(source);
  if (expected.size > most && !aim) return undefined;
  const found = [];
  const onSolution = (solution) => void found.push(solution);
  const onWarning = (message) => expect.soft(message, context).toBeUndefined();
  const options = { ...settings, solutions: Infinity, onSolution, onWarning };
  const outcome = await solvePrime(source, undefined, options, backend).catch((error) => {
    if (!REFUSAL.test(error.message)) expect.soft(error.stack, context).toBeUndefined();
  });
  if (!outcome) return undefined;
  expect.soft(outcome.exhausted, context).toBe(true);
  const keys = found.map(({ values }) => keyOf(values));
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
  ["chuffed", { solver: "chuffed" }, 20],
  ["highs", { solver: "highs", optimise: true }, 60],
  ["auto", { solver: "auto" }, 40],
  ["gecode with restarts", together("RESTARTING"), 30],
  ["neighbourhood search", { ...together("RESTARTING", "NEIGHBOURHOODS"), optimise: true }, 20],
  ["chuffed with free search", together("FREE_SEARCH"), 10],
  ["chuffed by activity", { ...together("BY_ACTIVITY"), optimise: true }, 10],
  ["engines that enumerate together", together("IN_ORDER", "RESTARTING", "FREE_SEARCH"), 15],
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
