import fs from "node:fs";
import { expect, test } from "vitest";
import { check as checkProgram, checkPrime } from "../../src/check/specification.js";
import { readManifest } from "../../src/emit/manifest.js";
import { check, models, translateSolution } from "../../src/index.js";
import { flattenModel } from "../../src/flat/flatten.js";
import { symmetricTypes } from "../../src/symmetry/unnamed.js";
import { parse } from "../../src/syntax/parse/parser.js";
import { readInstance } from "../../src/translate/instance.js";
import { allModels, bodyOf, solutionsOf } from "./helpers.js";

const POINTS = "letting T be new type of size 4 ";
const GRAPHS = `${POINTS} find g : set of set (size 2) of T`;

test.each([
  [
    "simple graphs as relations",
    `${POINTS} find g : relation (symmetric, irreflexive) of (T * T)`,
    11,
  ],
  ["simple graphs as sets of edges", GRAPHS, 11],
  [
    "simple graphs as matrices",
    `${POINTS} find g : matrix indexed by [T, T] of bool such that forAll a, b : T . g[a, b] = g[b, a] /\\ !g[a, a]`,
    11,
  ],
  ["total functions", `${POINTS} find f : function (total) T --> T`, 19],
  ["partitions", `${POINTS} find p : partition from T`, 5],
  ["permutations", `${POINTS} find p : permutation of T`, 5],
  ["two points", `${POINTS} find a, b : T`, 2],
  ["variants", `${POINTS} find a, b : variant {point : T, none : bool}`, 10],
  [
    "2 by 2 bipartite graphs",
    "letting A be new type of size 2 letting B be new type of size 2 find r : relation of (A * B)",
    7,
  ],
])("full breaking leaves one of each class of %s", async (_, spec, classes) => {
  expect(await solutionsOf(spec, undefined, { unnamedSymmetryBreaking: "full" })).toHaveLength(
    classes,
  );
});

test("fast breaking keeps every solution that full does, and drops most others", async () => {
  const found = async (how) =>
    (await solutionsOf(GRAPHS, undefined, { unnamedSymmetryBreaking: how })).map((each) =>
      JSON.stringify(each),
    );
  const fast = await found("fast");
  expect(fast).toEqual(expect.arrayContaining(await found("full")));
  expect(fast.length).toBeLessThan(64 / 2);
});

test("full breaking refuses a large group, as soon as its size is known", async () => {
  const full = { unnamedSymmetryBreaking: "full" };
  expect(() => allModels("letting T be new type of size 12 find x : set of T", full)).toThrow(
    /too large.*12 members of 'T'/,
  );
  const open = "given n : int(1..) letting T be new type of size n find x : set of T";
  expect(await solutionsOf(open, "letting n be 3", full)).toHaveLength(4);
  await expect(solutionsOf(open, "letting n be 12", full)).rejects.toThrow(/too large/);
});

test("a kernel model lists its symmetries unbroken, and each solution is reported once", async () => {
  const spec = "find x, y : set (size 2) of set (maxSize 1) of int(1..2) such that x = y";
  const represent = ["x=Explicit(ExplicitWithMarker)", "y=Explicit(ExplicitWithMarker)"];
  const [broken, kernel] = [true, false].map(
    (symmetryBreaking) => allModels(spec, { represent, symmetryBreaking })[0],
  );
  const notes = ({ text }) => readManifest({ name: "model", text }).symmetries;
  expect(notes(kernel).map(({ about }) => about)).toEqual(notes(broken).map(({ about }) => about));
  expect(notes(broken)).toHaveLength(6);
  expect(notes(broken).every(({ constraint }) => constraint.startsWith("forAll"))).toBe(true);
  expect(notes(kernel).some(({ brokenBy }) => brokenBy)).toBe(false);
  expect(kernel.text).toContain("$ Symmetry x.order, of Explicit: the slots can be permuted,");
  expect(kernel.text).not.toContain("Broken below");
  expect(await solutionsOf(spec, undefined, { represent, symmetryBreaking: false })).toHaveLength(
    3,
  );
});

