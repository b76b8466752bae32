/** When runs are rehearsed, seen through the attempts that are made off the clock. */
import { expect, test } from "vitest";
import { measure } from "../src/compare/runs/measure.js";
import { execute, keepSpare } from "../src/engines/minizinc/pool.js";

const model = {
  name: "m.eprime",
  text: "language ESSENCE' 1.0\nfind x, y : int(1..3)\nsuch that x * y = 6",
};
const task = {
  specification: model,
  dialect: "prime",
  model,
  settings: { solver: "gecode" },
  timeLimit: 60,
};

async function rehearsals() {
  const events = [];
  const { status } = await measure(task, {
    signal: new AbortController().signal,
    onStart: () => events.push("start"),
    onLaunch: () => events.push("launch"),
    onProvisional: () => undefined,
  });
  expect(status).toBe("satisfiable");
  return events.indexOf("start");
}

test("the first run is rehearsed, and so is the first after the solver's worker is replaced", async () => {
  expect(await rehearsals()).toBeGreaterThan(0);
  expect(await rehearsals()).toBe(0);
  // Earlier tests may have left more than one warm worker.
  while (keepSpare()) {
    await execute({
      text: "solve satisfy;",
      flags: () => ["--solver", "gecode"],
      spends: true,
      hear: () => undefined,
    });
  }
  expect(await rehearsals()).toBeGreaterThan(0);
});
