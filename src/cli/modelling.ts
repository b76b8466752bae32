import type { Command } from "commander";
import type { Model } from "../emit/model.js";
import { showCount, showModels } from "../emit/summary.js";
import { readSpecification } from "../files/read.js";
import { openOutputFolder, type OutputFolder } from "../files/write.js";
import { examples } from "./flags.js";
import { addModelFlags, chooseModels, type ModelFlags } from "./model-flags.js";
import { printDiagnostics, printOnce } from "./terminal.js";

function modelling(path: string, flags: ModelFlags & { outputDirectory: string }): void {
  const spec = readSpecification(path, flags.dialect);
  printDiagnostics(spec.warnings);
  const { count, models } = chooseModels(spec, flags, "portfolio");
  if (flags.count) return printOnce(`${count}\n`);
  const warn = (message: string): void => printDiagnostics([{ severity: "warning", message }]);
  const written: Omit<Model, "text">[] = [];
  // An earlier run's files stay until there is a model to replace them.
  let folder: OutputFolder | undefined;
  for (const { text, ...model } of models) {
    folder ??= openOutputFolder(flags.outputDirectory, { inputs: [path], warn });
    folder.write(`${model.name}.eprime`, text);
    written.push(model);
  }
  const total = `Wrote ${written.length} of ${showCount(count)} to ${flags.outputDirectory}`;
  printOnce(`${showModels(written)}\n${total}\n`);
}

export function register(program: Command): void {
  const command = program
    .command("modelling")
    .alias("modeling")
    .description(
      "write alternative Essence′ models of a specification (by default, a portfolio of 8)",
    )
    .argument("<spec>", "the specification")
    .option("-o, --output-directory <dir>", "where to write the models", "tincture-output");
  addModelFlags(command);
  command
    .addHelpText(
      "after",
      examples(
        "modelling problem.essence -o models",
        "modelling problem.essence --all --channelling no",
        "modelling problem.essence --count",
      ),
    )
    .action(modelling);
}
