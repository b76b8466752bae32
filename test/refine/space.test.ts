import fs from "node:fs";
import { expect, test } from "vitest";
import { check, countModels, models } from "../../src/index.js";
import { workspace } from "../support/command.js";
import { allModels, bodyOf, choicesOf } from "./helpers.js";

const RINGS = `given n : int(1..)
find net : set (maxSize n) of set (minSize 2, maxSize 3) of int(1..n)
such that exists ring in net . 1 in ring, forAll ring in net . !(2 in ring)`;

test.each([
  ["set of int(1..4)", 4],
  ["set (size 2) of int(1..4)", 2],
  ["set (maxSize 2) of set (minSize 2, maxSize 3) of int(1..4)", 13],
  ["set (size 2) of partition (numParts 2, partSize 2) from int(1..4)", 6],
  ["set of (int(1..2), bool)", 3],
  ["mset (maxSize 3) of int(1..4)", 3],
  ["function int(1..2) --> int(1..3)", 6],
  ["function (total, bijective) int(1..3) --> int(1..3)", 4],
  ["relation of (int(1..2) * bool)", 3],
  ["sequence (maxSize 2) of int(1..2)", 2],
  ["int(1..3)", 1],
])("%s has %i representations", (domain, count) => {
  expect(new Set(choicesOf(`find x : ${domain}`)).size).toBe(count);
});

test("with channelling, the search and each constraint choose for themselves", () => {
  const all = allModels(RINGS, { channelling: true, represent: ["net=ExplicitWithMarker"] });
  expect(countModels(check(RINGS))).toBe(13n ** 3n);
  expect(all).toHaveLength(4 ** 3);
  expect(all.map(({ channelled }) => channelled).lastIndexOf(false)).toBe(3);
  // Names are replaced by the order in which they first appear.
  const anonymous = (model) => {
    const names = [];
    return bodyOf(model)
      .replace(/\$.*/g, "")
      .replace(
        /\bnet\w+/g,
        (name) => (names.includes(name) || names.push(name), `v${names.indexOf(name)}`),
      );
  };
  expect(new Set(all.map(anonymous)).size).toBe(all.length);
});

test("a huge space is counted and entered without being built", () => {
  const spec = check(
    `find x : ${"set (maxSize 2) of ".repeat(12)}bool such that ${[..."0123"].map((n) => `|x| != ${n}`)}`,
  );
  expect(countModels(spec, { channelling: false })).toBe(3n * 2n ** 11n);
  expect(countModels(spec)).toBe((3n * 2n ** 11n) ** 5n);
});

test("a portfolio starts with the recommended model, repeats none, and is the same on every run", () => {
  const ids = () =>
    allModels(RINGS, { channelling: true, select: { portfolio: 8 } }).map(({ id }) => id);
  const first = ids();
  expect(new Set(first).size).toBe(8);
  expect(first[0]).toBe(allModels(RINGS, { select: "recommended" })[0].id);
  expect(ids()).toEqual(first);
});

test("an id gives the same model again, whatever narrowed the space", () => {
  const model = allModels(RINGS, { channelling: true, represent: ["net=ExplicitWithEmpty"] }).at(
    -1,
  );
  const [again] = models(check(RINGS), { select: { id: model.id } });
  expect(again.text).toBe(model.text);
  expect(() => [...models(check(RINGS), { select: { id: "99" } })]).toThrow(/no model '99'/);
});

test("the recommended model suits the constraints", () => {
  const recommended = (constraint) =>
    choicesOf(`given n : int(1..) find x : set (size 3) of int(1..n * n) such that ${constraint}`, {
      select: "recommended",
    });
  expect(recommended("forAll a, b, c in x . a + b != c")).toEqual(["Explicit"]);
  expect(recommended("forAll i, j : int(1..n * n) . i in x -> !(i * j + 1 in x)")).toEqual([
    "Occurrence",
  ]);
});

test("a constraint on the size becomes an attribute", () => {
  expect(choicesOf("given n : int find x : set of int(1..9) such that n = |x|").sort()).toEqual([
    "Explicit",
    "Occurrence",
  ]);
});

