import { afterAll, expect, test } from "vitest";
import { auto } from "../src/solve/auto/auto.js";
import {
  BY_ACTIVITY,
  FREE_SEARCH,
  IN_ORDER,
  LINEAR,
  RESTARTING,
} from "../src/solve/auto/strategies.js";
import { solvePrime } from "../src/solve/prime.js";
import { findProgram } from "../src/engines/programs.js";
import { cached } from "../src/syntax/containers.js";
import { randomSchedule } from "./support/big-m.js";
import { SAT, throughSavileRow } from "./support/command.js";
import { IS_FULL, someOf } from "./support/extent.js";
import { enumerate, keyOf, randomModel } from "./support/random-prime.js";

const first = Number(process.env.TINCTURE_SEED ?? 1);
const scale = Number(process.env.TINCTURE_SCALE ?? 1);

/** Savile Row's language is smaller than ours. It may refuse a model, but not get one wrong. */
const REFUSAL = /^Savile Row failed|^minion failed/;

/** With this an engine has to get the whole space right, although it reports few solutions. */
const AIM = "minimising 3 * x - 2 * y + toInt(b) + 4 * m[0, true] - 3 * m[2, false] - toInt(f[0])";

/** Gecode in the model's order would settle a small model before the later engines of `auto` start. */
const together = (...team) => ({
  backend: auto(team.map((strategy) => ({ strategy, share: 1 }))),
  prover: team.at(-1).name,
});

/** Every engine is given the same models. */
const enumerated = new Map();
afterAll(() => enumerated.clear());

/** `provers` gets the name of the engine that ended the search. */
async function agrees(seed, { backend, optimise, ...settings }, provers, most = Infinity) {
  const text = randomModel(seed);
  const aim = /^m..imising/m.exec(text)?.[0] ?? (optimise && AIM);
  const source = { name: `seed-${seed}.eprime`, text: aim === AIM ? text + AIM : text };
  const context = `seed ${seed}:\n${source.text.split("\n").slice(9).join("\n")}`;
  const expected = cached(enumerated, source.text, () => enumerate(source));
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
  provers.push(outcome.credit?.proved);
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
  ["highs", { solver: "highs", optimise: true }, 50],
  ["auto", { solver: "auto" }, 20],
  ["gecode with restarts", together(RESTARTING), 30],
  ["chuffed with free search", together(FREE_SEARCH), 10],
  ["chuffed by activity", { ...together(BY_ACTIVITY), optimise: true }, 10],
  ["highs within auto", { ...together(LINEAR), optimise: true }, 10],
  [
    "engines that enumerate together",
    { ...together(IN_ORDER, RESTARTING, FREE_SEARCH), prover: undefined },
    15,
  ],
  ["minizinc:gecode", findProgram("minizinc") && { solver: "minizinc:gecode" }, 10],
  ["savilerow:minion", throughSavileRow("minion"), 30],
  // A SAT solver is started again for each solution.
  [`savilerow:${SAT}`, throughSavileRow(SAT), 40, 200],
]) {
  test.skipIf(!settings)(`${name} finds what the evaluator finds on random models`, async () => {
    const counts = [];
    const provers = [];
    for (let seed = first; seed < first + someOf(models) * scale; seed++)
      counts.push(await agrees(seed, settings, provers, most));
    expect(counts.filter((count) => count > 0).length).toBeGreaterThan(counts.length / 8);
    if (settings.prover) expect(provers).toContain(settings.prover);
  });
}

async function schedule(text, { backend, ...settings }) {
  let objective = Infinity;
  const onSolution = (solution) => void (objective = solution.objective);
  const onWarning = (message) => expect.soft(message, text).toBeUndefined();
  const options = { ...settings, onSolution, onWarning };
  const outcome = await solvePrime({ name: "schedule.eprime", text }, undefined, options, backend);
  return { ...outcome, objective };
}

for (const [name, settings, limit, models] of [
  ["gecode", { solver: "gecode" }, 2_147_483_646, 12],
  ["chuffed", { solver: "chuffed" }, 500_000_000, 6],
  ["chuffed with free search", together(FREE_SEARCH), 500_000_000, 6],
  ["highs", { solver: "highs" }, 10_000_000, 30],
  ["highs within auto", together(LINEAR), 10_000_000, 12],
]) {
  test(`${name} proves nothing false of schedules with times up to ${limit}`, async () => {
    const count = someOf(models) * scale;
    let proofs = 0;
    for (let seed = first; seed < first + count; seed++) {
      const { text, best } = randomSchedule(seed, limit);
      const { exhausted, objective } = await schedule(text, settings);
      if (exhausted) expect.soft(objective, text).toBe(best);
      else expect.soft(name, text).toMatch(/^highs/);
      proofs += Number(exhausted);
    }
    expect(proofs).toBeGreaterThan(count / 2);
  });
}

/** With this first, Gecode in the model's order is lost among the subsets, which HiGHS settles at once. */
function behindKnapsack(text) {
  const weights = Array.from({ length: 60 }, (_, at) => 20 + ((at * 37) % 79));
  const sum = (factor) =>
    weights.map((weight, at) => `${factor(weight)} * take[${at}]`).join(" + ");
  // Each item is worth its weight and 10 more, so the best has the most items, and fills the sack.
  const sorted = weights.toSorted((a, b) => a - b);
  const capacity = sorted.slice(0, 30).reduce((a, b) => a + b);
  return {
    gain: capacity + 300,
    text: text
      .replace("find s :", "find take : matrix indexed by [int(0..59)] of int(0..1)\nfind s :")
      .replace("branching on [", "$&take, ")
      .replace("such that ", `such that ${sum((weight) => weight)} <= ${capacity},\n`)
      .replace("minimising last", `minimising last - (${sum((weight) => weight + 10)})`),
  };
}

test("the later engines of auto join, and prove nothing false of large times", async () => {
  for (const seed of (IS_FULL ? [2, 4] : [2]).map((each) => each + 6 * (first - 1))) {
    const plain = randomSchedule(seed, 9_000_000);
    if (plain.best === Infinity) continue;
    const { text, gain } = behindKnapsack(plain.text);
    const engines = new Set();
    const onProgress = (progress) => progress.engines.forEach((name) => engines.add(name));
    const { status, objective, credit } = await schedule(text, { solver: "auto", onProgress });
    expect([status, objective], text).toEqual(["optimal", plain.best - gain]);
    expect([...engines]).toEqual(expect.arrayContaining([FREE_SEARCH.name, LINEAR.name]));
    expect(credit.proved).not.toBe(IN_ORDER.name);
  }
  expect.hasAssertions();
});
