/** The passes before refinement, the space of models, and the passes after it. */
import { describe, expect, test } from "vitest";
import { Names } from "../../src/emit/names.js";
import { tidy } from "../../src/emit/passes/tidy.js";
import { avoidingFaults } from "../../src/emit/passes/workarounds.js";
import { matchPattern } from "../../src/rules/match.js";
import { costOf, WEIGHTS } from "../../src/space/cost.js";
import { idOf } from "../../src/space/ids.js";
import { choosing, following } from "../../src/space/point.js";
import { portfolio } from "../../src/space/portfolio.js";
import { searchOrder } from "../../src/space/search/search.js";
import { unnamedConstraints } from "../../src/symmetry/renaming.js";
import { symmetricTypes } from "../../src/symmetry/unnamed.js";
import { attributesOf, relativeOf, takesValue } from "../../src/syntax/attributes.js";
import { parseExpression, wholeOf } from "../../src/syntax/parse/parser.js";
import { asPrime } from "../../src/syntax/prime.js";
import { showDomain, showExpr } from "../../src/syntax/print/printer.js";
import { rows, setting, show, specification } from "./setting.js";

const parsed = (text) => parseExpression(wholeOf({ name: "e", text }), "rule");

test.for(
  rows(`
  ?a + ?b        ==> x + (y * 2)  ==> ?a: x, ?b: y * 2
  ?a - ?a        ==> x - y        ==> no match
  ?a = 0         ==> 0 = x        ==> ?a: x
  ?a < 0         ==> 0 < x        ==> no match
  min([?a, _])   ==> min([x, y])  ==> ?a: x`),
)("the pattern %s on %s", ([pattern, text, expected]) => {
  const found = matchPattern(parsed(pattern), parsed(text), new Map());
  const shown = found && [...found].map(([name, value]) => `${name}: ${showExpr(value)}`);
  expect(shown?.join(", ") ?? "no match").toBe(expected);
});

test("the table of attributes", () => {
  expect(attributesOf("mset")).toEqual(["size", "minSize", "maxSize", "minOccur", "maxOccur"]);
  expect([relativeOf("minPartSize", "exact"), relativeOf("maxOccur", "exact")]).toEqual([
    "partSize",
    "",
  ]);
  expect(["numMoved", "bijective", "regular"].map(takesValue)).toEqual([true, false, false]);
});

test.for(
  rows(`
  |f| = 2         ==> function (size 2) int(1..3) --> bool
  1 < |f|         ==> function (minSize 2) int(1..3) --> bool
  injective(f)    ==> function (injective) int(1..3) --> bool
  |f| = x         ==> function int(1..3) --> bool`),
)("the constraint %s as an attribute", ([text, expected]) => {
  const { refinement } = setting(
    `find f : function int(1..3) --> bool find x : int(0..3) such that ${text}`,
  );
  expect(showDomain(refinement.finds[0].domain)).toBe(expected);
});

describe("unnamed types", () => {
  const HEAD =
    "letting T be new type of size 3 find s : set of T find w : function (total) T --> int(0..1)";
  test.for(
    rows(`
    forAll {a, b} subsetEq s . w(a) + w(b) = 1   ==> symmetric
    forAll {a, b} subsetEq s . w(a) <= w(b)      ==> ordered
    forAll a, b in s, a .< b . w(a) + w(b) = 1   ==> ordered`),
  )("%s", ([text, expected]) => {
    const { types } = symmetricTypes(specification(`${HEAD} such that ${text}`));
    expect(types.length > 0 ? "symmetric" : "ordered").toBe(expected);
  });

  test("a solution does not come after its image under a swap", () => {
    const [{ value }] = unnamedConstraints(
      specification("letting T be new type of size 3 find x : T"),
      "fast",
    );
    expect(showExpr(value)).toBe(
      "and([tuple(x) .<= tuple(x + toInt(x = swap) - toInt(x = swap + 1)) | swap : int(1..3 - 1)])",
    );
  });
});

describe("the space", () => {
  test("a changed point leaves the old one as it was", () => {
    const start = [[0n], [1n]];
    expect([choosing(start, 1, [2n, 2n]), start]).toEqual([
      [[0n], [2n]],
      [[0n], [1n]],
    ]);
  });

  test("points are counted like an odometer", () => {
    const seen = [];
    for (let point = [[0n], [0n]]; point; point = following(point, [[2n], [2n]]))
      seen.push(point.join(""));
    expect(seen).toEqual(["00", "10", "01", "11"]);
  });

  test("a portfolio starts with the recommended model, and has no repeats", () => {
    const { space } = setting("find s : set (size 2) of int(1..50) such that 3 in s", [], true);
    expect([...portfolio(space, 2)].map((point) => idOf(space, point).split(":")[0])).toEqual([
      "0",
      "1",
    ]);
  });

  test("the search takes the objective last", () => {
    const { space, normal } = setting("find a, b : int(1..3)");
    const model = {
      objective: { kind: "minimising", value: normal("a") },
      constraints: [],
      derived: [],
      helpers: [],
    };
    const order = searchOrder(space, space.recommended(), model);
    expect(order.map(({ value }) => show(value))).toEqual(["b", "a"]);
  });
});

const { scope, normal, core } = setting(`
  find x, y : int(-1..3)
  find m : matrix indexed by [int(1..3), int(1..2)] of int(0..9)
  find far : matrix indexed by [int(1, 5000)] of bool
  find s : set of bool`);

test.for([
  ["x = y", ({ term, posted }) => 2 * term + posted],
  ["x = y \\/ x = 1", (w) => 3 * w.term + w.reified + w.literal + w.disjunct + w.posted],
  ["x * y = 2", ({ term, product, posted }) => 2 * term + product + posted],
])("the cost of %s", ([text, cost]) =>
  expect(costOf(normal(text), scope, WEIGHTS)).toBeCloseTo(cost(WEIGHTS)),
);

test.for(
  rows(String.raw`
  forAll i : int(1..3), i > 1 . m[i, 1] != x   ==> forAll i : int(1..3) . i > 1 -> m[i, 1] != x
  sum j : int(1..2) . m[2, j]                  ==> sum(m[2, ..])
  x / y = 1                                    ==> x / y = 1`),
)("%s, tidied", ([text, expected]) =>
  expect(show(tidy(asPrime(normal(text)), scope))).toBe(expected),
);

test.for(
  rows(String.raw`
  2 ** x  ==> 2 ** max([0, x])
  x ** 2  ==> x ** 2
  catchUndef(m[x, 1], y) ==> catchUndef(m[x, 1] - y, 0) + y
  flatten([[y], m[1, ..]])[x] ==> [concat([[y], [m[1, i] | i : int(1..2)]])[k] | k : int(1..3)][x]
  far[x]  ==> x = 1 /\ [far[i] | i : int(1, 5000)][toInt(x = 1) * (sum([toInt(i < x) | i : int(1, 5000)]) + 1)]`),
)("%s, for Savile Row", ([text, expected]) => {
  expect(show(avoidingFaults(asPrime(normal(text)), scope))).toBe(expected);
});

test("names give way to Savile Row's words, and to one another", () => {
  const declared = ["x'", "var", "a#1", "a#2"];
  const names = new Names(declared);
  expect(declared.map((name) => names.of(name))).toEqual(["x_prime", "var_", "a", "a2"]);
});

test("only Essence′ passes for it", () => {
  for (const expr of [core("true in s"), core("(x, y)"), core("exists b in s . b"), normal("s")])
    expect(() => asPrime(expr)).toThrow("this is not Essence′");
});
