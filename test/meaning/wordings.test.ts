/** Wordings that must get one model, near misses that must not, and what the user is told of those. */
import { describe, expect, test } from "vitest";
import { analyse } from "../../src/editor/analysis.js";
import { hintsIn } from "../../src/editor/hints.js";
import { check, models } from "../../src/index.js";
import { rules } from "../passes/setting.js";
import { bodyOf, expectExact } from "../refine/helpers.js";
import { failuresOf, loadErrors } from "../rules/helpers.js";
import { workspace } from "../support/command.js";

const HEAD = `given n, cap : int(1..) letting C be domain int(1..n) given w : function (total) C --> int(0..)\n`;
const SMALL = "letting n be 2 letting cap be 2 letting w be function(1 --> 0, 2 --> 2)";

const modelOf = (text, options = {}) =>
  [...models(check(HEAD + text), { select: "recommended", ...options })][0];
const labelOf = (text) => modelOf(text).label.replace(/\(\w\)@[\d.]+/g, "");
const keptLines = (model) => bodyOf(model).match(/\$ Line/g)?.length ?? 0;

const ROUTES = "find p : set (maxSize n) of sequence (injective, minSize 1) of C such that ";
const D = "allDiff([x | r <- p, (_, x) <- r])";
const V = "(sum r in p . |r|) = n";

describe("routes", () => {
  test.each([
    `${D}, (sum r in p . |r|) >= n`,
    `${D}, n - (sum r in p . |r|) = 0`,
    `${D}, forAll i : C . (sum r in p . toInt(i in range(r))) >= 1`,
    "forAll i : C . (sum r in p . toInt(exists (_, x) in r . x = i)) = 1",
    "forAll i : C . (sum r in p . |preImage(r, i)|) = 1",
    `${V}, forAll {a, b} subsetEq p . |range(a) intersect range(b)| = 0`,
    `${V}, allDiff([r(k) | r <- p, k : int(1..n), k <= |r|])`,
    "(sum r in p . |r|) < n + 1, !(exists i : C . forAll r in p . !(i in range(r)))",
    `!(!${D} \\/ sum([1 | r <- p, _ <- r]) < n)`,
  ])("stand for %s", (wording) => {
    const model = modelOf(ROUTES + wording);
    expect([model.label, keptLines(model)]).toEqual(["p=Routes", 0]);
  });

  test.each([
    "forAll r in p . cap - (sum k : int(1..|r|) . w(r(k))) >= 0",
    "!(exists r in p . sum([w(x) | (_, x) <- r]) > cap)",
  ])("carry their loads with %s", (wording) => {
    expect(labelOf(`${ROUTES} ${D}, ${V}, ${wording}`)).toBe(
      "p=Routes; implied carried; implied enough-routes",
    );
  });

  test.each([
    `${D}, (sum r in p . |r|) >= n - 1`,
    `${D}, (sum r in p . |r|) <= n`,
    `${V}, allDiff([r(k) | r <- p, k : int(1..n), k < |r|])`,
    `${D}, forAll i : int(2..n) . exists r in p . i in range(r)`,
    "forAll i : C . (sum r in p . |preImage(r, i)|) >= 1",
  ])("are not offered for %s", (wording) => {
    expect(() => modelOf(ROUTES + wording, { represent: ["p=Routes"] })).toThrow(/Routes/);
    return expectExact(HEAD + ROUTES + wording, SMALL);
  });
});

const FUNCTION = "find f : function (total) C --> int(0..cap) such that ";
const MATRIX = "find x : matrix indexed by [C] of int(0..cap) such that ";

