import type { Command } from "commander";
import { showObjective } from "../../evaluate/objective.js";
import { readSource } from "../../files/read.js";
import { readSpecification } from "../../files/specification.js";
import type { Dialect } from "../../syntax/tree.js";
import { readInstance } from "../../translate/instance.js";
import { readSolution } from "../../translate/solution.js";
import { objectiveOf, validateSolution, withAuxiliaries } from "../../translate/validate.js";
import { dialectOption, examples } from "../flags/flags.js";
import { parametersOption, readOneInstance } from "../flags/parameter-flags.js";
import { EXIT, printDiagnostics } from "../terminal.js";

interface Flags {
  readonly essence: string;
  readonly param?: readonly string[];
  readonly solution: string;
  readonly dialect?: Dialect;
}

export function register(program: Command): void {
  program
    .command("validate-solution")
    .description("check a solution against the specification, and name each violated constraint")
    .requiredOption("--essence <file>", "the specification")
    .addOption(parametersOption("--param", "its parameters"))
    .requiredOption("--solution <file>", "the solution, in Essence, JSON or CSV")
    .addOption(dialectOption())
    .addHelpText(
      "after",
      examples("validate-solution --essence p.essence --param small.param --solution a.solution"),
    )
    .action((flags: Flags) => {
      const spec = readSpecification(flags.essence, flags);
      const instance = readInstance(spec, readOneInstance(flags.param));
      printDiagnostics([...spec.warnings, ...(instance.warnings ?? [])]);
      const written = readSolution(spec, instance, readSource(flags.solution));
      const values = withAuxiliaries(spec, instance, written);
      const faults = validateSolution(spec, instance, values);
      printDiagnostics(faults);
      if (faults.length > 0) return void (process.exitCode = EXIT.checkFailed);
      const objective = objectiveOf(spec, instance, values);
      const suffix = objective === undefined ? "" : `, with objective ${showObjective(objective)}`;
      process.stdout.write(`${flags.solution}: valid${suffix}\n`);
    });
}
