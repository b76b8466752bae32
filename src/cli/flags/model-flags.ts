/** The flags that choose models, shared by modelling, solve, compare and explain. */
import { InvalidArgumentError, Option, type Command } from "commander";
import type { Specification } from "../../check/specification.js";
import type { Model } from "../../emit/model.js";
import {
  generateModels,
  type Generated,
  type ModelOptions,
  type Selection,
} from "../../emit/models.js";
import { readParameters } from "../../files/parameters.js";
import { loadRules } from "../../files/rule-folders.js";
import type { RuleSet } from "../../rules/rule-set.js";
import { isId } from "../../space/ids.js";
import { parseLabel } from "../../space/select/label.js";
import { namesIn, symmetriesAt, type SymmetrySettings } from "../../space/select/symmetries.js";
import { streamlinersNumbered } from "../../streamline/streamliners.js";
import type { UnnamedBreaking } from "../../symmetry/renaming.js";
import { symmetricTypes, unnamedTypes } from "../../symmetry/unnamed.js";
import { fail } from "../../syntax/diagnostic.js";
import type { Dialect } from "../../syntax/tree.js";
import { checkConstants, readInstance, type Instance } from "../../translate/instance.js";
import { dialectOption, positiveInteger, repeated, rulesOption, yesNoOption } from "./flags.js";
import { named, type NamingFlags } from "../model-names.js";
import { addingUp } from "./repeats.js";
import type { TextFlags } from "./text-flags.js";
import { printDiagnostics, warn } from "../terminal.js";

/** The recommended model, all models, or models drawn at random. */
type Strategy = "c" | "x" | "r";

export interface ModelFlags extends TextFlags {
  readonly strategyA?: Strategy;
  readonly representations?: Strategy;
  readonly representationsFinds?: Strategy;
  readonly responsesRepresentation?: readonly string[];
  readonly seed?: number;
  readonly all?: boolean;
  readonly portfolio?: number;
  readonly limitModels?: number;
  /** The ids and labels of `--model` and `--model-id`, in the order given. */
  readonly model?: readonly string[];
  /** Those of the options that the command line gave, and that are not just defaults. */
  readonly stated?: readonly string[];
  readonly channelling: "yes" | "no";
  readonly implied: "yes" | "no";
  readonly forInstance?: readonly string[];
  readonly represent?: readonly string[];
  readonly generateStreamliners?: readonly number[];
  readonly count?: boolean;
  readonly symmetryBreaking: "yes" | "no";
  readonly unnamedSymmetryBreaking: string;
  readonly leaveSymmetry?: readonly string[];
  readonly breakSymmetry?: readonly string[];
  readonly rules?: readonly string[];
  readonly dialect?: Dialect;
}

const PORTFOLIO = 8;
/** More models than this are made only on an explicit limit. */
const UNASKED = 1000n;

/** Conjure's letters. Its other ways to pick one model all give the recommended one here. */
function strategy(text: string): Strategy {
  const letter = /^a?([cfsixr])$/.exec(text)?.[1];
  if (!letter) throw new InvalidArgumentError("It must be c, x or r.");
  return letter === "x" || letter === "r" ? letter : "c";
}

export function streamlinerNumbers(list: string): number[] {
  const words = list
    .split(",")
    .map((word) => word.trim())
    .filter(Boolean);
  if (words.every((word) => /^\d{1,15}$/.test(word))) return words.map(Number);
  throw new InvalidArgumentError("It must be numbers between commas, such as 1,4.");
}

/** By the names that the command line takes, which include Conjure's. */
export const BREAKINGS = new Map<string, UnnamedBreaking>([
  ["none", "none"],
  ["fast", "fast"],
  ["fast-consecutive", "fast-consecutive"],
  ["fast-allpairs", "fast-allpairs"],
  ["complete-independently", "complete-independently"],
  ["complete", "full"],
  ["full", "full"],
]);

