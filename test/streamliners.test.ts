import fs from "node:fs";
import { expect, test } from "vitest";
import { gainOf } from "../src/compare/streamliners/gain.js";
import { showStreamliners } from "../src/compare/streamliners/show.js";
import { readManifest } from "../src/emit/manifest.js";
import { check, diagnose, models, solve, streamliners, validateSolution } from "../src/index.js";
import { readRuleFiles } from "../src/rules/load.js";
import { checkRuleFile } from "../src/rules/verify/check.js";
import { workspace } from "./support/command.js";
import { everyNth, IS_FULL } from "./support/extent.js";

const TYPES = `letting Colour be new type enum {red, green, blue}
letting Anonymous be new type of size 2
letting x be 3
`;
const numberOf = (spec, name) => streamliners(spec).find((each) => each.name === name).number;
const modelOf = (spec, numbers) =>
  [...models(spec, { select: "recommended", streamliners: numbers })][0];
const ALL = { solver: "gecode", solutions: Infinity };

test.each([
  "int(1..4)",
  "Colour(red..green)",
  "record {count : int(1..2), flag : bool}",
  "variant {low : int(1..3), high : bool}",
  "matrix indexed by [int(0..1), int(0..1)] of int(0..1)",
  "set of int(1..x + 1)",
  "mset (maxSize 2) of Colour",
  "sequence (maxSize 2) of int(1..x)",
  "function int(1..2) --> int(1..x)",
  "function (total) (int(1..2), int(1..2)) --> int(1..2)",
  "relation of (Anonymous * Anonymous)",
  "partition from int(1..x)",
  "permutation of int(1..x)",
])("each streamliner of %s keeps just the solutions that meet its text", async (domain) => {
  const text = `${TYPES}find v : ${domain}\n`;
  const spec = check(text);
  const everything = (await solve(spec, ALL)).solutions.map((each) => each.text);
  const listed = streamliners(spec);
  expect(listed.length).toBeGreaterThan(1);
  for (const { number, name, constraint } of everyNth(listed, 4)) {
    const pasted = check(`${text}such that ${constraint}`);
    const expected = everything.filter(
      (solution) => validateSolution(pasted, solution).length === 0,
    );
    const { solutions, exhausted, status } = await solve(spec, {
      ...ALL,
      model: modelOf(spec, [number]),
    });
    expect(solutions.map((each) => each.text).sort(), name).toEqual(expected.sort());
    expect([exhausted, status]).toEqual([false, expected.length > 0 ? "satisfiable" : "unknown"]);
  }
});

test("streamliners lift through nesting, with at most one level that is not for all", () => {
  const names = streamliners(check("find v : set of set of int(1..5)")).map(({ name }) => name);
  expect(names.filter((name) => name.includes("odd"))).toEqual([
    "every-member(every-member(odd))",
    "every-member(half-the-members(odd))",
    "every-member(at-most-one-member(odd))",
    "half-the-members(every-member(odd))",
    "at-most-one-member(every-member(odd))",
  ]);
});

const ruleFile = (assume, more = "") => ({
  name: "mine.yaml",
  text: `streamliners:\n  - { name: mine, for: "set of ?T", assume: "${assume}"${more} }\n`,
});

test("a user's streamliner is lifted too, and changes no other's number", () => {
  const spec = check("find v : sequence (size 2) of set of int(1..5)\nfind w : bool");
  const rules = [ruleFile("forAll x in ?self . x % 3 = 0", ", when: isInt(?T)")];
  const [before, after] = [streamliners(spec), streamliners(spec, { rules })];
  expect(after.slice(0, before.length)).toEqual(before);
  expect(after[before.length].constraint).toBe("forAll (_, x) in v . forAll x2 in x . x2 % 3 = 0");
});

test.each([
  ["|?self| >= 0", "", /is always true/],
  ["|?self| < 0", "", /is always false/],
  ["|?T| = 2", "", /depends only on the domain/],
  ["forAll x in ?self . x % 2 = 1", "", /cannot be applied/],
  ["|sorted(?self)| = 1", "", /plain Essence/],
  ["forAll x in ?self . x > 50", ", when: isInt(?T)", undefined],
])("check-rules judges the streamliner %s", (assume, more, fault) => {
  const [{ failure }] = checkRuleFile(readRuleFiles([ruleFile(assume, more)])[0]);
  expect(failure?.message).toEqual(fault && expect.stringMatching(fault));
});

test.each([
  ["|?self| + 1", "", /expected bool/],
  ["?other = 1", "", /not bound/],
  ["|?self| = 1", ', lifts: "?T"', /must apply \?holds/],
])("loading refuses the streamliner %s", (assume, more, fault) => {
  expect(() => readRuleFiles([ruleFile(assume, more)])).toThrow(fault);
});

