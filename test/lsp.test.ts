/** Drives `tincture lsp` over standard input and output, with the protocol's own client library. */
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { createProtocolConnection } from "vscode-languageserver-protocol/node.js";
import { workspace } from "./support/command.js";

const SPEC = `given n : int(1..)
letting Colour be new type enum {red, green}
find chosen : set (size 2) of int(1..n)
such that forAll i in chosen . i < n
`;

async function editor(files = {}) {
  const { at, start, ...folder } = workspace(files);
  const { child, ended } = start("lsp --stdio");
  const connection = createProtocolConnection(child.stdout, child.stdin);
  onTestFinished(() => connection.dispose());
  const uriOf = (name) => pathToFileURL(at(name)).href;
  const waiting = new Map();
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );
  connection.listen();
  const { capabilities } = await connection.sendRequest("initialize", {
    processId: null,
    rootUri: null,
    capabilities: {},
  });
  let version = 0;
  const next = (name) => new Promise((resolve) => waiting.set(uriOf(name), resolve));
  const notify = (name, method, params) => {
    const diagnostics = next(name);
    void connection.sendNotification(`textDocument/${method}`, params);
    return diagnostics;
  };
  return {
    ...{ ...folder, capabilities, connection, ended, uriOf, next },
    open: (name, text) =>
      notify(name, "didOpen", {
        textDocument: { uri: uriOf(name), languageId: "", version, text },
      }),
    change: (name, change) =>
      notify(name, "didChange", {
        textDocument: { uri: uriOf(name), version: ++version },
        contentChanges: [change],
      }),
    ask: (method, name, line, character, more = {}) =>
      connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: uriOf(name) },
        position: { line, character },
        ...more,
      }),
  };
}

const places = (found) => found.map(({ range: { start } }) => `${start.line}:${start.character}`);
const span = (line, from, to) => ({
  start: { line, character: from },
  end: { line, character: to },
});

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
  const { open, ask } = await editor();
  const text = "\ufeff$ größe 😀\r\nfind   x:int(1..3)\r\nsuch that ∀ i : int(1..2) . x ≠ y\r\n";
  expect((await open("p.essence", text))[0].range).toEqual(span(2, 32, 33));
  const [{ newText }] = await ask("formatting", "p.essence", 0, 0, {
    options: { tabSize: 4, insertSpaces: true },
  });
  expect(newText).toContain("find x : int(1..3)\r\nsuch that\r\n");
});

test("a parameter file is checked against its specification, as that is edited", async () => {
  const { open, ask, next, uriOf } = await editor({
    "p.essence": SPEC,
    "other.essence": "given m : int\n",
  });
  expect((await open("data/a.param", "letting n be 0"))[0].range).toEqual(span(0, 13, 14));
  expect((await ask("definition", "data/a.param", 0, 8)).uri).toBe(uriOf("p.essence"));
  const again = next("data/a.param");
  await open("p.essence", SPEC.replace("int(1..)", "int(0..)\nwhere n > 3"));
  expect((await again)[0].message).toMatch(/p.essence:2: this 'where' condition is false/);
});

test("a parameter file with no specification has its syntax checked", async () => {
  const { open } = await editor();
  expect(places(await open("a/b/c.param", "letting n be 3\nletting s be {1,, 2}"))).toEqual([
    "1:16",
  ]);
});

test("rule files get diagnostics, and other YAML none", async () => {
  const { open } = await editor();
  const [error] = await open(
    "mine.yaml",
    "rules:\n  - name: twice\n    match: ?a union ?a\n    into: ?b\n",
  );
  expect(error).toMatchObject({
    range: span(3, 10, 12),
    message: expect.stringMatching(/'\?b' is not bound/),
  });
  expect(await open("ci.yml", "rules:\n  - if: always\n")).toEqual([]);
});

test("type-check reports every error of syntax", async () => {
  const { run } = workspace({
    "p.essence": "find a : set of,\n  b : matrix of bool\nsuch that a = = 1,\n  b +\n",
  });
  const { status, stderr } = await run("type-check p.essence");
  expect([status, stderr.match(/(?<=^p.essence:)\d/gm)]).toEqual([2, ["1", "2", "3", "4"]]);
});
