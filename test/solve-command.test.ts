import fs from "node:fs";
import { expect, test } from "vitest";
import { findProgram } from "../src/engines/programs.js";
import { RULER, SAT, savileRow, throughSavileRow, until, workspace } from "./support/command.js";

const PAIRS = "given n : int\nfind s : set (size 2) of int(1..n)\n";
const FILES = {
  "pairs.essence": PAIRS,
  "ruler.eprime": RULER,
  "4.param": "letting n be 4",
  "16.param": "letting n be 16",
};
const SOLUTIONS = /\.solution$/;

test("it writes the model, its parameters and every solution, and a rerun replaces them", async () => {
  const { call, run, list, write } = workspace(FILES);
  const { status, stdout } = await run(
    "solve pairs.essence 4.param --number-of-solutions=all --validate-solutions",
  );
  expect(status).toBe(0);
  expect(stdout).toContain("letting s be {2, 4}");
  expect(stdout).toContain("6 solutions, and there are no more");
  write("tincture-output/notes.txt", "mine");
  await call("solve pairs.essence 4.param");
  expect(list("tincture-output", /^[^.]/)).toEqual([
    "model000001-4-solution000001.solution",
    "model000001-4.eprime-info",
    "model000001-4.eprime-param",
    "model000001-4.stats.json",
    "model000001.eprime",
    "notes.txt",
  ]);
});

test.for([
  ["all", 6],
  ["5", 5],
])("a kernel model reports each of %s solutions once", async ([wanted, count]) => {
  const { call, list, read } = workspace(FILES);
  await call(
    `solve pairs.essence 4.param -o out --represent s=Explicit --symmetry-breaking no --number-of-solutions ${wanted}`,
  );
  const texts = list("out", SOLUTIONS).map((name) => read(`out/${name}`));
  expect([texts.length, new Set(texts).size]).toEqual([count, count]);
});

test("only the best solution is written, in JSON too and beside the specification", async () => {
  const { call, list, read } = workspace({
    ...FILES,
    "best.essence": `${PAIRS}maximising sum i in s . i`,
  });
  const flags = "--number-of-solutions all --output-format json --copy-solutions on";
  const { stdout, stderr } = await call(`solve best.essence 4.param -o out ${flags}`);
  expect(JSON.parse(stdout)).toEqual({ s: [3, 4] });
  expect(stderr).toContain("objective 7, proved optimal");
  expect(list("out", SOLUTIONS)).toHaveLength(1);
  expect(read("best-4.solution")).toMatch(/^\$ objective: 7$/m);
});

test("no solution is an answer, and no answer is a failure", async () => {
  const endless =
    "language ESSENCE' 1.0\nfind p : matrix indexed by [int(1..20)] of int(1..19)\nsuch that forAll i, j : int(1..20) . i < j -> p[i] != p[j]";
  const { run } = workspace({ ...FILES, "1.param": "letting n be 1", "endless.eprime": endless });
  expect(await run("solve pairs.essence 1.param")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("no solution exists"),
  });
  const { status, stderr } = await run("solve endless.eprime --limit-time 0.5");
  expect(status).toBe(3);
  expect(stderr).toContain("time ran out with no answer");
});

test("a missing or unknown solver gets advice", async () => {
  const { run } = workspace(FILES);
  for (const [flags, status, advice] of [
    ["--savilerow nowhere", 3, "download it from"],
    ["--minizinc nowhere", 3, "apt install minizinc"],
    ["--solver gecod", 2, "did you mean 'gecode'"],
  ]) {
    const result = await run(`solve ruler.eprime 4.param ${flags}`);
    expect([result.status, result.stderr]).toEqual([status, expect.stringContaining(advice)]);
  }
});

test("a time limit keeps the best solution so far", async () => {
  const { run, read } = workspace(FILES);
  const { status, stdout } = await run("solve ruler.eprime 16.param -o out --limit-time 5");
  expect([status, stdout]).toEqual([
    0,
    expect.stringContaining("not proved optimal: time ran out"),
  ]);
  expect(read("out/model000001-16-solution000001.solution")).toMatch(/^\$ objective: \d+$/m);
});

test.skipIf(!throughSavileRow(SAT))(
  "a SAT solver keeps its best solution at the limit",
  async () => {
    const { run, list } = workspace({ ...FILES, "11.param": "letting n be 11" });
    const flags = `--solver savilerow:${SAT} --savilerow ${savileRow} --limit-time 20`;
    const { stdout } = await run(`solve ruler.eprime 11.param -o out ${flags}`);
    expect(stdout).toMatch(/objective \d+, not proved optimal: time ran out/);
    expect(list("out", SOLUTIONS)).toHaveLength(1);
  },
);

