/** What a model does about symmetry and streamliners, which decides the solutions that it has. */
import { readManifest } from "../../emit/manifest.js";
import type { Model } from "../../emit/model.js";
import { modelName, type Generated } from "../../emit/models.js";
import { parseLabel } from "../../space/select/label.js";
import { isOfType, type SymmetrySettings } from "../../space/select/symmetries.js";
import type { Traits } from "../results.js";

export function traitsOf(model: Model): Traits {
  const { symmetries, unnamedSymmetryBreaking } = readManifest(model);
  const isKernel = symmetries.some(({ representation, brokenBy }) => representation && !brokenBy);
  const breaksUnnamed = symmetries.some(
    ({ representation, brokenBy }) => !representation && brokenBy,
  );
  // With a type left out, a level no longer says how many solutions there are.
  const left = (model.label && parseLabel(model.label).leaveSymmetries?.filter(isOfType)) || [];
  const values = (model.label && parseLabel(model.label).breakSymmetries?.filter(isOfType)) || [];
  const level = [[unnamedSymmetryBreaking, ...left].join(", not of "), ...values].join(", but of ");
  return {
    kernel: isKernel || undefined,
    unnamedSymmetryBreaking: breaksUnnamed ? level : undefined,
    streamliners: model.streamliners,
  };
}

/** The flag that selects a model again. An id says nothing of symmetry or streamliners. */
export function selecting(model: Traits & { id: string; label?: string }): string[] {
  const { id, label, kernel, unnamedSymmetryBreaking, streamliners } = model;
  return label && (kernel || unnamedSymmetryBreaking || streamliners)
    ? ["--model", label]
    : ["--model-id", id];
}

const codeOf = ({ text }: Model): string => text.replace(/^\s*\$.*\n/gm, "");

/**
 * The models, and then each of them under each of the settings. A model that a setting leaves as it
 * was, such as one with no symmetry to break, is there once.
 */
export function withVariants(
  models: readonly Model[],
  settings: readonly Partial<SymmetrySettings>[],
  withSymmetry: Generated["withSymmetry"],
): Model[] {
  const all = [...models];
  for (const setting of settings) {
    for (const model of models) {
      const variant = withSymmetry(model, setting);
      const isKnown = all.some(
        (each) => each.id === variant.id && codeOf(each) === codeOf(variant),
      );
      if (!isKnown) all.push({ ...variant, name: modelName(all.length + 1) });
    }
  }
  return all;
}
