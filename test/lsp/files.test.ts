/** Each kind of file is checked as that kind, and against the right others. */
import fs from "node:fs";
import { expect, test } from "vitest";
import { editor, places, span, SPEC } from "./client.js";

const messages = async (found) => (await found).map(({ message }) => message).join("\n");

test("a parameter file is checked against its specification, as that changes", async () => {
  const watching = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
  const { open, close, ask, next, uriOf, write, connection } = await editor(
    { "p.essence": SPEC, "other.essence": "given m : int\n" },
    watching,
  );
  expect((await open("data/a.param", "letting n be 0"))[0].range).toEqual(span(0, 13, 14));
  expect((await ask("definition", "data/a.param", 0, 8)).uri).toBe(uriOf("p.essence"));
  const after = (step) => {
    const again = next("data/a.param");
    step();
    return messages(again);
  };
  expect(
    await after(() => open("p.essence", SPEC.replace("int(1..)", "int(0..)\nwhere n > 3"))),
  ).toMatch(/p.essence:2: this 'where' condition is false/);
  expect(await after(() => close("p.essence"))).toMatch(/is declared at p.essence:1/);

  const registered = new Promise((resolve) =>
    connection.onRequest("client/registerCapability", (asked) => resolve(asked)),
  );
  await connection.sendNotification("initialized", {});
  expect((await registered).registrations[0].method).toBe("workspace/didChangeWatchedFiles");
  write("p.essence", "given n : int");
  const changes = [{ uri: uriOf("p.essence"), type: 2 }];
  expect(
    await after(() => connection.sendNotification("workspace/didChangeWatchedFiles", { changes })),
  ).toBe("");
  await open("b.param", "letting n be");
  expect(await close("b.param")).toEqual([]);
});

test("a solution is validated where its name says against what", async () => {
  const { open, ask, next, uriOf } = await editor({
    "p.essence": `${SPEC}find c : Colour`,
    "big.param": "letting n be 9",
    "small.param": "letting n be 2",
    "queens.essence": "find q : int(1..3) findAux r : bool such that q > 1",
  });
  const text = "language Essence 1.3\nletting chosen be {1, 2}\nletting c be red\n";
  for (const name of ["p-big", "p-unknown", "p-not-small", "other", "far/away/p-small"])
    expect(await open(`${name}.solution`, text), name).toEqual([]);
  for (const name of ["p-small", "p-small-000002", "out/model000001-small-solution000001"])
    expect(await messages(open(`${name}.solution`, text))).toMatch(/^p.essence:4: .* violated/);
  expect(await open("queens.solution", "letting q be 2")).toEqual([]);
  expect(await messages(open("queens.solution", "letting q be true"))).toMatch(/int/);
  expect(await messages(open("other.solution", "find x : bool"))).toMatch(/only 'letting'/);

  expect((await ask("definition", "p-big.solution", 1, 9)).uri).toBe(uriOf("p.essence"));
  const again = next("p-big.solution");
  await open("big.param", "letting n be 2");
  expect(await messages(again)).toMatch(/violated/);
});

test("a file's kind comes from its name in any scheme, or else from its text", async () => {
  const { open, ask } = await editor();
  const revision = `?${encodeURIComponent('{"path":"/a/b.essence","ref":"~"}')}`;
  const values = "letting x be A";
  for (const uri of [
    `git:/a/b.param${revision}`,
    `git:/a/b.solution${revision}`,
    "fugitive:///a/.git//0/b%20%.eprime-solution#top",
    "file://elsewhere/share/B.PARAM",
    "untitled:Untitled-1",
    "a/b/c.solutions",
  ])
    expect(await open(uri, values), uri).toEqual([]);
  expect(await messages(open(`git:/a/b.essence${revision}`, values))).toMatch(
    /'A' is not declared/,
  );
  expect(await messages(open("untitled:Untitled-2", "find x : A"))).toMatch(/'A' is not declared/);
  expect(await open(`git:/m.eprime${revision}`, "find b : bool such that b + 1 = 2")).toEqual([]);
  expect(places(await open("a/b/c.param", "letting n be 3\nletting s be {1,, 2}"))).toEqual([
    "1:16",
  ]);
  expect(await ask("hover", "unknown:never-opened", 0, 0)).toBeNull();

  const rule = "rules:\n  - name: twice\n    match: ?a union ?a\n    into: ?b\n";
  for (const name of ["mine.yaml", `git:/mine.yaml${revision}`])
    expect(await open(name, rule)).toMatchObject([
      { range: span(3, 10, 12), message: expect.stringMatching(/'\?b' is not bound/) },
    ]);
  expect(await open("ci.yml", "rules:\n  - if: always\n")).toEqual([]);
  expect(await ask("semanticTokens/full", "ci.yml")).toBeNull();
});

test("only Essence starts the VS Code extension", () => {
  const { activationEvents } = JSON.parse(fs.readFileSync("editors/vscode/package.json", "utf8"));
  expect(activationEvents.filter((event) => !event.endsWith("essence"))).toEqual([]);
});
