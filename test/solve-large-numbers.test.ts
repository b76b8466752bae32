/** Large integers: in a floating-point solver, in Chuffed, in bounds that never bind, and under Savile Row. */
import { describe, expect, test } from "vitest";
import { seeded } from "../src/evaluate/random.js";
import { summary } from "../src/solve/batch/summary.js";
import { withLeastCoefficients } from "../src/flat/build/slack.js";
import { solvePrime } from "../src/solve/prime.js";
import { throughSavileRow, workspace } from "./support/command.js";

async function run(text, options) {
  const found = [];
  const source = { name: "p.eprime", text: `language ESSENCE' 1.0\n${text}` };
  const onSolution = (solution) => void found.push(solution);
  const settings = { solutions: Infinity, timeLimit: 100, ...options, onSolution };
  const outcome = await solvePrime(source, undefined, settings);
  return { ...outcome, count: found.length, objective: found.at(-1)?.objective };
}

const vector = (name, size, domain) =>
  `find ${name} : matrix indexed by [int(1..${size})] of int(${domain})\n`;

/** Three jobs of these lengths on one machine, none before `release`. */
const jobs = (lengths, release, horizon) => `letting d be [${lengths}]
${vector("s", 3, `0..${horizon}`)}find last : int(0..${horizon})
such that disjunctive(s, d), forAll i : int(1..3) . s[i] >= ${release} /\\ s[i] + d[i] <= last`;

const LONG = [300_001, 200_003, 100_007];

describe("HiGHS", () => {
  const highs = { solver: "highs" };

  test.for([
    ["late times, by moving them", jobs([6, 1, 2], 1_699_999_900, 1_700_000_000), 1_699_999_909],
    ["a long horizon, by its best score", jobs([6, 1, 2], 5, 50_000), 14],
  ])("proves the optimum with %s", async ([, text, best]) => {
    const { status, objective } = await run(`${text} minimising last`, highs);
    expect([status, objective]).toEqual(["optimal", best]);
  });

  test("proves the optimum of a knapsack with large weights", async () => {
    const text = `${vector("t", 4, "0..1")}find gain : int(0..900000) maximising gain such that
      gain = 200001 * t[1] + 150002 * t[2] + 120003 * t[3] + 90004 * t[4],
      200000 * t[1] + 150001 * t[2] + 120000 * t[3] + 90000 * t[4] <= 360000`;
    expect(await run(text, highs)).toMatchObject({ status: "optimal", objective: 350_003 });
  });

  test.for([
    ["minimising last", "satisfiable"],
    ["minimising [last, s[1]]", "satisfiable"],
    [", last < 600011", "unknown"],
  ])("says why it has no proof with long jobs: %s", async ([rest, status]) => {
    const outcome = await run(`${jobs(LONG, 0, 900_000)} ${rest}`, highs);
    expect(outcome).toMatchObject({ status, exhausted: false });
    expect(summary(outcome, outcome.objective)).toMatch(
      /(not proved optimal|no answer): .*tolerances/,
    );
  });

  test("has no proof with a gap of the user's", async () => {
    const options = { ...highs, solverOptions: "--absGap 50" };
    const { status, doubt } = await run(
      `${jobs([6, 1, 2], 0, 30)} minimising s[1] + 2 * s[2] + 3 * s[3]`,
      options,
    );
    expect([status, doubt]).toEqual(["satisfiable", expect.stringContaining("--absGap")]);
  });
});

test("an installed MiniZinc's floating-point solver is believed only on small numbers", async () => {
  const { at } = workspace({
    minizinc: `#!/bin/sh
case "$1" in
  --version) echo "MiniZinc, version 2.8.0" ;;
  --solvers-json) echo '[{"id": "org.example.simplex", "version": "1.0", "tags": ["mip"]}]' ;;
  *) echo '{"type": "status", "status": "UNSATISFIABLE"}' ;;
esac`,
  });
  const options = { solver: "simplex", minizinc: at("minizinc") };
  const statusOf = async (text) => (await run(text, options)).status;
  expect(await statusOf(`${jobs([3, 2, 1], 0, 9)}, last < 7`)).toBe("unsatisfiable");
  expect(await statusOf(`${jobs(LONG, 0, 900_000)}, last < 600012`)).toBe("unknown");
});