const SUM = "find s : set (size 2) of int(1..6)\n";
const [ODD, EVEN] = ["odd", "even"].map((name) => numberOf(check(SUM), `every-member(${name})`));

test("a streamlined model says so, and is otherwise the same model", () => {
  const spec = check(SUM);
  const [plain, streamlined] = [modelOf(spec, []), modelOf(spec, [ODD])];
  expect(streamlined).toMatchObject({ id: plain.id, streamliners: [ODD] });
  expect(streamlined.text).toContain("$ This model is streamlined");
  expect(readManifest(plain).streamliners).toBeUndefined();
  expect(readManifest(streamlined).streamliners).toMatchObject([{ name: "every-member(odd)" }]);
});

test("a manifest has the lowest version that will do", () => {
  const versionOf = (choice, streamliners) => {
    const [model] = models(check(SUM), { represent: [`s=${choice}`], streamliners });
    return readManifest(model).version;
  };
  expect([versionOf("Occurrence", []), versionOf("Occurrence", [ODD])]).toEqual([1, 3]);
  expect(versionOf("Explicit", [])).toBe(4);
});

test("a stored streamlined model still proves nothing", async () => {
  const model = fs.readFileSync("test/fixtures/manifest-3.eprime", "utf8");
  const { solutions, exhausted } = await solve(check(SUM), { ...ALL, model });
  expect([
    solutions
      .map(({ values }) => values.s)
      .sort()
      .join(" "),
    exhausted,
  ]).toEqual(["1,3 1,5 3,5", false]);
});

test("a streamlined model is not diagnosed", async () => {
  await expect(diagnose(check(modelOf(check(SUM), [ODD, EVEN])))).rejects.toThrow(/is streamlined/);
});

test("a streamlined model's solution is checked against the specification", async () => {
  const model = modelOf(check(SUM), [ODD]);
  await expect(solve(check(`${SUM}such that 2 in s`), { model })).rejects.toThrow(
    /is not a solution/,
  );
});

const PROOFS =
  /no solution exists|no more|(?<!not )proved(?!By": null)|No solutions found|unsatisfiable|"optimal"|"exhausted": true/;

test.each([
  ["", `--generate-streamliners ${ODD},${EVEN}`, 3, /removed every solution that there may be/],
  [
    "",
    `--generate-streamliners ${ODD} --number-of-solutions all`,
    0,
    /3 solutions: the streamliners leave/,
  ],
  ["", `--generate-streamliners ${ODD} --count-solutions`, 3, /the count is not finished/],
  ["maximising sum(s)", `--generate-streamliners=${ODD}`, 0, /objective 8, not proved optimal/],
])("solve claims no proof from a streamlined model: %s %s", async (more, flags, status, said) => {
  const { call, read } = workspace({ "p.essence": SUM + more });
  for (const line of [
    `solve p.essence ${flags}`,
    "solve out/model000001.eprime --number-of-solutions all",
  ]) {
    const result = await call(`${line} -o out`);
    expect(result.stdout + result.stderr + read("out/model000001.stats.json")).not.toMatch(PROOFS);
    if (line.includes("p.essence"))
      expect([result.status, result.stdout + result.stderr]).toEqual([
        status,
        expect.stringMatching(said),
      ]);
  }
});

test("the command lists them as Conjure does, and refuses a number that is not listed", async () => {
  const { call } = workspace({ "p.essence": SUM });
  expect(JSON.parse((await call("streamlining p.essence")).stdout)[ODD]).toMatchObject({
    onVariable: "s",
    groups: ["s/members/parity"],
    constraint: "forAll x in s . x % 2 = 1",
  });
  const { status, stderr } = await call("modelling p.essence --generate-streamliners 999");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/there is no streamliner 999/)]);
});

test("a short list runs ahead of the complete model, which alone proves", async () => {
  const shortList = [[ODD, EVEN], [EVEN]];
  const ahead = (more) => solve(check(SUM + more), { shortList, solver: "gecode" });
  expect((await ahead("")).solutions[0].values.s.map((each) => each % 2)).toEqual([0, 0]);
  expect((await ahead("such that sum(s) = 3")).solutions[0].values.s).toEqual([1, 2]);
  expect(await ahead("such that sum(s) = 2")).toMatchObject({ status: "unsatisfiable" });
  expect(await ahead("maximising sum(s)")).toMatchObject({
    status: "optimal",
    solutions: [{ objective: 11 }],
  });
});

