/** What scripts written for Conjure rely on, and the files that any script can read. */
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { RULER, throughSavileRow, workspace } from "./support/command.js";
import { IS_FULL } from "./support/extent.js";

const FILES = {
  "team.essence": `letting Role be new type enum {cook, guide}
given days : int(1..)
given pay : function (total) Role --> int
find hired : set (size 1) of Role
find shift : matrix indexed by [int(0..1)] of int(1..days)
such that shift[0] < shift[1]
`,
  "week.param": "letting days be 2\nletting pay be function(cook --> 5, guide --> 7)\n",
  "best.essence": "find x, y : int(1..4) such that x + y >= 6 minimising (x, y)",
  "crowd.essence": `find m : matrix indexed by [int(1..20)] of int(1..19)
    such that forAll i, j : int(1..20), i < j . (m[i] - m[j]) % 19 != 0`,
  "none.essence": "find x : bool such that x, !x",
};

const BOTH = ["cook", "guide"].map((role) => ({ hired: [role], shift: { 0: 1, 1: 2 } }));

function scripts(files = {}) {
  const space = workspace({ ...FILES, ...files });
  fs.mkdirSync(space.at("links"));
  fs.symlinkSync(path.resolve("dist/tincture.cjs"), space.at("links/conjure"));
  const conjure = (line) => space.run(line, [process.execPath, space.at("links/conjure")]);
  return { ...space, conjure, json: (name) => JSON.parse(space.read(name)) };
}

describe("under the name conjure", () => {
  test("no arguments are no error, and there is a syntax tree, as the notebook extension needs", async () => {
    const { conjure, call } = scripts();
    expect(await conjure([])).toMatchObject({ status: 0, stderr: "" });
    expect((await call([])).status).toBe(2);
    const { stdout } = await call("pretty --output-format=astjson none.essence");
    expect(JSON.parse(stdout).statements[0]).toEqual({
      kind: "find",
      name: "x",
      domain: { kind: "bool" },
    });
  });

  test("solutions go in one file, keyed by index, with copies and no word on standard error", async () => {
    const { conjure, json, read, list } = scripts();
    const line = "solve team.essence week.param --number-of-solutions=all --solutions-in-one-file";
    const result = await conjure(
      `${line} --output-format=json --log-level=logdebug --solver=wmaxcdcl`,
    );
    expect(result).toMatchObject({ status: 0, stderr: "" });
    expect(result.stdout).toMatch(/--log-level has no effect[^]*wmaxcdcl is not available/);
    for (const stem of ["conjure-output/model000001-week", "team-week"]) {
      expect(json(`${stem}.solutions.json`)).toEqual(BOTH);
      expect(read(`${stem}.solutions`)).toMatch(/^\$ Solution: 000001\n[^]*Solution: 000002/);
      expect(json(`${stem}.stats.json`)).toMatchObject({
        ...{ status: "OK", essence: "team.essence", essenceParams: ["week.param"] },
        savilerowInfo: { SolverSolutionsFound: "2", SolverNodes: expect.stringMatching(/^\d+$/) },
      });
    }
    expect(read("conjure-output/model000001-week.eprime-info")).toContain("SolverSatisfiable:1\n");

    await conjure(`${line} --output-format=jsonstream`);
    expect(read("team-week.solutions.json").trim().split("\n").map(JSON.parse)).toEqual(BOTH);
    await conjure("solve team.essence week.param");
    expect(list(".", /^team-/)).toEqual(["team-week.solution", "team-week.stats.json"]);
  });

  test("--conjure does the same, and a keyed solution reads back", async () => {
    const { run, list } = scripts();
    await run(
      "solve team.essence week.param --conjure --copy-solutions=false --output-format json",
    );
    expect(list(".", /^team-/)).toEqual([]);
    const solution = "conjure-output/model000001-week-solution000001.solution.json";
    const validated = await run(
      `validate-sol --essence team.essence --param week.param --sol ${solution}`,
    );
    expect(validated.stdout).toContain("valid");
  });

  test("the default command is modelling, with one model", async () => {
    const { conjure, list } = scripts();
    expect(await conjure("-ac team.essence --channelling")).toMatchObject({
      status: 0,
      stderr: "",
    });
    await conjure("team.essence --numbering-start=7 -o=conjure-output");
    expect(list("conjure-output", /eprime$/)).toEqual(["model000001.eprime", "model000007.eprime"]);
  });

  test("no solution is an empty list", async () => {
    const { conjure, json } = scripts();
    const { stdout } = await conjure(
      "solve none.essence --solutions-in-one-file --output-format=json",
    );
    expect(stdout).toContain("No solutions found.");
    expect(json("none.solutions.json")).toEqual([]);
  });

  const minion = throughSavileRow("minion");
  test.runIf(minion)("--solver-options reach the solver behind Savile Row", async () => {
    const { conjure, json } = scripts({ "ruler.eprime": RULER, "n.param": "letting n be 12" });
    await conjure([
      ...`solve ruler.eprime n.param --savilerow ${minion.savilerow} --solver=minion`.split(" "),
      ...["--solver-options", "-nodelimit 200", "--savilerow-options", "-O1"],
    ]);
    expect(json("ruler-n.stats.json").nodes).toBeLessThan(300);
  });
});

