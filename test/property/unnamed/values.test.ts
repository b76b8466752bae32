import { expect, test } from "vitest";
import { FAMILIES } from "../trial.js";
import { tryBreaking, type Outcome } from "./classes.js";
import { FORMS, underOperator } from "./draw.js";
import { withLabels } from "./draw-values.js";

// UNNAMED_ROUNDS=50 draws that many times as much.
const ROUNDS = Number(process.env.UNNAMED_ROUNDS ?? 1);

const seeds = (count: number): number[] => [...Array(count * ROUNDS).keys()];

const faultsOf = (outcomes: readonly Outcome[]): string[] =>
  outcomes.flatMap(({ faults }) => faults).slice(0, 3);

test("under every operator, integers are taken to be interchangeable only if they are", async () => {
  const outcomes = [];
  for (const [at, word] of [...FORMS.keys()].entries()) {
    for (const seed of seeds(4)) {
      const { specification, parameters } = underOperator(word, 1000 * seed + at);
      const written = {
        specification: specification.replace("new type of size 2", "domain int(1..2)"),
        parameters,
      };
      outcomes.push(await tryBreaking(written, seed, [], [], { withValues: true }));
    }
  }
  expect(faultsOf(outcomes)).toEqual([]);
  expect(outcomes.filter(({ symmetric }) => symmetric).length).toBeGreaterThan(outcomes.length / 5);
});

test("breaking keeps a solution of each class and its objective, and adds none", async () => {
  const outcomes = [];
  for (const seed of seeds(60)) {
    const level = (["none", "fast", "full"] as const)[seed % 3];
    const family = FAMILIES[seed % FAMILIES.length];
    const options = { withValues: true };
    outcomes.push(await tryBreaking(withLabels(seed), seed, [level], [family], options));
  }
  expect(faultsOf(outcomes)).toEqual([]);
  expect(outcomes.filter(({ checked }) => checked > 0).length).toBeGreaterThan(40 * ROUNDS);
});
