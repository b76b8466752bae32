/** What the globals become in a model's text, in its manifest, and for each solver. */
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { checkPrime } from "../../src/check/specification.js";
import { withWholeGlobals } from "../../src/emit/decompositions.js";
import { readManifest } from "../../src/emit/manifest.js";
import { CHUFFED } from "../../src/engines/flatzinc/chuffed.js";
import { adapted } from "../../src/engines/flatzinc/dialect.js";
import { GECODE } from "../../src/engines/flatzinc/gecode.js";
import { flattenModel } from "../../src/flat/flatten.js";
import { rangeOf } from "../../src/flat/passes/limits.js";
import { check, models, solve, translateParameter } from "../../src/index.js";
import { readInstance } from "../../src/translate/instance.js";
import { Campaign, describe as describeFinding, enumerator } from "../property/campaign.js";

const modelOf = (text, options = {}) =>
  [...models(check(text, options), { select: "recommended", ...options })][0].text;
const bodyOf = (model) => model.slice(0, model.indexOf("$ Tincture's")).replace(/\$.*/g, "");
const sourceOf = (text) => ({ name: "model.eprime", text });

function predicatesOf(model, dialect) {
  const prime = checkPrime(sourceOf(model));
  const flat = flattenModel(withWholeGlobals(prime), readInstance(prime, undefined).environment);
  const { constraints } = adapted(flat, dialect, rangeOf(dialect.target));
  return [...new Set(constraints.flatMap(({ predicate }) => predicate ?? []))].join(" ");
}

const VARIABLES = `letting D be domain int(0..3)
  find x, y : matrix indexed by [D] of D
  find b : matrix indexed by [D] of bool`;

test.each([
  ["inverse(x, y)", "gecode_inverse_offsets", "inverse_offsets"],
  [
    "diffn(x, y, [1, 2, 1, 2], [2, 2, 1, 1])",
    "gecode_nooverlap gecode_cumulatives",
    "chuffed_cumulative",
  ],
  ["circuit(x)", "gecode_circuit", "chuffed_circuit"],
  ["subcircuit(x)", "gecode_circuit", "chuffed_subcircuit"],
  ["b[0] \\/ nvalue(x) = 2", "gecode_nvalue", ""],
  ["valuePrecede(x, [0, 1, 2])", "gecode_precede", "chuffed_value_precede"],
  ["binPacking(x, [1, 2, 1, 2], y)", "gecode_bin_packing_load", ""],
  ["regular(x, [[1, 2, 0], [2, 1, 1]], 1, {2})", "gecode_regular", "chuffed_table_int"],
  ["disjunctive(x, [y[i] | i : D])", "gecode_cumulatives", "chuffed_cumulative_vars"],
  [
    "cumulative(x, [1, 2, 1, 2], [toInt(y[i] = 1) | i : D], 1)",
    "gecode_schedule_unary_optional",
    "chuffed_cumulative_vars",
  ],
  [
    "optionalCumulative(b, x, [1, 2, 1, 2], [1, 2, 2, 3], 3)",
    "gecode_schedule_cumulative_optional",
    "chuffed_cumulative_vars",
  ],
  ["optionalDisjunctive(b, x, y)", "gecode_cumulatives", "chuffed_cumulative_vars"],
])("%s reaches the propagators that Gecode and Chuffed have", (constraint, gecode, chuffed) => {
  const model = modelOf(`${VARIABLES} such that ${constraint}`);
  expect(predicatesOf(model, GECODE)).toBe(gecode);
  expect(predicatesOf(model, CHUFFED)).toBe(chuffed);
});

test.each(["inverse(x, y)", "diffn(x, y, [1, 2, 1, 2], [2, 2, 1, 1])", "cumulative(x, y, y, 3)"])(
  "Savile Row gets %s whole",
  (constraint) => {
    const model = modelOf(`${VARIABLES} such that ${constraint}`);
    expect(bodyOf(model)).toContain(constraint.slice(0, constraint.indexOf("(") + 1));
    expect(readManifest(sourceOf(model)).decompositions).toBeUndefined();
  },
);

