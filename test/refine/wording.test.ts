/** A constraint in other words is refined as the plain one is. test/refine/edges.ts checks the solutions. */
import { expect, test } from "vitest";
import { check, models } from "../../src/index.js";

const HEAD = `given n : int(1..)
given cost : matrix indexed by [int(1..n), int(1..n)] of int(0..)
given allowed : set of (int(1..n), int(1..n))
letting D be domain int(1..n)
letting step be 1
`;

const FUNCTION = "find f : function (total) D --> D\nsuch that ";

function bodyOf(text) {
  const [model] = models(check(HEAD + text));
  return model.text.replace(/\$.*/g, "").replace(/\s+/g, " ");
}

test.each([
  ["forAll a : D . f(a) + a <= n", "(sum a : D . toInt(!(f(a) + a <= n))) = 0"],
  ["forAll a : D . f(a) + a <= n", "(sum a : D, !(f(a) + a <= n) . 1) < 1"],
  [
    "forAll b : D . |preImage(f, b)| = 2",
    "forAll b : D . |preImage(f, b)| >= 2 /\\ |preImage(f, b)| <= 2",
  ],
  ["f(1) < f(n) \\/ f(n) + 2 <= f(1)", "toInt(f(1) < f(n)) + toInt(f(n) + 2 <= f(1)) > 0"],
  ["forAll a : D . f(a) != a", "forAll a : D . f(a) - a != 0"],
  ["(f(1), f(n)) in allowed", "exists e in allowed . e = (f(1), f(n))"],
])("%s may be written %s", (plain, other) => {
  expect(bodyOf(FUNCTION + other)).toBe(bodyOf(FUNCTION + plain));
});

test("a letting may name the distance between neighbours", () => {
  const tour = (distance) => `find t : sequence (size n, injective) of D
    minimising sum k : int(2..n) . cost[t(k - ${distance}), t(k)]`;
  expect(bodyOf(tour("step"))).toContain("circuit(");
  expect(bodyOf(tour("2 * step"))).not.toContain("circuit(");
});