test.each([
  ["given g : T find x : T such that x = g", "letting g be T_4", 1],
  ["find x, y : T such that y .< x", undefined, 6],
  [
    "find s : set (size 2) of T find x : T such that forAll {a, b} subsetEq s . x = b",
    undefined,
    6,
  ],
  ["find m : matrix indexed by [T] of int(1..4) such that flatten(m) = [4, 3, 2, 1]", undefined, 1],
  [
    "find m, n : matrix indexed by [T] of bool such that n <lex m, sum([toInt(m[i]) + toInt(n[i]) | i : T]) = 1",
    undefined,
    4,
  ],
  ["find x : T such that [i | i : T][4] = x", undefined, 1],
])("no solution is lost where the members are told apart: %s", async (text, parameters, count) => {
  for (const unnamedSymmetryBreaking of ["fast", "full"]) {
    expect(await solutionsOf(POINTS + text, parameters, { unnamedSymmetryBreaking })).toHaveLength(
      count,
    );
  }
});

test("set patterns and lists that treat the members alike leave the symmetry to be broken", async () => {
  const spec = `${POINTS} find m : matrix indexed by [T, T] of bool
    such that forAll {a, b} subsetEq T . m[a, b] = m[b, a], !or([m[i, i] | i : T]), sum([toInt(e) | e <- flatten(m)]) >= 0`;
  expect(await solutionsOf(spec, undefined, { unnamedSymmetryBreaking: "full" })).toHaveLength(11);
});

test("fast breaking orders the rows and columns of a schedule, and nothing more", () => {
  const spec = `given n : int(2..) letting P be new type of size n letting D be new type of size 3
    find plan : function (total) D --> partition (numParts 2) from P`;
  const options = { represent: ["plan=Matrix(RunningNumber)"], unnamedSymmetryBreaking: "fast" };
  const body = bodyOf(allModels(spec, options)[0])
    .replaceAll("plan_Matrix_RunningNumber_", "")
    .replace(/\s+/g, " ");
  expect(body).toContain("forAll swap : int(1..n - 1) . part[.., swap] <=lex part[.., swap + 1],");
  expect(body).toContain("forAll swap : int(1..2) . part[swap, ..] <=lex part[swap + 1, ..],");
});

test.each([
  "find f : function (total) U --> partition (numParts 3, partSize 2) from T",
  "find s : set (size 3) of set (size 3) of T such that forAll {a, b} subsetEq s . |a intersect b| <= 1",
  "find f : function (total) (T, T) --> T such that forAll a : T . allDiff([f((a, b)) | b : T])",
  "find f : function U --> sequence (maxSize 3) of T such that |f| > 1",
  "find f : function (total) set (size 2) of T --> int(1..2) such that (sum (_, c) in f . c) = 20",
])("fast breaking at most doubles the flat model of %s", (text) => {
  const spec = `letting T be new type of size 6 letting U be new type of size 5 ${text}`;
  const [plain, broken] = ["none", "fast"].map((unnamedSymmetryBreaking) => {
    const [{ text }] = models(check(spec), { unnamedSymmetryBreaking });
    expect(text.includes("Symmetry breaking of T")).toBe(unnamedSymmetryBreaking === "fast");
    const model = checkPrime({ name: "model", text });
    return flattenModel(model, readInstance(model).environment);
  });
  expect(broken.variables.length).toBeLessThanOrEqual(2 * plain.variables.length);
});

test.each([
  ["such that gcc([2, 2, 1], v, [2, 1])", false],
  ["such that atmost([1], [0, 1], v)", false],
  ["such that gcc(v, [1, 2], [1, 1])", true],
  ["letting l be [v[i] | i : T] such that l[1] = 2", false],
  ["letting l be [v[i] | i : T] such that sum(l) = 3", true],
  ["such that v = [i | i : int(1..2) ; T]", false],
  ["such that v = [3 - v[i] | i : T ; T]", true],
  ["maximising flatten(v)[1]", false],
  ["such that exists s : set (size flatten(v)[1]) of int(1..1) . true", false],
  ["such that forAll {a, b} subsetEq T . [v[a], v[b]] in {[2, 1]}", false],
  [
    "such that forAll {a, b} subsetEq T . (sum k : T . v[a] * v[k]) = (sum k : T . v[b] * v[k])",
    true,
  ],
])("whether the type is symmetric in: %s", (text, isSymmetric) => {
  const { types, warnings } = symmetricTypes(
    checkProgram(
      parse({
        name: "spec",
        text: `letting T be new type of size 2 find v : matrix indexed by [T] of int(1..2) ${text}`,
      }),
    ),
  );
  expect([types.length, warnings.length]).toEqual(isSymmetric ? [1, 0] : [0, 1]);
});

