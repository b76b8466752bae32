/** Counts, seeds, symmetry breaking on and off, and the table of models by instances. */
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { isBeaten } from "../src/compare/race.js";
import { findDisagreements } from "../src/compare/ranking.js";
import { commandLine } from "../src/compare/shell.js";
import { RunStore } from "../src/compare/store.js";
import { check, compare, comparisonTable, models } from "../src/index.js";
import { workspace } from "./support/command.js";
import { faulty } from "./support/faulty-rule.js";

const PAIRS = "given n : int\nfind s : set (size 2) of int(1..n)\n";
const FILES = { "p.essence": PAIRS, "a.param": "letting n be 4", "none.param": "letting n be 1" };
const countsOf = ({ runs }) => runs.map(({ count }) => `${count.solutions}/${count.encodings}`);

test("unbroken symmetry gives more encodings of the same solutions", async () => {
  const comparison = await compare(check(PAIRS), [{ n: 4 }], {
    symmetryBreaking: "both",
    countSolutions: true,
    jobs: 1,
  });
  expect(comparison.models.map(({ label }) => label).sort()).toEqual([
    "s=Explicit",
    "s=Explicit; no symmetry breaking",
    "s=Occurrence",
  ]);
  expect([countsOf(comparison), comparison.disagreements]).toEqual([["6/6", "6/6", "6/12"], []]);
  expect(comparison.effects.map(({ decision }) => decision)).toContain("symmetry breaking");
});

test("fewer solutions are no fault under unnamed symmetry breaking or a streamliner", async () => {
  const spec = check(
    "letting T be new type of size 3\nfind s : set of T\nfind t : set (size 1) of int(1..2)",
  );
  const one = (options) => [...models(spec, { select: "recommended", ...options })];
  const comparison = await compare(spec, [], {
    models: [
      ...one({}),
      ...one({ unnamedSymmetryBreaking: "full" }),
      ...one({ streamliners: [1] }),
    ],
    countSolutions: true,
    jobs: 1,
  });
  const [all, classes, streamlined] = comparison.runs.map(({ count }) => count.solutions);
  expect([all, classes, streamlined < all, comparison.disagreements]).toEqual([16, 8, true, []]);
  expect(new Set(comparison.ranking.map(({ model }) => model)).size).toBe(3);
});

test("a rule that loses a solution is caught by the counts, and marked in the table", async () => {
  const { call, read } = workspace({
    ...FILES,
    "rules/faulty.yaml": faulty('structure:\n  extra: "flags[1] -> !flags[2]"'),
  });
  const { status, stdout, stderr } = await call(
    "compare p.essence a.param --rules rules --model s=Faulty --model s=Explicit --count-solutions -j 1 -o out",
  );
  expect(status).toBe(1);
  expect(stderr).toContain(
    "THE MODELS DISAGREE on a: model000001 counts 5 solutions, but model000002 counts 6",
  );
  expect(stdout).toMatch(/The models disagree.* Use model000002/);
  expect(read("out/table.md")).toMatch(/s=Faulty \| WRONG \|[^]*THE MODELS DISAGREE/);
});

const counted = (model, solutions, count = {}, status = "satisfiable") => ({
  ...{ model, instance: "i", status, buildSeconds: 0, searchSeconds: 0.1, solution: "x" },
  count: {
    solutions,
    encodings: solutions,
    validated: solutions,
    digest: `${solutions}`,
    ...count,
  },
});
function complaints(runs, traits = {}) {
  const all = runs.map(({ model: name }) => ({ name, id: name, ...traits[name] }));
  return findDisagreements(runs, true, all).map(({ message }) => message);
}