test.each([
  ["allDiff", `${FUNCTION} forAll a, b : C . a < b -> f(a) != f(b)`],
  ["allDiff", `${FUNCTION} forAll a, b : C . f(a) = f(b) -> a = b`],
  ["allDiff", `${FUNCTION} |range(f)| = n`],
  ["allDiff", `${MATRIX} forAll v : int(0..cap) . (sum a : C . toInt(x[a] = v)) <= 1`],
  [
    "allDiff",
    `${MATRIX} forAll a : int(1..n - 1) . forAll b : int(a + 1..n) . x[a] - x[b] != b - a`,
  ],
  ["allDiff", `${MATRIX} (sum a, b : C, a != b . toInt(x[a] = x[b])) = 0`],
  ["allDiff", `${MATRIX} forAll a, b : C . a < b -> |x[a] - x[b]| >= 1`],
  ["allDiff", `${FUNCTION} forAll a, b : C . a != b -> 0 < |f(a) - f(b)|`],
  ["", `${MATRIX} forAll a, b : C . a < b -> |x[a] - x[b]| > 1`],
  ["gcc", `${MATRIX} forAll v : C . w(v) - (sum a : C . toInt(v = x[a])) = 0`],
  ["cumulative", `${MATRIX} !(exists v : int(0..cap) . n < sum a : C . w(a) * toInt(v = x[a]))`],
  [
    "disjunctive",
    `${FUNCTION} forAll i, j : C . i < j -> f(i) + w(i) <= f(j) \\/ f(j) + w(j) <= f(i)`,
  ],
  [
    "disjunctive",
    `${MATRIX} !(exists i, j : C . i != j /\\ x[i] + w(i) > x[j] /\\ x[j] + w(j) > x[i])`,
  ],
  ["", `${FUNCTION} forAll a, b : C . a + 1 < b -> f(a) != f(b)`],
  ["", `${FUNCTION} forAll a, b : C . a < b -> f(a) < f(b)`],
  ["", `${FUNCTION} |range(f)| >= n - 1`],
  ["", `${MATRIX} forAll v : int(1..cap) . (sum a : C . toInt(x[a] = v)) <= 1`],
  ["", `${MATRIX} forAll i, j : C . i < j -> x[i] + w(i) <= x[j] \\/ x[j] + w(i) <= x[i]`],
])("the global '%s' is found in %s", (global, text) => {
  const found = bodyOf(modelOf(text)).match(
    /^ *(?:[^$\n]*\W)?(allDiff|gcc|cumulative|disjunctive)\(/m,
  );
  expect(found?.[1] ?? "").toBe(global);
  return expectExact(HEAD + text, SMALL);
});

test("a function whose range is a listed set of all its arguments is injective", () => {
  const text = "find t : function (total) C --> C such that range(t) = toSet([c | c : C])";
  expect(modelOf(text, { represent: ["t=Injective"] }).label).toContain("Injective");
  return expectExact(HEAD + text, SMALL);
});

test("a stronger constraint meets a premise, and stays in the model", () => {
  const find = "find f : function (total) C --> C such that forAll a, b : C . a < b -> f(a) < f(b)";
  expect(keptLines(modelOf(find, { represent: ["f=Injective"] }))).toBe(1);
  return expectExact(`$ try f=Injective\n${HEAD}${find}`, SMALL);
});

test("a size in other words gives the choices of that size", () => {
  const text = "find s : set of int(1..9 * n) such that n - (sum i in s . 1) = 0";
  const model = modelOf(text, { represent: ["s=Explicit"] });
  expect(keptLines(model)).toBe(0);
  return expectExact(`$ try s=Explicit\n${HEAD}${text.replace("9 *", "1 +")}`, SMALL);
});

test("a size that goes through a letting gives a tour its successors", () => {
  const text = `given m : int given d : function (total) (int(1..m), int(1..m)) --> int letting stops be m
    find t : sequence (size stops, injective) of int(1..m)
    minimising d((t(stops), t(1))) + sum i : int(2..stops) . d((t(i - 1), t(i)))`;
  expect(labelOf(text)).toBe("t=Cycle");
});

test("an assignment with costs and capacities is linear", () => {
  const text = `given cost : matrix indexed by [C, C] of int find f : function (total) C --> C
    minimising 3 + sum j : C . cost[f(j), j] such that forAll a : C . cap >= sum j in preImage(f, a) . w(j) + a`;
  expect(bodyOf(modelOf(text))).toContain("toInt(f_BoolMatrix[j, i]) * cost[i, j]");
  expect(labelOf(`${text}, f(1) != f(n)`)).toBe("f=Matrix");
  return expectExact(HEAD + text, `${SMALL} letting cost be [[1, -2], [4, 0]]`);
});

test("an id keeps its meaning where a constraint now gives more choices", () => {
  const text =
    "find r : relation of (C * C) such that forAll a : C . !(|r(a, _)| != 1), forAll b : C . |r(_, b)| = 1";
  // The id that this model had while only the second constraint was understood.
  expect(modelOf(text, { select: { id: "4:eef8f8" } }).label).toBe("r=FunctionOf2(Matrix)");
});

describe("a near miss", () => {
  const text = `${HEAD}${ROUTES}\n${D}`;
  const MESSAGE =
    "Routes is not offered for 'p', since nothing shows that every stop is on a route";
  const REMEDY = "forAll i : C . exists r in p . i in range(r)";

  test("is named by 'explain'", async () => {
    const { stdout } = await workspace({ "p.essence": text }).call("explain p.essence");
    for (const part of [MESSAGE, "is on line 3", REMEDY]) expect(stdout).toContain(part);
  });

  test("of a matrix of routes is put in the matrix's words", async () => {
    const rows = `${HEAD}find p : matrix indexed by [C] of sequence (injective) of C\nsuch that ${D}`;
    const { stdout } = await workspace({ "p.essence": rows }).call("explain p.essence");
    for (const part of ["Fleet is not offered for 'p'", "is on line 3", "i in range(p[v])"])
      expect(stdout).toContain(part);
  });

  test("is a hint at the variable, until its remedy is stated", () => {
    const hintsOf = (written) =>
      hintsIn(analyse({ name: "p.essence", text: written }), () => rules);
    const start = text.indexOf("p : set");
    expect(hintsOf(text)).toEqual([
      { severity: "hint", message: expect.stringContaining(MESSAGE), start, end: start + 1 },
    ]);
    expect(hintsOf(`${text}, ${REMEDY}`)).toEqual([]);
    expect(hintsOf(`${HEAD}${ROUTES} |p| = 2`)).toEqual([]);
  });
});

describe("check-rules", () => {
  const lemma = (holds) =>
    JSON.stringify({
      lemmas: [{ name: "l", for: "set of ?T", "given-that": "|?self| >= |?T| - 1", holds }],
    });
  const normalisation = (match, into) =>
    JSON.stringify({ normalisations: [{ name: "n", match, when: "isSet(?a)", into }] });

  test("refutes a wrong lemma and a wrong normalisation", () => {
    expect(failuresOf(lemma("|?self| + 1 >= |?T|"))).toEqual([]);
    expect(failuresOf(lemma("forAll i : ?T . i in ?self"))).toEqual([
      expect.stringMatching(/rules out/),
    ]);
    expect(failuresOf(normalisation("?x in (?a - ?b)", "?x in ?a"))).toEqual([
      expect.stringMatching(/differ/),
    ]);
  });

  test("takes no loops in a normalisation's pattern", () => {
    expect(loadErrors(normalisation("sum x in ?a . 1", "|?a|"))).toEqual([
      expect.stringMatching(/no loops/),
    ]);
  });
});
