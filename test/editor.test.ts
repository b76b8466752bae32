/** What the language server and the playground know of a file. */
import fs from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { expect, test } from "vitest";
import { checkSource } from "../src/check/dialects.js";
import { analyse } from "../src/editor/analysis.js";
import { completionsAt } from "../src/editor/completion.js";
import { formatting, renaming } from "../src/editor/edits.js";
import { hoverOfName, showHover } from "../src/editor/hover.js";
import { looksLikeRules, ruleProblems } from "../src/editor/problems.js";
import { shownSolution } from "../src/editor/tables.js";
import { TEXTMATE_GRAMMAR } from "../src/editor/textmate.js";
import { loadRules } from "../src/files/rule-folders.js";
import { readInstance } from "../src/translate/instance.js";
import { readSolution } from "../src/translate/solution.js";

const read = (text) => analyse({ name: "p.essence", text });
const lineOf = (text, offset) => text.slice(0, offset).split("\n").length;
const errorLines = (text) => read(text).problems.map(({ start }) => lineOf(text, start));
const edited = (text, edits) =>
  edits.reduceRight(
    (all, edit) => all.slice(0, edit.start) + edit.text + all.slice(edit.end),
    text,
  );
/** `‸` marks the place. */
const at = (marked) => {
  const [offset, analysis] = [marked.indexOf("‸"), read(marked.replace("‸", ""))];
  return { offset, analysis, declaration: analysis.occurrenceAt(offset)?.declaration };
};
const hoverText = (...place) => showHover(hoverOfName(...place), true);
const EXAMPLES = fs
  .readdirSync("examples", { recursive: true })
  // One of the tutorial's needs its own rules.
  .filter((file) => file.endsWith(".essence") && !file.endsWith("nights.essence"))
  .map((file) => [file, fs.readFileSync(`examples/${file}`, "utf8")]);

test.each([
  ["given n : int(1..\nfind x : int(1..n)\nsuch that x = = 2\nminimising x +", [2, 3, 4]],
  ["find a : set of,\n  b : int(1..3),\n  c : matrix of bool\nsuch that b in a, c[b]", [1, 3]],
  ["find x : int(1..3)\nsuch that x = 1\n  x = 2,\n  x * * 3 = 1,\n  x > 0", [3, 4]],
  ["find x : int(1..3)\nsuch that x = 1),\n  x + = 2", [2, 3]],
  ["letting a be * 2\nfindAux y : int(1..3\nsuch that y = true + {", [1, 3, 3]],
  ["letting D be domain int(1..\nfind x : D\nfind y : bool\nsuch that x > 1, y + 1 = 2", [2, 4]],
  ["letting C be new type enum {red, green\nfind c : C\nsuch that c = green", [2]],
])("each error of %j is reported, and no other", (text, lines) => {
  expect(errorLines(text)).toEqual(lines);
});

test.each(EXAMPLES)("every name of %s can be renamed", (_, text) => {
  const analysis = read(text);
  expect(analysis.declarations.length).toBeGreaterThan(1);
  for (const declaration of analysis.declarations) {
    const renamed = read(edited(text, renaming(analysis, declaration, "brandNew")));
    expect(renamed.problems, declaration.name).toEqual([]);
  }
});

test.each(EXAMPLES)("every part-typed start of %s gets answers", (_, whole) => {
  const rules = loadRules([]);
  for (let end = whole.indexOf("language"); end < whole.length; end += 11) {
    const analysis = read(whole.slice(0, end));
    const words = (text) => text.replace(/\$.*/g, "").match(/\d+|\b[a-z]\b/g) ?? [];
    const { text } = analysis.source;
    expect(words(edited(text, formatting(analysis)))).toEqual(words(text));
    expect(analysis.problems.filter((each) => each.start > each.end || each.end > end)).toEqual([]);
    completionsAt(analysis, end);
    for (const each of analysis.declarations)
      expect(hoverText(analysis, each, () => rules)).toContain(each.name);
  }
});

test("a bound name, a field and a comment are not the variable of the same name", () => {
  const marked =
    "find ‸x : int(1..3), r : record {x : bool} $ x\nsuch that (x) = 1, r[x], forAll x : int(1..2) . x > 0, x +";
  const { analysis, declaration } = at(marked);
  expect(edited(analysis.source.text, renaming(analysis, declaration, "y"))).toBe(
    "find y : int(1..3), r : record {x : bool} $ x\nsuch that (y) = 1, r[x], forAll x : int(1..2) . x > 0, y +",
  );
});

test.each([
  ["i", /already has a meaning/],
  ["n", /already has a meaning/],
  ["find", /is not a name/],
  ["a b", /is not a name/],
])("renaming to %j is refused", (name, message) => {
  const { analysis, declaration } = at(
    "given n : int\nfind ‸x : int(1..3)\nsuch that forAll i : int(1..n) . x != i",
  );
  expect(() => renaming(analysis, declaration, name)).toThrow(message);
});

