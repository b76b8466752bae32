import { describe, expect, test } from "vitest";
import { solvePrime } from "../src/solve/prime.js";
import { RULER, SAT, throughSavileRow } from "./support/command.js";
import { enumerate, keyOf } from "./support/random-prime.js";

const model = (text) => ({ name: "m.eprime", text: `language ESSENCE' 1.0\n${text}` });

async function solve(text, options = {}, parameters = undefined) {
  const found = [];
  const onSolution = (solution) => void found.push(solution);
  const settings = { solutions: Infinity, onSolution, ...options };
  return { found, ...(await solvePrime(model(text), parameters && model(parameters), settings)) };
}

const X = "find x : int(-3..3)\nfind y : int(-2..2)\n";
const M = "find m : matrix indexed by [int(0, 2), int(-1..0)] of int(0..1)\n";

/** Each of these has at least one solution. */
const CORNERS = {
  "undefined is false at the nearest Boolean": `${X}such that !(x / y = 1), (x ** y != 1) -> x = 2`,
  "a variable index out of range": `${X}${M}such that !(m[x, y] = 1), x = y + 1`,
  slices: `${M}such that flatten(m[2, ..])[1] = 1, m[.., 0] <lex m[0, ..]`,
  catchUndef: `${X}${M}such that catchUndef(m[x, 0], 5) + catchUndef(1 / 0, 1) = 6, y = 0`,
  "a reified global": `${X}find b : bool\nsuch that b <-> allDiff([x, y, 1]), !table([x, y], [[0, 1], [2, 2]])`,
  "a variable that nothing mentions": `${X}find b : bool\nbranching on [y, x, b]\nsuch that x > 2`,
  "division rounds down": `${X}such that x / y = -1 \\/ x % y = -1 \\/ (x - 1) / 2 = -2`,
  "a negative exponent under a negation": `${X}such that !(x ** y = 1), !(2 ** y = 4)`,
  "one variable defines another": `${X}such that x = y + 1`,
  "a matrix that nothing mentions": `${M}find x : int(1..2)\nsuch that x > 1`,
  "names like a solver's errors":
    "find nExceptions, ERRORS : int(1..2)\nsuch that nExceptions < ERRORS",
  "branching on part of the variables": `${X}branching on [x + y]\nsuch that x < y`,
  "branching on a lookup that may be out of range": `${X}branching on [[[3, 1, 2][x], x]]\nsuch that y = 1`,
  "branching on what may be undefined": `${X}branching on [x / y]\nsuch that x > 1`,
  "a sum over matrices with a gap": `${X}such that x + 1 = (sum v : matrix indexed by [int(1..2)] of int(1, 3) . 1)`,
  "a Boolean that equals an integer": `${X}find b : bool\nsuch that toInt(b) = x`,
  "one Boolean variable": "find b : bool\nsuch that b",
};

const MORE_CORNERS = {
  "no variables": "such that true",
  "an empty matrix of an empty domain":
    "find m : matrix indexed by [int(1..0)] of int(1..0)\nsuch that true",
  "an undefined generator": `${X}such that !(forAll i : int(1..1 / 0) . x > i)`,
  "the least of nothing": `${X}such that !(min([x | i : int(1..0)]) < 9)`,
  "a wide domain with a gap":
    "find x : int(1..1000, 5000..6000)\nsuch that x % 500 = 0, (x in int(1..600, 5400..5900)) != (x > 5600)",
  "ragged lists": `${X}such that sum(flatten([[x * j | j : int(1..i)] | i : int(0..2)])) = 4 * y`,
  "a row that is too short": `${X}such that !([[1, 2], [2]][x, y] = 2)`,
  "a domain from a list": "find x : int([i * i | i : int(1..4)])\nsuch that x > 1",
  "a letting of variables": `${X}letting q be x / y\nsuch that y = 0 \\/ q = 2`,
  "a large constant that cancels": `${X}such that x + 2 ** 60 > 2 ** 60 + y`,
};

async function matchesEvaluator(text, options) {
  const expected = [...enumerate(model(text)).keys()];
  const { found, exhausted } = await solve(text, options);
  expect(expected.length).toBeGreaterThan(0);
  expect(found.map(({ values }) => keyOf(values)).sort()).toEqual(expected.sort());
  expect(exhausted).toBe(true);
}

