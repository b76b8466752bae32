import type { Command } from "commander";
import type { Model } from "../../emit/model.js";
import { showCount, showModels } from "../../emit/explain/summary.js";
import { OutputFolder } from "../../files/output-folder.js";
import { readSpecification } from "../../files/specification.js";
import { DEFAULTS } from "../conjure/mode.js";
import { examples, outputDirectoryOption, wholeNumber } from "../flags/flags.js";
import { addModelFlags, chooseModels, type ModelFlags } from "../flags/model-flags.js";
import { addTextFlags } from "../flags/text-flags.js";
import { addNamingFlags, type NamingFlags } from "../model-names.js";
import { printDiagnostics, printOnce, warn } from "../terminal.js";

function modelling(
  path: string,
  flags: ModelFlags & NamingFlags & { outputDirectory: string },
): void {
  const spec = readSpecification(path, { ...flags, refining: true });
  printDiagnostics(spec.warnings);
  const { count, models } = chooseModels(spec, flags, DEFAULTS.models);
  if (flags.count) return printOnce(`${count}\n`);
  let notes = "";
  const note = (message: string): void => void (notes += `${message}\n`);
  const written: Omit<Model, "text">[] = [];
  // The folder is made only once there is a model to put in it.
  let folder: OutputFolder | undefined;
  for (const { text, ...model } of models) {
    folder ??= new OutputFolder(flags.outputDirectory, {
      inputs: [path, ...(flags.forInstance ?? [])],
      warn,
      note,
      manifest: flags.manifest,
    });
    folder.writeModel(model.name, text);
    written.push(model);
  }
  // These flags are for adding to a folder.
  if (flags.numberingStart === undefined && !flags.smartFilenames) folder?.removeOtherModels();
  const total = `Wrote ${written.length} of ${showCount(count)} to ${flags.outputDirectory}`;
  printOnce(`${showModels(written)}\n${notes}${total}\n`);
}

export function register(program: Command): void {
  const command = program
    .command("modelling")
    .alias("modeling")
    .description(
      "write alternative Essence′ models of a specification (by default, a portfolio of 8)",
    )
    .argument("<spec>", "the specification, or - for standard input")
    .addOption(outputDirectoryOption("the models"))
    .option("--seed <n>", "for -a r (default: 0)", wholeNumber);
  addNamingFlags(command);
  addModelFlags(command);
  addTextFlags(command);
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
