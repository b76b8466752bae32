/** The property test is only as good as its parts, so these check them without any refinement. */
import { describe, expect, test } from "vitest";
import { check } from "../../src/check/specification.js";
import { OPERATORS, type Operator } from "../../src/syntax/operators.js";
import { parse } from "../../src/syntax/parse/parser.js";
import { visit } from "../../src/syntax/traverse.js";
import { IS_FULL } from "../support/extent.js";
import { enumerate } from "./enumerator.js";
import { generate, load } from "./generate.js";
import { showAssignment, solveByEnumeration } from "./oracle.js";
import { Random } from "./random.js";
import { breaches } from "./restrictions.js";
import { shrink } from "./shrink.js";

const DECLARATIONS = `language ESSENCE' 1.0
letting M be [[1, 0], [2, 3]]
find m : matrix indexed by [int(1..2), int(0, 2)] of int(0..1)
find x : int(-1..2)
find y : int(0, 2)
find b : bool
`;
const BUDGET = { work: 1e7, solutions: 1e4 };

function bothWays(statements: string) {
  const { spec, instance } = load({ specification: DECLARATIONS + statements, parameters: "" });
  const { solutions, complete } = enumerate(spec, instance.environment, BUDGET);
  const found = solutions.map(
    (each) => `${showAssignment(spec, instance, each.values)} ${each.objective}`,
  );
  const expected = [...solveByEnumeration(spec, instance).solutions].map((each) => each.join(" "));
  expect(complete).toBe(true);
  expect(found.sort(), statements).toEqual(expected.sort());
  return found.length;
}

/** In a form, `I` is an integer, `B` a Boolean and `L` a list. The first few need no operand. */
const FORMS: Record<string, string[]> = {
  I: `x;y;1;0;m[1, 2];m[2, 0];2;(I + I);(I - I);(I * I);(I / I);(I % I);((x) ** (I % 3 - 1));(-I);|I|
    ;factorial(I % 4 - 1);toInt(B);m[I, I];M[I, I];L[I];sum(L);product(L);min(L);max(L);catchUndef(I, I)`.split(
    /\s*;/,
  ),
  L: `m[1, ..];m[.., 2];flatten(m);M[2, ..];[x, y];m[x, ..];[m[i, 0] | i : int(1..2), i > 2];[I, I]
    ;[I + i | i : int(1..2)];m[I, ..];m[1..1, I]`.split(/\s*;/),
  B: `b;true;(x < y);(x = 1);false;(y != 0);(m[1, 0] = 1);(I = I);(I != I);(I <= I);(I > I);(!B);(B /\\ B);(B \\/ B)
    ;(B -> B);(B <-> B);(I in int(0, 2..3));(L <lex L);(L >=lex L);allDiff(L);alldifferent_except(L, 0)
    ;gcc(L, [0, 1], [I, I]);atleast(L, [1], [0]);atmost(L, [1], [1]);table(L, M);[B, B][I]
    ;(forAll j : int(1..2) . m[j, 0] < I);(exists j : int(0..2) . m[1, j] = I)`.split(/\s*;/),
};

function expand(sort: string, depth: number, random: Random): string {
  const form = random.pick(depth > 0 ? FORMS[sort]!.slice(4) : FORMS[sort]!.slice(0, 7));
  return form.replace(/\b[IBL]\b/g, (inner) => expand(inner, depth - 1, random));
}

