/** No proof without the solver's own word. The solvers here are mocks that crash, stop or keep quiet. */
import { describe, expect, test } from "vitest";
import { RULER, SAT, savileRow, throughSavileRow, workspace } from "./support/command.js";
import { everyNth } from "./support/extent.js";

const PROOF = /no solution exists|, proved optimal|no more/;
const MODEL = "language ESSENCE' 1.0\nfind x, y : int(1..9)\n";
const FILES = {
  "any.eprime": `${MODEL}such that x * y = 12`,
  "best.eprime": `${MODEL}minimising x + y\nsuch that x * y = 12`,
};

const MISHAPS = {
  crashes: ["echo 'out of luck' >&2; exit 1", /exit status 1: out of luck|failed: out of luck/],
  "is killed": ["kill -s KILL $$", /was killed|failed/],
  "prints nothing": ["exit 0", /stopped|failed/],
  "gives up": ["echo 's UNKNOWN'; echo '=====UNKNOWN====='", /stopped|failed/],
};

const PROGRAMS = {
  ...{ minion: "minion", gecode: "fzn-gecode", chuffed: "fzn-chuffed", "or-tools": "fzn-cp-sat" },
  ...{ kissat: "kissat", cadical: "cadical", minisat: "minisat", z3: "z3" },
};

/** Like the real one, it runs the solver and reports a finished search whatever became of that. */
const credulous = (solution) => `#!/bin/sh
for flag; do case $last in -*-bin) solver=$flag;; esac; last=$flag; done
"$solver" flat -solsout solutions > /dev/null 2>&1
${solution ? "printf 'letting x be 2\\nletting y be 6\\n----------\\n'" : ""}
printf 'SolverSatisfiable:${Number(solution)}\\nSolverTimeOut:0\\nSavileRowTimeOut:0\\nOptimumFound:1\\n' > info`;

async function expectNoProof(run, flags, report) {
  for (const model of ["any.eprime --number-of-solutions all", "best.eprime"]) {
    const { stdout, stderr } = await run(`solve ${model} ${flags}`);
    expect(stdout).not.toMatch(PROOF);
    expect(stdout + stderr).toMatch(report);
    expect(stdout + stderr).not.toMatch(/time ran out/);
  }
}

describe.skipIf(process.platform === "win32").for(Object.entries(MISHAPS))(
  "a solver that %s",
  ([, [script, report]]) => {
    test.for(everyNth(Object.entries(PROGRAMS), 2))(
      "proves nothing as %s",
      async ([backend, program]) => {
        const { call, write, at } = workspace({
          ...FILES,
          [`bin/${program}`]: `#!/bin/sh\n${script}`,
        });
        for (const solution of [false, true]) {
          write("bin/savilerow", credulous(solution));
          // A process looks on PATH only once for each set of flags.
          const flags = `--solver savilerow:${backend} --savilerow ${at("bin/savilerow")}`;
          await expectNoProof(call, flags, report);
        }
      },
    );

    for (const backend of ["minion", "gecode", SAT]) {
      test.skipIf(!savileRow)(`proves nothing as the real Savile Row's ${backend}`, async () => {
        const mock = { [`bin/${PROGRAMS[backend]}`]: `#!/bin/sh\n${script}` };
        const { run } = workspace({ ...FILES, ...mock });
        await expectNoProof(run, `--solver ${backend} --savilerow ${savileRow}`, report);
      });
    }

    test("proves nothing under MiniZinc", async () => {
      const { run } = workspace({ ...FILES, "bin/minizinc": miniZinc(script) });
      await expectNoProof(run, "--solver minizinc", report);
    });
  },
);

const miniZinc = (script) => `#!/bin/sh
case $1 in
  --version) echo 'MiniZinc version 2.8.0';;
  --solvers-json) echo '[{"id": "org.gecode.gecode", "version": "6"}]';;
  *) ${script};;
esac`;

test.for([
  [`echo '{"type": "status", "status": "OPTIMAL_SOLUTION"}'`, /stopped/],
  [`echo '{"type": "status", "status": "UNSATISFIABLE"}'; exit 1`, /failed/],
])("MiniZinc's verdict has to fit its run: %s", async ([script, report]) => {
  const { run } = workspace({ ...FILES, "bin/minizinc": miniZinc(script) });
  await expectNoProof(run, "--solver minizinc", report);
});

test("an answer that is no solution is an error", async () => {
  const { run } = workspace({
    ...FILES,
    "bin/minion": "#!/bin/sh",
    "bin/savilerow": credulous(true).replace("be 6", "be 7"),
  });
  const { status, stderr } = await run("solve any.eprime --solver savilerow:minion");
  expect([status, stderr]).toEqual([3, expect.stringContaining("is not a solution: line 3")]);
});

test("a comparison counts a crashed solver as failed", async () => {
  const { run } = workspace({
    ...FILES,
    "bin/fzn-gecode": "#!/bin/sh\nexit 1",
    "bin/savilerow": credulous(false),
  });
  const { status, stdout } = await run(
    "compare any.eprime --solver savilerow:gecode --output-format json",
  );
  expect([status, JSON.parse(stdout).runs.map((each) => each.status)]).toEqual([3, ["failed"]]);
});

for (const [backend, limit, expected] of [
  ["minion", "-nodelimit 50", /not proved optimal: the solver stopped/],
  ["minion", "-nodelimit 2", /the solver stopped with no answer/],
  ["gecode", "-node 50", /not proved optimal: the solver stopped/],
  ["cadical", "-c 20", /the solver stopped/],
]) {
  test.skipIf(!throughSavileRow(backend))(`${backend} with ${limit} proves nothing`, async () => {
    const { run } = workspace({ "ruler.eprime": RULER, "9.param": "letting n be 9" });
    const { stdout, stderr } = await run([
      ...["solve", "ruler.eprime", "9.param", "--solver", backend, "--savilerow", savileRow],
      `--solver-options=-solver-options '${limit}'`,
    ]);
    expect(stdout).not.toMatch(PROOF);
    expect(stdout + stderr).toMatch(expected);
  });
}

test("a limit on the embedded solver is not taken for the time limit", async () => {
  const { run } = workspace({ "ruler.eprime": RULER, "9.param": "letting n be 9" });
  const { stdout } = await run(["solve", "ruler.eprime", "9.param", "--solver-options=-n 1"]);
  expect(stdout).toContain("not proved optimal: the solver stopped");
});
