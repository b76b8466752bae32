/** What the language server answers about a specification. */
import fs from "node:fs";
import { expect, test } from "vitest";
import { DERIVED } from "../../src/check/derived.js";
import { ATTRIBUTE_WORDS } from "../../src/syntax/attributes.js";
import { builtInGlobals } from "../../src/syntax/globals.js";
import { CALLS, INFIX, OPERATORS } from "../../src/syntax/operators.js";
import "../../src/files/rule-folders.js";
import { workspace } from "../support/command.js";
import { CAPABLE, editor, places, span, SPEC } from "./client.js";

test("the language server at a glance", async () => {
  const { open, change, ask, uriOf, connection, ended } = await editor();
  expect(await open("p.essence", SPEC)).toEqual([]);
  expect((await ask("hover", "p.essence", 3, 24)).contents.value).toMatch(
    /set of int[^]*decision variable[^]*Occurrence/,
  );

  // From here on the last line is half typed.
  const [error] = await change("p.essence", { range: span(3, 35, 36), text: "n +" });
  expect(error).toMatchObject({ severity: 1, message: expect.stringMatching(/expected/) });
  expect(await ask("definition", "p.essence", 3, 35)).toEqual({
    uri: uriOf("p.essence"),
    range: span(0, 6, 7),
  });
  const context = { includeDeclaration: false };
  expect(places(await ask("references", "p.essence", 0, 6, { context }))).toEqual(["2:37", "3:35"]);
  const { changes } = await ask("rename", "p.essence", 2, 6, { newName: "picked" });
  expect(places(changes[uriOf("p.essence")])).toEqual(["2:5", "3:22"]);
  await expect(ask("rename", "p.essence", 2, 6, { newName: "n" })).rejects.toThrow(
    /already has a meaning/,
  );
  expect((await ask("completion", "p.essence", 3, 38)).map(({ label }) => label)).toEqual(
    expect.arrayContaining(["i", "red", "sum"]),
  );
  const symbols = await ask("documentSymbol", "p.essence");
  expect(
    symbols.map(({ name, children = [] }) => [name, ...children.map((each) => each.name)].join()),
  ).toEqual(["n", "Colour,red,green", "chosen"]);

  await connection.sendRequest("shutdown");
  await connection.sendNotification("exit");
  expect((await ended).status).toBe(0);
});

test("places and new text follow the file's own line ends and characters", async () => {
  const { open, ask, capabilities } = await editor();
  expect(capabilities.positionEncoding).toBe("utf-16");
  const text = "\ufeff$ größe 😀\r\nfind   x:int(1..3)\r\nsuch that ∀ i : int(1..2) . x ≠ y\r\n";
  expect((await open("p.essence", text))[0].range).toEqual(span(2, 32, 33));
  const [{ newText }] = await ask("formatting", "p.essence", 0, 0, {
    options: { tabSize: 4, insertSpaces: true },
  });
  expect(newText).toContain("find x : int(1..3)\r\nsuch that\r\n");
  expect((await open("q.essence", "find 😀 : bool such that 😀 = y"))[0].range).toEqual(
    span(0, 30, 31),
  );
});

const HOVERS = [
  ["find s : set (‸size 2) of bool", /size n[^]*exactly `n` members/],
  ["find f : function (‸bijective) bool --> bool", /`injective`: No result[^]*function, sequence/],
  ["find s : set of bool such that ‸|s| = 2", /absolute value/],
  ["such that and([true ‸| i : bool])", null],
  ["letting a be 3 ‸- 2", /difference/],
  ["letting a be ‸-(3 + 2)", /negative/],
  ["letting a be 3‸!", /factorial/],
  ["such that ‸!true", /does not hold/],
  ["such that ‸∀ i : bool . i", /All of them hold/],
  ["such that 1 ‸≤ 2 +", /at most/],
  ["given r : relation of (bool ‸* bool)", null],
  ["such that ‸inverse(", /pairs, reversed[^]*rules\/global\/inverse.yaml/],
  ["given f : function bool --> bool such that ‸total(f)", /every argument/],
  ["given ‸total, gcc : bool", /given total : bool/],
  ["given party : function bool --> bool where ‸party(true)", /given party/],
  ["given r : record {‸size : bool}", null],
  ["$ ‸allDiff(x)", null],
  ["such that ‸members(1)", null],
  ["such that ‸longestRun(", /longest-run.yaml/],
];

