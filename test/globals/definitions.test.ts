/** What loading and `check-rules` find wrong with the definition of a global. */
import fs from "node:fs";
import { expect, test } from "vitest";
import { analyse } from "../../src/editor/analysis.js";
import { completionsAt } from "../../src/editor/completion.js";
import { hoversOfBuiltIn, showHover } from "../../src/editor/hover.js";
import { pieceAt } from "../../src/editor/lexicon/pieces.js";
import { loadGlobals } from "../../src/files/rule-folders.js";
import { check, models, solve } from "../../src/index.js";
import { failuresOf, loadErrors } from "../rules/helpers.js";
import { workspace } from "../support/command.js";

const FIXTURE = "test/fixtures/rules/format-3-global.yaml";
const SOUND = fs.readFileSync(FIXTURE, "utf8");

function edited(text, from, to) {
  expect(text).toContain(from);
  return text.replace(from, () => to);
}

test("a file of version 3 with a global passes, and so does the reference's example", () => {
  expect(failuresOf(SOUND)).toEqual([]);
  const [, example] = /```yaml\n([^]*?)```/.exec(fs.readFileSync("docs/globals.md", "utf8"));
  expect(failuresOf(example)).toEqual([]);
});

test.each([
  ["name: longestRun", "name: gcc", /gcc.yaml also defines a global 'gcc'/],
  ["name: longestRun", "name: sum", /'sum' is already an operator/],
  ["list(a)", "set(a)", /'set\(a\)' is not a type/],
  ["most >= 0", "most >= least", /'least' is not declared/],
  ["run[i - 1] + 1", "run[i + 1] + 1", /'run' can read only its own earlier entries/],
  ['        first: "0"\n', "", /'run' can read only its own earlier entries/],
  ["run[i]:", "run[i, j]:", /'run' has 1 ind/],
  ["of int(0..highest(|items|))", "of set of bool", /a helper cannot have this domain/],
  ["        value: (run", "        vale: (run", /unknown key 'vale'/],
  [
    "run[i] <= most",
    "run[i] in {k | k : int(0..9), k <= most}",
    /a solver cannot unroll a loop or a condition/,
  ],
  ["run[i] <= most", "|toSet(run)| <= most + 1", /a solver cannot take 'toSet'/],
  ["gecode:", "minion:", /unknown key 'minion'/],
  ["  native:", "  native:\n    chuffed: gecode", /'gecode' is not a solver whose forms are given/],
  ["  native:", "  native:\n    savile-row: { shifted: true }", /'shifted' needs 'sees'/],
  ["  native:", "  cost: most\n  native:", /a cost is arithmetic/],
])("on loading, %s as %s", (from, to, message) => {
  expect(loadErrors(edited(SOUND, from, to)).join("\n")).toMatch(message);
});