test("pretty prints a file's values as JSON", async () => {
  const values = `letting m be [[a, b]; int(3)] letting E be new type enum {u, v}
    letting k be [5, 6; Role(cook..guide)] letting n be 2 * half letting half be 4`;
  const { run, conjure } = scripts({ "v.param": values });
  const rest = { E: ["u", "v"], k: [5, 6], n: 8, half: 4 };
  const printed = async (command) =>
    JSON.parse((await command("pretty v.param --output-format=json")).stdout);
  expect(await printed(run)).toEqual({ m: [["a", "b"]], ...rest });
  expect(await printed(conjure)).toEqual({ m: { 3: { 1: "a", 2: "b" } }, ...rest });
  expect((await run("pretty team.essence --output-format=json")).stderr).toContain(
    "only 'letting'",
  );
});

test("ide lists declarations, and the representations that a number then picks", async () => {
  const { call, read } = scripts();
  const dump = async (what) => JSON.parse((await call(`ide --dump-${what} team.essence`)).stdout);
  expect((await dump("declarations")).slice(0, 2)).toEqual([
    { kind: "enumerated type", name: "Role", values: "cook, guide" },
    { kind: "Given", name: "days", domain: "int(1..)" },
  ]);
  const { representations } = (await dump("representations")).find(({ name }) => name === "hired");
  expect(representations.length).toBeGreaterThan(1);
  for (const { answer, description } of representations) {
    await call(`modelling team.essence -ac --responses-representation=days:1,hired:${answer}`);
    expect(read("tincture-output/model000001.eprime")).toContain(`$ hired: ${description}\n`);
  }
});

test.for([
  ["solve team.essence week.param --graph-solver", /--graph-solver is not/],
  ["solve team.essence week.param --savilerow-options=-all-solutions", /-all-solutions in/],
  ["solve team.essence week.param --output-format=binary", /'binary' is invalid/],
  ["solve best.essence --count-solutions", /objective/],
  ["modelling team.essence --responses-representation=hired:9", /numbered 1 to 2/],
  ["translate team.essence", /translate-parameter and translate-solution/],
  ["diff a b", /Conjure's command 'diff'/],
])("%s is refused by name", async ([line, message]) => {
  const { status, stderr } = await scripts().call(line);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) });
});

test("a flag with no effect gets one warning, and so does a count under an objective", async () => {
  const { status, stderr } = await scripts().call(
    "solve best.essence -qf -q f --number-of-solutions 3",
  );
  expect(status).toBe(0);
  expect(stderr.trim().split("\n")).toEqual([
    expect.stringMatching(/warning: --strategy-q has no effect/),
    expect.stringMatching(/warning: --number-of-solutions is ignored/),
  ]);
});

test.for([
  ["best.essence", { outcome: "optimal", objective: [2, 4], solutions: 1, status: "OK" }],
  ["none.essence", { outcome: "unsatisfiable", objective: null, solutions: 0, exhausted: true }],
  ["ruler.eprime n.param --limit-time 5", { outcome: "satisfiable", status: "TimeOut" }],
  ["crowd.essence --limit-time 1 --solver gecode", { outcome: "unknown", solutions: 0 }],
])("the statistics of %s say how it ended", async ([line, expected]) => {
  const { run, list, json } = scripts({ "ruler.eprime": RULER, "n.param": "letting n be 16" });
  await run(`solve ${line} -o out`);
  expect(json(`out/${list("out", /stats\.json$/)}`)).toMatchObject(expected);
});

