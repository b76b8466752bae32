import { expect, test } from "vitest";
import { Campaign, describe, enumerator } from "../property/campaign.js";
import { caseOf, REWRITES, TERMS } from "./edges.js";
import { allModels, bodyOf } from "./helpers.js";
import { IS_FULL } from "../support/extent.js";

// Parameters hide the sizes from the prover, and constants let it fold them.
const SETTINGS = [0, 1, 2].flatMap((n) => [
  { n, z: 0, given: true, posted: true },
  { n, z: n % 2, given: false, posted: true },
  { n, z: 1 - (n % 2), given: n !== 1, posted: false },
]);

test.each(Object.entries(REWRITES))(
  "%s keep their meaning on empty and one-member lists, and undefined terms",
  async (_, constraints) => {
    const campaign = new Campaign({ families: ["unchannelled"], models: 2, solver: enumerator });
    let cases = 0;
    for (const [at, constraint] of constraints.entries()) {
      for (const [turn, setting] of SETTINGS.entries()) {
        // The short run has one setting for each size, which goes round with the constraint.
        if (!IS_FULL && (at + turn + setting.n) % 3 !== 0) continue;
        const term = TERMS[(at + turn + setting.n) % TERMS.length];
        await campaign.run(0, caseOf(constraint, { ...setting, term }));
        cases++;
      }
    }
    expect([...campaign.findings.values()].flat().map(describe)).toEqual([]);
    expect(campaign.unanswered).toEqual([]);
    expect(campaign.models.checked).toBeGreaterThanOrEqual(cases);
  },
);

test.each([
  ["x[i] != x[j]", "allDiff(x)"],
  ["x[i] + i != x[j] + j", "allDiff([x[i] + i | i : int(1..n)])"],
  ["x[i] / y != x[j] / y", "allDiff([catchUndef(x[i] / y, 0) | i : int(1..n)])"],
])("the clique of %s is %s", (pair, global) => {
  const [model] = allModels(`given n : int(1..) find y : int(0..1)
    find x : matrix indexed by [int(1..n)] of int(1..n)
    such that forAll i, j : int(1..n) . i < j -> ${pair}`);
  expect(bodyOf(model)).toContain(global);
});
