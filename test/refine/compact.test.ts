/** Refinements that have to stay small, and models that have to read well. */
import { expect, test } from "vitest";
import { allModels, bodyOf, expectExact } from "./helpers.js";

const recommended = (text, options = {}) =>
  bodyOf(allModels(text, { select: "recommended", ...options })[0]);

const names = (count) => Array.from({ length: count }, (_, at) => `d${at}`);

test.each(["int(1..500)", "int(1..1000000)"])(
  "a set literal of variables in %s grows linearly",
  (domain) => {
    const size = (count) =>
      recommended(`find ${names(count)} : ${domain} maximising |{${names(count)}}|`).length;
    expect(size(1000)).toBeLessThan(2.5 * size(500));
  },
);

test.each([
  `|{${names(14).map((_, at) => `(x + ${at}) % y`)}}| = 3`,
  `(sum i in {${names(14).map((_, at) => `x * ${at * at} - y`)}} . i) % 2 = 1`,
  `|{${names(14).map((_, at) => `(x % ${at + 1}, y > ${at})`)}}| = 3`,
])("a long literal has the right members: %#", (constraint) =>
  expectExact(`find x, y : int(0..4) such that ${constraint}`),
);

test("the subsets of a small set do not depend on its domain", () => {
  const model = recommended(
    "given n, k : int(1..) find s : set (maxSize k) of int(1..n) such that forAll t subsetEq s . sum(t) != 7",
  );
  expect(model).toContain("chosen : matrix indexed by [int(1..k)] of bool");
  expect(model).not.toContain("exists");
});

test("allDiff over guarded pairs counts each pair, and does not compare pairs of pairs", () => {
  const model = recommended(`given n, w : int(1..) find s : set (size w) of partition from int(1..n)
    such that allDiff([ (i, j) | p <- s, part <- parts(p), i <- part, j <- part, i < j ])`);
  const constraint = /Line 2[^]*?\$ Str/.exec(model)[0];
  expect(constraint).toContain("<= 1");
  expect(constraint.match(/ : int\(1\.\.w\)/g)).toHaveLength(1);
});

test.each([
  `find x : permutation of variant {a : bool, b : int(1..2)} such that compose(x, x) .<= x`,
  `find x : set (maxSize 2) of set (maxSize 1) of int(1..2) find y : int(1..2)
   such that [ k | i, {k} <- x, xor([ x subsetEq x | j <- i ]), {m} <- {{2, y}, i} union x; int(0..) ] >=lex [1, 1, y]`,
])("an operand that is large is not copied many times: %#", (text) => {
  for (const model of allModels(text, { select: { portfolio: 4 } }))
    expect(model.text.length).toBeLessThan(3e6);
});

test("a constraint is stated once, whichever way round", () => {
  const model = recommended(
    "given n : int find x : int(0..9) such that n >= 1, 1 <= n, x > n /\\ n < x",
  );
  expect(
    model
      .split("such that\n")[1]
      .replace(/ *\$.*\n/g, "")
      .trim(),
  ).toBe("n >= 1,\n    x > n");
});

test("a domain that may be empty gives one condition, and none for each entry", () => {
  const model = recommended("given n : int find f : function (total) int(1..3) --> int(1..n)");
  expect(model).toMatch(/in range\n {4}1 <= n\n/);
});

test("enum members keep their names", () => {
  const model = recommended(`letting E be new type enum {red, green, blue}
    find f : function (total) E --> E such that (f(red), f(blue)) in {(red, green), (green, blue)}, f(green) in {red, blue}`);
  expect(model.split("such that\n")[1].replace(/ *\$.*\n/g, "")).not.toMatch(/\d/);
  expect(model).toContain("letting E be domain int(red..blue)");
});

test("comments quote no rule", () => {
  const model = recommended("find s : set (maxSize 2) of set of int(1..3)", {
    represent: ["s=ExplicitWithMarker"],
  });
  expect(model.replaceAll("\n$ ", " ")).toMatch(
    /the used slots can be permuted[^.]*\. Broken below\./,
  );
  expect(model).not.toMatch(/\?|fixed\(|before\(/);
});

test("deep nesting keeps its indentation", () => {
  const nested = names(7).reduce(
    (body, name, at) =>
      `${at % 2 ? "forAll" : "exists"} ${name} : int(1..3) . x != ${name} ${at % 2 ? "->" : "/\\"} (${body})`,
    `x + ${names(7).join(" + ")} > x * x + 1000000 * ${names(7).join(" * ")}`,
  );
  const lines = recommended(`find x : int(1..900) such that ${nested}`).split("\n");
  const margins = lines
    .filter((line) => /^ +[^$]*(forAll|exists)/.test(line) && !line.includes("$"))
    .map((line) => line.search(/\S/));
  expect(new Set(margins).size).toBe(7);
});

test("sorted members are searched in their order, and variables declared together in step", () => {
  const rows = recommended("given n : int(1..) find s : set (size 3) of set of int(1..n)", {
    represent: ["s=Explicit(Occurrence)"],
  });
  expect(rows).toMatch(/branching on \[\s*\[!s_Explicit_Occurrence\[i, j\]/);
  const twins = recommended("given n : int(1..) find a, b : set of int(1..n)", {
    represent: ["a=Occurrence", "b=Occurrence"],
  });
  expect(twins).toContain("flatten([[a_Occurrence[i], b_Occurrence[i]] | i : int(1..n)])");
});
