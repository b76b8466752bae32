import { expect, test } from "vitest";
import { spaceOf } from "../../src/emit/models.js";
import { representationsIn } from "../../src/rules/format.js";
import { derive } from "../../src/space/derivation.js";
import { pointOf } from "../../src/space/ids.js";
import { IS_FULL } from "../support/extent.js";
import { generate, isIdiomatic, load } from "./generate.js";
import { modelsOf, rules } from "./trial.js";

/** The rules that random expressions would not reach, each as its file and name. */
const specialised = rules.files.flatMap((file) =>
  [
    ...representationsIn(file).filter(({ since }) => since > 1),
    ...file.rules.filter(
      ({ shape }) => shape !== undefined || (file.representation?.since ?? 1) > 1,
    ),
    ...file.globals,
    ...file.implied,
  ].map(({ name }) => `${file.path} ${name}`),
);

function rulesUsedBy(seed) {
  const { spec } = load(generate(seed));
  const options = { channelling: false, symmetryBreaking: true, unnamedSymmetryBreaking: "none" };
  const space = spaceOf(spec, rules, { ...options, represent: [] });
  return modelsOf({ spec, seed }, "unchannelled", 1).flatMap(({ id }) => {
    const point = pointOf(space, id);
    const used = [
      ...derive(space, point).flatMap(({ steps }) => steps.map(({ rule }) => rule)),
      ...space.impliedAt(point).map(({ consequence }) => consequence.rule),
      ...space
        .encodingsAt(point)
        .flatMap(([{ laid }]) => [...laid.chosen.values()])
        .map(({ candidate }) => candidate.representation),
    ];
    return used.map(({ span, name, data }) => `${span.source.name} ${data?.name ?? name}`);
  });
}

test.runIf(IS_FULL)("the generator's specifications use every specialised rule", () => {
  const unused = new Set(specialised);
  expect(unused.size).toBeGreaterThan(50);
  for (let seed = 0; seed < 5000 && unused.size > 0; seed++)
    if (isIdiomatic(seed)) for (const name of rulesUsedBy(seed)) unused.delete(name);
  expect([...unused]).toEqual([]);
});
