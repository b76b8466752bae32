/** A model that breaks the symmetry of an unnamed type, or of interchangeable values, has fewer solutions than its specification. */
import { readManifest } from "../emit/manifest.js";
import { InputError, type Source } from "../syntax/diagnostic.js";

/** The unnamed types and interchangeable values whose symmetry a generated model breaks. */
export function brokenIn(model: Source): string[] {
  const { symmetries = [] } = readManifest(model);
  const broken = symmetries.filter((each) => !each.representation && each.brokenBy);
  return [...new Set(broken.map(({ of }) => of))];
}

export const skipping = (name: string): string =>
  `the values of ${name} are interchangeable, so the search skips solutions that only rename them`;

/** What to tell someone who counts or lists the model's solutions, if it leaves out renamings. */
export function omissionOf(model: Source): string | undefined {
  try {
    const types = brokenIn(model).join(" and ");
    if (!types) return undefined;
    return `the model breaks the symmetry of ${types}, so it leaves out solutions that only rename the members`;
  } catch (error) {
    // A hand-written model has no manifest, and needs none to be solved.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
