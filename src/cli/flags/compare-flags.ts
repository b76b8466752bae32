/** The flags that state the experiment of `compare`: what is varied, what is counted, and what is measured. */
import { InvalidArgumentError, Option, type Command } from "commander";
import type { Specification } from "../../check/specification.js";
import { MEASURES } from "../../compare/figures.js";
import type { MeasureName } from "../../compare/results.js";
import { withVariants } from "../../compare/runs/traits.js";
import type { Model } from "../../emit/model.js";
import type { Environment } from "../../evaluate/evaluate.js";
import { BREAKINGS, chooseModels, type ModelFlags } from "./model-flags.js";
import { addingUp } from "./repeats.js";

/** Each way in which symmetry is to be broken. The model flags of the same names have the first. */
interface Breakings {
  readonly symmetryBreaking: string[];
  readonly unnamedSymmetryBreaking: string[];
}

export interface ExperimentFlags extends ModelFlags {
  readonly breakings: Breakings;
  readonly countSolutions?: boolean;
  /** How many, or which. */
  readonly seeds?: number | readonly number[];
  readonly measure?: MeasureName;
}

const MOST_SEEDS = 1000;

function seedCountOrList(text: string): number | number[] {
  if (/^\d{1,15}(?:,\d{1,15})+$/.test(text)) return text.split(",").map(Number);
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_SEEDS) return Number(text);
  throw new InvalidArgumentError(
    `It must be a number of repeats from 1 to ${MOST_SEEDS}, or seeds between commas, such as 1,5,9.`,
  );
}

export const seedsOf = ({ seeds, seed = 0 }: ExperimentFlags): readonly number[] | undefined =>
  typeof seeds === "number" ? Array.from({ length: seeds }, (_, at) => seed + at) : seeds;

/** Lets a model flag take several of its choices, between commas or by being repeated. They go into `list`. */
function takeSeveral(option: Option, list: string[], help: string): void {
  const choices = option.argChoices ?? [];
  option.description += `; ${help}; repeatable`;
  const parse = (text: string): string | undefined => {
    const words = text === "both" && choices.length === 2 ? choices : text.split(",");
    if (!words.every((word) => choices.includes(word)))
      throw new InvalidArgumentError(
        `Allowed choices are ${choices.join(", ")}, or several between commas.`,
      );
    list.push(...words);
    return list[0];
  };
  option.argParser(addingUp(parse));
}

const moreSolvers = addingUp((names: string, earlier?: string): string =>
  [...new Set([...(earlier?.split(",") ?? []), ...names.split(",")])].join(),
);

/** The command must have its model and solver flags already. */
export function addExperimentFlags(command: Command): void {
  const breakings: Breakings = { symmetryBreaking: [], unnamedSymmetryBreaking: [] };
  for (const option of command.options) {
    if (option.long === "--solver") option.argParser(moreSolvers);
    if (option.long === "--symmetry-breaking")
      takeSeveral(option, breakings.symmetryBreaking, "'both' compares the two");
    if (option.long === "--unnamed-symmetry-breaking")
      takeSeveral(option, breakings.unnamedSymmetryBreaking, "several between commas are compared");
  }
  command
    .setOptionValue("breakings", breakings)
    .option("--count-solutions", "count all solutions in each run, and check that the counts agree")
    .option(
      "--seeds <n|a,b,…>",
      "repeat each run with n seeds from --seed on, or with these",
      seedCountOrList,
    )
    .addOption(
      new Option("--measure <what>", "what to tabulate, and to rank by (default: time)").choices(
        Object.keys(MEASURES),
      ),
    );
}

const variedIn = ({ breakings }: ExperimentFlags): string[] =>
  Object.entries(breakings).flatMap(([key, list]: [string, string[]]) =>
    new Set(list).size > 1 ? key : [],
  );

/** Whether some model may be run under several ways to break symmetry. */
export const variesBreaking = (flags: ExperimentFlags): boolean => variedIn(flags).length > 0;

/** The size of the space, and the models that the flags choose, each under every way to break symmetry that they list. */
export function modelsToCompare(
  spec: Specification,
  flags: ExperimentFlags,
  instances: () => readonly Environment[],
): { count: bigint; models: Model[] } {
  if (spec.dialect === "prime") return { count: 1n, models: [] };
  const varied = variedIn(flags);
  // A label may say otherwise than the first of a list.
  const stated = flags.stated?.filter((key) => !varied.includes(key));
  const { count, models, withSymmetry, suited } = chooseModels(
    spec,
    { ...flags, stated },
    "portfolio",
  );
  if (flags.count) return { count, models: [] };
  if (varied.length === 0) return { count, models: suited([...models], instances) };

  const { symmetryBreaking, unnamedSymmetryBreaking } = flags.breakings;
  const ownWays = varied.includes("symmetryBreaking")
    ? symmetryBreaking.map((word) => ({ symmetryBreaking: word === "yes" }))
    : [{}];
  const unnamedWays = varied.includes("unnamedSymmetryBreaking")
    ? unnamedSymmetryBreaking.map((word) => ({ unnamedSymmetryBreaking: BREAKINGS.get(word) }))
    : [{}];
  const settings = unnamedWays.flatMap((unnamed) => ownWays.map((own) => ({ ...own, ...unnamed })));
  return { count, models: suited(withVariants([...models], settings, withSymmetry), instances) };
}
