import type { Command } from "commander";
import { parseSource } from "../../check/dialects.js";
import { readSource } from "../../files/read.js";
import { format } from "../../syntax/print/format.js";
import type { Dialect } from "../../syntax/tree.js";
import { lettingsAsJson } from "../../translate/lettings.js";
import type { Format } from "../../translate/solution.js";
import { AS_CONJURE } from "../conjure/mode.js";
import { dialectOption, examples, lineWidthOption, outputFormatOption } from "../flags/flags.js";

interface Flags {
  readonly lineWidth: number;
  readonly outputFormat: Format;
  readonly dialect?: Dialect;
}

export function register(program: Command): void {
  program
    .command("pretty")
    .description("print a file in the standard layout, with its comments, or its values as JSON")
    .argument("<spec>", "a specification, model, parameter file or solution")
    .addOption(lineWidthOption())
    .addOption(outputFormatOption("json prints the values of a parameter file or solution"))
    .addOption(dialectOption())
    .addHelpText(
      "after",
      examples("pretty problem.essence > tidy.essence", "pretty small.param --output-format json"),
    )
    .action((path: string, flags: Flags) => {
      const parsed = parseSource(readSource(path), flags);
      process.stdout.write(
        flags.outputFormat === "plain"
          ? format(parsed, flags.lineWidth)
          : lettingsAsJson(parsed, AS_CONJURE),
      );
    });
}