test("counts are blamed on the model that the evidence is against", () => {
  const unfinished = (solutions) => counted("b", solutions, {}, "timeout");
  expect(complaints([counted("a", 5), unfinished(4)])).toEqual([]);
  expect(complaints([counted("a", 5), unfinished(6)])).toEqual([
    "a counts 5 solutions, but b has found 6",
  ]);
  expect(complaints([counted("a", 5), counted("b", 5, { digest: "other" })])).toHaveLength(2);
  expect(complaints([counted("a", 5, { encodings: 7 })])[0]).toContain("finds 5 solutions 7 times");
  const majority = [counted("a", 5), counted("b", 5)];
  expect(complaints([...majority, counted("c", 9)])).toHaveLength(2);
  expect(complaints([...majority, counted("c", 9, { validated: 3 })])).toEqual([
    "c counts 9 solutions, but a counts 5",
  ]);
});

test("counts are checked only where they must agree", () => {
  const runs = [counted("a", 2), counted("b", 3)];
  const both = (traits) => complaints(runs, { a: traits, b: traits }).length;
  expect(both({ unnamedSymmetryBreaking: "fast" })).toBe(0);
  expect(both({ unnamedSymmetryBreaking: "full" })).toBe(1);
  expect(both({ streamliners: [1] })).toBe(1);
  expect(complaints(runs, { a: { id: undefined } })).toEqual([]);
  expect(complaints(runs, { b: { streamliners: [1] } })).toHaveLength(1);
});

test("a count wins a race only once another model has repeated it", () => {
  const [claim, own] = [[counted("a", 5)], []];
  expect(isBeaten([claim, [counted("b", 6)], own], own, [9])).toBe(false);
  expect(isBeaten([claim, [counted("b", 5)], own], own, [9])).toBe(true);
});

test("a planned experiment is the one that is merged, whatever its files are called", async () => {
  const odd = "two\nlines.param";
  const { call, run, write } = workspace({ ...FILES, [odd]: "letting n be 3" });
  const line = `compare p.essence ${odd} --model s=Explicit --symmetry-breaking yes,no --count-solutions --seeds 4,7 -o out`;
  const plan = (await call(`${line} --plan`)).stdout.trimEnd().split("\n");
  expect(plan).toHaveLength(4);
  write("last.sh", plan.at(-1));
  expect((await run("last.sh", ["sh"])).status).toBe(0);
  const comparison = JSON.parse((await call(`${line} -j 1 --output-format json`)).stdout);
  expect(comparison.runs.map(({ seed, reused }) => `${seed} ${reused}`)).toEqual([
    "4 false",
    "4 false",
    "7 false",
    "7 true",
  ]);
  expect(countsOf(comparison)).toEqual(["3/3", "3/6", "3/3", "3/6"]);
  expect(comparisonTable(comparison)).toMatch(/gecode \d.* ignores the seed/);
});

test("ways to break symmetry are listed, or given by repeating their flag", async () => {
  const { call } = workspace({
    "p.essence": "given n : int\nletting T be new type of size 3\nfind s : set (size 2) of T",
  });
  const flags =
    "--symmetry-breaking off --symmetry-breaking on --unnamed-symmetry-breaking none,fast";
  const { stdout } = await call(
    `compare p.essence --model s=Explicit ${flags} --output-format json`,
  );
  expect(
    JSON.parse(stdout)
      .models.map(({ label }) => label)
      .sort(),
  ).toEqual([
    "s=Explicit",
    "s=Explicit; no symmetry breaking",
    "s=Explicit; no symmetry breaking; unnamed fast",
    "s=Explicit; unnamed fast",
  ]);
});

test("a command is one line, and its words arrive as they were", () => {
  const words = ["a\nb", "\n'\n", "$HOME \\n"];
  const line = commandLine(["printf", "%s|", ...words]);
  expect(line).not.toContain("\n");
  expect(execFileSync("sh", ["-c", line], { encoding: "utf8" })).toBe(`${words.join("|")}|`);
});

