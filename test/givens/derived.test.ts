/** Derived givens in a user's rule. */
import fs from "node:fs";
import { expect, test } from "vitest";
import { check, solve, translateParameter } from "../../src/index.js";
import { bodyOf } from "../refine/helpers.js";
import { failuresOf, loadErrors } from "../rules/helpers.js";
import { expectSolutions, modelOf, specOf } from "./helpers.js";

const COUNTS = `version: 3
rules:
  - name: sizes-ahead
    match: "|party(?x, ?p)|"
    when: isInt(?x)
    derived:
      all: participants(?p)
      low: { domain: int, value: "catchUndef(min(all), 1)" }
      high: { domain: int, value: "catchUndef(max(all), 0)" }
      sizes:
        domain: matrix indexed by [int(low..high)] of int(0..)
        value: "[ |party(i, ?p)| | i : int(low..high) ; int(low..high) ]"
    into: catchUndef(sizes[?x], 0)
`;

const rules = [{ name: "mine.yaml", text: COUNTS }];

test("translating computes them, and the model reads them", async () => {
  const text = specOf("partition from int", "forAll u : V . |party(u + x[u], g)| != 1");
  const model = modelOf(text, { rules });
  const value = "partition({2}, {3, 5})";
  expect(bodyOf(model)).toMatch(/given g_sizes : matrix indexed by \[int\(g_low..g_high\)\]/);
  expect(translateParameter(model, `letting n be 4\nletting g be ${value}`)).toMatch(
    /g_sizes be \[1, 2, 0, 2; int\(2..5\)\]/,
  );
  expect(await expectSolutions(text, model, 4, value)).toBe(4);
  await expectSolutions(text, model, 2, "partition()");
});

test("the rule is passed over where a decision variable or a loop decides the operand", () => {
  const chosen = "given n : int\nfind p : partition from int(1..n)\nsuch that |party(1, p)| = 2";
  const looped = specOf(
    "matrix indexed by [V] of partition from V",
    "forAll u : V . |party(u, g[u])| > x[u]",
  );
  for (const text of [chosen, looped])
    expect(bodyOf(modelOf(text, { rules }))).not.toMatch(/sizes/);
});

test("a stored manifest with derived givens still translates", () => {
  const text = fs.readFileSync("test/fixtures/manifest-4-derived.eprime", "utf8");
  const parameters =
    "letting n be 3\nletting covers be function(1 --> {2, 3}, 2 --> {}, 3 --> {1, 2})";
  expect(translateParameter(text, parameters)).toMatch(/covers_index be \[3, 1, 3, 1\b/);
  const damaged = text.replace('"steps"', '"stops"');
  expect(() => translateParameter(damaged, parameters)).toThrow(/manifest is damaged/);
});

test("check-rules tests their values and their domains", () => {
  expect(failuresOf(COUNTS)).toEqual([]);
  const failure = (from, to) => failuresOf(COUNTS.replace(from, to)).join();
  expect(failure("|party(i, ?p)|", "|all|")).toMatch(/the two sides of 'sizes-ahead' differ/);
  expect(failure("of int(0..)", "of int(1..)")).toMatch(/'sizes' lies outside its domain/);
  expect(failure("catchUndef(min(all), 1)", "min(all)")).toMatch(/'low' is undefined/);
});

test.for([
  ["catchUndef(sizes[?x], 0)", "'|all|'", /'all' is not/],
  ["participants(?p)", "low", /'low' is not/],
  ["matrix indexed by [int(low..high)] of int(0..)", "set of int", /cannot declare set of int/],
  ["low: { domain: int,", "low: { domain: bool,", /bool/],
  ["low: { domain: int,", "low: {", /'low' is not declared/],
  ["low: { domain: int,", "low: { domain: int, from: 0,", /'from' and 'times' go together/],
])("loading refuses %s as %s", ([from, to, message]) => {
  expect(loadErrors(COUNTS.replace(from, to)).join()).toMatch(message);
});

test("one is worked out from a list of tuples whose components may be undefined", async () => {
  const spec = check(`given n : int(1..)
    given w : matrix indexed by [int(1..n)] of int(0..)
    given h : matrix indexed by [int(1..n)] of int(1..)
    find x, y : matrix indexed by [int(1..n)] of int(0..1)
    such that forAll i, j : int(1..n), i < j, w[i] > 0, w[j] > 0 .
      x[i] + w[i] <= x[j] \\/ x[j] + w[j] <= x[i] \\/ y[i] + h[i] <= y[j] \\/ y[j] + h[j] <= y[i]`);
  const parameters = "letting n be 2 letting w be [0, 2] letting h be [1, 2]";
  expect(await solve(spec, { parameters })).toMatchObject({ status: "satisfiable" });
});
