import { expect } from "vitest";
import { check, models, solve } from "../../src/index.js";
import { Campaign, describe, enumerator, FAMILIES } from "../property/campaign.js";

export const allModels = (text, options = {}) => [
  ...models(check(text), { channelling: false, ...options }),
];

export const choicesOf = (text, options = {}) =>
  allModels(text, options).map(({ choices }) =>
    choices.map((each) => each.representations.join(" + ")).join("; "),
  );

/** The model without its manifest. */
export const bodyOf = ({ text }) => text.slice(0, text.indexOf("$ Tincture's manifest"));

export async function solutionsOf(text, parameters, options = {}) {
  const spec = check(text);
  const [model] = models(spec, options);
  const { solutions, exhausted } = await solve(spec, { parameters, model, solutions: Infinity });
  expect(exhausted).toBe(true);
  return solutions.map(({ values }) => values);
}

/** Models of every family have exactly the evaluator's solutions. */
export async function expectExact(specification, parameters = "") {
  const campaign = new Campaign({ families: FAMILIES, models: 4, solver: enumerator });
  await campaign.run(0, { specification, parameters });
  expect([...campaign.findings.values()].flat().map(describe)).toEqual([]);
  expect(campaign.unanswered).toEqual([]);
  expect(campaign.models.checked).toBeGreaterThan(0);
}
