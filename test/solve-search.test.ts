/** What a specification can ask of the search, and what reaches each engine. */
import { describe, expect, test } from "vitest";
import { checkPrime } from "../src/check/specification.js";
import { check, solve } from "../src/index.js";
import { rangeOf } from "../src/flat/passes/limits.js";
import { flattenModel } from "../src/flat/flatten.js";
import { adapted } from "../src/engines/flatzinc/dialect.js";
import { CHUFFED } from "../src/engines/flatzinc/chuffed.js";
import { GECODE } from "../src/engines/flatzinc/gecode.js";
import { FlatText } from "../src/engines/flatzinc/print.js";

const answer = (text, options) => solve(check({ name: "p.essence", text }), options);
const first = async (text, options) => (await answer(text, options)).solutions[0].values;

describe("the order of the search", () => {
  const WIDE_FIRST = "find x : int(1..9) find y : int(1..3) such that x + y >= 4";
  const NARROW_FIRST = "find y : int(1..3) find x : int(1..9) such that x + y >= 4";

  test.for(["auto", "chuffed"])("follows the heuristic, with %s", async (solver) => {
    expect(await first(WIDE_FIRST, { solver })).toEqual({ x: 1, y: 3 });
    expect(await first(`${WIDE_FIRST} heuristic sdf`, { solver })).toEqual({ x: 3, y: 1 });
    expect(await first(`${NARROW_FIRST} heuristic ldf`, { solver })).toEqual({ x: 1, y: 3 });
  });

  test("settles what 'branching on' lists before the heuristic turns to the rest", async () => {
    expect(await first(`${WIDE_FIRST} branching on [x] heuristic sdf`)).toEqual({ x: 1, y: 3 });
  });

  test("is random by the seed", async () => {
    const text =
      "find p : matrix indexed by [int(1..9)] of int(1..9) heuristic random such that allDiff(p)";
    const order = (seed) => first(text, { seed });
    expect(await order(1)).toEqual(await order(1));
    expect(await order(1)).not.toEqual(await order(2));
  });

  test.for([
    ["find x, y : int(1..9) branching on [-x, x - y]", { x: 9, y: 9 }],
    ["find s : set of int(1..3) branching on [-|s|]", { s: [1, 2, 3] }],
    ["find x : int(1..9) branching on [x < 7]", { x: 7 }],
    [
      "find f : function (total) int(1..2) --> int(1..3) branching on [-f(2)]",
      { f: { 1: 1, 2: 3 } },
    ],
  ])("takes an expression's value: %s", async ([text, values]) => {
    expect(await first(text)).toEqual(values);
  });

  test("loses no solution where the expression is undefined", async () => {
    const text =
      "find f : function int(1..2) --> int(1..2) find x : int(0..2) branching on [f(x), 6 / x]";
    expect((await answer(text, { solutions: Infinity })).solutions).toHaveLength(27);
  });
});

describe("a small answer with large bounds on the way", () => {
  test.for([
    ["find a, b : int(0..9000) such that a ** 3 + b ** 3 = 4104", 4],
    ["find s : set of int(1..16) such that product(s) = 30", 8],
    [
      "find d : matrix indexed by [int(1..12)] of int(0..9) such that product(d) <= 5, sum(d) = 99",
      12,
    ],
    ["find n : int(0..100) such that factorial(n) < 1000", 7],
    ["find b : int(-70..70) find e : int(1..30) such that b ** e = 64", 6],
    ["find x : int(1..99999) such that x = 9 \\/ x * x in {4, 2 ** 32 + 9}, x * x < 100", 2],
    ["find n : int(0..500) such that 3 ** n <= 100", 5],
    ["find x, y, z : int(1..100000) such that x * y * z + x = 3", 2],
    ["find x, y : int(2..100000) such that x * y + x ** 5 < 30", 0],
  ])("%s", async ([text, count]) => {
    for (const solver of ["gecode", "chuffed"]) {
      const { solutions, exhausted } = await answer(text, { solutions: Infinity, solver });
      expect([solutions.length, exhausted]).toEqual([count, true]);
    }
  });

  test.for([
    ["such that x > 1,\n  x * y > 5 \\/ x = 2", "p.essence:3:3"],
    ["\nmaximising x * y", "p.essence:3:12"],
    ["find s : set (size 2) of int(1..10000000000)", "p.essence:2:6"],
  ])(
    "is refused at the specification's line if it cannot be narrowed: %s",
    async ([text, place]) => {
      const refusal = answer(`find x, y : int(1..100000)\n${text}`);
      await expect(refusal).rejects.toThrow(`${place}: error: this needs the integer`);
    },
  );
});