export function addModelFlags(command: Command): void {
  const hidden = (flags: string): Option => new Option(flags).hideHelp();
  // The two flags fill one list, so that their order is kept.
  const names: string[] = [];
  const namingOption = (flags: string, help: string): Option =>
    new Option(flags, help).conflicts(["all", "portfolio", "strategyA"]).argParser(
      addingUp((name: string) => {
        names.push(name);
        return names;
      }),
    );
  command.hook("preAction", () => {
    const isStated = (key: string): boolean => command.getOptionValueSource(key) === "cli";
    command.setOptionValue("stated", Object.keys(command.opts()).filter(isStated));
    if (names.length > 0) command.setOptionValue("model", names);
  });
  command
    .option(
      "-a, --strategy-a <c|x|r>",
      "c: the recommended model; x: all models; r: a random one",
      strategy,
    )
    .addOption(hidden("--representations <strategy>").argParser(strategy))
    .addOption(hidden("--representations-finds <strategy>").argParser(strategy))
    .addOption(hidden("--estimate-number-of-models").implies({ count: true }))
    .option("--all", "all models, up to --limit-models")
    .option("--portfolio <n>", "up to n models that differ as much as possible", positiveInteger)
    .option("--limit-models <n>", "at most n models", positiveInteger)
    .addOption(namingOption("--model <label>", "the model with this label or id; repeatable"))
    .addOption(namingOption("--model-id <id>", "the same"))
    .addOption(
      yesNoOption("--channelling", "whether a model may use several representations of a variable"),
    )
    .addOption(yesNoOption("--implied", "whether a model may add implied constraints"))
    .option(
      "--for-instance <param>",
      "estimate the models with this instance's sizes; repeatable",
      repeated,
    )
    .option(
      "--represent <x=choice>",
      "only models with this choice, as in 'x=Explicit(Occurrence)', 'x=Explicit@LINE' or 'x=Explicit@search'; repeatable",
      repeated,
    )
    .option(
      "--responses-representation <x:n,…>",
      "the same, by the numbers that 'ide --dump-representations' prints",
      repeated,
    )
    .option(
      "--generate-streamliners <n,…>",
      "add these of the streamliners that 'streamlining' lists, which may remove solutions",
      addingUp((list: string, earlier: readonly number[] = []) => [
        ...earlier,
        ...streamlinerNumbers(list),
      ]),
    )
    .option("--count", "print only the number of models")
    .addOption(
      yesNoOption("--symmetry-breaking", "whether to break the symmetries of representations"),
    )
    .addOption(
      new Option(
        "--unnamed-symmetry-breaking <how>",
        "how far to break the symmetry of unnamed types",
      )
        .choices([...BREAKINGS.keys()])
        .default("none"),
    )
    .option(
      "--leave-symmetry <name>",
      "leave this symmetry unbroken, as in 'S.order'; repeatable",
      repeated,
    )
    .option(
      "--break-symmetry <name>",
      "break this symmetry, whatever the rest; repeatable",
      repeated,
    )
    .addOption(rulesOption())
    .addOption(dialectOption());
}

export type DefaultSelection = "recommended" | "portfolio";

const symmetryOf = (flags: ModelFlags): SymmetrySettings => ({
  symmetryBreaking: flags.symmetryBreaking === "yes",
  unnamedSymmetryBreaking: BREAKINGS.get(flags.unnamedSymmetryBreaking) ?? "none",
  leaveSymmetries: flags.leaveSymmetry,
  breakSymmetries: flags.breakSymmetry,
});

/** Without the defaults. */
function statedSymmetry(flags: ModelFlags): Partial<SymmetrySettings> {
  const { symmetryBreaking, unnamedSymmetryBreaking, ...names } = symmetryOf(flags);
  return {
    ...names,
    ...(flags.stated?.includes("symmetryBreaking") && { symmetryBreaking }),
    ...(flags.stated?.includes("unnamedSymmetryBreaking") && { unnamedSymmetryBreaking }),
  };
}

