import type { Command } from "commander";
import { readSpecification } from "../../files/specification.js";
import type { SolverSettings } from "../../solve/solvers.js";
import type { Dialect } from "../../syntax/tree.js";
import { dialectOption, examples, positiveInteger, rulesOption } from "../flags/flags.js";
import { addInstanceFlags, writeInstances, type InstanceFlags } from "../flags/instance-flags.js";
import { addSolverFlags, reportingSolverErrors, tuneWebAssembly } from "../flags/solver-flags.js";
import { printDiagnostics } from "../terminal.js";

interface Flags extends InstanceFlags, SolverSettings {
  readonly count: number;
  readonly outputDirectory: string;
  readonly dialect?: Dialect;
}

async function instances(path: string, flags: Flags): Promise<void> {
  tuneWebAssembly();
  const spec = readSpecification(path, flags);
  printDiagnostics(spec.warnings);
  for (const each of await writeInstances(spec, flags.outputDirectory, flags, flags)) {
    const time = each.seconds === undefined ? "" : `  ${each.seconds.toFixed(2)} s`;
    process.stdout.write(`${each.path}${time}\n`);
  }
}

export function register(program: Command): void {
  const command = program
    .command("instances")
    .description("write valid parameter files for a specification")
    .argument("<spec>", "the specification, or - for standard input")
    .option("--count <n>", "how many", positiveInteger, 10)
    .option("-o, --output-directory <dir>", "where to write them", "tincture-instances");
  addInstanceFlags(command);
  addSolverFlags(command, "for --graded and --satisfiable: gecode (the default)")
    .addOption(rulesOption())
    .addOption(dialectOption())
    .addHelpText(
      "after",
      examples(
        "instances problem.essence --count 20 --seed 1 -o instances",
        "instances problem.essence --range n=5..20 --range 'weight=1..10*n'",
        "instances problem.essence --like real.param --graded 1..10",
      ),
    )
    .action(reportingSolverErrors(instances));
}
