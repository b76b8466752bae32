/** The command's process: runs one command line, and exits with its status. */
import { rerunWithLargerStack } from "./larger-stack.js";
import { guardMemory } from "./out-of-memory.js";
import { isTooDeep, runCommand, statusOf, type Register } from "./program.js";

export function start(commands: readonly Register[]): void {
  process.on("uncaughtException", (error) => process.exit(statusOf(error)));
  // All is written by then. Node's own ending would first take the heap apart, page by page.
  process.on("beforeExit", () => process.exit());
  guardMemory();
  runCommand(process.argv.slice(2), commands).catch(async (error: unknown) => {
    const rerun = isTooDeep(error) ? await rerunWithLargerStack() : undefined;
    process.exitCode = rerun ?? statusOf(error);
  });
}
