/** What `solve` and `compare` share: the choice of solver, time limits and interruption. */
import { setFlagsFromString } from "node:v8";
import { InvalidArgumentError, type Command } from "commander";
import { SolverError } from "../../engines/backend.js";
import { EXIT, printDiagnostics } from "../terminal.js";

export const addSolverFlags = (command: Command, first: string): Command =>
  command
    .option("--solver <name>", `${first}, chuffed, highs, minizinc[:SOLVER] or savilerow[:BACKEND]`)
    .option("--savilerow <path>", "solve with the Savile Row in this folder, script or jar")
    .option("--minizinc <path>", "solve with this installed MiniZinc")
    .option("--solver-options <flags>", "more flags for MiniZinc or Savile Row");

/**
 * By default V8 optimises MiniZinc's start-up code, which takes a second and never pays. With this
 * budget only the code that a real search keeps busy is optimised. Most of the module never runs,
 * so it is validated only as it is needed. V8's flags are the whole process's, so only the command
 * sets them, and the library leaves them to its caller.
 */
export function tuneWebAssembly(): void {
  setFlagsFromString("--wasm-tiering-budget=150000000 --wasm-lazy-validation");
}

export function seconds(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("It must be a number of seconds, more than 0.");
}

export function reportSolverError({ message, hint }: SolverError): void {
  printDiagnostics([{ severity: "error", message, hint }]);
  process.exitCode ||= EXIT.solverFailed;
}

/** The action, with a missing or failed solver as a message and an exit status. */
export const reportingSolverErrors =
  <Args extends unknown[]>(action: (...args: Args) => Promise<void>) =>
  (...args: Args): Promise<void> =>
    action(...args).catch((error: unknown) => {
      if (!(error instanceof SolverError)) throw error;
      reportSolverError(error);
    });

const SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

export interface Interruption {
  readonly signal: AbortSignal;
  /** While it is on, the first Ctrl-C aborts `signal`. Otherwise it ends the process at once. */
  listen(on: boolean): void;
}

export function interruption(): Interruption {
  const control = new AbortController();
  const hear = (name: keyof typeof SIGNALS): void => {
    // A terminal and a wrapper such as npx may each pass on the same Ctrl-C.
    if (control.signal.aborted) return;
    process.on("exit", () => (process.exitCode = SIGNALS[name]));
    control.abort();
  };
  const listen = (on: boolean): void => {
    for (const name of Object.keys(SIGNALS)) {
      process.off(name, hear);
      if (on) process.on(name, hear);
    }
  };
  return { signal: control.signal, listen };
}
