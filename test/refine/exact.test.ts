/** Combinations that a plausible refinement gets wrong, each checked against the evaluator. */
import { test } from "vitest";
import { expectExact } from "./helpers.js";

test.each([
  // Guards on decision variables
  ["find s : set of int(0..3) such that (sum i in s . 6 / i) = 5"],
  ["find s : set of int(-1..2) such that (product i in s . i) <= 0, allDiff([i * i | i <- s])"],
  ["find s : set of int(1..3) such that !(min([5 - i | i <- s, i > 1]) = 2)"],
  ["find a, b : int(0..3) such that (sum i : int(a..b) . i) = 3"],
  // Undefinedness
  ["find f : function int(1..2) --> int(1..2) such that f(1) != 1 \\/ !(f(2) = 1)"],
  ["find f : function int(1..2) --> bool find i : int(0..2) such that f(i) = false"],
  ["given k : int letting q be 6 / k find b : bool such that b = (q > 0)", "letting k be 0"],
  [
    "find m : matrix indexed by [int(1..2)] of set of bool find i : int(0..2) such that catchUndef(m[i], {true}) = {true}",
  ],
  ["find a : int(-3..3) find b : int(-2..2) such that a / b = -1 \\/ a % b = -1"],
  [
    "find a : int(-3..3) find q, r : int(-3..3) given d : int such that q = a / d, r = a % d",
    "letting d be -2",
  ],
  // Duplicates
  [
    "find a, b : set (maxSize 2) of int(1..3) such that |a union b| = 2, (sum i in a union b . i) = 4",
  ],
  ["find f : function (total) int(1..3) --> int(1..2) such that (sum y in range(f) . y) = 2"],
  // Order
  ["find s : set (minSize 2) of int(1..4) such that [i | i <- s][2] = 3"],
  ["find s : set (size 2) of set of int(1..2) such that forAll {a, b} subsetEq s . 1 in a"],
  ["find m : mset (maxSize 3) of int(1..2) such that [i | i <- m] <lex [1, 2]"],
  ["find a, b : set (maxSize 2) of set of int(1..2) such that a ~< b"],
  ["find a, b : mset (size 2) of set of bool such that a ~<= b"],
  ["find a, b : (bool, matrix indexed by [bool] of set of int(1..1)) such that a ~< b"],
  // Far-apart indices, and the subsets of a bounded set
  [
    "find m : matrix indexed by [int(3, 9000), int(0..1)] of int(0..1) find i : int(3, 4, 9000) find j : int(0..2) such that catchUndef(m[i, j], 2) != 1",
  ],
  [
    "given k : int find s : set (maxSize k) of int(1..4) such that forAll t subsetEq s . sum(t) != 3",
    "letting k be 2",
  ],
  // Empty domains and unused slots
  [
    "given n : int find f : function int(1..2) --> int(1..n) find s : set (maxSize 2) of set (size 2) of int(1..n)",
    "letting n be 0",
  ],
  ["find v : variant {none : int(1..0), some : set (size 1) of bool}"],
  ["find x : variant {a : set of set (minSize 1) of set (size 2) of int(0..1), b : bool}"],
  ["given n : int find s : set of int(1..2) such that |s| = n", "letting n be -1"],
  ["find x : int(0..2) such that exists s : set (size x - 1) of int(1..2) . true"],
  // Almost a global constraint
  [
    "find m : matrix indexed by [int(1..3)] of int(1..3) such that forAll i, j : int(1..3), i != j, i > 1 . m[i] != m[j]",
  ],
  [
    "find m : matrix indexed by [int(1..3)] of int(1..3) such that forAll i, j : int(1..3), i < j . m[i] + i != m[j] + i",
  ],
  [
    "find m : matrix indexed by [int(1..3)] of int(1..3) such that forAll v : int(1..2) . (sum i : int(v..3) . toInt(m[i] = v)) = 1",
  ],
  [
    "find s : set (size 3) of int(0..4) such that forAll {a, b}, {c, d} subsetEq s . {a, b} != {c, d} -> b - a != d - c",
  ],
  // Parameters
  [
    "given rows : set of sequence of int find x : int(1..4) such that exists r in rows . r(|r|) = x",
    "letting rows be {sequence(), sequence(1, 3), sequence(9)}",
  ],
  [
    "given f : function set of int --> mset of int find s : set of int(1..2) such that |f(s)| = 2",
    "letting f be function({} --> mset(7, 7), {2} --> mset())",
  ],
  [
    "letting f be function((1, 1) --> 2, (1, 2) --> 1, (5, 1) --> 1) find x, y : int(1..5) such that f((x, y)) = 1",
  ],
  ["find m : mset of int(1..2) such that |m| <= 2"],
  [
    "find y : matrix indexed by [int(1..2)] of (matrix indexed by [int(0..-1)] of bool, bool) such that y .<= [([; int(0..-1)], true), ([true; int(0..-1)], false)]",
  ],
])("%s", (specification, parameters) => expectExact(specification, parameters));

test.each(["@ = x", "@ .< x", "x .< @", "|{x, @}| = 2"])(
  "an empty matrix indexed by tuples, in %s",
  (constraint) => {
    const domain = "matrix indexed by [tuple (int(1..n), bool)] of bool";
    const text = `given n : int find x : ${domain} such that ${constraint.replace("@", `([] : \`${domain}\`)`)}`;
    return Promise.all([0, 1].map((n) => expectExact(text, `letting n be ${n}`)));
  },
);
