import { expect, test } from "vitest";
import { check, models } from "../../src/index.js";
import { effortSoFar } from "../../src/syntax/effort.js";
import { bodyOf, expectExact } from "./helpers.js";

const namesUpTo = (count: number): string[] => Array.from({ length: count }, (_, at) => `s${at}`);

const MIXED = ["union", "intersect", "-"];

/** In the constraint, `@` stands for a chain of the variables, whose links take the operators in turn. */
function chained(domain: string, operators: string[], constraint: string, count: number): string {
  const names = namesUpTo(count);
  const chain = names.reduce((a, b, at) => `(${a} ${operators[at % operators.length]} ${b})`);
  const finds = `find t, ${names.join(", ")} : ${domain}`;
  return `given n : int(1..)\n${finds}\nsuch that ${constraint.replace("@", chain)}`;
}

function effortFor(text: string): number {
  const before = effortSoFar();
  expect([...models(check(text), { select: { portfolio: 4 } })]).toHaveLength(4);
  return effortSoFar() - before;
}

const recommended = (text: string) => [...models(check(text), { select: "recommended" })][0];

const constraintsOf = (text: string): string =>
  bodyOf(recommended(text))
    .split("such that")[1]
    .replace(/\$.*|_(?:Occurrence|Matrix)\b/g, "")
    .replace(/\s+/g, " ")
    .trim();

const SET = "set of int(1..n)";
const MSET = "mset (maxOccur 2) of int(1..n)";
const RELATION = "relation of (int(1..n) * int(1..n))";

test.each([
  [SET, ["union"], "|@| = 7"],
  [SET, MIXED, "@ = t"],
  [MSET, ["union"], "(sum e in @ . e) = 7"],
  [RELATION, MIXED, "@ subsetEq t"],
  ["function int(1..n) --> int(1..n)", ["-"], "(1, 2) in toSet(@)"],
])("the work on a chain grows with its length: %s, %s, %s", (domain, operators, constraint) => {
  const short = effortFor(chained(domain, operators, constraint, 8));
  const long = effortFor(chained(domain, operators, constraint, 24));
  // Three times as long. Quadratic growth would give 9.
  expect(long / short).toBeLessThan(5);
});

test.each([
  [SET, "union", "|@| = 7", "(sum i : int(1..n) . toInt(s0[i] \\/ s1[i] \\/ s2[i])) = 7"],
  [SET, "union", "@ = t", "forAll i : int(1..n) . s0[i] \\/ s1[i] \\/ s2[i] <-> t[i]"],
  [MSET, "union", "|@| = 7", "(sum i : int(1..n) . max([s0[i], s1[i], s2[i]])) = 7"],
  [MSET, "-", "@ = t", "forAll i : int(1..n) . max([0, s0[i] - s1[i] - s2[i]]) = t[i]"],
])("a chain is one loop: %s, %s, %s", (domain, operator, constraint, expected) => {
  expect(constraintsOf(chained(domain, [operator], constraint, 3))).toContain(expected);
});

test("the work on a chain of givens grows with its length", () => {
  const withGivens = (count: number): string => {
    const names = namesUpTo(count);
    return `given n : int(1..) given ${names.join(", ")} : ${SET}
      find t : ${SET} such that |t union ${names.join(" union ")}| = 7`;
  };
  expect(effortFor(withGivens(30)) / effortFor(withGivens(10))).toBeLessThan(4);
});

test("small sets take flags together, though none would gain by it alone", () => {
  const { choices } = recommended(chained("set (maxSize 3) of int(1..n)", ["union"], "|@| = 7", 8));
  const taken = choices.slice(1).flatMap(({ representations }) => representations);
  expect(taken).toEqual(Array(8).fill("Occurrence"));
});

test("variables of one wide constraint still choose for their own domains and constraints", () => {
  const names = namesUpTo(6);
  const closed = (name: string) => `forAll i : int(2..9) . i in ${name} -> i - 1 in ${name}`;
  const { choices } = recommended(`
    find ${names.join(", ")} : set (maxSize 3) of int(1..9)
    find wide : set (maxSize 3) of int(1..100000)
    such that ${[...names, "wide"].map((name) => `|${name}|`).join(" + ")} = 7,
      ${names.slice(1).map(closed).join(",")},
      forAll i, j in s0 . i + j != 12`);
  const taken = choices.flatMap(({ representations }) => representations);
  expect(taken[0]).toMatch(/^Explicit/);
  expect(taken.slice(1, 6)).toEqual(Array(5).fill("Occurrence"));
  expect(taken[6]).toMatch(/^Explicit/);
});

const SETS = `given n : int(0..2) find a : set of int(1..n) find b : set of int(2..3)
  find c : set (maxSize 1) of int(1..4) find x : int(1..2)`;
const MSETS = "find a, b : mset (maxOccur 2) of int(1..2) find c : mset (maxSize 1) of int(2..3)";
const FUNCTIONS = "find f, g, h : function int(1..2) --> bool";
const RELATIONS = `find p : relation of (bool * int(1..1)) find q : relation of (bool * int(1..2))
  find r : relation (maxSize 1) of (bool * int(2..3))`;

test.each([
  [`${SETS} such that |{0} union a union b union {x + 1}| = 3, c = a - b`, "letting n be 2"],
  [`${SETS} such that (sum e in a union (b union c) . e) = 4 + x`, "letting n be 0"],
  [`${MSETS} such that |a union b union c| = 3, a - b - c = b intersect c`, ""],
  [`${MSETS} such that (sum e in (a union c) - b . e) = 3, b union c subsetEq a`, ""],
  [`${FUNCTIONS} such that |f union g union h| != 1`, ""],
  [`${FUNCTIONS} such that (sum (i, _) in ((f union g) - h) union f . i) = 2`, ""],
  [`${RELATIONS} such that |p union q union r| = 3, p union r != q`, ""],
])("chains over unlike domains are exact: %#", expectExact);
