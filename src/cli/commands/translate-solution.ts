import type { Command } from "commander";
import { readSource } from "../../files/read.js";
import { withExtension, writeAtomically } from "../../files/write.js";
import { readInstance } from "../../translate/instance.js";
import { openModel } from "../../translate/model.js";
import { pathsOf } from "../../translate/parameters.js";
import { readPrimeSolution } from "../../translate/prime.js";
import { showSolution, suffixOf, type Format } from "../../translate/solution.js";
import { forExcel } from "../../translate/tables/csv-text.js";
import { AS_CONJURE } from "../conjure/mode.js";
import { examples, lineWidthOption, solutionFormatOption } from "../flags/flags.js";
import { parametersOption, readOneInstance } from "../flags/parameter-flags.js";
import { printDiagnostics } from "../terminal.js";

interface Flags {
  readonly eprime: string;
  readonly essenceParam?: readonly string[];
  readonly eprimeSolution: string;
  readonly essenceSolution?: string;
  readonly outputFormat: Format;
  readonly lineWidth: number;
}

export function register(program: Command): void {
  program
    .command("translate-solution")
    .description("turn a model's Essence′ solution into a solution of the specification")
    .requiredOption("--eprime <file>", "a model that 'modelling' wrote")
    .addOption(parametersOption("--essence-param", "the specification's parameters"))
    .requiredOption("--eprime-solution <file>", "the solver's solution")
    .option("--essence-solution <file>", "where to write (default: beside it, as NAME.solution)")
    .addOption(solutionFormatOption())
    .addOption(lineWidthOption())
    .addHelpText(
      "after",
      examples(
        "translate-solution --eprime out/model000001.eprime --essence-param small.param \\\n" +
          "    --eprime-solution small.eprime-solution",
      ),
    )
    .action((flags: Flags) => {
      const { eprime, essenceParam, eprimeSolution, essenceSolution, outputFormat } = flags;
      const model = openModel(readSource(eprime));
      const spec = model.specification;
      const parameters = readOneInstance(essenceParam);
      const instance = readInstance(spec, parameters);
      printDiagnostics(instance.warnings);
      const values = model.decode(instance, readPrimeSolution(readSource(eprimeSolution)));
      const extension = `.solution${suffixOf(outputFormat)}`;
      const target = essenceSolution ?? withExtension(eprimeSolution, extension);
      const text = showSolution(spec, instance, values, outputFormat, {
        ...flags,
        keyed: AS_CONJURE,
      });
      const inputs = [eprime, eprimeSolution, ...pathsOf(parameters)];
      writeAtomically(target, outputFormat === "csv" ? forExcel(text) : text, inputs);
      if (!essenceSolution) process.stdout.write(`wrote ${target}\n`);
    });
}
