/** Runs a command line in this process, whose code is compiled and whose solvers are warm. */
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { vi } from "vitest";

const EVENTS = ["exit", "SIGHUP", "SIGINT", "SIGTERM"];

let isRunning = false;

function captureOutput() {
  const output = { stdout: "", stderr: "" };
  const spies = Object.keys(output).map((stream) =>
    vi.spyOn(process[stream], "write").mockImplementation((text) => {
      output[stream] += text;
      return true;
    }),
  );
  const { writeSync } = fs;
  const direct = vi.spyOn(fs, "writeSync").mockImplementation((file, bytes, ...rest) => {
    if (file !== 1) return writeSync(file, bytes, ...rest);
    output.stdout += bytes;
    return bytes.length;
  });
  syncBuiltinESMExports();
  const restore = () => {
    for (const spy of [...spies, direct]) spy.mockRestore();
    syncBuiltinESMExports();
  };
  return { output, restore };
}

export async function callCommand(args, { cwd, env }) {
  // These are read from the process's own arguments and clock.
  const ownedByProcess = args[0] === "solve" ? /^--conjure|-time/ : /^--conjure/;
  if (isRunning || args.some((each) => ownedByProcess.test(each)))
    throw new Error(`'${args.join(" ")}' needs a process of its own`);
  isRunning = true;
  const { COMMANDS } = await import("../../src/cli/all-commands.js");
  const { runCommand, statusOf } = await import("../../src/cli/program.js");
  const home = process.cwd();
  const listeners = EVENTS.flatMap((event) => process.listeners(event));
  const added = (event) => process.listeners(event).filter((each) => !listeners.includes(each));
  const { output, restore } = captureOutput();
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  process.chdir(cwd);
  try {
    const status = await runCommand(args, COMMANDS).then(() => process.exitCode ?? 0, statusOf);
    for (const listener of added("exit")) listener(status);
    return { status, ...output };
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    vi.unstubAllEnvs();
    restore();
    for (const event of EVENTS) for (const listener of added(event)) process.off(event, listener);
    isRunning = false;
  }
}
