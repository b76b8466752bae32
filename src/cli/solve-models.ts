/** The models that `solve` runs: refined, hand-written, or from an earlier run. */
import { basename, dirname, extname, join, resolve } from "node:path";
import type { Specification } from "../check/specification.js";
import { readShortList, SHORT_LIST_FILE } from "../compare/streamliners/results.js";
import { readManifest } from "../emit/manifest.js";
import { modelName } from "../emit/models.js";
import { sharesDeclarations } from "../emit/stored.js";
import { readSource } from "../files/read.js";
import { statOf } from "../files/write.js";
import type { RuleSet } from "../rules/rule-set.js";
import type { NamedModel } from "../solve/batch/batch.js";
import type { NamedInstance } from "../solve/batch/instances.js";
import { brokenIn, skipping } from "../solve/renamings.js";
import { brokenByDefault } from "../space/select/symmetries.js";
import { numbersOf, streamlinersNumbered, type Assumed } from "../streamline/streamliners.js";
import { fail, type Source } from "../syntax/diagnostic.js";
import { chooseModels, streamlinerNumbers, type ModelFlags } from "./flags/model-flags.js";
import type { NamingFlags } from "./model-names.js";
import { warn } from "./terminal.js";

export interface SolveModelFlags extends ModelFlags, NamingFlags {
  readonly outputDirectory: string;
  readonly useExistingModels?: readonly string[];
  readonly streamliners?: readonly string[];
}

/** Each use of `--streamliners` is numbers, or a short list's file, or the folder that it is in. */
function shortListOf(spec: Specification, rules: RuleSet, uses: readonly string[]): Assumed[][] {
  return uses.flatMap((use) => {
    if (/^[\d,]+$/.test(use)) return [streamlinersNumbered(spec, rules, streamlinerNumbers(use))];
    const source = readSource(statOf(use)?.isDirectory() ? join(use, SHORT_LIST_FILE) : use);
    return readShortList(source);
  });
}

/** A model that lies in the output folder keeps its name. */
function inPlace({ name: path, text }: Source, folder: string): NamedModel | undefined {
  const isThere = resolve(dirname(path)) === resolve(folder) && path.endsWith(".eprime");
  return isThere ? { name: basename(path, ".eprime"), text, existing: true } : undefined;
}

/** `file` is looked for in the output folder first. */
function existingModel(spec: Specification, file: string, folder: string): NamedModel {
  const inFolder = join(folder, file);
  const source = readSource(statOf(inFolder) || !statOf(file) ? inFolder : file);
  const manifest = readManifest(source);
  if (!sharesDeclarations(spec, manifest)) {
    const message = `${source.name} was not made from the declarations of ${spec.source.name}`;
    fail(message, undefined, "generate it again");
  }
  const kernel = manifest.symmetries.some((each) => each.representation && !each.brokenBy);
  const copied = { name: basename(file, extname(file)), text: source.text };
  return { ...(inPlace(source, folder) ?? copied), kernel };
}

/** A model that is named is solved as it is. A streamliner may tell the values apart. */
function unaskedBreaks(spec: Specification, flags: SolveModelFlags): string[] {
  const isStreamlined = flags.streamliners || flags.generateStreamliners?.length;
  if (flags.model || isStreamlined || flags.symmetryBreaking === "no") return [];
  return brokenByDefault(spec, flags.leaveSymmetry);
}

/** Nothing is refined until the first is asked for. `seeksOne` says that one solution, or the best, will do. */
export function* modelsOf(
  spec: Specification,
  flags: SolveModelFlags,
  instances: readonly NamedInstance[],
  seeksOne: boolean,
  note: (text: string) => void,
): Generator<NamedModel> {
  const { outputDirectory: folder, useExistingModels: files, numberingStart = 1 } = flags;
  const { source } = spec;
  if (flags.streamliners || flags.generateStreamliners?.length) {
    if (spec.dialect === "prime" || files)
      fail(
        "streamliners are added while refining, so they need a specification in Essence, and no existing model",
      );
  }
  if (flags.model && (spec.dialect === "prime" || files))
    warn("--model and --model-id have no effect, since no model is refined");
  if (spec.dialect === "prime") {
    if (files) fail(`${source.name} is in Essence′, so it has no models for --use-existing-models`);
    yield inPlace(source, folder) ?? { name: modelName(numberingStart), text: source.text };
  } else if (files) {
    yield* files
      .flatMap((list) => list.split(","))
      .map((file) => existingModel(spec, file, folder));
  } else {
    const atHand = instances.flatMap(({ instance }) => instance ?? []);
    const unasked = seeksOne ? unaskedBreaks(spec, flags) : [];
    const breakSymmetry = [...new Set([...(flags.breakSymmetry ?? []), ...unasked])];
    const own = { ...flags, breakSymmetry };
    const { models, rules, streamlined, options } = chooseModels(spec, own, "recommended", atHand);
    const { selection, streamliners = [], represent } = options;
    const isChosen =
      selection.kind !== "recommended" || represent.length > 0 || streamliners.length > 0;
    const rivals = isChosen
      ? undefined
      : { options: { ...options, instances: undefined }, folders: flags.rules };
    const shortList = shortListOf(spec, rules, flags.streamliners ?? []);
    for (const model of models) {
      const ahead = shortList.map((each) => ({
        numbers: numbersOf(each),
        source: streamlined(model, each),
      }));
      note(`${model.name} is ${model.label}`);
      for (const name of unasked.length > 0 ? brokenIn(model) : []) {
        if (unasked.includes(name)) note(`${skipping(name)}; --leave-symmetry ${name} keeps them`);
      }
      yield { ...model, ahead, rivals };
    }
  }
}