const CUBIC = "where forAll i, j, k : int(1..n) . i + j + k > 0\nfind x : bool";

test.for([
  ["a 'where' on the parameters", `given n : int ${CUBIC}`, "solve s.essence n.param"],
  ["a 'where' on constants", `letting n be 30000 ${CUBIC}`, "solve s.essence"],
  [
    "a constraint on the parameters",
    "given n : int find x : int(0..9) such that forAll i, j, k : int(1..n) . (i * j + k) % 12 < x + 11",
    "solve s.essence n.param",
  ],
  ["a comparison's 'where'", `given n : int ${CUBIC}`, "compare s.essence n.param"],
])("the time limit ends %s", async ([, text, command]) => {
  const { run } = workspace({ "s.essence": text, "n.param": "letting n be 30000" });
  const { status, stderr } = await run(`${command} --limit-time 1`);
  expect([status, stderr]).toEqual([3, expect.stringMatching(/time ran out|ran out of time/)]);
});

/** The processes that work in a folder, with the processor time that each has used, in ticks. */
function processesIn(folder) {
  return fs.readdirSync("/proc").flatMap((id) => {
    try {
      if (!fs.readlinkSync(`/proc/${id}/cwd`).startsWith(folder)) return [];
      const fields = fs.readFileSync(`/proc/${id}/stat`, "utf8").split(" ");
      return [{ name: fields[1], ticks: Number(fields[13]) }];
    } catch {
      return [];
    }
  });
}

for (const [name, installed, flags] of [
  ["MiniZinc", findProgram("minizinc") && findProgram("fzn-gecode"), "--solver minizinc"],
  ["Savile Row", throughSavileRow("gecode"), `--solver savilerow:gecode --savilerow ${savileRow}`],
]) {
  const skip = !installed || process.platform !== "linux";
  test.skipIf(skip).for(["SIGINT", "SIGKILL"])(
    `%s leaves nothing of ${name} running`,
    async (signal) => {
      const { start, at, list } = workspace(FILES);
      const { child, ended } = start(`solve ruler.eprime 16.param -o out ${flags}`);
      const searching = ({ name, ticks }) => name === "(fzn-gecode)" && ticks > 30;
      await until(() => processesIn(at("scratch")).some(searching));
      child.kill(signal);
      const { status } = await ended;
      await until(() => processesIn(at("scratch")).length === 0);
      if (signal === "SIGKILL") expect(status).toBeNull();
      else expect([status, list("out", SOLUTIONS).length]).toEqual([130, 1]);
    },
  );
}

test("a rerun removes the copies that the last run left beside the specification, unless edited", async () => {
  const { call, list, write } = workspace({ "s.essence": "find x : int(1..3)" });
  await call("solve s.essence --copy-solutions=on --number-of-solutions=all");
  write("s-000002.solution", "letting x be 2 $ mine");
  await call("solve s.essence --copy-solutions=on");
  expect(list(".", /\.solution$/)).toEqual(["s-000002.solution", "s.solution"]);
});

test("solving one of the written models leaves the others alone", async () => {
  const { call, list, read } = workspace({ "s.essence": "find x : set of int(1..3)" });
  await call("modelling s.essence -o out");
  const first = read("out/model000001.eprime");
  expect((await call("solve out/model000003.eprime -o out")).status).toBe(0);
  expect(list("out", /\.eprime$/)).toHaveLength(4);
  expect(read("out/model000001.eprime")).toBe(first);
  expect(list("out", /\.solution$/)).toEqual(["model000003-solution000001.solution"]);
});

test("a model that breaks the symmetry of an unnamed type says so of a count or a list", async () => {
  const { call } = workspace({
    "t.essence": "letting T be new type of size 3\nfind s : set (size 1) of T",
  });
  const said = /breaks the symmetry of T, so it leaves out solutions/;
  const fresh = await call(
    "solve t.essence -o out --unnamed-symmetry-breaking full --count-solutions",
  );
  expect([fresh.stdout, fresh.stderr]).toEqual(["1\n", expect.stringMatching(said)]);
  for (const stored of [
    "t.essence --use-existing-models model000001.eprime",
    "out/model000001.eprime",
  ])
    expect((await call(`solve ${stored} -o out --number-of-solutions all`)).stdout).toMatch(said);
  expect(await call("solve t.essence --count-solutions")).toMatchObject({
    stdout: "3\n",
    stderr: "",
  });
});
