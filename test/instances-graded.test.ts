/** Grading, with times that follow from the instance and not from the clock. */
import { expect, test } from "vitest";
import { checkSource } from "../src/check/dialects.js";
import { loadRules } from "../src/files/rule-folders.js";
import { gradedInstances } from "../src/instances/graded.js";
import { guideFor } from "../src/instances/guide.js";
import { InstanceSource } from "../src/instances/source.js";

const spec = checkSource({
  name: "p.essence",
  text: "given a, b : int(1..)\nfind m : matrix indexed by [int(1..a), int(1..b)] of bool",
});

function graded(band, secondsFor) {
  const measure = async (text) => {
    const seconds = secondsFor(...text.match(/(?<=be )\d+/g).map(Number));
    const times = { buildSeconds: 0, searchSeconds: Math.min(seconds, band[1]) };
    return seconds > band[1]
      ? { status: "timeout", ...times }
      : { status: "satisfiable", solution: "x", ...times };
  };
  const grading = {
    count: 4,
    band,
    satisfiable: false,
    signal: new AbortController().signal,
    measure,
  };
  return gradedInstances(
    spec,
    new InstanceSource(spec, loadRules([]), 0),
    guideFor(spec, new Map(), []),
    grading,
  );
}

test.each([
  ["grow a long way", (a, b) => (a * b) / 1e5],
  ["grow up to a cliff", (a, b) => 1.3 ** (a + b - 60)],
  ["shrink", (a, b) => (a * b) / 3],
])("instances %s until they are in the band", async (_, secondsFor) => {
  const { found } = await graded([1, 2], secondsFor);
  expect(new Set(found.map(({ text }) => text)).size).toBe(4);
  expect(found.filter(({ seconds }) => seconds < 1 || seconds > 2)).toEqual([]);
});

test("a band that no instance lies in ends the search, with what was seen", async () => {
  const { found, obstacle } = await graded([1, 2], (a) => (a < 12 ? 0.01 : 100));
  expect(found).toEqual([]);
  expect(obstacle.reason).toMatchObject({
    message: expect.stringMatching(/took from 1 to 2 s/),
    hint: expect.stringMatching(/the slowest to finish took 0.01 s/),
  });
});
