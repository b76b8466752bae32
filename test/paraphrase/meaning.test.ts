/** The generator itself: the evaluator finds the same solutions for a paraphrase as for its original. */
import { expect, test } from "vitest";
import { pose } from "../property/campaign.js";
import { generate, type Case } from "../property/generate.js";
import { nearMiss, paraphrase, REWRITES, rewritten, type Step } from "./paraphrase.js";
import { SAMPLES } from "./samples.js";

/** `PARAPHRASES=20 npx vitest run test/paraphrase/meaning` tries twenty times as many. */
const EFFORT = Number(process.env.PARAPHRASES ?? 1);

const solutionsOf = (specification: string, { parameters }: Case) =>
  pose({ specification, parameters }, 0)?.expected.solutions;

function expectSame(original: Case, steps: readonly Step[]): void {
  const expected = steps.length > 0 && solutionsOf(original.specification, original);
  for (const { rewrite, before, after, text } of expected ? steps : []) {
    const found = solutionsOf(text, original);
    // Without an attribute, a domain may have too many values to try.
    if (!found && rewrite === "an attribute as a constraint") return;
    const message = `${rewrite}: ${before}\ninto ${after}\n${text}${original.parameters}`;
    expect(found, message).toEqual(expected);
  }
}

test.for(REWRITES)("'%s' keeps the solutions and their objectives", (rewrite) => {
  let uses = 0;
  for (const original of Object.values(SAMPLES)) {
    const steps = uses < 2 * EFFORT ? rewritten(original.specification, rewrite, uses) : [];
    expectSame(original, steps);
    uses += steps.length;
  }
  expect(uses).toBeGreaterThan(0);
});

test("so do several at once, where terms are undefined and collections empty", () => {
  let count = 0;
  for (let seed = 0; seed < 100 * EFFORT; seed++) {
    const original = generate(seed);
    const steps = paraphrase(original.specification, seed);
    expectSame(original, steps);
    count += steps.length;
  }
  expect(count).toBeGreaterThan(150);
});

test("a seed always gives the same paraphrase", () => {
  const { specification } = SAMPLES.deliveries!;
  expect(paraphrase(specification, 7)).toEqual(paraphrase(specification, 7));
  expect(paraphrase(specification, 7)).not.toEqual(paraphrase(specification, 8));
});

test("most near misses have other solutions", () => {
  const differ = Object.values(SAMPLES).flatMap((original) => {
    const expected = solutionsOf(original.specification, original);
    return [0, 1, 2, 3].flatMap((seed) => {
      const step = nearMiss(original.specification, seed);
      return step ? String([...solutionsOf(step.text, original)!]) !== String([...expected!]) : [];
    });
  });
  expect(differ.filter(Boolean).length).toBeGreaterThan(differ.length / 2);
});