test.for(Object.entries({ ...CORNERS, ...MORE_CORNERS }))("%s", ([, text]) =>
  matchesEvaluator(text),
);

for (const backend of ["minion", SAT, "gecode"]) {
  const settings = throughSavileRow(backend);
  describe.skipIf(!settings)(`Savile Row with ${backend}`, () => {
    test.for(Object.entries(CORNERS))("%s", ([, text]) => matchesEvaluator(text, settings));

    test.for([
      [`${X}such that x * x = 5`, "unsatisfiable", undefined],
      [`${X}branching on [x]\nmaximising y - x\nsuch that x != y`, "optimal", 5],
      ["find a, b : bool\nminimising toInt(a)\nsuch that a \\/ b", "optimal", 0],
      [`${X}minimising x\nsuch that x = 2`, "optimal", 2],
    ])("it proves what is true of %s", async ([text, status, objective]) => {
      const result = await solve(text, settings);
      expect([result.status, result.found.at(-1)?.objective]).toEqual([status, objective]);
    });
  });
}

test("an empty domain leaves no solution", async () => {
  expect(await solve("find x : int(1..0)\nsuch that true")).toMatchObject({
    status: "unsatisfiable",
  });
});

test("with a constant objective one solution is optimal", async () => {
  const { status, found } = await solve(`${X}maximising 7\nsuch that x < y`);
  expect([status, found.map(({ objective }) => objective)]).toEqual(["optimal", [7]]);
});

test("the search follows 'branching on'", async () => {
  const { found } = await solve(`${X}branching on [y, x]\nsuch that x + y = 0`, { solutions: 2 });
  expect(found.map(({ values }) => values.get("y"))).toEqual([-2, -1]);
});

test("a parameter takes the indices of its declaration", async () => {
  const text =
    "given w : matrix indexed by [int(0..2)] of int\nfind x : int(0..9)\nsuch that w[x] = 5";
  const { found } = await solve(text, {}, "letting w be [5, 6, 5]");
  expect(found.map(({ values }) => values.get("x"))).toEqual([0, 2]);
});

test.for([
  "find x : int(0..3000000000)\nsuch that true",
  "find x, y : int(60000..70000)\nsuch that (x * y) % 7 = 3",
  "find x, y : int(0..9)\nsuch that 3000000001 * x - 3000000000 * y != 1",
])("an integer past the solver's range is an error: %s", async (text) => {
  await expect(solve(text)).rejects.toThrow(/m\.eprime:\d+:\d+: error: .* past Gecode's range/);
});

test("a condition on a decision variable is refused", async () => {
  const text = `${X}such that sum([i | i : int(1..3), i < x]) = 1`;
  await expect(solve(text)).rejects.toThrow(/m\.eprime:4:35: .*condition cannot depend/);
});

test("measuring counts the whole search, and claims no more than it found", async () => {
  const pigeons = (holes) =>
    `find p : matrix indexed by [int(1..5)] of int(1..${holes})
     such that forAll i, j : int(1..5) . i < j -> p[i] != p[j]`;
  const measured = { solver: "gecode", solutions: 1, measuring: true };
  const crowded = await solve(pigeons(4), measured);
  expect(crowded).toMatchObject({ status: "unsatisfiable", statistics: { failures: 24 } });
  const roomy = await solve(pigeons(5), measured);
  expect(roomy).toMatchObject({ status: "satisfiable", exhausted: false, stopped: undefined });
});

test("the solver can be used again after a search is stopped", async () => {
  const control = new AbortController();
  const options = { signal: control.signal, onSolution: () => control.abort() };
  const stopped = await solvePrime({ name: "r", text: RULER }, model("letting n be 16"), options);
  expect(stopped).toMatchObject({ status: "satisfiable", stopped: "signal" });
  expect((await solve(`${X}such that x = y`)).found).toHaveLength(5);
});

test("the time limit also ends the building of a model", async () => {
  const text = `${X}such that forAll i, j, k : int(1..5000) . x + i + j + k > y`;
  expect(await solve(text, { timeLimit: 0.2 })).toMatchObject({
    status: "unknown",
    stopped: "time",
  });
});
