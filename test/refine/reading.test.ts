import { expect, test } from "vitest";
import { check, models } from "../../src/index.js";
import { bodyOf, expectExact } from "./helpers.js";

function textOf(specification, options = {}) {
  const [model] = models(check(specification), options);
  return bodyOf(model);
}

const constraintsOf = (specification, options) =>
  textOf(specification, options)
    .replace(/^[^]*\nsuch that\n|\$.*/g, "")
    .replace(/\s+/g, " ")
    .trim();

const GUESTS = "given n : int(0..) letting G be domain int(1..n) ";
const PAIRS = `${GUESTS} given c : set of set (size 2) of G `;
const AT = "find x : matrix indexed by [G] of int(1..3) such that ";
const ONE_PAIR = "letting n be 3 letting c be {{1, 3}}";
const [A, B] = [1, 2].map((place) => `c_Explicit_Explicit[k, ${place}]`);
const EACH = "forAll k : int(1..c_size) .";

test.each([
  [`${PAIRS + AT} forAll {a, b} in c . x[a] < x[b]`, `${EACH} x[${A}] < x[${B}]`, ONE_PAIR],
  [`${PAIRS + AT} forAll {a, b} in c . x[a] != x[b]`, `${EACH} x[${A}] != x[${B}]`, ONE_PAIR],
  [
    `${PAIRS + AT} forAll p in c . exists a in p . x[a] = 1`,
    `${EACH} x[${A}] = 1 \\/ x[${B}] = 1`,
    ONE_PAIR,
  ],
  [
    `${GUESTS + AT} max([x[i] * j | i : G, j : int(1..n + 1)]) = 4`,
    "1 <= n, max([x[i] * j | i : G, j : int(1..n + 1)]) = 4",
    "letting n be 0",
  ],
  [
    `${GUESTS + AT} !(forAll i, j : G . exists k : G . x[k] = 1)`,
    "!(1 <= n -> (exists k : G . x[k] = 1))",
    "letting n be 0",
  ],
  [
    `${GUESTS} given s : matrix indexed by [G] of set of G ${AT} forAll i : G . forAll j in s[i] . x[i] < x[j]`,
    "forAll k : int(1..s_ExplicitWithMarker_count[i]) .",
    "letting n be 3 letting s be [{2, 3}, {}, {2}]",
  ],
])("%s reads as a modeller would write it", async (specification, expected, parameters) => {
  expect(constraintsOf(specification)).toContain(expected);
  await expectExact(specification, parameters);
});

test("a pair is together or apart by its two members, whether or not a pattern names them", () => {
  const plan = `${PAIRS} find p : partition from G such that`;
  for (const word of ["together", "apart", "!together"]) {
    expect(constraintsOf(`${plan} forAll s in c . ${word}(s, p)`)).toBe(
      constraintsOf(`${plan} forAll {a, b} in c . ${word}({a, b}, p)`),
    );
  }
});

test("catchUndef stays only where an instance can make its operand undefined", () => {
  const bounded = (least) =>
    textOf(`given n : int(${least}..) given w : matrix indexed by [int(1..n)] of int(1..)
      find i : int(1..n) find s : set of int(1..3) such that (sum k : int(1..w[i]) . k) in s`);
  expect(bounded(1)).toContain("int(1..max(w))");
  expect(bounded(0)).toContain("int(1..catchUndef(max(w), 0))");
});
