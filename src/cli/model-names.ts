/** What the files of models are called. */
import { createHash } from "node:crypto";
import type { Command } from "commander";
import type { Model } from "../emit/model.js";
import { modelName, type Generated } from "../emit/models.js";
import { olderIdOf } from "../space/ids.js";
import type { Chosen } from "../space/select/labelling.js";
import { namesIn, settingsAt } from "../space/select/symmetries.js";
import { wholeNumber } from "./flags/flags.js";

export interface NamingFlags {
  readonly numberingStart?: number;
  readonly smartFilenames?: boolean;
}

export function addNamingFlags(command: Command): void {
  command
    .option("--numbering-start <n>", "the first model's number (default: 1)", wholeNumber)
    .option("--smart-filenames", "name each model by its choices, and not by a number");
}

/** File systems take 143 bytes or more, and the names of an instance and a solution follow this one. */
const LONGEST = 64;

/** What a model has beside its choices, in a word each. */
function extrasOf({ space, point, streamliners }: Chosen): string[] {
  const settings = settingsAt(space, point);
  return [
    !settings.symmetryBreaking && "kernel",
    settings.unnamedSymmetryBreaking !== "none" && "unnamed",
    namesIn(settings).length > 0 && "except",
    streamliners.length > 0 && "streamlined",
    space.refinement.allowed.size > 0 && "givens",
  ].filter((word) => word !== false);
}

/**
 * The model's id, in characters that any file system takes and that do not start an instance's name.
 * Where the id does not say all, or is too long, a hash of the model's text follows.
 */
function smartName({ id, text }: Model, chosen: Chosen, isTailored: boolean): string {
  // Scripts know the files by the ids of earlier releases.
  const spelt = (olderIdOf(chosen.space, chosen.point) ?? id)
    .replaceAll("-", "_")
    .replaceAll(".", "x")
    .replace(":", "h");
  const extras = extrasOf(chosen);
  const name = ["model", spelt, ...extras].join("_");
  if (!isTailored && extras.length === 0 && name.length <= LONGEST) return name;
  const hash = createHash("sha256").update(text).digest("hex").slice(0, 10);
  return `${name.slice(0, LONGEST - hash.length - 1)}_${hash}`;
}

/** `isTailored` says that more than a label decides the text, as the user's own rules do. */
export function* named(
  { models, locate }: Generated,
  flags: NamingFlags,
  isTailored: boolean,
): Generator<Model> {
  let number = flags.numberingStart ?? 1;
  for (const model of models) {
    const name = flags.smartFilenames
      ? smartName(model, locate(model), isTailored)
      : modelName(number++);
    yield { ...model, name };
  }
}