/** Whether the flags, or the labels among them, ask to break the symmetry of an unnamed type. */
function breaksUnnamed(spec: Specification, flags: ModelFlags): boolean {
  const isUnnamed = (name: string): boolean =>
    unnamedTypes(spec).some((each) => each.name === name);
  const labels = (flags.model ?? []).filter((name) => !isId(name)).map(parseLabel);
  return [symmetryOf(flags), ...labels].some(
    (each) => each.unnamedSymmetryBreaking !== "none" || each.breakSymmetries?.some(isUnnamed),
  );
}

/** With several flags, the smallest number of models asked for holds. */
function selectionOf(flags: ModelFlags, otherwise: DefaultSelection): Selection {
  const { portfolio, limitModels: limit, model: names, seed = 0 } = flags;
  const strategyA = flags.representationsFinds ?? flags.representations ?? flags.strategyA;
  const all = flags.all || strategyA === "x";
  if (flags.all && strategyA && strategyA !== "x")
    fail("-a c asks for one model, and --all for every one");
  if (names && limit && names.length > limit)
    fail(`${names.length} models are named, and --limit-models allows ${limit}`);
  if (names) return { kind: "named", names, stated: statedSymmetry(flags) };
  if (portfolio) return { kind: "portfolio", size: Math.min(portfolio, limit ?? Infinity) };
  if (all) return { kind: "all", limit };
  if (strategyA === "r") return { kind: "sample", size: limit ?? 1, seed };
  if (strategyA || (otherwise === "recommended" && !limit)) return { kind: "recommended" };
  return { kind: "portfolio", size: limit ?? PORTFOLIO };
}

export const startsWithRecommended = (flags: ModelFlags, otherwise: DefaultSelection): boolean =>
  !["named", "sample"].includes(selectionOf(flags, otherwise).kind);

/** Also makes the checks, and prints the warnings, that come before refining. `--for-instance` overrides `atHand`. */
export function modelOptions(
  spec: Specification,
  rules: RuleSet,
  flags: ModelFlags,
  otherwise: DefaultSelection,
  atHand: readonly Instance[] = [],
): ModelOptions {
  checkConstants(spec);
  if (breaksUnnamed(spec, flags)) printDiagnostics(symmetricTypes(spec).warnings);
  const instances = flags.forInstance
    ? readParameters(flags.forInstance).map((each) => readInstance(spec, each))
    : atHand;
  return {
    instances: instances.map(({ environment }) => environment),
    implied: flags.implied === "yes",
    shortNames: flags.shortNames,
    selection: selectionOf(flags, otherwise),
    channelling: flags.channelling === "yes",
    ...symmetryOf(flags),
    represent: [
      ...(flags.represent ?? []),
      ...(flags.responsesRepresentation ?? []).flatMap((list) => list.split(",")),
    ],
    streamliners: streamlinersNumbered(spec, rules, flags.generateStreamliners ?? []),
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

/** The same models, and then a warning for each named symmetry that none of them has. */
function* heeding({ models, locate }: Generated, names: readonly string[]): Generator<Model> {
  const unused = new Set(names);
  for (const model of models) {
    if (unused.size > 0) {
      const { space, point } = locate(model);
      for (const name of symmetriesAt(space, point)) unused.delete(name);
    }
    yield model;
  }
  for (const name of unused) warn(`none of the models chosen has the symmetry '${name}'`);
}

export function chooseModels(
  spec: Specification,
  flags: ModelFlags & NamingFlags,
  otherwise: DefaultSelection,
  atHand: readonly Instance[] = [],
): Generated & { rules: RuleSet; options: ModelOptions } {
  const rules = loadRules(flags.rules ?? []);
  const options = modelOptions(spec, rules, flags, otherwise, atHand);
  const generated = generateModels(spec, rules, options);
  if (!flags.count) refuseUnlimited(options, generated.count);
  const isTailored = Boolean(flags.rules ?? flags.forInstance ?? flags.dialect);
  const models = heeding(generated, namesIn(options));
  return {
    ...generated,
    rules,
    options,
    models: named({ ...generated, models }, flags, isTailored),
  };
}
