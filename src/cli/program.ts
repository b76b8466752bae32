/** The command line: registers the commands, and turns what they throw into an exit status. */
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { LimitExceeded } from "../evaluate/arithmetic.js";
import { InputError, isStackOverflow, TOO_DEEP, type Diagnostic } from "../syntax/diagnostic.js";
import { register as checkRules } from "./commands/check-rules.js";
import { register as compare } from "./commands/compare.js";
import { register as diagnose } from "./commands/diagnose.js";
import { register as explain } from "./commands/explain.js";
import { register as instances } from "./commands/instances.js";
import { register as lsp } from "./commands/lsp.js";
import { register as modelling } from "./commands/modelling.js";
import { register as playground } from "./commands/playground.js";
import { register as solve } from "./commands/solve.js";
import { register as streamlining } from "./commands/streamlining.js";
import { register as translateParameter } from "./commands/translate-parameter.js";
import { register as translateSolution } from "./commands/translate-solution.js";
import { register as ide } from "./commands/ide.js";
import { normalised } from "./conjure/arguments.js";
import { CONJURE_FLAG } from "./conjure/mode.js";
import { addOtherFlags } from "./conjure/other-flags.js";
import { examples, rulesOption } from "./flags/flags.js";
import { memoryFault } from "./out-of-memory.js";
import { register as pretty } from "./commands/pretty.js";
import { EXIT, printDiagnostics } from "./terminal.js";
import { register as typeCheck } from "./commands/type-check.js";
import { register as validateSolution } from "./commands/validate-solution.js";

/** The build fills this in. */
declare const TINCTURE_VERSION: string;

const COMMANDS: readonly ((program: Command) => void)[] = [
  // In the order of --help.
  modelling,
  solve,
  diagnose,
  compare,
  instances,
  streamlining,
  explain,
  translateParameter,
  translateSolution,
  validateSolution,
  typeCheck,
  pretty,
  ide,
  checkRules,
  playground,
  lsp,
];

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

export async function runCommand(args: string[]): Promise<void> {
  const program = new Command("tincture")
    .description("Refines Essence specifications into alternative Essence′ models.")
    .version(TINCTURE_VERSION)
    .option(CONJURE_FLAG, "take Conjure's defaults and shapes, as under the name 'conjure'")
    .exitOverride()
    .addHelpText(
      "after",
      examples("modelling problem.essence", "solve problem.essence small.param", "solve --help"),
    );
  for (const register of COMMANDS) register(program);
  // Scripts may pass it everywhere. A model carries its rules, so the other commands read none.
  for (const command of program.commands.filter(
    ({ options }) => !options.some(({ long }) => long === "--rules"),
  )) {
    command.addOption(rulesOption().hideHelp());
  }
  program.commands.forEach(addOtherFlags);
  await program.parseAsync(normalised(args, program), { from: "user" });
}
