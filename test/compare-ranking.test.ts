import { expect, test } from "vitest";
import { effectsOf } from "../src/compare/effects.js";
import { isBeaten } from "../src/compare/race.js";
import { findDisagreements, rank } from "../src/compare/ranking.js";
import { rankingTable, runsTable } from "../src/compare/show/tables.js";
import { verdictOf } from "../src/compare/show/verdict.js";

const run = (model, status, seconds, objective = undefined, instance = "i") => ({
  ...{ model, instance, status, objective, buildSeconds: 0, searchSeconds: seconds },
  solution: status === "satisfiable" || objective !== undefined ? "letting x be 1" : undefined,
});
const places = (runs, minimising = true) =>
  rank(runs, findDisagreements(runs, minimising), 10, minimising).map(
    ({ model, rank, tied }) => `${model}${tied ? "=" : ":"}${rank}`,
  );

test("a difference within noise is a tie, and ties do not chain", () => {
  const runs = [1.2, 1, 1.1, 5].map((seconds, at) => run("abcd"[at], "satisfiable", seconds));
  expect(places(runs)).toEqual(["b=1", "c=1", "a:3", "d:4"]);
});

test("a time-out counts as twice the limit", () => {
  const runs = [run("a", "satisfiable", 1), run("a", "timeout", 10, undefined, "j")];
  expect(rank(runs, [], 10, true)[0]).toMatchObject({ score: 10.5, solved: 1 });
});

test("among time-outs the better objective wins", () => {
  const runs = [run("a", "timeout", 10), run("b", "timeout", 10, 5), run("c", "timeout", 10, 9)];
  expect(places(runs)).toEqual(["b:1", "c:2", "a:3"]);
  expect(places(runs, false)).toEqual(["c:1", "b:2", "a:3"]);
});

test("a better objective on a hard instance counts for more than speed on an easy one", () => {
  const runs = [
    ...[run("a", "optimal", 0.1, 1), run("b", "optimal", 9, 1)],
    ...[run("a", "timeout", 10, 42, "j"), run("b", "timeout", 10, 21, "j")],
  ];
  expect(places(runs)).toEqual(["b:1", "a:2"]);
});

test("a valid solution refutes a proof, and the refuted model comes last", () => {
  const runs = [
    run("a", "optimal", 0.1, 6),
    run("b", "unsatisfiable", 0.1),
    run("c", "timeout", 10, 5),
  ];
  expect(findDisagreements(runs, true).map(({ message }) => message)).toEqual([
    "a says that the optimum is 6, but c reached 5",
    "b says that there is no solution, but a found one",
  ]);
  expect(places(runs)[0]).toBe("c:1");
});

test("an invalid solution refutes nothing", () => {
  const runs = [run("a", "invalid", 1, 3), run("b", "optimal", 1, 5)];
  expect(findDisagreements(runs, true).map(({ model }) => model)).toEqual(["a"]);
});

test("the race drops a model only when one rival is far ahead everywhere", () => {
  const [quick, own] = [[run("a", "satisfiable", 0.5), run("a", "satisfiable", 1)], []];
  expect(isBeaten([quick, own], own, [2.9])).toBe(false);
  expect(isBeaten([quick, own], own, [3.1])).toBe(true);
  expect(isBeaten([quick, own], own, [0.1, 50])).toBe(false);
});

test("a proof wins a race only once another model has repeated it", () => {
  const [claim, own] = [[run("a", "unsatisfiable", 0.1)], []];
  expect(isBeaten([claim, own], own, [9])).toBe(false);
  expect(isBeaten([claim, [run("b", "unsatisfiable", 1)], own], own, [9])).toBe(true);
});

const modelsNamed = (...names) =>
  names.map((name) => ({
    ...{ name, id: name, channelled: false },
    choices: [{ variable: "x", representations: [name] }],
  }));
const effects = (runs) =>
  effectsOf(modelsNamed(...new Set(runs.map(({ model }) => model))), runs, []).map(
    ({ decision, choice, slowdown, penalised }) =>
      `${decision}: ${choice} ${slowdown.toFixed(1)}${penalised ? "+" : ""}`,
  );

test("effects are summed up for each level of a representation", () => {
  const times = { "A(P)": 1, "A(Q)": 3, "B(P)": 2, "B(Q)": 6 };
  const runs = Object.entries(times).map(([name, seconds]) => run(name, "satisfiable", seconds));
  expect(effects(runs)).toEqual(["x: A 1.0", "x: B 2.0", "x, level 2: P 1.0", "x, level 2: Q 3.0"]);
});

test("effects rest on measured times alone", () => {
  expect(effects([run("A", "timeout", 10), run("B", "timeout", 10)])).toEqual([]);
  expect(effects([run("A", "satisfiable", 1), run("B", "failed", 0.1)])).toEqual([]);
  const raced = [
    ...[run("A", "satisfiable", 0.5), run("B", "dropped", 3)],
    ...[run("A", "satisfiable", 8, undefined, "j"), run("B", "dropped", 0, undefined, "j")],
  ];
  expect(effects(raced)).toEqual(["x: A 1.0", "x: B 6.0+"]);
});