test("helper variables keep every solution once, under loops and negation", async () => {
  const specifications = [
    "find m : matrix indexed by [int(1..2), int(1..3)] of int(1..2) such that forAll r : int(1..n) . regular([m[r, c] | c : int(r..3)], [[1, 2], [1, 0]], 1, [1])",
    "find m : matrix indexed by [int(1..3)] of int(0..3) such that exists k : int(1..n) . !circuit([m[i] | i : int(1..k + 1)])",
    "find m : matrix indexed by [int(1..3)] of int(0..2) such that (sum k : int(0..n) , k != 1 . nvalue([m[i + k] | i : int(1..3 - k)])) = 3",
    "find s : sequence (maxSize 3) of int(1..n) such that regular(s, [[1, 2], [1, 0]], 1, {1})",
    "find s : set (maxSize 2) of sequence (maxSize 2) of int(1..n) such that forAll q in s . subcircuit(q)",
    "find f : function (total) int(1..3) --> int(0..3) such that routes(f, n)",
    "find f : matrix indexed by [(bool, int(1..1))] of (bool, int(1..n)) such that !circuit(f)",
    "find x : int(1..3) such that forAll m : matrix indexed by [int(1..2)] of int(1..n) . circuit(m) -> x != m[1]",
    "letting ok be circuit([n, 3, 1]) find x : int(1..2 + toInt(ok)) such that ok -> x > 1",
    "where circuit([n, 3, 1]) find x : int(1..3) such that and([x != k | k : int(1..3), subcircuit([k, 1, 3])])",
    "find m : matrix indexed by [int(1..3)] of int(1..n) minimising nvalue(m) - m[1]",
  ];
  const campaign = new Campaign({ families: ["unchannelled"], models: 3, solver: enumerator });
  for (const text of specifications) {
    const specification = `given n : int(0..3)\n${text}`;
    await campaign.run(0, { specification, parameters: "letting n be 2" });
  }
  expect([...campaign.findings.values()].flat().map(describeFinding)).toEqual([]);
  expect(campaign.unanswered).toEqual([]);
  expect(campaign.models.checked).toBeGreaterThanOrEqual(specifications.length);
});

describe("a decomposition that the user has edited", () => {
  const model = modelOf(`find x : matrix indexed by [int(1..3)] of int(1..2)
    such that regular(x, [[1, 2], [1, 0]], 1, [1])`);
  const count = async (text) =>
    (await solve(check(sourceOf(text)), { solver: "gecode", solutions: Infinity })).solutions
      .length;

  test("is replaced by its global while only layout and comments differ", async () => {
    const spaced = model.replace("such that", "such that $ a note\n x[1] = 1,\n");
    expect(predicatesOf(spaced, GECODE)).toBe("gecode_regular");
    expect([await count(model), await count(spaced)]).toEqual([3, 2]);
  });

  test.each([
    ["a constraint", "regular_state[0] = 1", "regular_state[0] = 2", 2],
    ["a helper's domain", "of int(0..2)", "of int(0..1)", 1],
    ["a use of a helper", "such that", "such that regular_state[1] = 2,", 1],
  ])("stays, with a change to %s", async (_, from, to, solutions) => {
    expect(model).toContain(from);
    expect(predicatesOf(model.replace(from, to), GECODE)).toBe("");
    expect(await count(model.replace(from, to))).toBe(solutions);
  });
});