test.each([
  ["run[i] <= most", "run[i] <= most + 1", /differs from the global's meaning/],
  // Only an empty list shows this.
  [
    '"forAll i : int(1..|items|) . run[i] <= most"',
    "'|items| > 0 /\\ forAll r in run . r <= most'",
    /items = \[;/,
  ],
  ["of int(0..highest(|items|))", "of int(0..most)", /'run' (lies outside|has an empty) /],
  [
    "toInt(items[i] = value)",
    "toInt(items[i] = value) * items[i] / items[i]",
    /'run' is undefined/,
  ],
  ["  requires:", "  sees: values\n  requires:", /sees the positions of 'items'/],
  ["!= value\n", "< value\n  sees: positions\n", /changes when the values of a type are renamed/],
  [
    "i + most > |items|",
    "i + highest(most) > |items|",
    /depends on what is known before the search/,
  ],
])("check-rules refutes %s as %s", (from, to, message) => {
  expect(failuresOf(edited(SOUND, from, to)).join("\n")).toMatch(message);
});

test.each([
  ["circuit", "<= n - 2", "<= n - 1", /circuit, highs' (differs|leaves)/],
  ["circuit", "stop[k] != 1", "stop[k] != 0", /differs/],
  ["subcircuit", "skipped[n - i]", "skipped[n]", /subcircuit, gecode' differs/],
  ["subcircuit", "/\\ place[j] <= (sum", "/\\ place[j] <= 1 + (sum", /more than one value/],
  ["routes", "left[i] = 1 + after", "left[i] >= 1 + after", /more than one value/],
  ["routes", "ahead[k - 1, ahead[k - 1, i]]", "ahead[k - 1, i]", /differs/],
  ["regular", "state[0] = start /\\ ", "", /regular, chuffed' (differs|leaves)/],
  ["regular", "toInt(i = 1 /\\ q = start)", "toInt(i = 1 /\\ q = 1)", /regular, highs' differs/],
  ["cumulative", "2 * v > most", "2 * v >= most", /decompose 1' differs/],
  ["cumulative", "t - durations[i] + 1", "t - durations[i] + 2", /highs' differs/],
  ["cumulative", "* toInt(durations[i] > 0)", "", /gecode 1' differs/],
  ["cumulative", "lowest(starts) + highest(durations)]", "lowest(starts)]", /gecode 5' differs/],
  ["value-precede", "seen[i - 1, k - 1]", "seen[i - 1, 1]", /decompose' differs/],
  ["nvalue", "int(0..highest(|items|))", "int(1..highest(|items|))", /no value in its 'result'/],
  [
    "table",
    "sum([ toInt(c) | c <- chosen ]) = 1",
    "sum([ toInt(c) | c <- chosen ]) <= 1",
    /highs'/,
  ],
  ["optional-cumulative", "d >= 0", "d >= -1", /decompose 1' differs/],
])("check-rules refutes a mutant of %s: %s", (name, from, to, message) => {
  const text = fs.readFileSync(`rules/global/${name}.yaml`, "utf8");
  expect(failuresOf(edited(text, from, to)).join("\n")).toMatch(message);
});

test("forms that lead to one another get an error in their file", async () => {
  const text = `global:
  name: forever
  operands: { x: list(int) }
  means: x[1] = 2
  decompose: { into: forever(x) }`;
  const rules = [{ name: "mine.yaml", text }];
  const spec = check("find x : int(1..2) such that forever([x])", { rules });
  expect(() => [...models(spec, { rules })]).toThrow(
    /mine.yaml:2:9: error: the rule 'forever' keeps/,
  );
  const native = [
    { name: "mine.yaml", text: text.replace("decompose: {", "native:\n    gecode: {") },
  ];
  const own = check("find x : int(1..2) such that forever([x])", { rules: native });
  const [model] = models(own, { rules: native });
  await expect(solve(own, { model, solver: "gecode" })).rejects.toThrow(
    /keep leading to one another/,
  );
});

test("a rule file that defines no global is named beside the undeclared name", async () => {
  const { call } = workspace({
    "p.essence": "find x : int(1..2) such that longestRun([x], 1, 1)",
    "plain.essence": "find x : bool",
    "empty.yaml": "# To do\n",
    "misspelt.yaml": edited(SOUND, "global:", "globl:"),
  });
  expect((await call("modelling p.essence --rules empty.yaml")).stderr).toMatch(
    /warning: the rule file 'empty.yaml' is empty[^]*'longestRun' is not declared/,
  );
  expect((await call("modelling p.essence --rules misspelt.yaml")).stderr).toMatch(
    /misspelt.yaml:2:1: error: unknown key 'globl'/,
  );
  expect(await call("modelling plain.essence --rules empty.yaml")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("defines nothing"),
  });
});

test("an editor completes a global's name, and shows its operands and meaning", () => {
  const text = "find x : int(1..2) such that longestRun([x], 1, 1), circuit([x])";
  const analysis = analyse({ name: "p.essence", text }, loadGlobals([FIXTURE]));
  expect(analysis.problems).toEqual([]);
  const hover = (word) =>
    hoversOfBuiltIn(analysis, pieceAt(analysis, text.indexOf(word)))
      .map((each) => showHover(each, true))
      .join();
  expect(hover("longestRun")).toMatch(/longestRun\(items, value, most\)[^]*never repeated/);
  expect(hover("circuit")).toContain("rules/global/circuit.yaml");
  expect(hover("x")).toBe("");
  const labels = completionsAt(analysis, text.length).map(({ label }) => label);
  expect(labels).toEqual(expect.arrayContaining(["longestRun", "nvalue"]));
});