test("hover explains operators, attributes and globals, and only where they are such", async () => {
  const rule = fs.readFileSync("examples/rule-tutorial/my-globals/longest-run.yaml", "utf8");
  const { open, ask } = await editor({ "my/longest-run.yaml": rule }, CAPABLE, "lsp --rules my");
  const hover = async (marked) => {
    void open("p.essence", marked.replace("‸", ""));
    return (await ask("hover", "p.essence", 0, marked.indexOf("‸")))?.contents.value ?? null;
  };
  for (const [marked, text] of HOVERS)
    expect.soft(await hover(marked), marked).toEqual(text && expect.stringMatching(text));

  const calls = [...CALLS].flatMap(([word, op]) => (OPERATORS[op].internal ? [] : word));
  const everything = [
    ...[...calls, ...DERIVED.keys()].map((word) => `where ‸${word}(x)`),
    ...[...INFIX.keys()].map((word) => `where x ‸${word} y`),
    ...[...ATTRIBUTE_WORDS].map((word) => `given x : set (‸${word}`),
  ];
  for (const marked of everything)
    expect.soft(await hover(marked), marked).toMatch(/~\n\n[^]*\.$/m);
  for (const { data } of builtInGlobals())
    expect(await hover(`where ‸${data.name}(x)`)).toContain(data.doc);

  // The user's global is known to a renaming too.
  await open(
    "p.essence",
    "find x : matrix indexed by [int(1..3)] of bool\nsuch that longestRun(x, true, 1)",
  );
  const { changes } = await ask("rename", "p.essence", 0, 5, { newName: "y" });
  expect(places(Object.values(changes)[0])).toEqual(["0:5", "1:21"]);
});

test("semantic tokens colour all of a file, even a faulty one", async () => {
  const { open, ask, capabilities } = await editor();
  const lines = [
    "given total : int $ 😀 find",
    "letting C be new type enum {😀}, k be 2",
    "find s : set (size k) of C",
    "such that ∀ c in s . c != 😀, allDiff([total]) +",
  ];
  await open("p.essence", lines.join("\r\n"));
  const { data } = await ask("semanticTokens/full", "p.essence");
  const { tokenTypes, tokenModifiers } = capabilities.semanticTokensProvider.legend;
  const found = lines.map(() => []);
  for (let at = 0, line = 0, column = 0; at < data.length; at += 5) {
    const [down, right, length, type, bits] = data.slice(at, at + 5);
    line += down;
    column = down > 0 ? right : column + right;
    const style = [tokenTypes[type], ...tokenModifiers.filter((_, bit) => bits & (1 << bit))];
    found[line].push(`${lines[line].slice(column, column + length)}:${style.join(".")}`);
  }
  expect(found.map((line) => line.join(" "))).toEqual([
    "given:keyword total:parameter.declaration int:type.defaultLibrary $ 😀 find:comment",
    "letting:keyword C:type.declaration be:keyword new:keyword type:keyword enum:keyword " +
      "😀:enumMember.declaration k:variable.declaration.readonly be:keyword 2:number",
    "find:keyword s:variable.declaration set:type.defaultLibrary size:modifier k:variable.readonly " +
      "of:keyword C:type",
    "such:keyword that:keyword ∀:keyword c:variable.declaration in:operator s:variable c:variable " +
      "!=:operator 😀:enumMember allDiff:function.defaultLibrary total:parameter +:operator",
  ]);
});

test("type-check reports every error of syntax", async () => {
  const { run } = workspace({
    "p.essence": "find a : set of,\n  b : matrix of bool\nsuch that a = = 1,\n  b +\n",
  });
  const { status, stderr } = await run("type-check p.essence");
  expect([status, stderr.match(/(?<=^p.essence:)\d/gm)]).toEqual([2, ["1", "2", "3", "4"]]);
});