test("a global's name is free for a variable, a domain or a function", async () => {
  const spec = check(`letting routes be new type enum {a, b, c}
    letting nvalue be function(1 --> 2)
    find regular : routes(a, b)
    find subcircuit : matrix indexed by [int(1..2)] of int(1..2)
    such that subcircuit(subcircuit), subcircuit[1] = nvalue(1), regular != a`);
  const { solutions } = await solve(spec, { solver: "gecode", solutions: Infinity });
  expect(solutions.map(({ values }) => values.regular)).toEqual(["b"]);
  expect(() =>
    check("find routes : matrix indexed by [int(1..2)] of bool such that routes(1)"),
  ).toThrow(/index it with square brackets/);
  expect(() => check("find x : int(1..2) such that routes(x)")).toThrow(/routes\(next, count\)/);
});

describe("a global of the user's", () => {
  const rules = ["test/fixtures/rules/format-3-global.yaml"];

  test("is known to a specification only with its rules", () => {
    const text = "find x : matrix indexed by [int(1..3)] of bool such that longestRun(x, true, 1)";
    expect(() => check(text)).toThrow(/'longestRun' is not declared/);
    expect(predicatesOf(modelOf(text, { rules }), GECODE)).toBe("gecode_at_most_int");
  });

  test("goes with a stored model, to a solver and to the conditions on the parameters", async () => {
    const stored = fs.readFileSync("test/fixtures/manifest-4-globals.eprime", "utf8");
    expect(predicatesOf(stored, GECODE)).toBe("gecode_at_most_int");
    const answer = await solve(check(sourceOf(stored)), { solver: "gecode", solutions: Infinity });
    expect(answer.solutions).toHaveLength(10);

    const text = "given n : int where longestRun([1, n], 1, 1) find x : int(1..n)";
    const model = modelOf(text, { rules });
    expect(translateParameter(model, "letting n be 2")).toContain("letting n be 2");
    expect(() => translateParameter(model, "letting n be 1")).toThrow(/longestRun/);
  });
});

const RUNNING_SUM = `rules:
  - name: by-running-sum
    match: xor(?list)
    helpers:
      odd[i]:
        domain: matrix indexed by [int(0..highest(|?list|))] of bool
        first: "false"
        value: "odd[i - 1] != ([ b | b <- ?list ][i] = true)"
    into: odd[|?list|]`;

test("a rewrite can have helpers", async () => {
  const options = { rules: [{ name: "mine.yaml", text: RUNNING_SUM }] };
  const text = `find m : matrix indexed by [int(1..2), int(1..3)] of bool
    such that !(forAll r : int(1..2) . xor(m[r, ..]))`;
  const model = modelOf(text, options);
  expect(model).toMatch(
    /find by_running_sum_odd :\s+matrix indexed by \[int\(1..2\), int\(0..3\)\]/,
  );
  const { solutions } = await solve(check(text), { model, solver: "gecode", solutions: Infinity });
  expect(solutions).toHaveLength(48);
});

test("a rule of an earlier format still matches a global by its name", () => {
  const text = `version: 2
rules:
  - { name: mine, match: "circuit(?m)", into: "allDiff(?m) /\\\\ forAll (i, j) in indexed(?m) . i != j" }`;
  const options = { rules: [{ name: "mine.yaml", text }] };
  const model = modelOf(`${VARIABLES} such that !circuit(x), !subcircuit(y)`, options);
  expect(bodyOf(model)).not.toMatch(/\bcircuit_stop/);
  expect(bodyOf(model)).toContain("subcircuit_stop");
});

test("lists with the same loops are paired without counting their positions", () => {
  const model = modelOf(`given n : int(1..) given used : matrix indexed by [int(0..n)] of bool
    find x : matrix indexed by [int(0..n)] of int(0..9) find b : matrix indexed by [int(0..n)] of bool
    such that optionalDisjunctive([b[i] | i : int(0..n), used[i]], [x[i] | i : int(0..n), used[i]],
      [i | i : int(0..n), used[i]])`);
  expect(bodyOf(model)).toContain("[toInt(b[i]) | i : int(0..n), used[i]]");
  expect(bodyOf(model)).not.toContain("sum(");
});
