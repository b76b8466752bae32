import type { Command } from "commander";
import { readProgram } from "../../files/read.js";
import { format } from "../../syntax/print/format.js";
import type { Dialect } from "../../syntax/tree.js";
import { dialectOption, examples, positiveInteger } from "../flags.js";

export function register(program: Command): void {
  program
    .command("pretty")
    .description("print a file in the standard layout, with its comments")
    .argument("<spec>", "a specification, model, parameter file or solution")
    .option("--line-width <columns>", "where to break lines", positiveInteger, 100)
    .addOption(dialectOption())
    .addHelpText("after", examples("pretty problem.essence > tidy.essence"))
    .action((path: string, flags: { lineWidth: number; dialect?: Dialect }) => {
      process.stdout.write(format(readProgram(path, flags.dialect), flags.lineWidth));
    });
}
