// The expected values here are worked out from the language's definition.
import { describe, expect, test } from "vitest";
import { errorsOf, instanceOf } from "./helpers.js";

const PRELUDE = `letting E be new type enum {A, B, C}
letting f be function(1 --> 5, 2 --> 5, 3 --> 7)
letting P be partition({1, 2}, {3})
letting r be relation((1, 2), (1, 3), (2, 3))
letting m be [[1, 2], [3, 4]; int(0..1)]
`;
const valueOf = (text) => instanceOf(`${PRELUDE}letting it be ${text}`).show("it");

describe.each(
  Object.entries({
    arithmetic: [
      ["(-7 / 2, 7 / -2, -7 % 2, 7 % -2)", "(-4, -4, 1, -1)"],
      ["(-2 ** 2, 2 ** 3 ** 2, 5!, |-3|)", "(-4, 512, 120, 3)"],
      ["2 ** 62 + (2 ** 62 - 1)", "9223372036854775807"],
      ["9007199254740993 - 9007199254740992 = 1", "true"],
    ],
    undefinedness: [
      ...["1 / 0", "2 ** -1", "0 ** 0", "m[2, 1]", "f(4)", "succ(C)", "{1, 1 / 0}"].map((text) => [
        text,
        "undefined",
      ]),
      ["max([i | i : int(1..0)])", "undefined"],
      ["(f(4) != 1, !(f(4) = 1), toInt(f(4) = 1))", "(false, true, 0)"],
      ["catchUndef(f(4), 9)", "9"],
      ["sum i : int(1..4), i in defined(f) . f(i)", "17"],
    ],
    collections: [
      ["({3, 1, 1} union {2}) - {3}", "{1, 2}"],
      ["mset(1, 1, 2) union mset(1, 3)", "mset(1, 1, 2, 3)"],
      ["mset(1, 1, 2) - mset(1)", "mset(1, 2)"],
      ["(sum i in mset(1, 1, 2) . i, sum i in range(f) . i)", "(4, 12)"],
      ["(preImage(f, 5), image(f, {1, 3}), imageSet(f, 4))", "({1, 2}, {5, 7}, {})"],
      ["restrict(f, `int(2..)`)", "function(2 --> 5, 3 --> 7)"],
      ["(r(1, _), r(2, 1))", "(relation(tuple(2), tuple(3)), false)"],
      ["(together({1, 2}, P), apart(1, 3, P), apart(1, 4, P), |P|)", "(true, true, false, 3)"],
      ["sequence(1, 3) subsequence sequence(1, 2, 3)", "true"],
      ["sequence(1, 3) substring sequence(1, 2, 3)", "false"],
      ["(sequence(4, 5)[2], together([1, 3], P))", "(5, false)"],
      ["sum i in {1, 2}, _ in {3, 4} . i", "6"],
      ["allDiff(sequence(1, 2, 1))", "false"],
      ["compose(permutation((1, 2)), permutation((2, 3)))", "permutation((1, 2, 3))"],
      ["sum {i, j} subsetEq {1, 2, 3} . j - i", "4"],
    ],
    matrices: [
      ["m[.., 2]", "[2, 4; int(0..1)]"],
      ["flatten(m)", "[1, 2, 3, 4; int(1..4)]"],
      ["[5, 6; B]", "[5, 6; E(B..C)]"],
      ["flatten(0, m) = m", "true"],
      ["indices(m)", "((0, 1), (1, 2))"],
      ["list(0, m, 5)", "[0, 1, 2, 3, 4, 5; int(1..6)]"],
      ["(count([1, 2, 1], 1), length(cat(m, m)))", "(2, 4)"],
      ["[1, 2] <lex [1, 3]", "true"],
      ["record {b = 1, a = B}", "record {a = B, b = 1}"],
    ],
    domains: [
      ["|`set (minSize 1) of E`|", "7"],
      ["|`mset (size 2) of E`|", "6"],
      ["|`function (total, surjective) int(1..4) --> E`|", "36"],
      ["|`partition from int(1..4)`|", "15"],
      ["|`relation (equivalence) of (E * E)`|", "5"],
      ["|`relation (partialOrder) of (E * E)`|", "19"],
      ["|`sequence (injective) of E`|", "16"],
      ["|`permutation (size 3) of int(1..4)`|", "8"],
      ["[i | i : int(1..5) intersect int(4..)]", "[4, 5; int(1..2)]"],
      ["[i | i : int(1..5) - int(..4)]", "[5; int(1..1)]"],
    ],
  }),
)("%s", (_, cases) => {
  test.each(cases)("%s is %s", (text, value) => expect(valueOf(text)).toBe(value));
});

test.each([
  ["2 ** 63", "does not fit in 64 bits"],
  ["sum i : int(1..10 ** 12) . 1", "values to list"],
])("%s is past a limit", (text, message) => {
  expect(errorsOf(() => valueOf(text))).toEqual([expect.stringMatching(`^spec:6:.*${message}`)]);
});
