/** The command line: registers the commands, and turns what they throw into an exit status. */
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { LimitExceeded } from "../evaluate/arithmetic.js";
import { InputError, isStackOverflow, TOO_DEEP, type Diagnostic } from "../syntax/diagnostic.js";
import { normalised } from "./conjure/arguments.js";
import { CONJURE_FLAG } from "./conjure/mode.js";
import { addOtherFlags } from "./conjure/other-flags.js";
import { examples, rulesOption } from "./flags/flags.js";
import { memoryFault } from "./out-of-memory.js";
import { EXIT, printDiagnostics } from "./terminal.js";

/** The build fills this in. */
declare const TINCTURE_VERSION: string;

/** Adds one command to the program. */
export type Register = (program: Command) => void;

/** Files are written through `attemptTo`, so a bare one concerns standard output. */
const isWriteError = (error: unknown): error is NodeJS.ErrnoException =>
  error instanceof Error && "syscall" in error && error.syscall === "write";

/** What is wrong with the input, unless the fault is ours. */
function faultsOf(error: unknown): readonly Diagnostic[] | undefined {
  // An error that has nothing to say is our fault.
  if (error instanceof InputError) return error.diagnostics[0] && error.diagnostics;
  // Commander reports the ones that it catches, and throws another in their place.
  if (error instanceof InvalidArgumentError)
    return [{ severity: "error", message: `an argument is invalid. ${error.message}` }];
  if (error instanceof LimitExceeded) return [{ severity: "error", message: error.message }];
  if (isWriteError(error))
    return [{ severity: "error", message: `cannot write the output: ${error.message}` }];
  return isStackOverflow(error) ? [TOO_DEEP] : undefined;
}

export const isTooDeep = (error: unknown): boolean =>
  faultsOf(error)?.some(({ message }) => message === TOO_DEEP.message) ?? false;

/** Reports what a command has thrown. */
export function statusOf(error: unknown): number {
  // The reader has all that it wants, as in `tincture … | head`.
  if (isWriteError(error) && error.code === "EPIPE") return Number(process.exitCode ?? EXIT.done);
  const exhaustion = memoryFault(error);
  if (exhaustion) {
    printDiagnostics([exhaustion]);
    return EXIT.solverFailed;
  }
  const faults = faultsOf(error);
  if (faults) {
    printDiagnostics(faults);
    return EXIT.badInput;
  }
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  const detail = error instanceof Error ? error.stack : String(error);
  process.stderr.write(`error: this is a bug in Tincture; please report it with the input\n`);
  process.stderr.write(`${detail}\n`);
  return EXIT.bug;
}

export async function runCommand(args: string[], commands: readonly Register[]): Promise<void> {
  const program = new Command("tincture")
    .description("Refines Essence specifications into alternative Essence′ models.")
    .version(TINCTURE_VERSION)
    .option(CONJURE_FLAG, "take Conjure's defaults and shapes, as under the name 'conjure'")
    .exitOverride()
    .addHelpText(
      "after",
      examples("modelling problem.essence", "solve problem.essence small.param", "solve --help"),
    );
  for (const register of commands) register(program);
  // Scripts may pass it everywhere. A model carries its rules, so the other commands read none.
  for (const command of program.commands.filter(
    ({ options }) => !options.some(({ long }) => long === "--rules"),
  )) {
    command.addOption(rulesOption().hideHelp());
  }
  program.commands.forEach(addOtherFlags);
  await program.parseAsync(normalised(args, program), { from: "user" });
}
