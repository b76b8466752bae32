/** A loop that searches a given gets an index, and keeps its meaning. */
import { expect, test } from "vitest";
import { translateParameter } from "../../src/index.js";
import { bodyOf } from "../refine/helpers.js";
import { expectSolutions, modelOf, specOf } from "./helpers.js";

const PAIRS = "(1, 2), (2, 1), (2, 4), (3, 3), (4, 3)";
const EDGES = ["set of set (size 2) of V", "Explicit", "{{1, 2}, {2, 4}, {3, 4}}", "{}"];
const RELATION = ["relation of (V * V)", "AsSet", `relation(${PAIRS})`, "relation()"];
const FAR = [
  "set of (int, int)",
  "Explicit",
  `{${PAIRS}, (-30, 1), (32, 3), (1, 1000000000)}`,
  "{}",
];
const BAG = ["mset of (V, V)", "Explicit", `mset(${PAIRS}, (2, 4))`, "mset()"];
const TRIPLES = [
  "relation of (V * V * V)",
  "AsSet",
  "relation((1, 2, 3), (1, 2, 4), (2, 2, 1))",
  "relation()",
];
const WEIGHTS = [
  "function (V, V) --> int",
  "AsSet",
  "function((1, 2) --> 1, (2, 3) --> 0, (4, 1) --> -1)",
  "function()",
];
const SETS = [
  "function (total) V --> set of V",
  "Matrix(ExplicitWithMarker)",
  "function(1 --> {2, 3}, 2 --> {}, 3 --> {1, 2, 4}, 4 --> {4})",
  "function()",
];
const OWNERS = [
  "function (total) V --> V",
  "Matrix",
  "function(1 --> 2, 2 --> 4, 3 --> 2, 4 --> 4)",
  "function()",
];
const PARTS = ["partition from V", "PartNumber", "partition({1, 3}, {2, 4})", "partition()"];
const OPEN_PARTS = [
  "partition from int",
  "AsSet",
  "partition({1, 2}, {4, 77}, {-3})",
  "partition()",
];

test.for([
  [EDGES, "forAll u, v : V . {u, v} in g -> x[u] != x[v]"],
  [EDGES, "forAll u : V . forAll v : int(u + 1..n) . {u, v} in g -> x[u] < x[v] + x[1]"],
  [EDGES, "forAll u : V . (sum e in g . toInt(u in e) * x[max(e)]) <= 1"],
  [RELATION, "forAll u, v : V . g(u, v) -> x[u] <= x[v]"],
  [RELATION, "forAll u, v : V . !g(u, v) \\/ x[u] <= x[v]"],
  [RELATION, "forAll u, v : V . g(u, v) \\/ x[u] + x[v] < 2"],
  [RELATION, "forAll u : V . exists v : V . (g(u, v) \\/ g(v, u)) /\\ x[v] = 1"],
  [RELATION, "forAll v : V . [ x[t[1]] | t <- g(_, v) ] <=lex [0, 1]"],
  [RELATION, "forAll u, v : V . g(u, v) -> g(u, v + x[u]) \\/ x[v] = 0"],
  [RELATION, "forAll u, v : V . g(4 / (u - 2), v) -> x[u] = x[v]"],
  [FAR, "forAll u : V . forAll (a, b) in g . a = 62 * u - 92 -> x[u] != x[b + 1]"],
  [FAR, "forAll (a, b) in g . (b, a) in g -> x[a] = x[b]"],
  [FAR, "forAll u, v : V . (u, v) in g -> x[u] <= x[v]"],
  [BAG, "forAll u, v : V . freq(g, (u, v)) > 1 -> x[u] != x[v]"],
  [BAG, "forAll u, v : V . freq(g, (u, v)) < 2 -> x[u] <= x[v] + x[2]"],
  [TRIPLES, "forAll u, v, w : V . g(u, v, w) -> x[u] + x[v] != x[w]"],
  [WEIGHTS, "forAll e in defined(g) . x[e[1]] != x[e[2]] + g(e)"],
  [WEIGHTS, "forAll u : V . x[u] = 0 \\/ g((u, u + 1)) <= x[1]"],
  [SETS, "forAll e : V . exists s : V . x[s] = 1 /\\ e in g(s)"],
  [SETS, "forAll u, v : V . v in g(u) -> x[u] >= x[v]"],
  [OWNERS, "forAll v : V . allDiff([ x[u] | u <- preImage(g, v) ])"],
  [OWNERS, "forAll u : V . forAll v : int(u + 1..n) . g(u) = g(v) -> x[u] < x[v]"],
  [PARTS, "forAll u : V . forAll v in party(u, g) . x[u] = x[v]"],
  [OPEN_PARTS, "forAll u : int(1..n - 1) . together({u, u + 1}, g) -> x[u] != x[u + 1]"],
])("%# has an index", async ([[domain, representation, value, empty], constraint]) => {
  const text = specOf(domain, constraint);
  const model = modelOf(text, { represent: [`g=${representation}`] });
  expect(bodyOf(model)).toMatch(/given g_first/);
  const count = await expectSolutions(text, model, 4, value);
  expect(count).toBeGreaterThan(0);
  expect(count).toBeLessThan(16);
  await expectSolutions(text, model, 0, empty);
});

const COVER = specOf(SETS[0], "forAll e : V . exists s : V . x[s] = 1 /\\ e in g(s)");

test("the model declares the index, and not the encoding that only the index reads", () => {
  const model = modelOf(COVER);
  const parameters = translateParameter(model, `letting n be 4\nletting g be ${SETS[2]}`);
  expect(parameters).toMatch(/g_first be \[1, 2, 4, 5\b/);
  expect(parameters).toMatch(/g_last be \[1, 3, 4, 6\b/);
  expect(parameters).toMatch(/g_index be \[3, 1, 3, 1, 3, 4\b/);
  expect(parameters + bodyOf(model)).not.toMatch(/g_Matrix/);
});

test("constraints that search alike share an index", () => {
  const twice = `${COVER},\nforAll w : V . (sum t : V . toInt(w in g(t)) * x[t]) <= 2`;
  expect(bodyOf(modelOf(twice)).match(/given g_first/g)).toHaveLength(1);
});

test("a loop that is run once, or is short, gets no index", () => {
  const once = specOf(OWNERS[0], "forAll u in preImage(g, 1) . x[u] = 1");
  const short = specOf(
    "matrix indexed by [int(1..3)] of V",
    "forAll u : V, k : int(1..3) . g[k] = u -> x[u] = 1",
  );
  for (const text of [once, short]) expect(bodyOf(modelOf(text))).not.toMatch(/g_first/);
});
