/** The flattener and each pass on a flat model, with no solver. */
import { expect, test } from "vitest";
import { checkPrime } from "../../src/check/specification.js";
import { hasDecomposition } from "../../src/flat/build/globals/decompositions.js";
import { unlessRefuted } from "../../src/flat/errors.js";
import { partsOf } from "../../src/flat/facts.js";
import { flattenAsWritten, flattenModel } from "../../src/flat/flatten.js";
import { decomposed, tightened } from "../../src/flat/passes/copies.js";
import { halved, withImplications } from "../../src/flat/passes/halve.js";
import { readInstance } from "../../src/translate/instance.js";
import { Random } from "../property/random.js";
import { IS_FULL } from "../support/extent.js";
import { flatSolutions } from "../support/flat-solutions.js";
import { enumerate, randomModel } from "../support/random-prime.js";

const scale = Number(process.env.TINCTURE_SCALE ?? (IS_FULL ? 1 : 0.4));

function flatOf(text, flatten = flattenModel, environment = (own) => own) {
  const header = text.startsWith("language") ? "" : "language ESSENCE' 1.0\n";
  const model = checkPrime({ name: "m.eprime", text: header + text });
  return flatten(model, environment(readInstance(model, undefined).environment));
}

const kindsOf = ({ constraints }) =>
  constraints.map(({ kind, half, truth }) => `${kind}${half ? " if" : truth ? " iff" : ""}`).sort();

test("bounds pass along a chain, and what they settle leaves the model", () => {
  const flat = flatOf(`find x, y, z : int(1..9) find b : bool
    such that b -> x > 7, x < y, y < z, b \\/ z <= 4, x + y + z <= 20`);
  expect(flat.outputs.map(({ domain }) => domain.join())).toEqual(["1,2", "2,3", "3,4"]);
  expect(kindsOf(flat)).toEqual(["linear", "linear"]);
});

test("lookups in one table share one list", () => {
  const flat = flatOf(`letting D be domain int(1..20) letting d be [[(i * j) % 17 | j : D] | i : D]
    find t : matrix indexed by [D] of D minimising sum i : int(2..20) . d[t[i - 1], t[i]]`);
  const lists = flat.constraints.flatMap(({ options }) => (options ? [options] : []));
  expect([lists.length, new Set(lists).size, lists[0].length]).toEqual([19, 1, 400]);
});

test("tightening gives up on bounds that creep through a long lookup", () => {
  const flat = flatOf(`letting m be [3 * i | i : int(1..1500)]
    find x, y : int(1..1500) such that m[x] < m[y], y <= x`);
  expect(flat.outputs[0].domain[0][1]).toBeGreaterThan(1400n);
});

test("an entry of an empty list is false under a connective", () => {
  const flat = flatOf("find x : int(0..3) find b : bool such that [][x] \\/ b");
  expect(flatSolutions(flat)).toHaveLength(4);
});

test("no constraint comes twice", () => {
  const flat = flatOf(`find m : matrix indexed by [int(1..3)] of int(1..5) find a, b : bool
    such that forAll i, j : int(1..3) . i != j -> m[i] != m[j], a <-> b, b = a, a \\/ b, b \\/ a`);
  expect(kindsOf(flat)).toEqual(["clause", "linear", "linear", "linear", "same"]);
});

test.for([
  ["x + 2 <= y \\/ y + 2 <= x", ["clause", "linear if", "linear if"]],
  [
    "(x < y /\\ y < z) \\/ z < x \\/ b",
    ["clause", "clause", "clause", ...Array(3).fill("linear if")],
  ],
  ["b <-> x < y", ["linear iff", "same"]],
  ["(x < y \\/ b) /\\ (x >= y \\/ z = 3)", ["clause", "clause", "linear iff", "test iff"]],
])("%s is half-reified as far as its context allows", ([constraint, kinds]) => {
  const flat = flatOf(`find x, y, z : int(1..9) find b : bool such that ${constraint}`);
  expect(kindsOf(halved(flat))).toEqual(kinds);
});

