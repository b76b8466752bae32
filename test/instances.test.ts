import fs from "node:fs";
import { expect, test } from "vitest";
import { check, instances, models, translateParameter } from "../src/index.js";
import { workspace } from "./support/command.js";

const texts = async (givens, options = {}) =>
  (await instances(check(`${givens}\nfind z : bool`), { count: 6, ...options })).map(
    ({ text }) => text,
  );
const numberIn = (text, name) => Number(new RegExp(`letting ${name} be (-?\\d+)`).exec(text)[1]);
const valueIn = (text, name) =>
  new RegExp(`letting ${name} be ([^]*?)(?=^letting|$(?!\\n))`, "m").exec(text)[1];
const numbersIn = (text) =>
  text
    .replace(/;[^\]]*/g, "")
    .match(/-?\d+/g)
    .map(Number);

const EXAMPLES = fs
  .readdirSync("examples")
  .filter((name) => fs.existsSync(`examples/${name}/small.param`));

test.each(EXAMPLES)("the example %s gets distinct instances that its models take", async (name) => {
  const spec = check(fs.readFileSync(`examples/${name}/${name}.essence`, "utf8"));
  const [model] = models(spec, { select: "recommended" });
  const all = await instances(spec, { count: 5 });
  expect(new Set(all.map(({ text }) => translateParameter(model, text))).size).toBe(5);
});

test.each([
  "bool",
  "Colour(red..green)",
  "Item",
  "Anonymous",
  "(int, bool, Item)",
  "record {x : int(0..), y : set of Colour}",
  "variant {p : int, q : set (size 2) of Node}",
  "int(10**18..)",
  "matrix indexed by [Node, Colour] of int(-5..5)",
  "matrix indexed by [int(0..)] of int",
  "set (minSize 30) of int(1..)",
  "mset (size 7, minOccur 2, maxOccur 3) of int",
  "mset of Item",
  "function (total, bijective) Node --> Node",
  "function (injective, size 3) int --> int(1..)",
  "function (total, surjective) int(1..2 * n) --> Node",
  "sequence (injective, minSize 2) of Item",
  "sequence (surjective) of Colour",
  "relation (equivalence) of (Node * Node)",
  "relation (linearOrder) of (Item * Item)",
  "relation (symmetric, irreflexive, size 6) of (Node * Node)",
  "relation (leftTotal) of (Node * Colour)",
  "relation of (int * bool * Colour)",
  "partition (numParts 2, regular) from int(1..2 * n)",
  "partition (minPartSize 2) from Item",
  "permutation (numMoved 3) of Node",
  "set (size 2) of function (total) Colour --> sequence (maxSize 3) of set of Node",
])("a given of %s gets valid values that vary", async (domain) => {
  const all = await texts(
    `given Item new type enum
    letting Colour be new type enum {red, green, blue}
    letting Anonymous be new type of size 3
    given n : int(1..)
    letting Node be domain int(1..n)
    given x : ${domain}`,
    { ranges: ["n=5..7"] },
  );
  expect(all.length).toBe(6);
  expect(new Set(all.map((text) => valueIn(text, "x"))).size).toBeGreaterThan(1);
});

test("a seed gives the same instances again, also where they are solved for", async () => {
  const givens = `given n : int(1..)
    given m : matrix indexed by [int(1..n), int(1..n)] of int(1..n)
    where forAll i : int(1..n) . allDiff(m[i, ..]) /\\ allDiff(m[.., i])`;
  const draw = (seed) => texts(givens, { seed, count: 3, ranges: ["n=6"] });
  const first = await draw(1);
  expect(await draw(1)).toEqual(first);
  expect((await draw(2)).filter((text) => first.includes(text))).toEqual([]);
  for (const text of first) expect(new Set(numbersIn(valueIn(text, "m")).slice(0, 6)).size).toBe(6);
});

test("the usual windows widen until the conditions can be met", async () => {
  for (const text of await texts("given a, b, c : int(1..)\nwhere a * a + b * b = c * c, a > 50")) {
    const [a, b, c] = ["a", "b", "c"].map((name) => numberIn(text, name));
    expect([a > 50, a * a + b * b]).toEqual([true, c * c]);
  }
  expect(numberIn((await texts("given t : int\nwhere t < -3"))[0], "t")).toBeLessThan(-3);
});

test("ranges hold for numbers, entries, sizes and enums, and may use earlier givens", async () => {
  const ranges = ["Item=3", "n=5..20", "s=100..100 + 10 * n", "|s|=n"];
  const all = await texts("given Item new type enum\ngiven n : int(1..), s : set of int(1..)", {
    ranges,
  });
  for (const text of all) {
    const [n, members] = [numberIn(text, "n"), numbersIn(valueIn(text, "s"))];
    expect(text).toContain("{Item_1, Item_2, Item_3}");
    expect([n >= 5 && n <= 20, members.length]).toEqual([true, n]);
    expect(members.filter((each) => each < 100 || each > 100 + 10 * n)).toEqual([]);
  }
});

