/** Runs the built command in a folder of its own. */
import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { findProgram } from "../../src/engines/programs.js";
import { callCommand } from "./in-process.js";

/** scripts/check-package.mjs names an installed copy. */
export const PACKAGE =
  process.env.TINCTURE_PACKAGE ?? fileURLToPath(new URL("../..", import.meta.url));

export const COMMAND = path.join(PACKAGE, "dist/tincture.cjs");

export const firefox = findProgram("firefox-esr") ?? findProgram("firefox");
export const browser = findProgram("chromium") ?? findProgram("chromium-browser");

/** Set SAVILEROW to its folder or jar, or put it on PATH. */
export const savileRow = findProgram("java") && (process.env.SAVILEROW ?? findProgram("savilerow"));

/** The settings for one of Savile Row's back ends, if both are installed. */
export function throughSavileRow(backend) {
  const program = { gecode: "fzn-gecode" }[backend] ?? backend;
  const bin =
    savileRow &&
    [savileRow, path.dirname(fs.realpathSync(savileRow))].map((each) => path.join(each, "bin"));
  return bin && findProgram(program, bin)
    ? { solver: `savilerow:${backend}`, savilerow: savileRow }
    : undefined;
}

/** The first SAT solver that is installed. */
export const SAT = ["kissat", "cadical", "minisat"].find(throughSavileRow) ?? "kissat";

const wordsOf = (line) => (Array.isArray(line) ? line : line.split(" "));

/** A file that starts with `#!` can be run, and those in `bin/` come first on PATH. */
export function workspace(files) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tincture-test-")));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  const at = (name) => path.join(folder, name);
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  };
  for (const [name, text] of Object.entries(files)) write(name, text);
  write("scratch/.keep", "");
  const env = { TMPDIR: at("scratch"), PATH: at("bin") + path.delimiter + process.env.PATH };
  const start = (line, program = [process.execPath, COMMAND]) => {
    const [first, ...rest] = [...program, ...wordsOf(line)];
    const child = spawn(first, rest, { cwd: folder, env: { ...process.env, ...env } });
    onTestFinished(() => void child.kill("SIGKILL"));
    const output = { stdout: "", stderr: "" };
    for (const stream in output) child[stream].on("data", (data) => (output[stream] += data));
    const ended = new Promise((resolve) =>
      child.on("close", (status) => resolve({ status, ...output })),
    );
    return { child, ended };
  };
  return {
    at,
    write,
    start,
    run: (line, program) => start(line, program).ended,
    /** Like `run`, and far quicker, for what does not depend on having a process of its own. */
    call: (line) => callCommand(wordsOf(line), { cwd: folder, env }),
    read: (name) => fs.readFileSync(at(name), "utf8"),
    list: (name, pattern) =>
      fs.existsSync(at(name))
        ? fs
            .readdirSync(at(name))
            .filter((file) => pattern.test(file))
            .sort()
        : [],
  };
}

export async function until(holds) {
  while (!holds()) await new Promise((resolve) => setTimeout(resolve, 25));
}

/** No solver proves a ruler of 16 marks optimal within a test's patience. */
export const RULER = `language ESSENCE' 1.0
given n : int(1..)
find x : matrix indexed by [int(0..n - 1)] of int(0..n * n)
minimising x[n - 1]
such that forAll i : int(1..n - 1) . x[i - 1] < x[i],
  allDiff([x[j] - x[i] | i, j : int(0..n - 1), i < j])
`;
