import fs from "node:fs";
import { expect, test } from "vitest";
import { check, models, solve, translateParameter, translateSolution } from "../../src/index.js";
import { allModels, bodyOf, solutionsOf } from "./helpers.js";

const EXAMPLES = fs
  .readdirSync("examples")
  .filter((name) => fs.existsSync(`examples/${name}/${name}.essence`));

test.each(EXAMPLES)("the recommended model of %s reads as recorded", async (name) => {
  const text = fs.readFileSync(`examples/${name}/${name}.essence`, "utf8");
  const [model] = models(check({ name: `${name}.essence`, text }));
  expect(model.text.split("\n").filter((line) => line.length > 100)).toEqual([]);
  await expect(bodyOf(model)).toMatchFileSnapshot(`../fixtures/models/${name}.eprime`);
});

test("names that Essence′ cannot take are changed, and come back in the solution", async () => {
  const spec = `find x', _y, var, "a b", größe, s_Occurrence, i : bool
    find s : set of int(1..1) such that x', _y, var, "a b", größe, s_Occurrence, i, forAll x in s . x = 2`;
  const [model] = allModels(spec, { represent: ["s=Occurrence"] });
  const declared = [...bodyOf(model).matchAll(/^find (\S+)/gm)].map(([, name]) => name);
  expect(declared).toEqual([
    "x_prime",
    "y",
    "var_",
    "a_b",
    "grosse",
    "s_Occurrence",
    "i",
    "s_Occurrence2",
  ]);
  expect(await solutionsOf(spec)).toEqual([
    expect.objectContaining({ "x'": true, _y: true, größe: true, s: [] }),
  ]);
});

test("branching lists what the specification asks for first, and then the rest", () => {
  const [model] = allModels("find a, b, c : int(1..3) branching on [c] heuristic sdf minimising a");
  expect(model.text).toContain("branching on [c, b, a]\nheuristic sdf\nminimising a\n");
});

test("a model with a manifest of version 1 translates in both directions", () => {
  const model = fs.readFileSync("test/fixtures/manifest-1.eprime", "utf8");
  const parameters =
    "letting E be new type enum {a, b} letting rows be {sequence(), sequence(4, 5)}";
  const down = translateParameter(model, parameters);
  expect(down).toContain("letting rows_maxSize be 2");
  expect(down).toMatch(/_values be \[\[4, 5; int\(1..2\)\], \[0, 0; int\(1..2\)\]/);
  const solution =
    "letting x_ExplicitWithMarker_count be 1 letting x_ExplicitWithMarker_values be [2, 1]";
  expect(translateSolution(model, solution, parameters)).toContain("letting x be {b}");
  expect(() => translateSolution(model, solution.replace("[2, 1]", "[2]"), parameters)).toThrow(
    /encodes no value/,
  );
});

test("a missing, damaged or newer manifest is refused with the cause", () => {
  const [model] = allModels("given n : int find x : set of int(1..n)");
  const down = (text) => () => translateParameter(text, "letting n be 1");
  expect(down(bodyOf(model))).toThrow(/has no manifest/);
  expect(down(model.text.slice(0, -20))).toThrow(/damaged/);
  expect(down(model.text.replace('"layout"', '"lay"'))).toThrow(/damaged/);
  expect(down(model.text.replace(/"version":\d/, '"version":5'))).toThrow(/version 5/);
});

const MATRIX = "given n : int(1..) find m : matrix indexed by [int(1..n)] of int(1..n) ";

test.each([
  [
    `${MATRIX} such that forAll i, j : int(1..n), i < j . m[i] + i != m[j] + j`,
    "allDiff([m[i] + i | i : int(1..n)])",
  ],
  [
    `${MATRIX} such that forAll v : int(1..2) . freq(m, v) = v`,
    "gcc(m, [v | v : int(1..2)], [v | v : int(1..2)])",
  ],
  [`${MATRIX} minimising m[1] + n * m[n] such that allDiff(m)`, "minimising m[1] + n * m[n]\n"],
  ["find b : bool such that b", "\n    b\n"],
  ["find x, y : int(-4..4) such that x / y = -1", "\n    x / y = -1\n"],
  [MATRIX.replace("int(1..)", "int"), "of int(1..n)\n"],
  // What Savile Row with Minion would get wrong in its plain form.
  ["given k : int find m : matrix indexed by [bool] of int(1..k)", "of int(1..max([1, k]))"],
  [
    "find b : matrix indexed by [int(1..3)] of bool such that allDiff([i % 2 + 1 | i : int(1..3), b[i]])",
    "alldifferent_except([toInt(b[i]) * (i % 2 + 1) + 1 | i : int(1..3)], 1)",
  ],
  ["find x, y : int(-2..2) such that !(x ** y = 1)", "x ** max([0, y])"],
  [
    "find x : int(0..9) such that x = (sum m : matrix indexed by [bool] of int(1, 3) . m[true])",
    "x = sum([m[toInt(true)] | m : matrix",
  ],
  [
    "letting D be domain int(3, 5000000) find m : matrix indexed by [D] of bool find k : D such that m[k]",
    "[m[i] | i : D][(sum i : D . toInt(i < k)) + 1]",
  ],
])("%s is written with %s", (spec, expected) => {
  expect(bodyOf(allModels(spec)[0])).toContain(expected);
});

test("a model keeps no name in scope in its own domain", () => {
  const [model] = allModels(
    "find x : int(0..9) such that forAll q : int(1..(sum q : int(1..2) . q * q)) . x != q",
  );
  expect(model.text).toMatch(/forAll q : int\(1..\(sum (?!q )\w+ :/);
});

test.each([
  "letting a, b be 2 find x : int(1..3) such that x = a, x = b",
  "letting E be new type enum {a, b, c} find x : E such that !(x in E(a, c))",
  "find f : function (total) bool --> int(1..1) branching on [f(b) | b : bool]",
  "language ESSENCE' 1.0\nfind m : matrix indexed by [int(1..2)] of int(1..2) branching on m such that count(m, 1) = 2",
  "find x : int(-1000000000..1000000000) find y : int(-100000..100000) such that x = -15, y = 4, x / 7 = -3, x % y = 1",
])("%s has its one solution", async (text) => {
  expect((await solve(check(text), { solutions: Infinity })).solutions).toHaveLength(1);
});

test("a generous bound in a constraint adds no slots", async () => {
  const spec = "given n : int find s : set of int(1..3) such that |s| <= n";
  expect(
    await solutionsOf(spec, "letting n be 1000000000", { represent: ["s=ExplicitWithMarker"] }),
  ).toHaveLength(8);
});

test("a channel does not sort the members of a part that lists them out of order", () => {
  const spec = "find p : permutation of int(1..5) such that image(p, 1) = 2";
  const channelled = [...models(check(spec), { channelling: true })].filter((model) =>
    model.text.includes("Inverse), channelled"),
  );
  expect(channelled).not.toHaveLength(0);
  for (const model of channelled) expect(bodyOf(model)).not.toContain("<lex");
});

test("a constraint cannot ask a parameter to cover an infinite domain", () => {
  expect(() => check("given f : function int --> bool such that total(f)")).toThrow(
    "'total' needs a finite domain",
  );
  expect(() => check("given f : function int --> bool such that surjective(f)")).not.toThrow();
});
