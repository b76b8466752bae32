/** A model that breaks the symmetry of an unnamed type has fewer solutions than its specification. */
import { readManifest } from "../../emit/manifest.js";
import { InputError, type Source } from "../../syntax/diagnostic.js";

/** What to tell someone who counts or lists the model's solutions, if it leaves out renamings. */
export function omissionOf(model: Source): string | undefined {
  try {
    const { symmetries = [] } = readManifest(model);
    const broken = symmetries.filter((each) => !each.representation && each.brokenBy);
    if (broken.length === 0) return undefined;
    const types = [...new Set(broken.map(({ of }) => of))].join(" and ");
    return `the model breaks the symmetry of ${types}, so it leaves out solutions that only rename the members`;
  } catch (error) {
    // A hand-written model has no manifest, and needs none to be solved.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