test.each([
  "set of int(1..)",
  "sequence (maxSize 7) of int(1..9)",
  "matrix indexed by [int(1..)] of int(1..9)",
])("a range of sizes keeps its gaps, for a %s", async (domain) => {
  const all = await texts(`given s : ${domain}`, { ranges: ["|s|=2,5"], count: 20 });
  const sizes = all.map((text) => numbersIn(valueIn(text, "s").replace(/;.*/s, "")).length);
  expect([...new Set(sizes)].sort()).toEqual([2, 5]);
});

test("instances like a sample have its sizes, its numbers and its density", async () => {
  const like = [{ n: 40, w: Array.from({ length: 40 }, (_, at) => 500 + at), s: [1, 2, 3, 4] }];
  const givens =
    "given n : int(1..), w : matrix indexed by [int(1..n)] of int, s : set of int(1..n)";
  for (const text of await texts(givens, { like })) {
    expect(Math.abs(numberIn(text, "n") - 40)).toBeLessThanOrEqual(10);
    expect(numbersIn(valueIn(text, "w")).filter((each) => each < 500 || each > 539)).toEqual([]);
    expect(Math.abs(numbersIn(valueIn(text, "s")).length - 4)).toBeLessThanOrEqual(1);
  }
});

test.each([
  ["", [], /has no 'given'/],
  [
    "given n : int(1..)\nwhere n < 0",
    [],
    /:2:7: error: no values were found that meet this condition/,
  ],
  ["given n : int(1..3)", ["n=5..9"], /:1:7: error: no value was found for 'n'/],
  ["given n : int", ["m=1..2"], /'m' is not a parameter/],
  ["given n : int", ["n"], /'n' is not a range/],
  ["given n : int", ["n=1.."], /needs both of its ends/],
  ["given n, m : int", ["n=1..m"], /only the parameters declared before 'n'/],
  ["given b : set of bool", ["b=1..2"], /for its size, write '\|b\|=…'/],
  ["given n : int(1..), m : matrix indexed by [int(1..n)] of bool", ["n=99999999"], /too large/],
])("%j with the ranges %j gets a clear error", async (givens, ranges, message) => {
  await expect(texts(givens, { ranges })).rejects.toThrow(message);
});

const COUNTING = "given n : int(1..3)\nfind x : int(1..n)\nsuch that x >= 2\n";

test("the command says when there are too few, and keeps the user's files", async () => {
  const { run, list, read } = workspace({
    "p.essence": COUNTING,
    "out/seed0-001.param": "$ mine\n",
  });
  const { status, stderr } = await run("instances p.essence --count 5 -o out");
  expect([status, list("out", /param$/).length]).toEqual([0, 3]);
  expect(stderr).toMatch(/only 3 of 5 instances/);
  expect(read("out/seed0-001.param.bak")).toBe("$ mine\n");
});

test("--satisfiable leaves out the instances with no solution", async () => {
  const all = await instances(check(COUNTING), { count: 3, satisfiable: true });
  expect(all.map(({ text }) => numberIn(text, "n"))).toEqual([2, 3]);
});

test("compare --generate keeps its instances, and finds its runs again", async () => {
  const { call, list } = workspace({ "p.essence": COUNTING });
  const line = "compare p.essence --generate 2 --graded 0..30 -o out --output-format json";
  const [first, second] = [
    JSON.parse((await call(line)).stdout),
    JSON.parse((await call(line)).stdout),
  ];
  expect(list("out/instances", /param$/)).toEqual(first.instances.map((name) => `${name}.param`));
  expect(second.runs.map(({ reused }) => reused)).toEqual([true, true]);
  expect((await call("compare p.essence --range n=1..2")).stderr).toMatch(/needs --generate N/);
});

const SEATING = "given guests, tables, seats : int(1..)\nletting Table be domain int(1..tables)\n";

test.each([
  "find plan : partition (maxNumParts tables, maxPartSize seats) from int(1..guests)",
  `find at : function (total) int(1..guests) --> Table
  such that forAll t : Table . |preImage(at, t)| <= seats`,
  `find at : matrix indexed by [int(1..guests)] of Table
  find laid : matrix indexed by [Table] of bool
  such that forAll t : Table . seats * toInt(laid[t]) >= sum([toInt(at[g] = t) | g : int(1..guests)])`,
])("tables and seats suit the number of guests: %#", async (plan) => {
  for (const text of await texts(SEATING + plan, { ranges: ["guests=8..12"] })) {
    const [guests, tables, seats] = ["guests", "tables", "seats"].map((name) =>
      numberIn(text, name),
    );
    expect(tables, text).toBeLessThanOrEqual(Math.ceil(guests / 2));
    expect(seats, text).toBeLessThan(guests);
    expect(tables * seats, text).toBeGreaterThanOrEqual(guests);
  }
  const [asked] = await texts(SEATING + plan, { ranges: ["seats=20"] });
  expect(numberIn(asked, "seats")).toBe(20);
});
