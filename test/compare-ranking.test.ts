import { expect, test } from "vitest";
import { isBeaten } from "../src/compare/race.js";
import { effectsOf, findDisagreements, rank } from "../src/compare/ranking.js";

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

test("effects are summed up for each level of a representation", () => {
  const models = ["A(P)", "A(Q)", "B(P)", "B(Q)"].map((name) => ({
    ...{ name, id: name, channelled: false },
    choices: [{ variable: "x", representations: [name] }],
  }));
  const runs = [1, 3, 2, 6].map((seconds, at) => run(models[at].name, "satisfiable", seconds));
  const effects = effectsOf(models, rank(runs, [], 10, true), 1);
  expect(
    effects.map(
      ({ decision, choice, slowdown }) => `${decision}: ${choice} ${slowdown.toFixed(1)}`,
    ),
  ).toEqual(["x: A 1.0", "x: B 2.0", "x, level 2: P 1.0", "x, level 2: Q 3.0"]);
});
