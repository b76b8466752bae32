/** The default solver: which engines it runs, and what it makes of their answers. */
import { describe, expect, test } from "vitest";
import { checkPrime } from "../src/check/specification.js";
import { timeAdvice } from "../src/cli/solve-report.js";
import { auto } from "../src/solve/auto/auto.js";
import { planFor } from "../src/solve/auto/plan.js";
import {
  BY_ACTIVITY,
  FREE_SEARCH,
  HOPEFUL,
  IN_ORDER,
  LINEAR_AFRESH,
  RESTARTING,
  WITHIN_RESTARTS,
} from "../src/solve/auto/strategies.js";
import { flattenModel } from "../src/flat/flatten.js";
import { readInstance } from "../src/translate/instance.js";
import { solvePrime } from "../src/solve/prime.js";
import { workspace } from "./support/command.js";
import { keyOf } from "./support/random-prime.js";

const model = (text) => ({ name: "m.eprime", text: `language ESSENCE' 1.0\n${text}` });

async function solve(text, options = {}, ...strategies) {
  const [found, warnings, engines] = [[], [], []];
  const listeners = {
    onSolution: (solution) => void found.push(solution),
    onWarning: (message) => warnings.push(message),
    onProgress: (progress) => engines.push(progress.engines),
  };
  const entries = strategies.map((strategy) => ({
    strategy,
    share: 1,
    reserved: strategy.reserved,
  }));
  const backend = auto(entries.length > 0 ? entries : undefined);
  const outcome = await solvePrime(model(text), undefined, { ...listeners, ...options }, backend);
  return { found, warnings, engines, ...outcome };
}

/** In the model's order, each of the 2^60 ways to fill `noise` meets the same dead end. */
const TRAP = `find noise : matrix indexed by [int(1..60)] of bool
find a, b, c : int(1..2)
branching on [noise, a, b, c]
such that a != b, b != c, a = c -> noise[1]`;

const KNAPSACK = `find take : matrix indexed by [int(1..60)] of bool
maximising sum i : int(1..60) . toInt(take[i]) * (i * i * 37 % 101 + 50)
such that (sum i : int(1..60) . toInt(take[i]) * (i * 53 % 97 + 20)) <= 1500`;

function bestKnapsack() {
  const best = Array(1501).fill(0);
  for (let i = 1; i <= 60; i++) {
    const [value, weight] = [((i * i * 37) % 101) + 50, ((i * 53) % 97) + 20];
    for (let room = 1500; room >= weight; room--)
      best[room] = Math.max(best[room], best[room - weight] + value);
  }
  return best[1500];
}

const SMALL = "find x, y : int(1..4) such that x + y = 5";

describe("a solution from outside", () => {
  const SHIFTED = "find x, y : int(1..9) minimising x + y + 100 such that x * y >= 12";
  const outside = (objective, values = []) => {
    const solution = { objective, values: new Map(values) };
    return () => solution;
  };

  test("is a bound, which only better solutions pass", async () => {
    const { found, status } = await solve(SHIFTED, { outside: outside(108, [["x", 99]]) });
    expect(found.map(({ objective }) => objective)).toEqual([107]);
    expect(status).toBe("optimal");
  });

  test("is proved optimal by a search that finds nothing better", async () => {
    const { found, exhausted, credit } = await solve(SHIFTED, { outside: outside(107) });
    expect(found).toEqual([]);
    expect(exhausted).toBe(true);
    expect(credit).toEqual({ proved: IN_ORDER.name });
  });
});

test.for(["auto", "highs"])("the bounds of %s never pass the optimum", async (solver) => {
  const bounds = new Set();
  const onProgress = ({ bound }) => bounds.add(bound);
  const backend = solver === "auto" ? auto([{ strategy: LINEAR_AFRESH, share: 1 }]) : undefined;
  const shifted = model(KNAPSACK.replace("maximising", "maximising 1000 +"));
  await solvePrime(shifted, undefined, { solver, onProgress }, backend);
  bounds.delete(undefined);
  expect(bounds.size).toBeGreaterThan(1);
  expect(Math.min(...bounds)).toBe(1000 + bestKnapsack());
});