describe("the enumerator", () => {
  test.each([
    ["true", 256],
    ["x / y = 0", 64],
    ["!(x / y = 0)", 192],
    ["m[x, y] = 1", 64],
    ["m[1, ..] <lex m[2, ..]", 96],
    ["allDiff(flatten(m))", 0],
  ])("counts the solutions of %s", (constraint, count) => {
    expect(bothWays(`such that ${constraint}`)).toBe(count);
  });

  test("agrees with the evaluator on random constraints and objectives", () => {
    const random = new Random(1);
    for (let round = 0; round < 400; round++) {
      const objective = round % 8 ? "" : `minimising ${expand("I", 2, random)}\n`;
      bothWays(`${objective}such that ${expand("B", 3, random)}`);
    }
  });

  test("says when its budget has run out", () => {
    const { spec, instance } = load({ specification: DECLARATIONS, parameters: "" });
    expect(enumerate(spec, instance.environment, { ...BUDGET, solutions: 9 }).complete).toBe(false);
    expect(enumerate(spec, instance.environment, { ...BUDGET, work: 9 }).complete).toBe(false);
  });
});

describe("Savile Row's restrictions", () => {
  const broken = (statements: string) => {
    const program = parse({ name: "model", text: DECLARATIONS + statements });
    return breaches(program, check(program)).map(({ rule }) => rule);
  };

  test("allow what it reads", () => {
    const text = "such that m[x, ..] <lex [M[i, 1] | i : int(1..2), i > 0], x in int(1, 2)";
    expect(broken(`branching on [m, x, y, b]\nminimising x\n${text}`)).toEqual([]);
  });

  test.each([
    ["", "no 'such that'"],
    ["such that b\nminimising x", "out of order"],
    ["branching on [x]\nsuch that b", "omits"],
    ["find s : set of bool\nsuch that b", "not int, bool or matrix"],
    ["find _z : bool\nsuch that b", "name is not allowed"],
    ["letting z be x\nsuch that b", "letting holds"],
    ["such that m[1][0] = 1", "lacks an index"],
    ["such that m[1, ..] = m[2, ..]", "wrong dimensions"],
    ["such that forAll x : bool . x", "shadows"],
    ["such that and([b | i : int(1..sum([1 | j : bool])), j : bool])", "shadows"],
    ["such that forAll i : int(1..x) . b", "generator holds"],
    ["such that forAll i : bool, i . b", "has a condition"],
    ["such that and([b | i : bool, b])", "condition holds"],
    ["such that and([b | i : bool, !i, j : bool])", "follows a condition"],
    ["such that and([b | i <- M])", "not over a domain"],
    ["such that xor([b, b])", "not Essence′"],
    ["such that atmost([x], [y], [1])", "needs a constant"],
    [`such that ${"b \\/ ".repeat(20)}b`, "100 characters"],
  ])("refuse %j", (statements, rule) => {
    expect(broken(statements).join()).toContain(rule);
  });
});

describe("the generator", () => {
  test("repeats itself for a seed", () => {
    expect(generate(7)).toEqual(generate(7));
    expect(generate(7)).not.toEqual(generate(8));
  });

  test.runIf(IS_FULL)("uses every operator of the language", () => {
    const unused = new Set(
      Object.keys(OPERATORS).filter((op) => !OPERATORS[op as Operator].internal),
    );
    // The parser reads a field's name as an index.
    unused.delete("field");
    // It reads the call of a global as an application.
    unused.delete("global");
    for (let seed = 0; seed < 5000 && unused.size > 0; seed++) {
      for (const statement of parse({ name: "case", text: generate(seed).specification })
        .statements) {
        if ("value" in statement)
          visit(statement.value, (each) => each.kind === "op" && unused.delete(each.op));
      }
    }
    expect([...unused]).toEqual([]);
  });
});

test("shrinking keeps only what the failure needs", async () => {
  const specification = `given n : int
find x : set (maxSize 2, minSize 1) of int(1..n)
find y : bool
such that (y -> (forAll i in x, (i > 1) . ((i + max(x)) != n)))
`;
  const fails = async (smaller: { specification: string; parameters: string }) => {
    try {
      return load(smaller).spec.source.text.includes("max(x)");
    } catch {
      return false;
    }
  };
  const small = await shrink({ specification, parameters: "letting n be 3\n" }, fails, 60);
  expect(small.parameters).toBe("");
  expect(small.specification).toMatch(/^find x : set of int\S*\nsuch that .{6,14}\n$/);
});
