import { describe, expect, test } from "vitest";
import { checkConstants } from "../../src/translate/instance.js";
import { describeFault, errorsOf, instanceOf, specOf } from "./helpers.js";

const PRIME = "language ESSENCE' 1.0\n";
const faults = (spec, parameters?) => errorsOf(() => instanceOf(spec, parameters));

describe("a parameter file", () => {
  test("may use earlier names, its own lettings and an Essence′ header, in any order", () => {
    const { show, instance } = instanceOf(
      "letting k be 2 given n : int given E new type enum given s : set of (E, int)",
      `${PRIME}letting s = {(b, twice), (a, k)}, spare = 1
letting twice be sum i : D . 2 letting D be domain int(1..n)
letting n be k + 1 letting E be new type enum {a, b,}`,
    );
    expect(show("s")).toBe("{(a, 2), (b, 6)}");
    expect(instance.warnings.map(describeFault)).toEqual([
      "param:2:35: 'spare' is not a parameter of the specification, so it is ignored",
    ]);
  });

  test.each(["[[1, 2], [3, 4]]", "[[1, 1 + 1], [3, 4]]", "[[1, 2], [3, 4]; int(0, 5)]"])(
    "fits %s to the given's index domains",
    (value) => {
      const spec =
        "letting E be new type enum {a, b} given m : matrix indexed by [int(0, 5), E] of int";
      expect(instanceOf(spec, `letting m be ${value}`).show("m")).toBe(
        "[[1, 2; E(a..b)], [3, 4; E(a..b)]; int(0, 5)]",
      );
    },
  );

  test("follows Savile Row's conventions for an Essence′ model", () => {
    const { show } = instanceOf(
      `${PRIME}given m : matrix indexed by [int(0..rows - 1), int(first..7)] of int(0..9)`,
      "letting m = [[1, 2], [3, 4], [5, true]; int(4..6)]",
    );
    expect([show("rows"), show("first")]).toEqual(["3", "6"]);
    expect(show("m")).toBe("[[1, 2; int(6..7)], [3, 4; int(6..7)], [5, 1; int(6..7)]; int(0..2)]");
  });

  test.each([
    [
      "function int --> int(1..9)",
      "function(12 --> 1, 2 --> 12)",
      "1:39: x(2) is 12, which is outside int(1..9)",
    ],
    [
      "function (total) int(1..3) --> int",
      "function(1 --> 1, 3 --> 1)",
      "'total': it leaves out 2",
    ],
    [
      "matrix indexed by [int(0..1), bool] of int(1..3)",
      "[[1, 2], [4, 3]]",
      "1:24: x[1, false] is 4",
    ],
    ["matrix indexed by [int(0..1)] of int", "[1, 2; int(1..2)]", "x is indexed from 1 to 2"],
    [
      "matrix indexed by [int(1..3)] of int",
      "[1, 2]",
      "x has 2 entries, but must be indexed by int(1..3)",
    ],
    [
      "set of set (size 2) of int",
      "{{1, 2}, {3}}",
      "1:23: a member of x does not meet the attribute 'size 2': it is {3}",
    ],
    ["record {a : int(1..2)}", "record {a = 3}", "x[a] is 3"],
    ["set of int", "{1, true}", "1:18: expected int"],
    ["int", "{1}", "expected int, found set of int"],
    ["int", "9223372036854775808", "does not fit in 64 bits"],
    ["int", "y letting y be z letting z be y", "is defined in terms of itself"],
    ["int", "1 letting x be 1", "'x' is defined twice"],
    ["function int --> int", "function(1 --> 1, 1 --> 2)", "maps an argument to two results"],
  ])("for %s, the fault in %s is named", (domain, value, message) => {
    expect(faults(`given x : ${domain}`, `letting x be ${value}`)).toEqual([
      expect.stringContaining(message),
    ]);
  });

  test("has all its faults reported, but not their consequences", () => {
    const spec = "given n, m, weight : int(1..)\ngiven s : set of int(1..n)\nwhere n < 0";
    expect(
      faults(spec, "letting n be 0\nletting m be n\nletting wieght be 1 letting s be {1}"),
    ).toEqual([
      expect.stringMatching(/^param:1:14: n is 0/),
      "spec:1:13: the parameter 'weight' has no value (is 'wieght' meant for it?)",
    ]);
  });

  test("cannot declare an enum member twice", () => {
    const spec = "letting F be new type enum {c} given E new type enum";
    for (const members of ["a, b, a", "a, c"]) {
      expect(faults(spec, `letting E be new type enum {${members}}`)).toEqual([
        expect.stringContaining("is declared twice"),
      ]);
    }
  });

  test("locates a fault in a value too large for the general parser", () => {
    const text = `letting s be [${"1234567, ".repeat(500_000)}\noops]`;
    expect(faults("given s : matrix indexed by [int] of int", text)).toEqual([
      expect.stringMatching(/^param:2:1: this does not fit/),
    ]);
  });
});