describe("escalation", () => {
  test("a small problem gets the first solution in the model's order", async () => {
    const { found, credit } = await solve(SMALL);
    expect([...found[0].values.values()]).toEqual([1, 4]);
    expect(credit).toEqual({ found: IN_ORDER.name });
  });

  test.for([1, 2])("other engines answer what that order cannot, on %i cores", async (jobs) => {
    const { status, credit, engines } = await solve(TRAP, { jobs });
    expect(status).toBe("satisfiable");
    expect(credit.found).not.toBe(IN_ORDER.name);
    expect(Math.max(...engines.map(({ length }) => length))).toBe(jobs);
  });

  test("they also prove that there is no solution", async () => {
    const { status, credit } = await solve(`${TRAP}, a != c`);
    expect(status).toBe("unsatisfiable");
    expect(credit.proved).toMatch(/chuffed|restarts/);
  });

  test("an objective only ever improves, up to a proved optimum", async () => {
    const { status, found } = await solve(KNAPSACK);
    const objectives = found.map(({ objective }) => objective);
    expect([status, objectives.at(-1)]).toEqual(["optimal", bestKnapsack()]);
    expect(objectives).toEqual([...new Set(objectives)].sort((a, b) => a - b));
  });
});

describe("engines that share a job", () => {
  test.for([
    [5, 120],
    [7, 5040],
  ])("find each permutation of %i once", async ([n, count]) => {
    const text = `find p : matrix indexed by [int(1..${n})] of int(1..${n}) such that allDiff(p)`;
    const options = { solutions: Infinity, jobs: 3 };
    const { found, exhausted } = await solve(text, options, IN_ORDER, RESTARTING, FREE_SEARCH);
    const distinct = new Set(found.map(({ values }) => keyOf(values)));
    expect([found.length, distinct.size, exhausted]).toEqual([count, count, true]);
  });

  // It keeps the core until it has failed.
  const broken = {
    ...IN_ORDER,
    reserved: Infinity,
    next: () => ({ phases: [], flags: ["--no-such-flag"] }),
  };

  test("go on when one fails, and say so", async () => {
    const { status, warnings } = await solve(SMALL, { jobs: 1 }, broken, FREE_SEARCH);
    expect(status).toBe("satisfiable");
    expect(warnings).toEqual([
      expect.stringMatching(/^the search goes on without .*: gecode failed/),
    ]);
  });

  test("fail only when all have", async () => {
    await expect(solve(SMALL, {}, broken, broken)).rejects.toThrow("gecode failed");
  });
});

test("the plan follows the flat model's shape", () => {
  const plan = (text, enumerating = false) =>
    planFor(flattenModel(checkPrime(model(text)), new Map()), enumerating).map(
      ({ strategy }) => strategy,
    );
  expect(plan(KNAPSACK)).toEqual([LINEAR_AFRESH, FREE_SEARCH, HOPEFUL, BY_ACTIVITY, RESTARTING]);
  expect(plan(TRAP)).toEqual([FREE_SEARCH, BY_ACTIVITY, RESTARTING]);
  expect(plan(TRAP, true)).toEqual([FREE_SEARCH, RESTARTING]);
  expect(plan("find x, y, z : int(1..1000000000) such that x + y = z + 1")).toEqual([RESTARTING]);
});

