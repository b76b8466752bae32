import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { check as checkProgram } from "../../src/check/specification.js";
import { generateModels } from "../../src/emit/models.js";
import { loadOnlyRules, loadRules } from "../../src/files/rule-folders.js";
import { check, models, translateParameter, translateSolution } from "../../src/index.js";
import { ruleSet } from "../../src/rules/rule-set.js";
import { parse } from "../../src/syntax/parse/parser.js";
import { COLLECTION_KINDS } from "../../src/syntax/types.js";
import { allModels, choicesOf, solutionsOf } from "./helpers.js";

function copyOfRules() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "tincture-rules-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  fs.cpSync("rules", folder, { recursive: true });
  return folder;
}

function choicesUnder(rules, text) {
  const options = {
    selection: { kind: "all" },
    channelling: false,
    symmetryBreaking: true,
    unnamedSymmetryBreaking: "none",
    represent: [],
  };
  const generated = generateModels(checkProgram(parse({ name: "spec", text })), rules, options);
  return [...generated.models].map(({ choices }) => choices[0].representations[0]).sort();
}

test("deleting a representation's file removes exactly its models", () => {
  const folder = copyOfRules();
  const spec = "find x : set (maxSize 2) of set (minSize 1) of int(1..3) such that {1} in x";
  const before = choicesUnder(loadRules([]), spec);
  fs.rmSync(path.join(folder, "set/explicit-with-flags.yaml"));
  const after = choicesUnder(loadOnlyRules([folder]), spec);
  expect(before).toHaveLength(13);
  expect(after).toHaveLength(7);
  expect(after).toEqual(before.filter((choice) => !choice.includes("ExplicitWithFlags")));
});

test("with no representation left, the error points at the declaration", () => {
  const rest = loadRules([]).files.filter((file) => file.path !== "rules/set/explicit.yaml");
  expect(() => choicesUnder(ruleSet(rest), "\nfind x : set (size 2) of set of bool")).toThrow(
    /spec:2:6: error: no representation fits/,
  );
});

const ABSENCE = {
  name: "absence.yaml",
  text: `
representation: Absence
for: set of ?T
when: indexable(?T)
parts:
  gone: matrix indexed by [?T] of int(0..1)
members: "[ i | i : ?T, gone[i] = 0 ]"
encode:
  gone: "[ toInt(!(i in ?value)) | i : ?T ]"
`,
};

test("a representation written in YAML alone nests inside a set, and channels", async () => {
  const spec =
    "find x : set (size 2) of set (minSize 2) of int(1..3) such that forAll s in x . 3 in s";
  const own = { rules: [ABSENCE], represent: ["x=Explicit(Absence)"] };
  const shown = (solutions) => solutions.map((each) => JSON.stringify(each)).sort();
  const expected = shown(await solutionsOf(spec));
  expect(expected).toHaveLength(3);
  expect(shown(await solutionsOf(spec, undefined, own))).toEqual(expected);

  const both = {
    ...own,
    channelling: true,
    represent: [...own.represent, "x=Explicit(Occurrence)"],
  };
  const { id } = allModels(spec, both).find(({ channelled }) => channelled);
  expect(shown(await solutionsOf(spec, undefined, { ...both, select: { id } }))).toEqual(expected);
});

test("a model translates without the rules that made it", () => {
  const spec = check(
    "given taken : set of int(1..3) find x : set of int(1..3) such that x subsetEq taken",
  );
  const [{ text }] = models(spec, { rules: [ABSENCE], represent: ["x=Absence", "taken=Absence"] });
  const parameters = "letting taken be {1, 3}";
  expect(translateParameter(text, parameters)).toContain(
    "letting taken_Absence be [0, 1, 0; int(1..3)]",
  );
  expect(translateSolution(text, "letting x_Absence be [1, 1, 0]", parameters)).toContain(
    "letting x be {3}",
  );
});

test("a representation in terms of itself does not make the space endless", () => {
  const text = `{ representation: Wrapped, for: "set of ?T", parts: { inner: "set of (?T, bool)" },
    members: "[ x | (x, _) <- inner ]", encode: { inner: "toSet([ (x, true) | x <- ?value ])" },
    structure: { marked: "forAll (_, mark) in inner . mark" } }`;
  expect(choicesOf("find x : set of bool", { rules: [{ name: "wrapped.yaml", text }] })).toContain(
    "Wrapped(Occurrence)",
  );
});

test("no string in src/ names a representation", () => {
  const rules = loadRules([]);
  const names = new Set(
    COLLECTION_KINDS.flatMap((kind) => rules.representations(kind).map(({ name }) => name)),
  );
  // `isMatrix` is a test of a type, which shares its word with a representation.
  names.delete("Matrix");
  const files = fs.readdirSync("src", { recursive: true }).filter((file) => file.endsWith(".ts"));
  const named = files.filter((file) =>
    [...names].some((name) =>
      fs.readFileSync(path.join("src", file), "utf8").includes(`"${name}"`),
    ),
  );
  expect(names.size).toBeGreaterThan(15);
  expect(named).toEqual([]);
});

const ORDERED_PAIR = `representation: Couple
for: set (size ?n) of ?T
when: provably(?n = 2)
parts: { first: "?T", second: "?T" }
members: "[first, second]"
encode: { first: "sorted(?value)[1]", second: "sorted(?value)[2]" }
structure: { ascending: "before(first, second)" }
`;

test.for([
  "x=Couple(Explicit, Occurrence)",
  "x=Couple(Explicit, Explicit); no symmetry breaking",
  "x=Couple(Explicit, Explicit); leave x.first.order",
])("'before' orders members whose encodings cannot be compared: %s", async (label) => {
  const options = { rules: [{ name: "couple.yaml", text: ORDERED_PAIR }], select: { label } };
  const spec = "find x : set (size 2) of set (size 2) of int(1..3)";
  expect(await solutionsOf(spec, undefined, options)).toHaveLength(3);
});
