import { Option, type Command } from "commander";
import { showTable } from "../../emit/explain/summary.js";
import { readSpecification } from "../../files/specification.js";
import { loadRules } from "../../files/rule-folders.js";
import { streamlinersOf } from "../../streamline/streamliners.js";
import type { Dialect } from "../../syntax/tree.js";
import { dialectOption, examples, rulesOption } from "../flags/flags.js";
import { printDiagnostics, printOnce } from "../terminal.js";

interface Flags {
  readonly rules?: readonly string[];
  readonly dialect?: Dialect;
  readonly outputFormat: "json" | "plain";
}

function streamlining(path: string, flags: Flags): void {
  const spec = readSpecification(path, { ...flags, refining: true });
  printDiagnostics(spec.warnings);
  const all = streamlinersOf(spec, loadRules(flags.rules ?? []));
  if (flags.outputFormat === "plain")
    return printOnce(
      showTable(
        all.map((each) => [String(each.number), each.name, each.constraint]),
        [0],
      ),
    );
  const byNumber = Object.fromEntries(all.map(({ number, ...rest }) => [number, rest]));
  printOnce(`${JSON.stringify(byNumber, null, 2)}\n`);
}

export function register(program: Command): void {
  program
    .command("streamlining")
    .description("list the streamliners: guessed constraints that keep only some solutions")
    .argument("<spec>", "the specification, or - for standard input")
    .addOption(
      new Option("--output-format <format>", "what to print")
        .choices(["json", "plain"])
        .default("json"),
    )
    .addOption(rulesOption())
    .addOption(dialectOption())
    .addHelpText(
      "after",
      examples(
        "streamlining problem.essence --output-format plain",
        "solve problem.essence large.param --generate-streamliners 1,4",
      ),
    )
    .action(streamlining);
}
