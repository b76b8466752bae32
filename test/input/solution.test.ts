import { describe, expect, test } from "vitest";
import { statementsOf } from "../../src/check/specification.js";
import { valuesOf } from "../../src/evaluate/enumerate.js";
import { equal, list, matrix } from "../../src/evaluate/values.js";
import { groundDeclared } from "../../src/translate/conditions.js";
import { readPrimeSolution, showPrimeParameters } from "../../src/translate/prime.js";
import { readSolution, showSolution } from "../../src/translate/solution.js";
import { objectiveOf, validateSolution } from "../../src/translate/validate.js";
import { workspace } from "../support/command.js";
import { describeFault, errorsOf, instanceOf, source } from "./helpers.js";

const TYPES = `letting F be new type enum {u, v, w}
letting T be new type of size 2 given E new type enum letting D be domain int(-1, 3)
letting "Odd one" be new type of size 1`;
const MEMBERS = `letting E be new type enum {a, é′, "c d"}`;

test.each([
  ...["D", "bool", "T", "E", '"Odd one"', "tuple (E)", "(T, (bool, D))"],
  "int(-9223372036854775807, 9007199254740993)",
  ...["record {z : E, a : set of T}", "variant {p : T, q : matrix indexed by [D] of bool}"],
  ...["set of set of T", "mset (maxSize 2) of E", "sequence (maxSize 2) of (D, E)"],
  ...["function E --> D", "function bool --> set of T", "function (T, bool) --> T"],
  ...["function set of T --> bool", "relation of (T * D)", "relation of (E)"],
  ...["partition from E", "permutation of int(1..4)", "permutation of (T, bool)"],
  ...["E", "F(u, w)", "T", "bool", "D", "int(0..1), T", "(T, bool)", "int(1..0)", "D, E()"].map(
    (index) => `matrix indexed by [${index}] of bool`,
  ),
  "set of matrix indexed by [T] of E",
])("every value of %s reads back", (domain) => {
  const { spec, instance } = instanceOf(`${TYPES} find x : ${domain}`, MEMBERS);
  const values = valuesOf(
    groundDeclared(statementsOf(spec, "find")[0].domain, instance.environment),
  );
  expect(values.length).toBeGreaterThan(0);
  for (const value of values) {
    const [plain, json] = ["plain", "json"].map((format) =>
      showSolution(spec, instance, new Map([["x", value]]), format),
    );
    expect(Object.keys(JSON.parse(json))).toEqual(["x"]);
    // The brackets keep the direct reader off, so the general parser reads this one.
    const bracketed = plain.replace(/ be (.*)/s, " be (($1))");
    for (const text of [plain, json, bracketed]) {
      const read = readSolution(spec, instance, source(text));
      expect(equal(read.get("x"), value), text).toBe(true);
    }
  }
});

test("JSON solutions have the shapes of JSON parameters", () => {
  const { spec, instance } = instanceOf(
    `${TYPES} find f : function E --> set of T find m : matrix indexed by [D] of (bool, D)`,
    MEMBERS,
  );
  const text = "letting f be function(a --> {T_2}) letting m be [(true, 3), (false, -1)]";
  const values = readSolution(spec, instance, source(text));
  expect(JSON.stringify(JSON.parse(showSolution(spec, instance, values, "json")))).toBe(
    '{"f":{"a":["T_2"]},"m":[[true,3],[false,-1]]}',
  );
});

describe("validation", () => {
  const { spec, instance } = instanceOf(`find s : set (maxSize 2) of int(1..5)
find k : int(0..3)
letting total be sum(s)
minimising total / k
such that forAll i, j in s . i < j -> j - i > 1,
    k > 0 /\\
    total < 7`);
  const read = (text) => readSolution(spec, instance, source(text, "solution"));
  const faults = (text) => validateSolution(spec, instance, read(text)).map(describeFault);

  test("accepts a solution and finds its objective", () => {
    const text = "letting s be {1, 5} letting k be 2";
    expect(faults(text)).toEqual([]);
    expect(objectiveOf(spec, instance, read(text))).toBe(3);
  });

  test("names each variable and constraint at fault", () => {
    expect(faults("letting s be {1, 3, 4} letting k be 4")).toEqual([
      "spec:1:6: s does not meet the attribute 'maxSize 2': it is {1, 3, 4}",
      "spec:2:6: k is 4, which is outside int(0..3)",
      "spec:5:39: this constraint is violated for i = 3, j = 4 (j - i is 1)",
      "spec:6:5: this constraint is violated (the false part is on line 7; total is 8)",
    ]);
    expect(faults("letting s be {} letting k be 0").at(-1)).toContain("objective is undefined");
  });

  test("a missing or ill-typed value is bad input", () => {
    expect(errorsOf(() => read("letting s be 3"))).toEqual([
      "solution:1:14: expected set of int, found int",
      "spec:2:6: solution gives no value for 'k'",
    ]);
  });
});

test("Essence′ values read back, also as Savile Row writes them", () => {
  const values = new Map([
    ["n", -3],
    [
      "m",
      matrix([0, 2], [matrix([false, true], [true, false]), matrix([false, true], [true, true])]),
    ],
    ["e", list([])],
  ]);
  expect(readPrimeSolution(source(showPrimeParameters(values)))).toEqual(values);
  const written = `language ESSENCE' 1.0\n$ Minion SolverNodes: 1
letting a be [[1, -2;int(0..1)],\n [3, 4;int(0..1)]]
letting e be ([] : \`matrix indexed by [int(), int(1..2)] of bool\`)`;
  const read = readPrimeSolution(source(written));
  expect(read.get("a")).toEqual(list([matrix([0, 1], [1, -2]), matrix([0, 1], [3, 4])]));
  expect(read.get("e")).toEqual(list([]));
});

test("a set pattern's values are given once", async () => {
  const { call } = workspace({
    "p.essence": "find s : set of set (size 2) of int(1..3)\nsuch that forAll {a, b} in s . a > b",
    "p.solution": "letting s be {{1, 2}}",
  });
  const { stderr } = await call("validate-solution --essence p.essence --solution p.solution");
  expect(stderr).toContain("violated for a = 1, b = 2\n");
});
