/** Which specification a parameter file is for. */
import { stemOf } from "../files/names.js";
import { declaredGivens } from "../instances/givens.js";
import type { Source } from "../syntax/diagnostic.js";
import type { Analysis } from "./analysis.js";

/** The one of the same name, or else the one whose givens are most like the file's own names. */
export function specificationFor(
  parameters: Source,
  candidates: readonly Analysis[],
): Analysis | undefined {
  const named = candidates.find(({ source }) => stemOf(source.name) === stemOf(parameters.name));
  if (named || candidates.length === 1) return named ?? candidates[0];
  const defined = new Set(
    [...parameters.text.matchAll(/([^\s,:]+)\s+be\b/g)].map(([, name]) => name),
  );
  const likeness = ({ spec }: Analysis): number => {
    const givens = spec ? declaredGivens(spec) : [];
    const shared = givens.filter(({ name }) => defined.has(name)).length;
    return shared / (givens.length + defined.size - shared || 1);
  };
  return candidates
    .filter((each) => likeness(each) > 0)
    .sort((a, b) => likeness(b) - likeness(a))[0];
}
