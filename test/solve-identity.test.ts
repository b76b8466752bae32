import { expect, test } from "vitest";
import { WasmWorker } from "../src/engines/minizinc/wasm-worker.js";
import { findProgram } from "../src/engines/programs.js";
import { openSolver } from "../src/solve/solvers.js";
import { throughSavileRow, workspace } from "./support/command.js";

test("an embedded engine's identity has the versions that MiniZinc itself reports", async () => {
  const worker = new WasmWorker();
  await worker.ready;
  let said = "";
  for (const flag of ["--version", "--solvers"])
    await worker.request({ files: {}, args: [flag] }, "exit", ({ stdout }) => (said += stdout));
  worker.end();
  const host = /version ([\d.]+)/.exec(said)[1];
  for (const solver of ["gecode", "chuffed", "highs"]) {
    const version = new RegExp(`${solver} ([\\d.]+)`, "i").exec(said)[1];
    expect(openSolver({ solver }).identity()).toContain(`${solver} ${version} in MiniZinc ${host}`);
  }
});

test.each([
  ["kissat", "4.0.1", /^kissat 4\.0\.1 through Savile Row 1\.10\.0/],
  ["z3", "Z3 version 4.8.12 - 64 bit", /^z3 4\.8\.12 through/],
  ["cadical", "sc2021", /^cadical sc2021 \(build [\da-f]{8}\) through/],
  ["minisat", "ERROR! Unknown flag", /^minisat of unknown version \(build [\da-f]{8}\) through/],
])("Savile Row and %s are asked for their versions", (name, answer, identity) => {
  const { at } = workspace({
    savilerow: "#!/bin/sh\necho 'Savile Row 1.10.0 (Repository Version: 1)'",
    [`bin/${name}`]: `#!/bin/sh\necho '${answer}'`,
  });
  expect(openSolver({ solver: name, savilerow: at("savilerow") }).identity()).toMatch(identity);
});

test.skipIf(!throughSavileRow("minion"))("the installed Savile Row and Minion answer", () => {
  expect(openSolver(throughSavileRow("minion")).identity()).toMatch(
    /^minion \d.* through Savile Row \d+\.\d+/,
  );
});

test.skipIf(!findProgram("minizinc"))("the installed MiniZinc answers", () => {
  expect(openSolver({ solver: "minizinc:gecode" }).identity()).toMatch(
    /^gecode \d[\d.]+ through MiniZinc \d[\d.]+$/,
  );
});
