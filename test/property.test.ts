import { expect, test } from "vitest";
import { Campaign, describe, enumerator, FAMILIES, realSolver } from "./property/campaign.js";
import { throughSavileRow } from "./support/command.js";
import { IS_FULL, someOf } from "./support/extent.js";

const SEEDS = someOf(100);

// scripts/property.mjs runs more seeds, and writes the files of each failure.
test.each([0, 100])("models have the evaluator's solutions, from seed %i", async (from) => {
  const campaign = new Campaign({ families: FAMILIES, models: 1, solver: enumerator });
  for (let seed = from; seed < from + SEEDS; seed++) await campaign.run(seed);
  const reports = [];
  for (const [finding] of [...campaign.findings.values()].slice(0, 3)) {
    reports.push(describe(await campaign.shrunk(finding!, 5)));
  }
  expect(reports.join("\n")).toBe("");
  expect(campaign.solutions.some).toBeGreaterThan((IS_FULL ? 0.6 : 0.4) * SEEDS);
  expect(campaign.models.checked).toBeGreaterThan(2 * SEEDS);
  expect(campaign.models.skipped).toBeLessThan(0.1 * campaign.models.checked);
});

const minion = throughSavileRow("minion");

test.skipIf(!minion)("Savile Row and Minion find the evaluator's solutions", async () => {
  const solver = realSolver(minion);
  const campaign = new Campaign({ families: FAMILIES, rotate: true, models: 1, solver });
  for (let seed = 0; seed < 20; seed++) await campaign.run(seed);
  expect([...campaign.findings.values()].flat().map(describe)).toEqual([]);
  expect(campaign.models.checked).toBeGreaterThan(15);
});
