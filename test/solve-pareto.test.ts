/** Pareto fronts against plain enumeration. TINCTURE_SEED and TINCTURE_SCALE try more of them. */
import fs from "node:fs";
import { expect, test } from "vitest";
import { isMaximising } from "../src/check/specification.js";
import { check, models, solve } from "../src/index.js";
import { solveFront } from "../src/solve/pareto/search.js";
import { load } from "./property/generate.js";
import { showAssignment, solveByEnumeration } from "./property/oracle.js";
import { Random } from "./property/random.js";
import { throughSavileRow, until, workspace } from "./support/command.js";

const first = Number(process.env.TINCTURE_SEED ?? 1);
const scale = Number(process.env.TINCTURE_SCALE ?? 1);

/** Each with scalar terms on it, of which some may be undefined. */
const VARIABLES = [
  ["x, y : int(-3..3)", "x", "y", "x * y", "|x - y|", "6 / x", "max([x, y])"],
  [
    "s : set (maxSize 3) of int(-2..2)",
    "|s|",
    "(sum i in s . i)",
    "(sum i in s . i * i)",
    "min(s)",
  ],
  ["f : function int(1..2) --> int(-1..2)", "|f|", "f(1)", "|range(f)|", "(sum (_, v) in f . v)"],
  ["q : sequence (size 3, injective) of int(1..3)", "q(1)", "q(2) * q(3)", "|q(1) - q(3)|"],
  ["c : Colour\nfind b : bool", "toInt(b)", "toInt(c = red)", "toInt(b /\\ c != blue)"],
];

function drawn(seed) {
  const random = new Random(seed);
  const at = random.between(0, VARIABLES.length - 1);
  const chosen = [VARIABLES[at], VARIABLES[(at + random.between(1, 4)) % VARIABLES.length]];
  const terms = chosen.flatMap(([, ...own]) => own);
  const sum = () =>
    random.several(1, 2, () => `${random.between(-3, 3)} * ${random.pick(terms)}`).join(" + ");
  const components = random.several(2, 3, sum);
  if (random.chance(0.6)) components[1] = `${sum()} - (${components[0]})`;
  if (chosen.includes(VARIABLES[4]) && random.chance(0.5)) components[0] = random.pick(["b", "c"]);
  const limit = () =>
    `such that ${sum()} ${random.pick(["<=", "!=", "="])} ${random.between(-4, 4)}`;
  return [
    "letting Colour be new type enum {red, green, blue}",
    ...chosen.map(([declaration]) => `find ${declaration}`),
    ...random.several(0, 2, limit),
    `${random.pick(["minimising", "maximising"])} (${components.join(", ")})`,
  ].join("\n");
}

const dominates = (a, b, sign = 1) =>
  String(a) !== String(b) && a.every((value, at) => sign * value <= sign * b[at]);

const minion = throughSavileRow("minion");

for (const [name, settings, count] of [
  ["auto", {}, 3],
  ["Chuffed", { solver: "chuffed" }, 1],
  ["HiGHS", { solver: "highs" }, 1],
  // No round is optimal, so the components take turns to lead.
  ["a solver that stops at each solution", { solver: "gecode", solverOptions: "-n 1" }, 1],
  ["Minion", minion, 0],
]) {
  const runs = Math.max(count * scale, Math.floor(scale / 10));
  test.skipIf(!settings || runs === 0)(
    `the front is that of plain enumeration: ${name}`,
    async () => {
      for (let seed = first; seed < first + runs; seed++) {
        const specification = drawn(seed * 10 + name.length);
        const { spec, instance } = load({ specification, parameters: "" });
        const { solutions } = solveByEnumeration(spec, instance);
        const sign = isMaximising(spec) ? -1 : 1;
        const all = [
          ...new Map([...solutions.values()].map((each) => [String(each), each])).values(),
        ];
        const expected = all
          .filter((each) => !all.some((other) => dominates(other, each, sign)))
          .sort((a, b) => sign * (a[0] - b[0] || a[1] - b[1] || a[2] - b[2]));
        const [model] = models(check(specification), { select: "recommended" });
        const onFront = (points) => {
          for (const { objective } of points.filter(({ proved }) => proved))
            expect(expected, specification).toContainEqual(objective);
        };
        const result = await solveFront(spec, instance, model, { ...settings, onFront });
        expect(
          result.solutions.map(({ objective }) => objective),
          specification,
        ).toEqual(expected);
        expect(result.status).toBe(expected.length > 0 ? "optimal" : "unsatisfiable");
        for (const { values, objective, proved } of result.solutions) {
          expect(solutions.get(showAssignment(spec, instance, values))).toEqual(objective);
          expect(proved).toBe(true);
        }
      }
    },
    60_000 * scale,
  );
}

