import type { Command } from "commander";
import { explainChoices, explainDerivation } from "../../emit/explain/explanation.js";
import { modelName } from "../../emit/models.js";
import { readSpecification } from "../../files/specification.js";
import { loadRules } from "../../files/rule-folders.js";
import { idOf } from "../../space/ids.js";
import { labelOf } from "../../space/select/labelling.js";
import { Selector } from "../../space/select/selection.js";
import { examples } from "../flags/flags.js";
import {
  addModelFlags,
  modelOptions,
  refuseUnlimited,
  type ModelFlags,
} from "../flags/model-flags.js";
import { paint, printDiagnostics } from "../terminal.js";

function explain(path: string, flags: ModelFlags): void {
  const spec = readSpecification(path, { ...flags, refining: true });
  printDiagnostics(spec.warnings);
  const rules = loadRules(flags.rules ?? []);
  const options = modelOptions(spec, rules, flags, "recommended");
  const selector = new Selector(spec, rules, options);
  const { count } = selector.space;
  if (flags.count) return void process.stdout.write(`${count}\n`);
  refuseUnlimited(options, count);
  let number = 0;
  for (const chosen of selector.chosen(options.selection)) {
    const { space, point, streamliners } = chosen;
    if (number === 0) process.stdout.write(explainChoices(selector.space));
    const heading = `Derivation of ${modelName(++number)} (id ${idOf(space, point)})`;
    const derivation = explainDerivation(space, point, streamliners);
    process.stdout.write(`\n${paint("bold", heading)}\nLabel: ${labelOf(chosen)}\n\n${derivation}`);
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