test.each([
  ["given n : int\nletting ‸m be n + 1", /Type: `int`\n\nCategory: parameter/],
  ["letting ‸m be 2", /Category: constant/],
  ["find x : bool\nletting ‸m be !x", /Category: decision variable/],
  ["find s : set of bool\nsuch that forAll b in s . ‸b", /b : bool[^]*quantified variable/],
  [
    "find ‸s : set (size 2) of int(1..5)\nsuch that 1 in s +, nothing = 1",
    /set of int[^]*- `Occurrence`/,
  ],
])("hovering in %j", (marked, text) => {
  const { analysis, declaration } = at(marked);
  expect(hoverText(analysis, declaration, () => loadRules([]))).toMatch(text);
});

test.each([
  [
    "given n : int\nsuch that forAll i : int(1..n) . i + ‸\nfind later : bool",
    ["n", "i", "toInt"],
    ["later", "members"],
  ],
  ["find s : set of bool\nsuch that forAll b in s . b,\n  ‸", ["s"], ["b"]],
  ["find f : function (total, ‸", ["injective"], ["numParts", "find"]],
  ["find x : bool $ ‸", [], ["x"]],
])("completing in %j", (marked, present, absent) => {
  const { analysis, offset } = at(marked);
  const labels = completionsAt(analysis, offset).map(({ label }) => label);
  expect([...present, ...absent].filter((each) => labels.includes(each))).toEqual(present);
});

test("formatting leaves a faulty statement as it is", () => {
  const text = "given   n:int $ size\n\nfind  s:set   of\nfind   x:int(1..n)\n";
  expect(edited(text, formatting(read(text)))).toBe(
    "given n : int $ size\n\nfind  s:set   of\nfind x : int(1..n)\n",
  );
});

test("a built-in rule file is one, and has no problem, wherever it is opened", () => {
  for (const { path, text } of loadRules([]).files) expect(looksLikeRules(text), path).toBe(true);
  const text = fs.readFileSync("rules/set/occurrence.yaml", "utf8");
  expect(
    ruleProblems({ name: "occurrence.yaml", text }).filter(({ severity }) => severity === "error"),
  ).toEqual([]);
  expect(looksLikeRules("rules:\n  semi: error\n")).toBe(false);
});

test.each([
  [
    "matrix indexed by [int(0..1), bool] of int(1..4)",
    "[[1, 2], [3, 4]]",
    ["false", "true"],
    ["0: 1 2", "1: 3 4"],
  ],
  [
    "function (bool, int(1..2)) --> int(1..9)",
    "function((false, 2) --> 7, (true, 1) --> 8)",
    ["1", "2"],
    ["false:  7", "true: 8 "],
  ],
  ["function int(1..3) --> set of bool", "function(2 --> {true})", ["2"], [": {true}"]],
  ["sequence (size 2) of int(1..9)", "sequence(9, 8)", ["1", "2"], [": 9 8"]],
])("a value of %s is a table", (domain, value, columns, rows) => {
  const spec = checkSource({ name: "p.essence", text: `find v : ${domain}` });
  const instance = readInstance(spec, undefined);
  const values = readSolution(spec, instance, { name: "s", text: `letting v be ${value}` });
  const [{ grid }] = shownSolution(spec, instance.enums, values);
  expect([grid.columns, grid.rows.map(({ head, cells }) => `${head}: ${cells.join(" ")}`)]).toEqual(
    [columns, rows],
  );
});

test("the TextMate grammar is current, and VS Code's engine reads it", async () => {
  await expect(`${JSON.stringify(TEXTMATE_GRAMMAR, null, 2)}\n`).toMatchFileSnapshot(
    "../editors/vscode/essence.tmLanguage.json",
  );
  await oniguruma.loadWASM(
    fs.readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")),
  );
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => TEXTMATE_GRAMMAR,
  });
  const line = "find total, sets : set (size 2) of int $ find";
  const { tokens } = (await registry.loadGrammar("source.essence")).tokenizeLine(line, null);
  const scopes = tokens.flatMap(({ startIndex, endIndex, scopes: [, scope] }) =>
    scope ? `${line.slice(startIndex, endIndex)}: ${scope.replace(".essence", "")}` : [],
  );
  expect(scopes).toEqual([
    ...[
      "find: keyword.control",
      "total: variable.other",
      "sets: variable.other",
      "set: storage.type",
    ],
    ...[
      "size: storage.modifier",
      "2: constant.numeric",
      "of: keyword.control",
      "int: storage.type",
      "$ find: comment.line",
    ],
  ]);
});
