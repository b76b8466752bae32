import { Option, type Command } from "commander";
import { readParameters } from "../../files/parameters.js";
import { readSpecification } from "../../files/specification.js";
import { loadRules } from "../../files/rule-folders.js";
import { SolverError } from "../../engines/backend.js";
import type { SolverSettings } from "../../solve/solvers.js";
import { fail } from "../../syntax/diagnostic.js";
import type { Dialect } from "../../syntax/tree.js";
import { readInstance } from "../../translate/instance.js";
import { dialectOption, examples, rulesOption } from "../flags/flags.js";
import {
  addSolverFlags,
  interruption,
  reportingSolverErrors,
  seconds,
  tuneWebAssembly,
} from "../flags/solver-flags.js";
import { printDiagnostics, showStatus } from "../terminal.js";

interface Flags extends SolverSettings {
  readonly limitTime?: number;
  readonly outputFormat: "plain" | "json";
  readonly rules?: readonly string[];
  readonly dialect?: Dialect;
}

async function run(path: string, parameterPaths: string[], flags: Flags): Promise<void> {
  tuneWebAssembly();
  const { diagnose } = await import("../../diagnose/diagnosis.js");
  const { showDiagnosis } = await import("../../diagnose/show.js");
  const spec = readSpecification(path, flags);
  const [parameters, other] = readParameters(parameterPaths);
  if (other) fail(`diagnose takes one instance, and '${other.name}' is a second`);
  const instance = readInstance(spec, parameters);
  printDiagnostics([...spec.warnings, ...(instance.warnings ?? [])]);
  const { signal, listen } = interruption();
  const diagnosis = await diagnose(spec, instance, loadRules(flags.rules ?? []), {
    ...flags,
    signal,
    timeLimit: flags.limitTime,
    onLaunch: () => listen(true),
    onTest: (count) => showStatus([`test ${count}`]),
  }).finally(() => showStatus([]));
  const json = `${JSON.stringify(diagnosis, null, 2)}\n`;
  process.stdout.write(flags.outputFormat === "json" ? json : showDiagnosis(diagnosis));
  if (diagnosis.status === "unknown" && !signal.aborted)
    throw new SolverError("time ran out with no answer", "raise --limit-time");
}

export function register(program: Command): void {
  const command = program
    .command("diagnose")
    .description("say why there is no solution, by a minimal set of conflicting constraints")
    .argument("<spec>", "the specification, or a model in Essence′")
    .argument("[param...]", "its parameters: Essence, JSON, CSV tables or a folder")
    .option("--limit-time <seconds>", "after this it gives what it has (default: 60)", seconds)
    .addOption(
      new Option("--output-format <format>", "what to print")
        .choices(["plain", "json"])
        .default("plain"),
    );
  addSolverFlags(command, "auto (the default), gecode")
    .addOption(rulesOption())
    .addOption(dialectOption())
    .addHelpText("after", examples("diagnose problem.essence small.param"))
    .action(reportingSolverErrors(run));
}
