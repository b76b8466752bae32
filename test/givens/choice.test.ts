/** A model has one encoding of each given, and computes each letting once. */
import { expect, test } from "vitest";
import { bodyOf, expectExact } from "../refine/helpers.js";
import { workspace } from "../support/command.js";
import { expectSolutions, HEAD, modelOf, specOf } from "./helpers.js";

const RELATION = "relation of (V * V)";

const encodingsIn = (model) => [...new Set(bodyOf(model).match(/(?<=given g_)[A-Z][A-Za-z]+/g))];

test("a given that is listed, summed in a letting and looked up has one encoding", () => {
  const text = `${HEAD}
given g : function (V, V) --> int(1..)
letting total be sum([ d | (_, d) <- g ])
find to : function (total) V --> V
find t : int(0..total)
such that forAll ((u, v), d) in g . to(u) = v -> d <= t,
  forAll u, v : V . u < v -> g((u, to(u))) != g((v, to(v)))`;
  expect(encodingsIn(modelOf(text))).toEqual(["MatrixWithFlags"]);
});

test("the instance decides between a matrix and a list", () => {
  const text = specOf(
    "set of set (size 2) of V",
    "forAll u, v : V . x[u] + x[v] = 2 -> {u, v} in g",
  );
  const path = Array.from({ length: 299 }, (_, at) => `{${at + 1}, ${at + 2}}`);
  const all = Array.from({ length: 30 }, (_, u) =>
    Array.from({ length: u }, (_, v) => `{${v + 1}, ${u + 1}}`),
  );
  const chosen = (n, edges) =>
    encodingsIn(modelOf(text, { forInstances: [`letting n be ${n}\nletting g be {${edges}}`] }));
  expect(chosen(30, all.flat())).toEqual(["PairFlags"]);
  expect(chosen(300, path)).not.toContain("PairFlags");
});

test("compare encodes a given for its instances", async () => {
  const { call, read } = workspace({
    "a.essence": specOf(RELATION, "forAll u, v : V . g(u, v) \\/ x[u] <= x[v]"),
    "a.param": "letting n be 60\nletting g be relation((1, 1))",
  });
  await call("modelling a.essence -a c -o general");
  await call("compare a.essence a.param -j 1 --solver gecode -o suited");
  expect(read("general/model000001.eprime")).toContain("given g_Matrix");
  expect(read("suited/model000001.eprime")).not.toContain("given g_Matrix");
});

test("a range with few possible values is counted by those", async () => {
  const text = `${HEAD}
given g : int
find f : function (total) V --> int(0..2)
such that |range(f)| = g`;
  expect(bodyOf(modelOf(text))).toMatch(/sum \w : int\(0..2\)/);
  await expectExact(text, "letting n be 3\nletting g be 2");
});

const VALUE = "relation((1, 2), (2, 1), (2, 4), (3, 3), (2, 3))";

test.for([
  ["[ |g(u, _)| | u : V ]", "forAll u : V . x[u] <= m[u] /\\ m[x[u] + 1] >= u - 1"],
  ["[ [ toInt(g(u, v)) + u | v : V ] | u : V ]", "forAll u, v : V . m[u, v] > u -> x[u] <= x[v]"],
  ["[ u | u : V, !g(u, u) ]", "forAll k : int(1..|m|) . x[m[k]] = k % 2"],
  ["[ v | (u, v) <- g, u < v ]", "(sum v in m . x[v]) != 1"],
  ["[ g(u, u) | u : V ]", "forAll u : V . m[u] -> x[u] = 1"],
  ["[ |g|, n - 1 ; int(0..1) ]", "forAll u : V . m[x[u]] > u"],
  ["[ 6 / |g(u, _)| | u : V ]", "forAll u : V . x[u] = 1 \\/ m[1] = 6 \\/ u > 2"],
])("the letting %s stays a letting", async ([value, constraint]) => {
  const text = specOf(RELATION, constraint, `letting m be ${value}`);
  for (const represent of [["g=Matrix"], ["g=AsSet"]]) {
    const model = modelOf(text, { represent });
    const [head, constraints] = bodyOf(model).split("such that");
    expect(head).toMatch(/letting m :/);
    expect(encodingsIn(model).length).toBeLessThan(2);
    expect(constraints.replace(/\$.*/g, "")).not.toMatch(/g_/);
    expect(await expectSolutions(text, model, 4, VALUE)).toBeLessThan(16);
    await expectSolutions(text, model, 0, "relation()");
  }
});