describe("the command", () => {
  const run = (text, flags = "") => workspace({ "p.essence": text }).run(`solve p.essence${flags}`);

  test("names the engine that answered, unless the user chose it", async () => {
    expect((await run(SMALL)).stdout).toContain("$ answered by gecode in the model's order\n");
    expect((await run(SMALL, " --solver gecode")).stdout).not.toContain("answered by");
  });

  test("gives --solver-options without --solver to Gecode alone", async () => {
    const line = ["solve", "p.essence", "--solver-options=--node 5"];
    const { status, stderr } = await workspace({ "p.essence": TRAP }).run(line);
    expect([status, stderr]).toEqual([3, expect.stringContaining("stopped with no answer")]);
    const refused = await run(SMALL, " --solver auto --solver-options=-f");
    expect([refused.status, refused.stderr]).toEqual([
      2,
      expect.stringContaining("name the solver"),
    ]);
  });

  test("says what used the time", async () => {
    const long = "find x : int(1..9) such that x != sum i, j : int(1..1000000) . (i * j) % 7";
    expect((await run(long, " --limit-time 2")).stderr).toContain("used all the time");
    expect(timeAdvice({ buildSeconds: 7, searchSeconds: 3 })).toMatch(
      /7.0 s.*3.0 s.*smaller model/,
    );
    expect(timeAdvice({ buildSeconds: 1, searchSeconds: 9 })).toMatch(/1.0 s.*9.0 s.*--seed/);
  });

  test("compare names its engine, or those of auto", async () => {
    const { call } = workspace({ "p.essence": SMALL });
    expect((await call("compare p.essence -j 1")).stdout).toMatch(/Each run used gecode 6\.4/);
    const { status, stdout } = await call("compare p.essence --solver auto");
    expect([status, stdout]).toEqual([0, expect.stringMatching(/Each run used auto: gecode/)]);
  });
});

test("tests against values and lookups of constants give HiGHS its full share", () => {
  const text = `letting J be domain int(1..12) letting A be domain int(1..4)
    letting c be [[(a * j * 7) % 11 + 1 | j : J] | a : A]
    find x : matrix indexed by [J] of A
    minimising sum j : J . c[x[j], j]
    such that forAll a : A . (sum j : J . toInt(x[j] = a) * c[5 - a, j]) <= 17`;
  const problem = checkPrime(model(text));
  const plan = planFor(flattenModel(problem, readInstance(problem).environment), false);
  expect(plan.find(({ strategy }) => strategy === LINEAR_AFRESH).share).toBe(16);
});

test("HiGHS keeps a core for an integer programme, and waits for a bound on a wide objective", () => {
  const firstOf = (scale, constraint) => {
    const text = `find x : matrix indexed by [int(1..6)] of bool
      minimising sum i : int(1..6) . (${scale} * i + 1) * toInt(x[i]) such that sum(x) >= 3, ${constraint}`;
    const [{ strategy, share }] = planFor(flattenModel(checkPrime(model(text)), new Map()), false);
    return [strategy.engine, share, strategy.improves ?? false];
  };
  expect(firstOf(1, "x[1] -> x[2]")).toEqual(["highs", 16, false]);
  expect(firstOf(2000000, "x[1] -> x[2]")).toEqual(["highs", 16, true]);
  expect(firstOf(1, "x[1] + x[2] + x[3] != x[4] + x[5]")).toEqual(["chuffed", 4, false]);
});

describe("neighbourhoods within one run of Chuffed", () => {
  const grid = (entry, value) => `find x : matrix indexed by [int(1..8), int(1..8)] of ${entry}
    maximising sum i, j : int(1..8) . ${value} * (1 + (i * j) % 5)
    such that forAll i : int(1..8) . (sum j : int(1..8) . ${value}) <= 1`;
  /** It gives one solution, and leaves the rest to the others. */
  const FIRST = { ...IN_ORDER, pioneers: true, next: () => ({ phases: [], flags: ["-n", "1"] }) };

  test.each([
    ["bool", "toInt(x[i, j])"],
    ["int(1..3)", "(x[i, j] - 1)"],
  ])("they improve a matrix of %s to its best, and prove nothing", async (entry, value) => {
    const control = new AbortController();
    const scores = [];
    const onSolution = ({ objective }) => {
      scores.push(objective);
      if (objective === 36) control.abort();
    };
    const options = { onSolution, signal: control.signal };
    const outcome = await solve(grid(entry, value), options, FIRST, WITHIN_RESTARTS);
    expect(scores.at(-1)).toBe(36);
    expect(outcome).toMatchObject({ credit: { found: WITHIN_RESTARTS.name }, exhausted: false });
  });
});
