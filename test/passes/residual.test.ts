/** What a round leaves of a flat model has just the solutions that agree with the kept values. */
import { expect, test } from "vitest";
import { checkPrime } from "../../src/check/specification.js";
import { seeded } from "../../src/evaluate/random.js";
import { flattenModel } from "../../src/flat/flatten.js";
import { rangesOf, valuesIn } from "../../src/flat/ranges.js";
import { residualOf } from "../../src/solve/improve/residual/residual.js";
import { readInstance } from "../../src/translate/instance.js";
import { flatOutputs } from "../support/flat-solutions.js";
import { randomModel } from "../support/random-prime.js";

const scale = Number(process.env.TINCTURE_SCALE ?? 1);

function flatOf(text) {
  const model = checkPrime({ name: "m.eprime", text });
  return flattenModel(model, readInstance(model, undefined).environment);
}

function solutionsOf(flat, request) {
  const residual = residualOf(flat, { limits: new Map(), ...request });
  return residual
    ? flatOutputs(residual.flat)
        ?.map((values) => residual.whole(values).join())
        .sort()
    : [];
}

test("on random models, whether or not the kept values come from a solution", () => {
  const compared = { some: 0, none: 0 };
  for (let seed = 1; seed <= 60 * scale; seed++) {
    const flat = flatOf(randomModel(seed));
    const all = flat && flatOutputs(flat, 30_000);
    if (!all?.length) continue;
    const random = seeded(seed);
    const pick = (items) => items[Math.floor(random() * items.length)];
    for (const isSolution of [true, true, true, false, false]) {
      const values = isSolution
        ? pick(all)
        : flat.outputs.map(({ domain }) => Number(pick(valuesIn(domain))));
      const places = flat.outputs.flatMap((each, at) =>
        each !== flat.goal?.variable && random() < 0.6 ? at : [],
      );
      const kept = places.map((at) => [flat.outputs[at], values[at]]);
      const expected = all.filter((each) => places.every((at) => each[at] === values[at]));
      const found = solutionsOf(flat, { kept, isSolution });
      if (!found) continue;
      expect(found, `seed ${seed}`).toEqual(expected.map(String).sort());
      compared[expected.length > 0 ? "some" : "none"]++;
    }
  }
  expect(Math.min(compared.some, compared.none)).toBeGreaterThan(10);
});

test("it grows with what is free, and not with the model", () => {
  const flat = flatOf(`language ESSENCE' 1.0
    letting D be domain int(1..200) find x : matrix indexed by [D] of int(0..9)
    minimising sum i : int(2..200) . |x[i] - x[i - 1] - i % 3|
    such that forAll i : int(3..200) . x[i] = 1 -> x[i - 2] != 2`);
  const kept = flat.outputs.slice(3, 200).map((variable) => [variable, 0]);
  const { flat: left } = residualOf(flat, { kept, isSolution: true, limits: new Map() });
  expect(flat.constraints.length).toBeGreaterThan(900);
  expect(left.constraints.length).toBeLessThan(15);
});

test("a kept stretch of a chain is one variable", () => {
  const flat = flatOf(`language ESSENCE' 1.0
    find before : matrix indexed by [int(1..30)] of int(0..30)
    find load : matrix indexed by [int(0..30)] of int(0..500)
    such that load[0] = 0, allDiff(before), forAll i : int(1..30) . load[i] = load[before[i]] + i`);
  const free = [1, 11, 21];
  const kept = flat.outputs
    .slice(0, 30)
    .flatMap((each, at) => (free.includes(at + 1) ? [] : [[each, at]]));
  const limits = new Map(free.map((stop) => [flat.outputs[stop - 1].id, rangesOf([0n, 10n, 20n])]));
  const { flat: left } = residualOf(flat, { kept, isSolution: true, limits });
  expect(left.outputs.length).toBeLessThan(15);
});