const SMALL = "find x, y : int(0..2)\nsuch that x + y >= 2\nminimising [x, y]\n";

test("the library lists the front", async () => {
  const { exhausted, solutions } = await solve(check(SMALL), { pareto: true });
  expect(exhausted).toBe(true);
  expect(solutions.map(({ objectives }) => String(objectives))).toEqual(["0,2", "1,1", "2,0"]);
  expect(solutions[1]).toMatchObject({ values: { x: 1, y: 1 }, proved: true });
  await expect(solve(check(SMALL), { pareto: true, solutions: 2 })).rejects.toThrow("every point");
});

test("the command gives each point's objective, and says that the front is complete", async () => {
  const { call, read, list } = workspace({ "p.essence": SMALL });
  const { stdout, stderr } = await call(
    "solve p.essence --pareto -v -o out --output-format jsonstream --copy-solutions yes",
  );
  expect(JSON.parse(stdout.split("\n")[2])).toEqual({
    $objective: [2, 0],
    $proved: true,
    x: 2,
    y: 0,
  });
  expect(stderr).toContain("the Pareto front is complete, with 3 points");
  expect(JSON.parse(read("out/model000001.stats.json")).front[1]).toEqual({
    objective: [1, 1],
    proved: true,
  });
  expect(list("out", /so-far/)).toEqual([]);
  expect(list(".", /\.solution$/)).toHaveLength(3);
  expect(
    await call("validate-solution --essence p.essence --solution p-000002.solution.json"),
  ).toMatchObject({ status: 0, stderr: "" });
});

test("in CSV each point has its objective, and can be read back", async () => {
  const { call, read } = workspace({ "p.essence": SMALL });
  await call("solve p.essence --pareto -o out --output-format csv");
  const file = "out/model000001-solution000003.solution.csv";
  expect(read(file)).toContain("objective 1,objective 2,proved\n2,0,true\n");
  const validated = await call(`validate-solution --essence p.essence --solution ${file}`);
  expect(validated).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  ["find x : bool", "", "has no objective"],
  ["find x : int(1..2)\nminimising x", "", "this is a single value"],
  [SMALL, " --count-solutions", "cannot be used with --count-solutions"],
  [SMALL, " --number-of-solutions 2", "cannot be used with --number-of-solutions"],
  [SMALL, " --streamliners 1", "cannot be used with --streamliners"],
])("--pareto is refused: %#", async (text, flags, message) => {
  const { status, stderr } = await workspace({ "p.essence": text }).call(
    `solve p.essence --pareto${flags}`,
  );
  expect(stderr).toContain(message);
  expect(status).toBe(2);
});

const HARD = `find x : matrix indexed by [int(0..15)] of int(0..256)
minimising [x[15], -x[1]]
such that forAll i : int(1..15) . x[i - 1] < x[i], allDiff([x[j] - x[i] | i, j : int(0..15), i < j])`;

test.each([
  ["SIGKILL", "out/model000001-front-so-far.solutions"],
  ["SIGINT", "out/model000001.solutions"],
])("after %s the points so far are on disk, and not proved", async (signal, file) => {
  const { start, at, read } = workspace({ "p.essence": HARD });
  const { child, ended } = start(
    "solve p.essence --pareto -o out --solver gecode --solutions-in-one-file",
  );
  await until(() => fs.existsSync(at("out/model000001-front-so-far.solutions")));
  child.kill(signal);
  expect((await ended).stdout).not.toContain("is complete");
  expect(read(file)).toMatch(/\$ objective: \(\d+, -\d+\)\n\$ not proved/);
});
