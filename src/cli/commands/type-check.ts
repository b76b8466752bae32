import type { Command } from "commander";
import { readSpecification } from "../../files/specification.js";
import type { Dialect } from "../../syntax/tree.js";
import { checkConstants } from "../../translate/instance.js";
import { dialectOption, examples } from "../flags/flags.js";
import { printDiagnostics } from "../terminal.js";

export function register(program: Command): void {
  program
    .command("type-check")
    .description("check a specification's syntax, names, types and constant declarations")
    .argument("<spec>", "an Essence specification or Essence′ model")
    .addOption(dialectOption())
    .addHelpText("after", examples("type-check problem.essence"))
    .action((path: string, flags: { dialect?: Dialect }) => {
      const spec = readSpecification(path, flags);
      printDiagnostics(spec.warnings);
      checkConstants(spec);
      process.stdout.write(`${path}: no errors\n`);
    });
}