describe("JSON parameters", () => {
  const spec = `given E new type enum given f : function E --> int given b : bool
given m : matrix indexed by [int(0..1)] of (int, E)`;
  const text = (f) =>
    `{"E": ["a", "b c"], "b": true, "m": {"1": [1, "a"], "0": [2.0, "a"]},\n"f": ${f},}`;

  test.each([
    `{"b c": 9007199254740993, "a": -1}`,
    `[["a", -1], ["b c", 9007199254740993]]`,
    "[-1, 9007199254740993]",
  ])("read a function from %s", (f) => {
    const { show } = instanceOf(spec, text(f));
    expect(show("f")).toBe('function(a --> -1, "b c" --> 9007199254740993)');
    expect(show("m")).toBe("[(2, a), (1, a); int(0..1)]");
  });

  test.each([
    [`{"z": 1}`, "2:7: 'z' is not a member of E"],
    [`{"a": 1.5}`, "2:12: expected an integer of at most 64 bits, found '1.5'"],
    [`{"a": 1, "a": 2}`, "2:6: this function maps an argument to two results"],
    [`{"a" 1}`, "2:11: expected ':', found '1'"],
    [`null`, "2:6: expected an array for function E --> int, found 'null'"],
  ])("locate the fault in %s", (f, message) => {
    expect(faults(spec, text(f))).toEqual([`param:${message}`]);
  });
});

describe("the conditions on an instance", () => {
  test("a failed where shows the bindings and values", () => {
    const spec =
      "given m : matrix indexed by [int(1..2)] of int\nwhere forAll i : int(1..2) . m[i] < 5";
    expect(faults(spec, "letting m be [1, 8]")).toEqual([
      "spec:2:30: this 'where' condition is false for i = 2 (m[i] is 8; m is [1, 8; int(1..2)])",
    ]);
  });

  test.each([
    ["find x : int(0..6 / 0)", "a bound in the domain of 'x' is undefined"],
    ["letting D be domain int(1 / 0) find x, y : D", "a bound in the domain of 'D' is undefined"],
    ["find x : set (size -1) of bool", "cannot be negative"],
    ["letting T be new type of size -1", "must be at least 0"],
    ["language Essence 1.2 letting T be new type of size 0", "must be at least 1"],
    ["language Essence 1.2 find m : matrix indexed by [int(1..0)] of bool", "is empty"],
    ["where 1 > 2", "'where' condition is false"],
  ])("%s is refused, with or without parameters", (text, message) => {
    expect(faults(text)).toEqual([expect.stringContaining(message)]);
    expect(errorsOf(() => checkConstants(specOf(`${text} given n : int`)))).toHaveLength(1);
  });

  test.each([
    "find x : set (size 1 / 0) of bool",
    "letting u be 1 / 0",
    "letting T be new type of size 0 find m : matrix indexed by [int(1..0)] of T",
  ])("%s is allowed", (text) => expect(faults(text)).toEqual([]));

  test("what needs a parameter waits for one", () => {
    const spec = specOf("given n : int letting k be n find x : int(0..6 / k) where k > 0");
    expect(errorsOf(() => checkConstants(spec))).toEqual([]);
  });
});
