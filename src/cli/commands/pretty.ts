import { Option, type Command } from "commander";
import { parseSource } from "../../check/dialects.js";
import { readSource } from "../../files/read.js";
import { format } from "../../syntax/print/format.js";
import type { Dialect, Program } from "../../syntax/tree.js";
import { lettingsAsJson } from "../../translate/lettings.js";
import type { Format } from "../../translate/solution.js";
import { AS_CONJURE } from "../conjure/mode.js";
import { dialectOption, examples, lineWidthOption } from "../flags/flags.js";

interface Flags {
  readonly lineWidth: number;
  readonly outputFormat: Format | "astjson";
  readonly dialect?: Dialect;
}

/** Tincture's own tree, without places. An integer above 2^53 is a string. */
function treeAsJson({ dialect, statements }: Program): string {
  const plain = (_: string, value: unknown): unknown => {
    if (typeof value === "bigint") return String(value);
    const isSpan = typeof value === "object" && value && "source" in value && "start" in value;
    return isSpan ? undefined : value;
  };
  return `${JSON.stringify({ dialect, statements }, plain, 2)}\n`;
}

export function register(program: Command): void {
  program
    .command("pretty")
    .description("print a file in the standard layout, with its comments, or its values as JSON")
    .argument("<spec>", "a specification, model, parameter file or solution")
    .addOption(lineWidthOption())
    .addOption(
      new Option(
        "--output-format <format>",
        "json prints the values of a parameter file or solution, and astjson the syntax tree",
      )
        .choices(["plain", "json", "jsonstream", "astjson"])
        .default("plain"),
    )
    .addOption(dialectOption())
    .addHelpText(
      "after",
      examples("pretty problem.essence > tidy.essence", "pretty small.param --output-format json"),
    )
    .action((path: string, flags: Flags) => {
      const parsed = parseSource(readSource(path), flags);
      if (flags.outputFormat === "astjson") return void process.stdout.write(treeAsJson(parsed));
      process.stdout.write(
        flags.outputFormat === "plain"
          ? format(parsed, flags.lineWidth)
          : lettingsAsJson(parsed, AS_CONJURE),
      );
    });
}