test("the seed reaches the search", async () => {
  const spec = check(`find p : function (total, injective) int(1..8) --> int(1..8)
such that forAll i, j : int(1..8), i < j . |p(i) - p(j)| != j - i
heuristic random`);
  const comparison = await compare(spec, [], {
    models: models(spec, { select: "recommended" }),
    seeds: [1, 2, 3, 4],
    measure: "nodes",
    jobs: 1,
  });
  expect(new Set(comparison.runs.map(({ nodes }) => nodes)).size).toBeGreaterThan(1);
  expect(comparisonTable(comparison)).toMatch(
    /\| [\d.]+ \(\d+ – \d+\) \|\n\nNodes, median.* 60 s\.\n$/,
  );
});

test.for([
  ["--count-solutions", "maximising |s|", /objective/],
  ["--measure solutions", "", /add --count-solutions/],
  ["--seeds 3,3", "", /not all different/],
  ["--streamliners --symmetry-breaking both", "", /one model at a time/],
])("%s is refused where it has no meaning", async ([flags, more, message]) => {
  const { call } = workspace({ ...FILES, "p.essence": PAIRS + more });
  expect(await call(`compare p.essence a.param ${flags}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

const timed = (instance, seed, nodes, status = "satisfiable") => ({
  ...{ model: "m_1", instance, seed, nodes, status },
  ...{ buildSeconds: 0, searchSeconds: (nodes ?? 0) / 1000 },
});
const AWKWARD = "50% & [x]|--";
const STUDY = {
  ...{ specification: "dir/p.essence", solver: "chuffed 1.2", timeLimit: 9, seeds: [0, 1] },
  ...{ instances: [AWKWARD, "hard", "late"], disagreements: [] },
  models: [{ name: "m_1", id: "0", label: "s_1=A(B) + C@3" }],
  runs: [
    ...[timed(AWKWARD, 0, 3000), timed(AWKWARD, 1, 1000)],
    ...[timed("hard", 0, 9000, "timeout"), timed("hard", 1, 5000)],
    ...[timed("late", 0, undefined, "dropped"), timed("late", 1, undefined, "dropped")],
  ],
};

test("the table has each median and range, escaped for its format", () => {
  const lines = (format, measure) => comparisonTable(STUDY, { format, measure }).split("\n");
  expect(lines("csv", "nodes")[1]).toBe(
    "m_1,0,s_1=A(B) + C@3,chuffed 1.2,nodes,2000,1000,3000,>7000,5000,>9000,not run,not run,not run",
  );
  expect(lines("markdown", "time").slice(0, 3)).toEqual([
    "| model | id | label | 50% \\& \\[x\\]\\|-- | hard | late |",
    "| --- | --- | --- | ---: | ---: | ---: |",
    "| m\\_1 | 0 | s\\_1=A(B) + C@3 | 2.00 (1.00 – 3.00) | timeout (5.00 – timeout) | not run |",
  ]);
  const latex = lines("latex", "nodes").join("\n");
  expect(latex).toContain("label & 50\\% \\& {[}x{]}\\textbar{}-{}- & hard & late \\\\");
  expect(latex).toContain("$>$ 7,000 (5,000 -- $>$ 9,000) & not run \\\\");
  expect(latex).toMatch(/m\\_1 & 0 & .*s\\_1=[^]*caption.*p\.essence with chuffed 1\.2/);
});

test("a seed that was not run is no part of a median", () => {
  const runs = [timed("hard", 0, 5000), timed("hard", 1, undefined, "dropped")];
  expect(comparisonTable({ ...STUDY, instances: ["hard"], runs })).toContain(
    "| 5.00 (1 seed only) |",
  );
});

test("what the first release stored gives a table, and its runs are read", () => {
  const results = JSON.parse(fs.readFileSync("test/fixtures/results-1.json", "utf8"));
  const rows = comparisonTable(results, { format: "csv" }).trimEnd().split("\n").slice(1);
  expect(rows).toEqual(results.models.map(({ name }) => expect.stringContaining(name)));
  expect(rows[0]).toContain(results.solver);

  const text = fs.readFileSync("test/fixtures/run-1.json", "utf8");
  const { key, measurement } = JSON.parse(text);
  const { at } = workspace({ [`runs/${key}.json`]: text });
  expect(new RunStore(at(".")).load(key)).toEqual(measurement);
});