function comparisonOf(runs, { recommended, measure } = {}) {
  const ranking = rank(runs, [], 10, true, measure);
  const models = modelsNamed(...new Set(runs.map(({ model }) => model)));
  const instances = [...new Set(runs.map(({ instance }) => instance))];
  const seeds = [...new Set(runs.flatMap(({ seed }) => seed ?? []))];
  const winner =
    ranking[0].solved > 0 || runs.some(({ solution }) => solution) ? ranking[0] : undefined;
  const settings = { recommended, measure, seeds, solver: "some 1.0", timeLimit: 10 };
  return { runs, ranking, models, instances, winner, disagreements: [], ...settings };
}
const verdict = (runs, recommended = undefined) => verdictOf(comparisonOf(runs, { recommended }));
const column = ({ columns, rows }, name) => rows.map((row) => row[columns.indexOf(name)].text);

test("the verdict gives the margins, and the reason that the figures show", () => {
  const size = (variables) => ({ variables, constraints: 0 });
  const runs = [
    { ...run("A", "satisfiable", 0.5), buildSeconds: 5.5, nodes: 10, ...size(9000) },
    { ...run("B", "satisfiable", 1), nodes: 10, ...size(100) },
    { ...run("C", "satisfiable", 2), nodes: 700, ...size(100) },
  ];
  expect(verdict(runs, "A")).toEqual([
    "Use B (x=B).",
    "Against the next, C (x=C): a score of 1.00 s against 2.00 s, 2 times as fast. On i it searches less (10 nodes against 700).",
    "Against the recommended model, A (x=A): a score of 1.00 s against 6.00 s, 6 times as fast. On i it takes less time to build (0.00 s against 5.50 s), and is smaller (100 variables and constraints against 9,000).",
  ]);
});

test("the verdict claims no more than an unfinished run shows", () => {
  expect(verdict([run("A", "satisfiable", 2), run("B", "timeout", 10)])[1]).toContain(
    "it solved 1 against 0; a score of 2.00 s against 20.00 s.",
  );
  expect(verdict([run("A", "timeout", 10, 22), run("B", "timeout", 10, 21)]).slice(1)).toEqual([
    "Against the next, A (x=A): on i it reached 21 against 22.",
    "No run finished in 10 s, so the ranking rests on the objectives reached.",
  ]);
});

test("the verdict says when the instances cannot tell", () => {
  const both = (status, seconds) => verdict(["A", "B"].map((name) => run(name, status, seconds)));
  expect(both("satisfiable", 0.02).at(-1)).toContain("too easy");
  expect(both("timeout", 10).at(-1)).toContain("too hard");
  expect(both("satisfiable", 3)).toEqual(["Use A (x=A), which ties with B."]);
});

test("a model that was dropped or never ran has no score, in the table or the verdict", () => {
  const comparison = comparisonOf([
    run("A", "skipped", 0),
    run("B", "satisfiable", 0.5),
    run("C", "dropped", 3),
  ]);
  expect(column(rankingTable(comparison), "score (s)")).toEqual(["0.50", "dropped", "not run"]);
  expect(column(runsTable(comparison), "status")).toEqual(["not run", "satisfiable", "dropped"]);
  expect(verdictOf(comparison).slice(1)).toEqual([
    "Against the next, C (x=C): it took 0.50 s on i, where the other was dropped after 3.00 s.",
    "Not run: A.",
  ]);
});

test("an interruption does not favour the model that happened to get further", () => {
  const runs = [
    ...[run("a", "satisfiable", 4), run("b", "satisfiable", 1)],
    ...[run("a", "satisfiable", 5, undefined, "j"), run("b", "skipped", 0, undefined, "j")],
  ];
  expect(rank(runs, [], 10, true)).toMatchObject([{ model: "b", score: 1 }, { score: 4 }]);
});

test("of models that hundredths of a second part, the one that does least is named", () => {
  const quick = (model, seconds, nodes) => ({
    ...run(model, "satisfiable", seconds),
    variables: 9,
    constraints: 9,
    nodes,
  });
  expect(places([quick("a", 0.04, 900), quick("b", 0.06, 20)])).toEqual(["b=1", "a=1"]);
});

test("another measure ranks the models, and the verdict is in it", () => {
  const runs = [
    { ...run("A", "satisfiable", 1), nodes: 3000 },
    { ...run("B", "satisfiable", 5), nodes: 100 },
  ];
  const comparison = comparisonOf(runs, { measure: "nodes" });
  expect(column(rankingTable(comparison), "score (nodes)")).toEqual(["100", "3,000"]);
  expect(verdictOf(comparison)).toEqual([
    "Use B (x=B).",
    "Against the next, A (x=A): a score of 100 nodes against 3,000 nodes, 30 times fewer.",
  ]);
});

test("the verdict says that an instance has no solution", () => {
  expect(verdict([run("A", "unsatisfiable", 1), run("B", "unsatisfiable", 2)]).at(-1)).toMatch(
    /^i has no solution/,
  );
});

test("the spread over seeds is shown, and qualifies the verdict", () => {
  const seeded = (nodesOf) =>
    Object.entries({ A: [1, 3], B: [2, 6] }).flatMap(([model, times]) =>
      times.map((time, seed) => ({
        ...run(model, "satisfiable", time),
        seed,
        nodes: nodesOf(seed),
      })),
    );
  const varied = comparisonOf(seeded((seed) => 10 + seed));
  expect(column(rankingTable(varied), "over the seeds")).toEqual(["1.00 – 3.00", "2.00 – 6.00"]);
  expect(verdictOf(varied).at(-1)).toContain("overlap from seed to seed");
  expect(verdict(seeded(() => 10)).at(-1)).toContain("same nodes under every seed");
});
