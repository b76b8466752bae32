/** Several models at once, and a search that starts from the user's solution. */
import { describe, expect, test } from "vitest";
import { checkSource } from "../src/check/dialects.js";
import { generateModels, USUAL_OPTIONS } from "../src/emit/models.js";
import { loadRules } from "../src/files/rule-folders.js";
import { check, solve } from "../src/index.js";
import { solveBatch } from "../src/solve/batch/batch.js";
import { instancesOf } from "../src/solve/batch/instances.js";
import { solveRacing } from "../src/solve/race/race.js";
import { coresAt, shareOfRivals } from "../src/solve/race/shares.js";
import { Standings } from "../src/solve/race/standings.js";
import { solveModel } from "../src/solve/solve.js";
import { interleaved, noteEffort } from "../src/syntax/effort.js";
import { readInstance } from "../src/translate/instance.js";
import { openModel } from "../src/translate/model.js";
import { workspace } from "./support/command.js";

const specOf = (text) => checkSource({ name: "p.essence", text }, {});

const modelsOf = (spec, selection, represent = []) => [
  ...generateModels(spec, loadRules([]), { ...USUAL_OPTIONS, selection, represent }).models,
];

describe("a model that is too big", () => {
  const WIDE = "find s : set (size 2) of int(1..3000000) such that (sum i in s . i) = 7";
  const rivals = { options: USUAL_OPTIONS };
  const opened = (text) => {
    const spec = specOf(text);
    const [model] = modelsOf(spec, { kind: "recommended" }, ["s=Occurrence"]);
    return { spec, model, instance: readInstance(spec, undefined) };
  };

  test("gives way to a rival, which the files name and hold", async () => {
    const { spec, model } = opened(`${WIDE} maximising min(s)`);
    const { at, read } = workspace({});
    const warnings = [];
    const ignore = () => undefined;
    await solveBatch(spec, instancesOf(spec, []), [{ ...model, rivals }], {
      outputDirectory: at("out"),
      format: "plain",
      spent: 0,
      onSolution: ignore,
      onFile: ignore,
      onEnd: ignore,
      onWarning: (message) => warnings.push(message),
    });
    const { outcome, objective, foundBy, provedBy } = JSON.parse(
      read("out/model000001.stats.json"),
    );
    expect([outcome, objective]).toEqual(["optimal", 3]);
    expect([foundBy.model, provedBy.model]).toEqual(["model000001.rival1", "model000001.rival1"]);
    expect(read("out/model000001.rival1.eprime")).toContain("s_Explicit");
    expect(read("out/model000001-solution000001.solution")).toContain(foundBy.label);
    expect(warnings).toEqual([expect.stringContaining("too big")]);
  });

  test("leaves the whole of a list to one rival", async () => {
    const { spec, model, instance } = opened(WIDE);
    const result = await solveRacing(spec, instance, model, { rivals, solutions: Infinity });
    expect(result.solutions.map(({ values }) => values.get("s").items).sort()).toEqual([
      [1, 6],
      [2, 5],
      [3, 4],
    ]);
    expect(result.exhausted).toBe(true);
  });

  test("is not raced under a named solver", async () => {
    const { spec, model, instance } = opened(WIDE);
    const racing = solveRacing(spec, instance, model, { rivals, solver: "gecode" });
    await expect(racing).rejects.toThrow(/too big/);
  });
});

test.for([
  ["a quick build", { now: 1000, launched: undefined }, 0],
  ["a slow build", { now: 2000, launched: undefined }, 3],
  ["a search that has just begun", { now: 1000 }, 0],
  ["a search that has found nothing yet", { now: 9000 }, 1],
  ["a search that finds nothing", { now: 60_000 }, 2],
  ["a model that lacks only a proof", { now: 9000, improved: 500 }, 0],
  ["a model that has stalled", { now: 60_000, improved: 500 }, 0.4],
  ["a rival in the lead", { now: 60_000, improved: 500, rivalImproved: 500 }, 2],
  ["a model that has failed", { now: 0, abandoned: true }, 4],
])("the rivals' share of four cores, beside %s", ([, situation, share]) => {
  expect(shareOfRivals({ cores: 4, launched: 100, searched: 200, ...situation })).toBe(share);
});

test("a fraction of a core is a whole one for that part of the time", () => {
  const cores = Array.from({ length: 100 }, (_, at) => coresAt(1.25, at * 100));
  expect(cores.reduce((a, b) => a + b)).toBe(125);
});

