/** A paraphrase gets its original's kind of model, and a near miss gets no model that has other solutions. */
import fs from "node:fs";
import { expect, test } from "vitest";
import { Campaign, describe, enumerator } from "../property/campaign.js";
import { rules } from "../property/trial.js";
import { factsOf, kindOf, missOf, showMiss } from "./kind.js";
import { nearMiss, paraphrase } from "./paraphrase.js";
import { SAMPLES } from "./samples.js";

const SEEDS = [0, 1, 2];

/** The tutorials' specifications go by other names, and need rules of their own. */
const examples = fs
  .readdirSync("examples")
  .map((folder) => `examples/${folder}/${folder}.essence`)
  .filter((file) => fs.existsSync(file))
  .map((file) => fs.readFileSync(file, "utf8"));
const samples = Object.values(SAMPLES).map(({ specification }) => specification);

const paraphrasesOf = (text: string) =>
  SEEDS.map((seed) => paraphrase(text, 100 * seed + text.length)).filter(
    ({ length }) => length > 0,
  );

test.for([
  { what: "representations and globals", see: kindOf, texts: [...examples, ...samples] },
  { what: "facts", see: factsOf, texts: samples },
])("19 in 20 paraphrases keep their $what", ({ see, texts }) => {
  const misses: string[] = [];
  let count = 0;
  for (const text of texts) {
    const expected = see(text, rules);
    for (const steps of paraphrasesOf(text)) {
      const miss = missOf(steps, expected, (each) => see(each, rules));
      if (miss) misses.push(showMiss(miss, expected));
      count++;
    }
  }
  expect(count).toBeGreaterThan(2 * texts.length);
  expect(misses.length, misses.join("\n")).toBeLessThanOrEqual(0.05 * count);
});

test("a near miss keeps a fact only where its models still have the evaluator's solutions", async () => {
  const campaign = new Campaign({ families: ["recommended"], models: 1, solver: enumerator });
  let lost = 0;
  for (const { specification, parameters } of Object.values(SAMPLES)) {
    const facts = factsOf(specification, rules);
    // The original's choices are tried wherever they are still offered.
    const choices = kindOf(specification, rules)
      .split("; ")
      .filter((each) => each.includes("="));
    const asked = choices.map((choice) => `$ try ${choice}\n`).join("");
    for (const seed of SEEDS) {
      const slip = nearMiss(specification, seed);
      if (!slip) continue;
      const text = paraphrase(slip.text, seed).at(-1)?.text ?? slip.text;
      if (factsOf(text, rules) !== facts) lost++;
      await campaign.run(seed, { specification: text + asked, parameters });
    }
  }
  expect([...campaign.findings.values()].flat().map(describe)).toEqual([]);
  expect(campaign.models.checked).toBeGreaterThan(20);
  expect(lost).toBeGreaterThan(5);
});
