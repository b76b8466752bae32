/** The flags that choose models, shared by modelling, solve, compare and explain. */
import { Option, type Command } from "commander";
import type { Specification } from "../check/specification.js";
import type { Model } from "../emit/model.js";
import { generateModels, type ModelOptions, type Selection } from "../emit/models.js";
import { readSource } from "../files/read.js";
import { loadRules } from "../files/rule-folders.js";
import type { UnnamedBreaking } from "../symmetry/renaming.js";
import { symmetricTypes } from "../symmetry/unnamed.js";
import { fail } from "../syntax/diagnostic.js";
import type { Dialect } from "../syntax/tree.js";
import { checkConstants, readInstance, type Instance } from "../translate/instance.js";
import { dialectOption, positiveInteger } from "./flags.js";
import { printDiagnostics } from "./terminal.js";

export interface ModelFlags {
  readonly strategyA?: "c" | "f" | "x";
  readonly all?: boolean;
  readonly portfolio?: number;
  readonly limitModels?: number;
  readonly modelId?: string;
  readonly channelling: "yes" | "no";
  readonly implied: "yes" | "no";
  readonly forInstance?: readonly string[];
  readonly represent?: readonly string[];
  readonly count?: boolean;
  readonly symmetryBreaking: "yes" | "no";
  readonly unnamedSymmetryBreaking: UnnamedBreaking;
  readonly rules?: readonly string[];
  readonly dialect?: Dialect;
}

const PORTFOLIO = 8;
/** More models than this are made only on an explicit limit. */
const UNASKED = 1000n;

export const repeated = (value: string, earlier: readonly string[] = []): string[] => [
  ...earlier,
  value,
];

export function addModelFlags(command: Command): void {
  const yesNo = (flags: string, help: string): Option =>
    new Option(flags, help).choices(["yes", "no"]).default("yes");
  command
    .addOption(
      new Option("-a, --strategy-a <c|x>", "c: the recommended model; x: all models").choices([
        "c",
        "f",
        "x",
      ]),
    )
    .option("--all", "all models, up to --limit-models")
    .option("--portfolio <n>", "up to n models that differ as much as possible", positiveInteger)
    .option("--limit-models <n>", "at most n models", positiveInteger)
    .addOption(
      new Option("--model-id <id>", "the one model with this id").conflicts([
        "all",
        "portfolio",
        "strategyA",
      ]),
    )
    .addOption(
      yesNo(
        "--channelling <yes|no>",
        "whether a model may use several representations of a variable",
      ),
    )
    .addOption(yesNo("--implied <yes|no>", "whether a model may add implied constraints"))
    .option(
      "--for-instance <param>",
      "estimate the models with this instance's sizes; repeatable",
      repeated,
    )
    .option(
      "--represent <x=choice>",
      "only models with this choice, as in 'x=Explicit(Occurrence)'; repeatable",
      repeated,
    )
    .option("--count", "print only the number of models")
    .addOption(
      yesNo("--symmetry-breaking <yes|no>", "whether to break the symmetries of representations"),
    )
    .addOption(
      new Option(
        "--unnamed-symmetry-breaking <how>",
        "how far to break the symmetry of unnamed types",
      )
        .choices(["none", "fast", "full"])
        .default("none"),
    )
    .option("--rules <dir>", "also use the rule files in this folder; repeatable", repeated)
    .addOption(dialectOption());
}

export type DefaultSelection = "recommended" | "portfolio";

/** With several flags, the smallest number of models asked for holds. */
function selectionOf(flags: ModelFlags, otherwise: DefaultSelection): Selection {
  const { strategyA, portfolio, limitModels: limit, modelId } = flags;
  const all = flags.all || strategyA === "x";
  if (flags.all && strategyA && strategyA !== "x")
    fail("-a c asks for one model, and --all for every one");
  if (modelId !== undefined) return { kind: "id", id: modelId };
  if (portfolio) return { kind: "portfolio", size: Math.min(portfolio, limit ?? Infinity) };
  if (all) return { kind: "all", limit };
  if (strategyA || (otherwise === "recommended" && !limit)) return { kind: "recommended" };
  return { kind: "portfolio", size: limit ?? PORTFOLIO };
}

/** Also makes the checks, and prints the warnings, that come before refining. `--for-instance` overrides `atHand`. */
export function modelOptions(
  spec: Specification,
  flags: ModelFlags,
  otherwise: DefaultSelection,
  atHand: readonly Instance[] = [],
): ModelOptions {
  checkConstants(spec);
  if (flags.unnamedSymmetryBreaking !== "none") printDiagnostics(symmetricTypes(spec).warnings);
  const instances =
    flags.forInstance?.map((path) => readInstance(spec, readSource(path))) ?? atHand;
  return {
    instances: instances.map(({ environment }) => environment),
    implied: flags.implied === "yes",
    selection: selectionOf(flags, otherwise),
    channelling: flags.channelling === "yes",
    symmetryBreaking: flags.symmetryBreaking === "yes",
    unnamedSymmetryBreaking: flags.unnamedSymmetryBreaking,
    represent: flags.represent ?? [],
  };
}

export function refuseUnlimited({ selection, channelling }: ModelOptions, count: bigint): void {
  if (selection.kind !== "all" || selection.limit || count <= UNASKED) return;
  const others = `${channelling ? "--channelling no, " : ""}--represent or --portfolio N`;
  fail(
    `there are ${count} models`,
    undefined,
    `say how many with --limit-models N, or narrow them with ${others}`,
  );
}

export function chooseModels(
  spec: Specification,
  flags: ModelFlags,
  otherwise: DefaultSelection,
  atHand: readonly Instance[] = [],
): { count: bigint; models: Iterable<Model> } {
  const options = modelOptions(spec, flags, otherwise, atHand);
  const generated = generateModels(spec, loadRules(flags.rules ?? []), options);
  if (!flags.count) refuseUnlimited(options, generated.count);
  return generated;
}
