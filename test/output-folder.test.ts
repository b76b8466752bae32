/** What commands leave of one another's files. */
import fs from "node:fs";
import { expect, test } from "vitest";
import { RULER, until, workspace } from "./support/command.js";

const FILES = {
  "s.essence": "given n : int\nfind x : set of int(1..n)\nsuch that |x| = 1, n in x",
  "other.essence": "given n : int\nfind y : int(0..n)",
  "a.param": "letting n be 2",
  "b.param": "letting n be 3",
  "far/a.param": "letting n be 4",
};
const [SOLUTIONS, MODELS] = [/\.solution$/, /\.eprime$/];
const solution = (instance) => `model000001-${instance}-solution000001.solution`;

test("a second instance leaves the first one's solution and its copy", async () => {
  const { call, list } = workspace(FILES);
  for (const name of "ab") await call(`solve s.essence ${name}.param -o out --copy-solutions on`);
  expect(list("out", SOLUTIONS)).toEqual([solution("a"), solution("b")]);
  expect(list(".", SOLUTIONS)).toEqual(["s-a.solution", "s-b.solution"]);
});

test("a parameter file of the same name elsewhere is another instance", async () => {
  const { call, read } = workspace(FILES);
  for (const path of ["a.param", "far/a.param"]) await call(`solve s.essence ${path} -o out`);
  expect(read(`out/${solution("a")}`)).toContain("{4}");
  expect(read(`out/${solution("a-2")}`)).toContain("{2}");
});

test("solving, modelling and comparing leave one another's results", async () => {
  const { call, list } = workspace(FILES);
  await call("compare s.essence a.param -o out");
  await call("modelling s.essence -o out");
  const models = list("out", MODELS);
  await call("solve s.essence b.param -o out");
  expect(models.length).toBeGreaterThan(1);
  expect(list("out", MODELS)).toEqual(models);
  await call("modelling s.essence -o out");
  expect(list("out", /./)).toEqual(
    expect.arrayContaining(["report.html", "model000002-a.solution", solution("b")]),
  );
});

test("fewer models replace more", async () => {
  const { call, list } = workspace(FILES);
  for (const flags of ["--all", "-a c"]) await call(`modelling s.essence -o out ${flags}`);
  expect(list("out", MODELS)).toEqual(["model000001.eprime"]);
});

test("solutions go with their model, and with their parameters", async () => {
  const { call, list, write } = workspace(FILES);
  await call("solve s.essence a.param b.param -o out");
  const { stdout } = await call("solve other.essence a.param -o out");
  expect(stdout).toContain("its earlier solutions are removed");
  expect(list("out", SOLUTIONS)).toEqual([solution("a")]);
  write("a.param", "letting n be 5000000000");
  expect((await call("solve other.essence a.param -o out")).status).toBe(2);
  expect(list("out", SOLUTIONS)).toEqual([]);
});

test("a rerun that gets no answer leaves the last one", async () => {
  const { call, list } = workspace(FILES);
  await call("solve other.essence a.param -o out");
  const { status } = await call(
    "solve other.essence a.param -o out --solver-options=--no-such-flag",
  );
  expect([status, list("out", SOLUTIONS)]).toEqual([3, [solution("a")]]);
});

test("runs on different instances share a folder", async () => {
  const numbers = [1, 2, 3, 4, 5, 6];
  const { run, read, write, list } = workspace(FILES);
  for (const n of numbers) write(`${n}.param`, `letting n be ${n}`);
  const results = await Promise.all(numbers.map((n) => run(`solve s.essence ${n}.param -o out`)));
  expect(results.map(({ status, stderr }) => status + stderr)).toEqual(numbers.map(() => "0"));
  for (const n of numbers) expect(read(`out/${solution(n)}`)).toContain(`{${n}}`);
  await run("modelling other.essence -o out");
  expect(list("out", /./)).toEqual([".tincture-files", "model000001.eprime"]);
});

test("a real conflict is refused, but not with a run that was killed", async () => {
  const { run, start, at } = workspace({
    ...FILES,
    "r.eprime": RULER,
    "16.param": "letting n be 16",
  });
  const { child, ended } = start("solve r.eprime 16.param -o out");
  await until(() => fs.existsSync(at("out/model000001-16.eprime-param")));
  for (const rival of [
    "solve r.eprime 16.param",
    "modelling s.essence",
    "compare s.essence a.param",
  ]) {
    const { status, stderr } = await run(`${rival} -o out`);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`(process ${child.pid} on `)]);
  }
  child.kill("SIGKILL");
  await ended;
  expect((await run("modelling s.essence -o out")).status).toBe(0);
});