test("an implied comparison needs no Boolean of its own", () => {
  const flat = withImplications(flatOf("find x, y : int(1..9) find b : bool such that b -> y < x"));
  expect([flat.variables.length, kindsOf(flat)]).toEqual([3, ["linear if"]]);
});

test.for([
  "forAll a, b, c : D . (a < b /\\ b = a + 1 /\\ a + c = 2 * b) -> x[a] + x[c] != 2 * x[b]",
  "forAll i : D . x[i] < max([x[j] + j | j : D])",
  "forAll i : D . x[i] >= [(j * j) % 7 | j : D][i]",
  "forAll i, j : D . (j * j) % 101 = i -> x[i] <= x[j]",
])("%s is unrolled in few turns", (constraint) => {
  let turns = 0;
  class Counting extends Map {
    set(name, value) {
      turns++;
      return super.set(name, value);
    }
  }
  const text = `letting D be domain int(1..200) find x : matrix indexed by [D] of int(1..900)`;
  const flat = flatOf(`${text} such that ${constraint}`, flattenModel, (own) => new Counting(own));
  expect(flat.variables.length).toBeGreaterThanOrEqual(200);
  expect(turns).toBeLessThan(200 * 20);
});

/** With these the bounds have something to tighten. */
const SIDE_CONSTRAINTS = [
  ...["x < y", "x + 1 = y", "2 * x + y <= 1", "x * y > 0", "x != y", "x >= 1", "y != 0"],
  ...["!b", "f[0]", "b -> x < y", "b \\/ f[0]", "f[0] = f[-1]", "x < y \\/ y < x - 1"],
  ...["sum(flatten(m)) >= 4", "m[0, false] + m[2, true] < x", "toInt(b) + toInt(x < y) >= y"],
];

const show = (part) =>
  Array.isArray(part) ? `[${part.map(show)}]` : part?.sort ? `v${part.id}` : part;

const PASSES = {
  tightened,
  decomposed: (flat) => decomposed(flat, hasDecomposition),
  withImplications,
  halved: (flat) => halved(withImplications(decomposed(flat, hasDecomposition))),
  "halved comparisons": (flat) => halved(decomposed(flat, hasDecomposition), "comparisons"),
};

test("every pass keeps the solutions of random models, and leaves its plain data as it was", () => {
  const totals = { compared: 0, solvable: 0, halved: 0 };
  for (let seed = 1; seed <= 120 * scale; seed++) {
    const random = new Random(seed);
    const more = random.several(0, 4, () => `, ${random.pick(SIDE_CONSTRAINTS)}`);
    const text = randomModel(seed) + more.join("");
    const solutions = enumerate({ name: "m.eprime", text });
    const expected = [...solutions].map(([key, objective]) => `${key} ${objective}`).sort();
    const compare = (name, model) => {
      const found = flatSolutions(model);
      if (!found) return;
      expect(name.startsWith("halved") ? [...new Set(found)] : found, `${name}\n${text}`).toEqual(
        expected,
      );
      totals.compared++;
    };
    const flat = flatOf(text);
    const copy = structuredClone(flat);
    compare("as written", flatOf(text, flattenAsWritten));
    compare("copied", copy);
    if (!flat) continue;
    for (const [name, pass] of Object.entries(PASSES)) {
      const result = unlessRefuted(() => pass(flat));
      if (result !== flat) compare(name, result);
      totals.halved += name === "halved" && !!result?.constraints.some(({ half }) => half);
    }
    const keys = (model) => model.constraints.map((each) => each.kind + show(partsOf(each)));
    expect(new Set(keys(flat)).size, text).toBe(flat.constraints.length);
    expect([flat.variables, keys(flat)]).toEqual([copy.variables, keys(copy)]);
    totals.solvable += expected.length > 0;
  }
  expect(totals.compared).toBeGreaterThan(300 * scale);
  expect(totals.solvable).toBeGreaterThan(25 * scale);
  expect(totals.halved).toBeGreaterThan(5 * scale);
});