describe("global constraints", () => {
  const predicates = (constraint, dialect) => {
    const text = `language ESSENCE' 1.0 find m : matrix indexed by [int(1..4)] of int(0..3)
      find k : int(0..4) such that ${constraint}`;
    const flat = flattenModel(checkPrime({ name: "m.eprime", text }), new Map());
    const printed = new FlatText(adapted(flat, dialect, rangeOf("gecode")), dialect).with({
      phases: [],
    });
    return [...printed.matchAll(/^predicate (\w+)/gm)].map(([, name]) => name);
  };

  test("a long search for one value reaches Gecode as a count", () => {
    const text = `language ESSENCE' 1.0 find m : matrix indexed by [int(1..40)] of int(0..3)
      minimising sum v : int(0..3) . toInt(exists i : int(1..40) . m[i] = v)`;
    const flat = flattenModel(checkPrime({ name: "m.eprime", text }), new Map());
    const kinds = adapted(flat, GECODE, rangeOf("gecode")).constraints.map(({ kind }) => kind);
    expect([kinds.filter((kind) => kind === "count").length, kinds.includes("test")]).toEqual([
      4,
      false,
    ]);
  });

  test.for([
    ["alldifferent_except(m, 0)", "gecode_global_cardinality_low_up_closed"],
    ["atleast(m, [2], [1])", "gecode_at_least_int"],
    ["atmost(m, [2], [1])", "gecode_at_most_int"],
    ["atmost(m, [k], [1])", "gecode_count"],
    ["gcc(m, [1], [2])", "gecode_global_cardinality_low_up_closed"],
    ["gcc(m, [1], [k])", "gecode_global_cardinality"],
  ])("%s reaches Gecode whole, and Chuffed as sums of Booleans", ([constraint, predicate]) => {
    expect(predicates(constraint, GECODE)).toContain(predicate);
    expect(predicates(constraint, GECODE)).not.toContain("int_eq_reif");
    expect(predicates(constraint, CHUFFED)).toContainEqual(expect.stringMatching(/^bool_sum_/));
  });
});

test.for([
  ["SOME", 34],
  ["b <-> SOME", 35],
  ["SOME \\/ b", 69],
  ["SOME, b -> m[1] = 2", 35],
])("Gecode counts the solutions of a long search for a value: %s", async ([constraint, count]) => {
  const text = `find m : matrix indexed by [int(1..34)] of int(1..2) find b : bool
    such that sum(m) <= 35, ${constraint.replace("SOME", "(exists i : int(1..34) . m[i] = 2)")}
    ${constraint === "SOME" ? ", b" : ""}`;
  const { solutions } = await answer(text, { solver: "gecode", solutions: Infinity });
  expect(solutions).toHaveLength(count);
});

test("HiGHS enumerates, and refuses numbers past its tolerances", async () => {
  const options = { solver: "highs", solutions: Infinity };
  const { solutions, exhausted } = await answer("find s : set (size 2) of int(1..7)", options);
  expect([new Set(solutions.map(({ text }) => text)).size, solutions.length, exhausted]).toEqual([
    21,
    21,
    true,
  ]);
  await expect(answer("find x : int(1..100000000)", options)).rejects.toThrow("HiGHS's range");
});

test("Chuffed's verdict counts if the model fails as it is read", async () => {
  const text = "find x, y, z : int(1..2) such that x < y, y < z";
  expect((await answer(text, { solver: "chuffed" })).status).toBe("unsatisfiable");
});

test("a set of 30,000 candidates is within Gecode's memory", async () => {
  const text = "find s : set of int(1..30000) such that 7 in s";
  expect(await first(text, { solver: "gecode" })).toEqual({ s: [7] });
});
