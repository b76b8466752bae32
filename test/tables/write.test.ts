/** Solutions as tables, and the commands and functions that take or give tables. */
import { expect, test } from "vitest";
import { drawValue } from "../../src/evaluate/drawing/draw.js";
import { seeded } from "../../src/evaluate/random.js";
import { check, solutionTables, solve, templates, validateSolution } from "../../src/index.js";
import { groundDeclared } from "../../src/translate/conditions.js";
import { readInstance } from "../../src/translate/instance.js";
import { readSolution, showSolution } from "../../src/translate/solution.js";
import { specOf } from "../input/helpers.js";
import { workspace } from "../support/command.js";

const NAMES = `E\n=1+1\n"Li, Jo"\n"Zoë ""Z"" O'Neil"\n-x;y\nE 1\n12\nx\nyes\n'# a\n{b}\n`;

// prettier-ignore
const DOMAINS = [
  "E", "bool", "(I, E)", "record {b : I, a : set of E}", "variant {a : I, b : E}",
  "set of E", "set of I", "mset (maxSize 4) of E", "set of (I, E)", "set of record {b : I, a : I}",
  "relation of (E * E)", "relation of (I * U * bool)", "set of set (size 2) of E",
  "mset (maxSize 3) of set of I", "set (maxSize 3) of sequence (maxSize 3) of E", "partition from E",
  "set (size 2) of partition from U", "set (maxSize 2) of function I --> E", "permutation of E",
  "sequence (maxSize 4) of (E, I)", "function E --> I", "function (total) E --> set of E",
  "function I --> set of I", "function (E, I) --> bool", "function (total) U --> function E --> E",
  "function (I, I) --> I", "function set of I --> E", "function (total) I --> sequence (maxSize 2) of I",
  "function I --> matrix indexed by [I] of bool", "matrix indexed by [I] of E", "matrix indexed by [I, I] of I",
  "matrix indexed by [E, U] of E", "matrix indexed by [bool, I, U] of (I, bool)",
  "matrix indexed by [int(1..0)] of I", "matrix indexed by [I, int(1..0)] of I", "set of bool",
];

test("every solution reads back from its tables, alone or among others", () => {
  const random = seeded(1);
  const head =
    "given E new type enum letting I be domain int(-1..1) letting U be new type of size 3";
  for (const domains of [...DOMAINS.map((each) => [each]), DOMAINS]) {
    const spec = specOf(
      `${head}\n${domains.map((each, at) => `find v${at} : ${each}`).join("\n")}`,
    );
    const instance = readInstance(spec, { name: "e.csv", text: NAMES });
    const finds = spec.statements.filter(({ kind }) => kind === "find");
    for (let round = 0; round < 12; round++) {
      const draw = (domain) =>
        drawValue(groundDeclared(domain, instance.environment), random) ?? draw(domain);
      const values = new Map(finds.map(({ name, domain }) => [name, draw(domain)]));
      const text = showSolution(spec, instance, values, "csv");
      const plain = (each) => showSolution(spec, instance, each, "plain");
      expect(plain(readSolution(spec, instance, { name: "s.csv", text })), text).toBe(
        plain(values),
      );
      expect(text).not.toMatch(/(?:^|,)"?(?:[=+@]|-x)/m);
    }
  }
});

const SPEC = `given Item new type enum
letting Day be new type enum {mon, tue}
given n, most : int
letting Van be domain int(1..n)
given weight : function (total) Item --> int
given open : matrix indexed by [Van, Day] of bool
given heavy : set of Item
given clash : relation of (Item * Item)
find van : function (total) Item --> Van
such that forAll i : Item . weight(i) <= most /\\ open[van(i), mon]`;

const FILLED = {
  "items.csv": "Item,weight,heavy\n@home,4,yes\nZoë,2,no\n",
  "open.csv": "Van \\ Day,mon,tue\nred,no,yes\nblue,yes,yes\n",
  "clash.csv": "Item (1),Item (2)\n",
};
const PLAN = "Item,van\n'@home,blue\nZoë,blue\n";
const inFolder = (folder) =>
  Object.fromEntries(Object.entries(FILLED).map(([name, text]) => [`${folder}/${name}`, text]));

test("the library takes and gives tables", async () => {
  const spec = check(SPEC);
  expect(templates(spec)).toEqual([
    { name: "settings.csv", text: "name,value\nmost,\n" },
    { name: "Item.csv", text: "Item,weight,heavy\n" },
    { name: "open.csv", text: "Van \\ Day,mon,tue\n" },
    { name: "clash.csv", text: "Item (1),Item (2)\n" },
  ]);
  const parameters = [
    ...Object.entries(FILLED).map(([name, text]) => ({ name, text })),
    { most: 5 },
  ];
  const { solutions } = await solve(spec, { parameters, solver: "gecode" });
  const tables = solutionTables(spec, solutions[0].text, parameters);
  expect(tables).toEqual([{ name: "van.csv", text: PLAN }]);
  expect(validateSolution(spec, tables, parameters)).toEqual([]);
  expect(validateSolution(spec, PLAN.replace("blue", "red"), parameters)).toHaveLength(1);
});

test("tables serve each parameter file, and each folder is an instance", async () => {
  const { call, read, list } = workspace({
    "p.essence": SPEC,
    "a.param": "letting most be 5",
    "b.param": "letting most be 6",
    ...inFolder("may"),
    ...inFolder("june"),
  });
  const solved = (files, out) =>
    call(`solve p.essence ${files} --solver gecode --output-format csv -o ${out}`);
  expect((await solved("may a.param b.param", "one")).stdout).toBe(
    `${PLAN}\n# solution 2\n${PLAN}`,
  );
  expect(list("one", /csv$/).join()).toMatch(/^model000001-a-.*,model000001-b-[^,]*$/);
  await solved("may june a.param", "two");
  const [june, may] = list("two", /csv$/);
  expect([may, read(`two/${june}`)]).toEqual([
    "model000001-may-solution000001.solution.csv",
    `\ufeff${PLAN}`,
  ]);
  const checked = await call(
    `validate-solution --essence p.essence --param may --param a.param --solution two/${may}`,
  );
  expect(checked).toMatchObject({ status: 0, stderr: "" });
});

test("templates replace no file, and modelling reads tables", async () => {
  const { call, run, read } = workspace({
    "p.essence": SPEC,
    "p-data/Item.csv": "mine",
    "may/a.param": "letting most be 5",
    ...inFolder("may"),
  });
  expect((await call("templates p.essence")).stdout).toContain("kept p-data/Item.csv");
  expect([read("p-data/Item.csv"), read("p-data/settings.csv")]).toEqual([
    "mine",
    "name,value\nmost,\n",
  ]);
  expect(await run("modelling p.essence --for may")).toMatchObject({ status: 0, stderr: "" });
});