test.runIf(IS_FULL)(
  "a specification on standard input has its solutions counted, across the runs of a long listing",
  async () => {
    // With this many variables, one run lists fewer solutions than there are.
    const { start, list } = scripts();
    const { child, ended } = start("solve - --count-solutions --solver gecode");
    child.stdin.end(`find x, y : int(-30..29) find m : matrix indexed by [int(1..1200)] of bool
    such that forAll i : int(1..1200) . m[i] = (x < y) branching on [-y]`);
    expect(await ended).toEqual({ status: 0, stdout: "3600\n", stderr: "" });
    expect(list("tincture-output", /solution/)).toEqual([]);
  },
);

test("a specification may come on standard input", async () => {
  const { child, ended } = scripts().start("solve - --count-solutions --solver gecode");
  child.stdin.end("find x, y : int(1..4) such that x < y");
  expect(await ended).toEqual({ status: 0, stdout: "6\n", stderr: "" });
});

test("an unfinished count prints no number", async () => {
  const { run } = scripts({ "many.essence": "find s : set of int(1..40)" });
  const result = await run("solve many.essence --count-solutions --limit-time 1");
  expect(result).toMatchObject({ status: 3, stdout: "" });
});

test("--use-existing-models solves with a model as it stands, if it fits", async () => {
  const { call, list, read, write } = scripts();
  await call("modelling team.essence --smart-filenames -ax --channelling=no -o out");
  const [name, other] = list("out", /eprime$/);
  expect([name, other]).toEqual([
    expect.stringMatching(/^model_\d/),
    expect.stringMatching(/^model_\d/),
  ]);
  const edited = read(`out/${name}`).replace("such that", "such that false,");
  write(`out/${name}`, edited);
  const flags = `-o out --use-existing-models=${name}`;
  expect((await call(`solve team.essence week.param ${flags}`)).stdout).toContain(
    "no solution exists",
  );
  expect(read(`out/${name}`)).toBe(edited);
  expect((await call(`solve best.essence ${flags}`)).stderr).toContain("was not made from");
});

test("a long matrix is written by rows", async () => {
  const { call } = scripts({
    "m.essence": "find m : matrix indexed by [int(1..2), int(1..3)] of int(0..0)",
  });
  expect((await call("solve m.essence --line-width 40")).stdout).toContain(
    "letting m be [\n    [0, 0, 0; int(1..3)],\n    [0, 0, 0; int(1..3)];\n    int(1..2)\n]\n",
  );
});

/** How many maps of four points to themselves come no later than their images under these swaps. */
function leadersUnder(swaps) {
  const points = [0, 1, 2, 3];
  const maps = Array.from({ length: 256 }, (_, n) => points.map((at) => (n >> (2 * at)) & 3));
  const leads = (f, [a, b]) => {
    const swap = (x) => (x === a ? b : x === b ? a : x);
    return String(f) <= String(points.map((x) => swap(f[swap(x)])));
  };
  return maps.filter((f) => swaps.every((pair) => leads(f, pair))).length;
}

const NEIGHBOURS = [0, 1, 2].map((at) => [at, at + 1]);
const MAP = "letting T be new type of size 4 find f : function (total) T --> T";
const GRID = "letting T, U be new type of size 3 find m : matrix indexed by [T, U] of bool";

// Binary 3 by 3 matrices fall into 36 classes, and 45 have both their rows and their columns in order.
test.for([
  ["fast-consecutive", leadersUnder(NEIGHBOURS), MAP],
  ["fast-allpairs", leadersUnder([...NEIGHBOURS, [0, 2], [0, 3], [1, 3]]), MAP],
  ["complete-independently", 45, GRID],
  ["complete", 36, GRID],
])("--unnamed-symmetry-breaking=%s leaves %i", async ([how, count, spec]) => {
  const { call } = scripts({ "f.essence": spec });
  const { stdout } = await call(
    `solve f.essence --count-solutions --unnamed-symmetry-breaking=${how}`,
  );
  expect(stdout).toBe(`${count}\n`);
});