test("work in the midst of a build may end it", () => {
  const stop = () => {
    throw new RangeError("enough");
  };
  expect(() => interleaved(stop, () => noteEffort(1e4))).toThrow("enough");
  expect(() => noteEffort(1e4)).not.toThrow();
});

test("a complete search proves only the objective that it reached, or had as its bound", () => {
  const standings = new Standings(specOf("find x : int(1..9) minimising x"));
  standings.offer({ objective: 3 }, "start");
  expect(standings.prove({}, undefined)).toBe(false);
  expect(standings.prove({ bound: 1 }, { objective: 4 })).toBe(false);
  expect(standings.verdict.status).toBe("satisfiable");
  expect(standings.prove({ bound: 3 }, undefined)).toBe(true);
  expect(standings.verdict.status).toBe("optimal");
});

test("a model that lacks the known solution gives neither a proof nor a bound", async () => {
  const spec = specOf("find x : int(1..9) minimising x");
  const instance = readInstance(spec, undefined);
  const [model] = modelsOf(spec, { kind: "recommended" });
  const [start] = (await solveModel(spec, instance, model)).solutions;
  const edited = { name: "m.eprime", text: model.text.replace("int(1..9)", "int(5..9)") };
  const { status, bound, solutions } = await solveRacing(spec, instance, edited, { start });
  expect([status, solutions[0].objective, bound]).toEqual(["satisfiable", 1, undefined]);
});

test.for([
  "set (maxSize 2) of int(1..3)",
  "function (total) int(1..2) --> int(1..2)",
  "sequence (maxSize 2) of int(1..2)",
  "partition from int(1..3)",
  "matrix indexed by [int(1..2), int(0..1)] of int(1..3) such that allDiff(x[1, ..])",
])("each model of a portfolio encodes the solutions of %s", async (domain) => {
  const spec = specOf(`find x : ${domain}`);
  const instance = readInstance(spec, undefined);
  const models = modelsOf(spec, { kind: "portfolio", size: 4 });
  const { solutions } = await solveModel(spec, instance, models[0], { solutions: 5 });
  expect(solutions.length).toBeGreaterThan(3);
  for (const { encodeSolution, decode } of models.map(openModel)) {
    for (const { values } of solutions)
      expect(decode(instance, encodeSolution(instance, values))).toEqual(values);
  }
});

describe("--start-from", () => {
  const PICK = `find s : set (size 2) of int(1..9)
minimising 100 + sum i in s . i
such that forAll i in s . i % 3 = 0`;
  const ANSWER = "out/model000001-solution000001.solution";
  const start = (members) =>
    workspace({ "p.essence": PICK, "a.solution": `letting s be ${members}` });

  test("is improved, and the answer can then be the start of the run that overwrites it", async () => {
    const { call, read, list } = start("{6, 9}");
    const first = await call("solve p.essence -o out --start-from a.solution");
    expect(first.stdout).toContain("objective 109, proved optimal");
    const second = await call(
      `solve p.essence -o out --start-from ${ANSWER} --represent s=Occurrence`,
    );
    expect(second.stdout).toMatch(/started from, proved by[^]*objective 109, proved optimal/);
    expect(read(ANSWER)).toContain("letting s be {3, 6}");
    expect(list("out", /bak/)).toEqual([]);
    expect(JSON.parse(read("out/model000001.stats.json"))).toMatchObject({
      bound: 109,
      gap: 0,
      foundBy: { model: null },
      provedBy: { model: "model000001" },
    });
  });

  test("is refused if it is no solution", async () => {
    const { status, stderr } = await start("{3, 4}").call(
      "solve p.essence --start-from a.solution",
    );
    expect(status).not.toBe(0);
    expect(stderr).toMatch(/a.solution is not a solution[^]*p.essence:3:.*violated/);
  });

  test("is the answer if the search is stopped at once, or if any solution will do", async () => {
    const startFrom = { s: [6, 9] };
    const stopped = await solve(check(PICK), { startFrom, signal: AbortSignal.abort() });
    expect(stopped).toMatchObject({ status: "satisfiable", solutions: [{ objective: 115 }] });
    const any = await solve(check("find s : set of int(1..9)"), { startFrom });
    expect(any.solutions.map(({ values }) => values)).toEqual([startFrom]);
  });
});
