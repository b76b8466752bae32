import type { Command } from "commander";
import { readSource } from "../../files/read.js";
import { withExtension, writeAtomically } from "../../files/write.js";
import { readInstance } from "../../translate/instance.js";
import { openModel } from "../../translate/model.js";
import { pathsOf } from "../../translate/parameters.js";
import { showPrimeParameters } from "../../translate/prime.js";
import { examples } from "../flags/flags.js";
import { parametersOption, readOneInstance } from "../flags/parameter-flags.js";
import { printDiagnostics } from "../terminal.js";

interface Flags {
  readonly eprime: string;
  readonly essenceParam: readonly string[];
  readonly eprimeParam?: string;
}

export function register(program: Command): void {
  program
    .command("translate-parameter")
    .description("turn Essence parameters into the Essence′ parameters of one model")
    .requiredOption("--eprime <file>", "a model that 'modelling' wrote")
    .addOption(parametersOption("--essence-param", "the parameters").makeOptionMandatory())
    .option("--eprime-param <file>", "where to write (default: beside them, as NAME.eprime-param)")
    .addHelpText(
      "after",
      examples("translate-parameter --eprime out/model000001.eprime --essence-param small.param"),
    )
    .action(({ eprime, essenceParam, eprimeParam }: Flags) => {
      const model = openModel(readSource(eprime));
      const parameters = readOneInstance(essenceParam);
      const instance = readInstance(model.specification, parameters);
      printDiagnostics(instance.warnings);
      const target = eprimeParam ?? withExtension(parameters?.name ?? "", ".eprime-param");
      writeAtomically(target, showPrimeParameters(model.encode(instance)), [
        eprime,
        ...pathsOf(parameters),
      ]);
      if (!eprimeParam) process.stdout.write(`wrote ${target}\n`);
    });
}