const BLOCKS = `find S : set (size 3) of set (maxSize 2) of int(1..3)
such that forAll {a, b} subsetEq S . |a intersect b| <= 1`;
const represent = ["S=Explicit(ExplicitWithMarker)"];

test("each symmetry says which matrices it moves, and along which index", () => {
  const [{ text }] = allModels(BLOCKS, { represent });
  const [count, values] = ["count", "values"].map(
    (part) => `S_Explicit_ExplicitWithMarker_${part}`,
  );
  const { symmetries } = readManifest({ name: "model", text });
  expect(Object.fromEntries(symmetries.map(({ name, moves }) => [name, moves]))).toEqual({
    "S.order": [
      { matrix: count, index: 1 },
      { matrix: values, index: 1 },
    ],
    "S.values.order": [{ matrix: values, index: 2 }],
    "S.values.unused": [{ matrix: values }],
  });
});

test.for(["S.order", "S.values.order", "S.values.unused"])(
  "leaving %s keeps the solutions, the search order and the user's constraint",
  async (name) => {
    const options = { represent, leaveSymmetries: [name] };
    const upToStructure = (model) =>
      /^branching on[^]*?(?=^ +\$ (?:Structure|Symmetry))/m.exec(bodyOf(model))[0];
    expect(upToStructure(allModels(BLOCKS, options)[0])).toBe(
      upToStructure(allModels(BLOCKS, { represent })[0]),
    );
    expect(await solutionsOf(BLOCKS, undefined, options)).toHaveLength(35);
  },
);

test.for([
  ["forAll {a, b} subsetEq S . a + 1 = b", 3],
  ["forAll {a, b} subsetEq S . |a - b| = 1", 3],
  ["[ a * b | {a, b} <- powerSet(S union {4}) ][1] = 2", 1],
])(
  "unsorted slots still give a set pattern its order where that matters: %s",
  async ([text, count]) => {
    const options = { represent: ["S=Explicit"], symmetryBreaking: false };
    const spec = `find S : set (size 2) of int(1..4) such that ${text}`;
    expect(await solutionsOf(spec, undefined, options)).toHaveLength(count);
  },
);

test("a manifest of version 4 opens, and no longer speaks for a block that was edited", () => {
  const text = fs.readFileSync("test/fixtures/manifest-4.eprime", "utf8");
  const brokenIn = (edited) =>
    readManifest({ name: "model", text: edited })
      .symmetries.filter(({ brokenBy }) => brokenBy)
      .map(({ name }) => name);
  expect(brokenIn(text)).toEqual(["S.order", "S.values.order"]);
  expect(brokenIn(text.replaceAll("\n    ", "\r\n  "))).toEqual(["S.order", "S.values.order"]);
  expect(brokenIn(text.replace("<lex", "<=lex"))).toEqual(["S.values.order"]);
  expect(translateSolution(text, "letting S_Explicit_Explicit be [[1, 2], [1, 3]]")).toContain(
    "letting S be {{1, 2}, {1, 3}}",
  );
});

test("an unnamed type's symmetry says where its members are indices, and where values", () => {
  const spec = `${POINTS} find f : function (total) (int(1..2), T) --> T`;
  const [{ text }] = allModels(spec, { represent: ["f=Matrix"] });
  expect(readManifest({ name: "model", text }).symmetries).toMatchObject([
    { name: "T", moves: [{ matrix: "f_Matrix", index: 2 }, { matrix: "f_Matrix" }] },
  ]);
});

test("leaving one symmetry keeps the recommended representations", () => {
  const spec = check("given n : int(1..) find S : set (size n) of set (size 3) of int(1..n)");
  const choicesWith = (options) =>
    [...models(spec, { select: "recommended", ...options })][0].choices;
  const usual = choicesWith({});
  expect(choicesWith({ symmetryBreaking: false })).not.toEqual(usual);
  expect(choicesWith({ leaveSymmetries: ["S.order"] })).toEqual(usual);
});
