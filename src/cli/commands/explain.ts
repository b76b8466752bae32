import type { Command } from "commander";
import { explainChoices, explainDerivation } from "../../emit/explanation.js";
import { modelName, select, spaceOf } from "../../emit/models.js";
import { readSpecification } from "../../files/read.js";
import { loadRules } from "../../files/rule-folders.js";
import { idOf } from "../../space/ids.js";
import { examples } from "../flags.js";
import { addModelFlags, modelOptions, refuseUnlimited, type ModelFlags } from "../model-flags.js";
import { paint, printDiagnostics } from "../terminal.js";

function explain(path: string, flags: ModelFlags): void {
  const spec = readSpecification(path, { ...flags, refining: true });
  printDiagnostics(spec.warnings);
  const rules = loadRules(flags.rules ?? []);
  const options = modelOptions(spec, rules, flags, "recommended");
  const space = spaceOf(spec, rules, options);
  if (flags.count) return void process.stdout.write(`${space.count}\n`);
  refuseUnlimited(options, space.count);
  process.stdout.write(explainChoices(space));
  let number = 0;
  for (const point of select(space, options.selection)) {
    const heading = `Derivation of ${modelName(++number)} (id ${idOf(space, point)})`;
    process.stdout.write(
      `\n${paint("bold", heading)}\n\n${explainDerivation(space, point, options.streamliners)}`,
    );
  }
}

export function register(program: Command): void {
  const command = program
    .command("explain")
    .description(
      "show each variable's choices, and the rules that derive a model (by default, the recommended one)",
    )
    .argument("<spec>", "the specification");
  addModelFlags(command);
  command
    .addHelpText(
      "after",
      examples("explain problem.essence", "explain problem.essence --represent 'x=Occurrence'"),
    )
    .action(explain);
}