test("with an objective, a gain needs as good a one, and is in the time to reach it", () => {
  const run = (...pairs) => ({
    ...{
      status: "timeout",
      buildSeconds: 0,
      searchSeconds: 10,
      solution: "x",
      objective: pairs.at(-1)[1],
    },
    improvements: pairs.map(([seconds, objective]) => ({ seconds, objective })),
  });
  const complete = run([1, 50], [8, 30]);
  expect(gainOf(complete, run([2, 30]), true)).toMatchObject({ speedUp: 4, atLeast: false });
  expect(gainOf(complete, run([0.1, 40]), true)).toBeUndefined();
  expect(gainOf(complete, run([2, 20]), true)).toMatchObject({ speedUp: 5, atLeast: true });
});

test("a search too short to time is judged by its nodes", () => {
  const run = (searchSeconds, nodes) => ({
    status: "satisfiable",
    solution: "x",
    buildSeconds: 1,
    searchSeconds,
    nodes,
  });
  expect(gainOf(run(1, 3980), run(0, 20), true)).toMatchObject({ speedUp: 2, promise: 100 });
  expect(gainOf(run(3, 3980), run(1, 20), true)).toMatchObject({ speedUp: 2, promise: 2 });
});

/** While `door` is false, the search is in a pigeon-hole problem that it cannot finish. */
const RACED = {
  "p.essence": `given n : int(1..)
    letting Hole be new type of size n, Pigeon be new type of size n + 1
    find door : bool
    find hole : function (total) Pigeon --> Hole
    such that !door -> forAll i, j : Pigeon . i != j -> hole(i) != hole(j)
    branching on [door, hole]`,
  ...Object.fromEntries([14, 15, 16].map((n) => [`n${n}.param`, `letting n be ${n}`])),
};
const RACE = "compare p.essence n14.param n15.param n16.param --streamliners --limit-time 3 -o out";

test.runIf(IS_FULL)(
  "a race finds the streamliner that helps, through planned rounds, and solve takes its short list",
  async () => {
    const { call, run, write, read } = workspace(RACED);
    const planned = (await call(`${RACE} --plan`)).stdout;
    expect(planned.trim().split("\n").length).toBe(3);
    write("plan.sh", planned);
    expect((await run("plan.sh", ["bash", "-e"])).status).toBe(0);
    expect((await call(`${RACE} --plan`)).stdout).not.toContain(planned.split("\n")[0]);

    const { stdout } = await call(RACE);
    const { shortList, easier, harder, runs } = JSON.parse(read("out/streamliners.json"));
    expect([easier, harder]).toEqual([["n14", "n15"], ["n16"]]);
    expect(runs.filter(({ reused }) => reused).map(({ model }) => model)).toEqual([
      "complete",
      "complete",
      "complete",
    ]);
    expect(shortList[0].streamliners.map(({ name }) => name)).toContain("is-true");
    expect(shortList[0].harder).toMatchObject({ tried: 1, kept: 1, atLeast: true });
    expect(stdout).toMatch(/Short list[^]*tincture solve p.essence PARAM --streamliners/);
    expect(await call(`${RACE} --plan`)).toMatchObject({
      stdout: "",
      stderr: expect.stringMatching(/Every run is stored/),
    });

    write("stored.json", fs.readFileSync("test/fixtures/streamliners-1.json", "utf8"));
    for (const list of ["out", "stored.json"])
      expect(
        (await call(`solve p.essence n16.param --solver gecode --streamliners ${list}`)).stdout,
      ).toMatch(/letting door be true[^]*answered by streamliners/);
    expect((await call("solve p.essence n16.param --streamliners n14.param")).stderr).toMatch(
      /is not a short list/,
    );
  },
);

test("a race in which no streamliner helps shows what was tried", () => {
  const run = (model, status, nodes) => ({
    model,
    instance: "a",
    status,
    nodes,
    buildSeconds: 0.1,
    searchSeconds: 0,
  });
  const entry = (number, name, easier) => ({
    streamliners: [{ number, name }],
    easier,
    harder: {},
  });
  const comparison = {
    ...{ easier: ["a"], harder: [], unsatisfiable: [], shortList: [], rejected: [] },
    raced: [
      entry(1, "odd", { tried: 1, kept: 0 }),
      entry(2, "even", { tried: 1, kept: 1, speedUp: 1.1 }),
    ],
    runs: [run("complete", "satisfiable", 12), run("1", "emptied", 3), run("2", "satisfiable", 9)],
  };
  expect(showStreamliners(comparison, "", "").replace(/ +/g, " ")).toContain(
    " none 0.10 12 1 solved the complete model\n 2 1.1 1/1 0.10 9 1 solved even\n 1 0/1 0.10 3 1 no solution odd\n",
  );
});