test("a given is sparse where it is only listed, and dense where it is probed", () => {
  const givens = (constraint) =>
    bodyOf(
      allModels(`given n : int(1..) given edges : relation of (int(1..n) * int(1..n))
      find c : matrix indexed by [int(1..n)] of int(1..3) such that ${constraint}`)[0],
    );
  const listed =
    "given n : int(1..) given s : set of int(1..n) find x : int(1..n) such that forAll i in s . x != i";
  expect(bodyOf(allModels(listed)[0])).toContain("given s_Explicit");
  const adjacent = `given n : int given adj : function (total) int(1..n) --> set of int(1..n)
    find s : set of int(1..n) such that forAll v : int(1..n) . exists u in adj(v) . u in s`;
  expect(bodyOf(allModels(adjacent)[0])).toContain("given adj_Matrix_ExplicitWithMarker_values");
  expect(givens("forAll (a, b) in edges . c[a] != c[b]")).not.toContain("edges_Matrix");
  expect(givens("forAll a, b : int(1..n) . edges(a, b) \\/ c[a] != c[b]")).toContain(
    "given edges_Matrix",
  );
});

test("the command counts, narrows, limits and refuses", async () => {
  const { call, list } = workspace({ "rings.essence": RINGS });
  expect((await call("modelling rings.essence --count")).stdout).toBe("2197\n");
  expect(
    (
      await call(
        "modelling rings.essence --count --channelling=no --represent net=ExplicitWithFlags",
      )
    ).stdout,
  ).toBe("4\n");

  const huge = await call("modelling rings.essence -a x -o out");
  expect(huge).toMatchObject({ status: 2, stderr: expect.stringContaining("--limit-models") });
  expect((await call("modelling rings.essence --all --limit-models 13 -o out")).status).toBe(0);
  expect(list("out", /eprime$/)).toHaveLength(13);
  await call("modelling rings.essence --portfolio 5 --limit-models 2 -o out");
  expect(list("out", /eprime$/)).toHaveLength(2);

  const wrong = await call("modelling rings.essence --represent net=Ocurrence");
  expect(wrong).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("ExplicitWithMarker(Occurrence)"),
  });
  expect((await call("modelling rings.essence --represent ne=Occurrence")).stderr).toContain(
    "those with representations: net",
  );
});

test("explain lists the choices, and places each rule of the derivation", async () => {
  const { call } = workspace({ "rings.essence": RINGS });
  const { stdout, status } = await call(
    "explain rings.essence --represent net=ExplicitWithMarker(Occurrence)",
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /\* ExplicitWithMarker\(Occurrence\) +n \* n \+ 1 +\d+ +the .* \(\d+%\)\n/,
  );
  expect(stdout).toContain("The members fill a prefix of a matrix");
  const [, file, line] =
    /member-is-flag \[(.*):(\d+)\]\n +before: 1 in net\[k\]#Occurrence\n +after: +net_/.exec(
      stdout,
    );
  expect(fs.readFileSync(file, "utf8").split("\n")[line - 1]).toContain("member-is-flag");
});

test("a choice that would blow up is passed over, and refused if it is asked for", () => {
  const spec = `find p : permutation of int(1..5) such that ${"p(".repeat(12)}1${")".repeat(12)} = 2`;
  const offered = choicesOf(spec, { select: { portfolio: 4 } });
  expect(offered).toContain("AsFunction(Matrix)");
  expect(offered).not.toContain("AsFunction(Inverse)");
  expect(() => choicesOf(spec, { represent: ["p=AsFunction(Inverse)"] })).toThrow(
    /1:45: error: this refines to too large/,
  );
});

test("a portfolio leaves out a costly model whose search sees none of the constraints", () => {
  const spec = check(
    "find r : relation of (int(1..4) * int(1..4) * int(1..4)) such that forAll (a, b, c) in r . a + b = c",
  );
  const blind = (model) => /^\$ r: Matrix, channelled/m.test(model.text);
  expect([...models(spec, { channelling: true })].some(blind)).toBe(true);
  expect([...models(spec, { channelling: true, select: { portfolio: 9 } })].some(blind)).toBe(
    false,
  );
});