test.for([
  [`${vector("x", 3, "-600..600")} such that allDiff(x), |x[1]| + |x[2]| + |x[3]| <= 2`, 6],
  [`${vector("x", 3, "0..1, 400000000")} such that allDiff(x)`, 6],
  [
    `${vector("x", 2, "-400000000..400000000")}
    such that table(x, [[400000000, 1], [-400000000, 0], [7, -300000000]])`,
    3,
  ],
  [
    `find a : int(1..100000000, 300000000..400000000) find k : int(1..3)
    such that a = [5, 200000000, 400000000][k]`,
    2,
  ],
  [`${vector("x", 3, "499999998..500000000")} such that allDiff(x)`, 6],
  [`${vector("x", 2, "-500000000..-499999999, -499999997")} such that x[1] != x[2]`, 6],
])("Chuffed counts with wide variables: %s", async ([text, count]) => {
  expect(await run(text, { solver: "chuffed" })).toMatchObject({ exhausted: true, count });
});

test("Chuffed finds the shortest ruler though its differences are wide", async () => {
  const text = `${vector("x", 8, "0..600")} minimising x[8]
    such that x[1] = 0, forAll i : int(2..8) . x[i - 1] < x[i],
    allDiff([x[j] - x[i] | i, j : int(1..8), i < j])`;
  expect(await run(text, { solver: "chuffed" })).toMatchObject({
    status: "optimal",
    objective: 34,
  });
});

test("Chuffed schedules short tasks around a very long one", async () => {
  const text = `letting d be [100000000, 5, 7, 30000000] ${vector("s", 4, "0..400000000")}
    such that cumulative(s, d, [2, 2, 2, 1], 3) minimising max([s[i] + d[i] | i : int(1..4)])`;
  const { status, objective } = await run(text, { solver: "chuffed" });
  expect([status, objective]).toEqual(["optimal", 100_000_012]);
});

describe("a bound that can never bind", () => {
  const head = `${vector("x", 3, "0..2")}find k : int(1..2) find b : bool such that `;

  test.for([
    "cumulative(x, [1, 2, 1], [1, 2, 3], BIG)",
    "cumulative(x, [1, 2, 1], [1, 2, 3], [3, BIG][k])",
    "sum(x) <= [2, BIG][k] /\\ -x[1] > [-2, -BIG][k]",
    "b \\/ sum(x) <= BIG * (k - 1)",
    "x[1] + 1 <= x[2] + BIG * toInt(b) + BIG * x[3]",
    "atmost(x, [[1, BIG][k]], [0])",
    "gcc(x, [1, BIG], [1, 0])",
    "table(x, [[1, 0, 0], [1, 2, BIG], [0, 1, 2]])",
    "allDiff([x[1], x[2], BIG]) /\\ x <=lex [1, BIG, 0]",
  ])("is as good as a small one: %s", async (constraint) => {
    const countWith = async (bound) =>
      (await run(head + constraint.replaceAll("BIG", bound), { solver: "gecode" })).count;
    const count = await countWith("99");
    expect([await countWith("9999999999"), count > 0]).toEqual([count, true]);
  });

  test("is cut down without a change to any assignment's truth", () => {
    const random = seeded(1);
    const upTo = (bound) => BigInt(Math.floor((2 * random() - 1) * bound));
    for (let trial = 0; trial < 2000; trial++) {
      const terms = [0, 1, 2].map((id) => {
        const low = upTo(3);
        return [
          upTo(random() < 0.5 ? 4 : 60) || 1n,
          { id, domain: [[low, low + 1n + BigInt(id)]] },
        ];
      });
      const sum = { kind: "sum", terms, constant: upTo(60) };
      const truths = (each) =>
        each.terms
          .reduce(
            (totals, [coefficient, { id, domain }]) =>
              totals.flatMap((total) =>
                Array.from(
                  { length: id + 2 },
                  (_, at) => total + coefficient * (domain[0][0] + BigInt(at)),
                ),
              ),
            [each.constant],
          )
          .map((total) => total <= 0n)
          .join();
      expect(truths(withLeastCoefficients(sum))).toBe(truths(sum));
    }
  });
});

describe("under Savile Row", () => {
  test("an integer that is too large gets a located error before Java starts", async () => {
    const {
      run: command,
      at,
      list,
    } = workspace({
      "p.essence": "find a, b : int(1..99999)\nsuch that a * b > 7 * a + 99999",
      savilerow: '#!/bin/sh\n: > "$0.ran"',
      "bin/minion": "#!/bin/sh",
    });
    const { status, stderr } = await command(`solve p.essence --savilerow ${at("savilerow")}`);
    expect([status, list(".", /ran$/)]).toEqual([2, []]);
    expect(stderr).toMatch(/^p\.essence:2:\d+: error: .* past minion's range/);
  });

  test.skipIf(!throughSavileRow("minion")).for([
    ["find a, b : int(0..9000) such that a ** 3 + b ** 3 = 4104", 4],
    [`${vector("x", 12, "1..9")} such that product(x) <= 2`, 13],
  ])("a small answer needs no large integer: %s", async ([text, count]) => {
    expect(await run(text, throughSavileRow("minion"))).toMatchObject({ exhausted: true, count });
  });
});
