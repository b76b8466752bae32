import { expect } from "vitest";
import { check, models, solve, validateSolution } from "../../src/index.js";

export const HEAD = "given n : int(0..)\nletting V be domain int(1..n)";

/** `x` has 2 values for each of V. */
export const specOf = (domain, constraint, lettings = "") =>
  `${HEAD}\ngiven g : ${domain}\n${lettings}\nfind x : matrix indexed by [V] of int(0..1)\nsuch that ${constraint}`;

export function modelOf(text, options = {}) {
  const [model] = models(check(text), options);
  return model;
}

const assignments = (n) =>
  Array.from({ length: 2 ** n }, (_, bits) =>
    Array.from({ length: n }, (_, at) => (bits >> at) & 1),
  );

/** The model has just the solutions that the evaluator accepts. It returns how many those are. */
export async function expectSolutions(text, model, n, g) {
  const spec = check(text);
  const parameters = `letting n be ${n}\nletting g be ${g}`;
  const valid = assignments(n).filter(
    (x) => validateSolution(spec, `letting x be [${x}]`, parameters).length === 0,
  );
  const { solutions } = await solve(spec, {
    parameters,
    model,
    solutions: Infinity,
    solver: "gecode",
  });
  const found = solutions.map(({ values }) => Object.values(values.x).join());
  expect(found.sort(), `n = ${n}, g = ${g}`).toEqual(valid.map((x) => x.join()).sort());
  return valid.length;
}
