/** Stored files with the keys of manifest 4 and rule format 3 that no other test's fixture has. */
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { checkPrime } from "../src/check/specification.js";
import { analyse } from "../src/editor/analysis.js";
import { placementsBy } from "../src/editor/pictures/placements.js";
import { readManifest } from "../src/emit/manifest.js";
import { withoutSymmetryBreaking } from "../src/emit/neighbourhoods.js";
import { storedSearchOf } from "../src/emit/search.js";
import { loadGlobals } from "../src/files/rule-folders.js";
import { flattenModel } from "../src/flat/flatten.js";
import { check, models, solve, translateParameter } from "../src/index.js";
import { readInstance } from "../src/translate/instance.js";
import { openModel } from "../src/translate/model.js";
import { readSolution } from "../src/translate/solution.js";
import { failuresOf } from "./rules/helpers.js";
import { flatSolutions } from "./support/flat-solutions.js";

const fixture = (name) => ({ name, text: fs.readFileSync(`test/fixtures/${name}`, "utf8") });

describe("a stored manifest", () => {
  test("says which items of the search are halved from the top", async () => {
    const model = fixture("manifest-4-peaks.eprime");
    expect(storedSearchOf(checkPrime(model)).greatestDown).toEqual([0]);
    const { status, solutions } = await solve(check(model), { solver: "gecode" });
    expect([status, solutions[0].objective]).toEqual(["optimal", 7]);
  });

  test("encodes a solution", () => {
    const { spec } = analyse({
      name: "batches.essence",
      text: "find batch : function (total) int(1..4) --> int(1..2)",
    });
    const instance = readInstance(spec, undefined);
    const text = "letting batch be function(1 --> 2, 2 --> 1, 3 --> 2, 4 --> 1)";
    const values = readSolution(spec, instance, { name: "s", text });
    const encoded = openModel(fixture("manifest-4-peaks.eprime")).encodeSolution(instance, values);
    expect(encoded.get("batch_Matrix").items).toEqual([2, 1, 2, 1]);
  });

  test("repeats a step of a derived given", () => {
    // Site 2 is best alone, and site 4 then helps most.
    const parameters = `letting n be 4
      letting cost be [[0, 1, 2, 9], [1, 0, 1, 8], [3, 1, 0, 7], [9, 8, 9, 0]]`;
    expect(translateParameter(fixture("manifest-4-repeated.eprime").text, parameters)).toMatch(
      /cost_order be \[2, 4, 1, 3\b/,
    );
  });
});

describe("a stored rule file", () => {
  test("says what to draw of a global", () => {
    const rules = [fixture("rules/format-3-picture.yaml")];
    expect(failuresOf(rules[0].text)).toEqual([]);
    const source = {
      name: "p.essence",
      text: "find x, y : int(0..9) such that inSequence([x, y], [2, 3])",
    };
    const [model] = models(check(source, { rules }), { rules });
    const { spec } = analyse(source, loadGlobals([], rules));
    const instance = readInstance(spec, undefined);
    const values = readSolution(spec, instance, { name: "s", text: "letting x be 1, y be 4" });
    const [{ shapes }] = placementsBy(model, spec, instance)(values);
    expect(shapes.map((shape) => Object.values(shape).slice(-2).join())).toEqual(["1,3", "4,7"]);
  });

  test("says which of its structure only chooses among encodings", () => {
    const rules = [fixture("rules/format-3-canonical.yaml")];
    expect(failuresOf(rules[0].text)).toEqual([]);
    const spec = check("find p : partition from int(1..3) minimising |parts(p)|");
    const [model] = models(spec, { rules, select: { label: "p=Captain" } });
    const count = (prime) =>
      flatSolutions(flattenModel(prime, readInstance(prime).environment)).length;
    const prime = checkPrime(model);
    expect([prime, withoutSymmetryBreaking(prime, readManifest(model))].map(count)).toEqual([
      5, 10,
    ]);
  });
});
