/** Which specification a parameter file or a solution is for. */
import { reportedFinds } from "../check/specification.js";
import { stemOf } from "../files/names.js";
import { declaredGivens } from "../instances/givens.js";
import { onlyOf } from "../syntax/containers.js";
import type { Source } from "../syntax/diagnostic.js";
import type { Analysis } from "./analysis.js";

const definedIn = ({ text }: Source): Set<string | undefined> =>
  new Set([...text.matchAll(/([^\s,:]+)\s+be\b/g)].map(([, name]) => name));

/** The one of the same name, or else the one whose givens are most like the file's own names. */
export function specificationFor(
  parameters: Source,
  candidates: readonly Analysis[],
): Analysis | undefined {
  const named = candidates.find(({ source }) => stemOf(source.name) === stemOf(parameters.name));
  if (named || candidates.length === 1) return named ?? candidates[0];
  const defined = definedIn(parameters);
  const likeness = ({ spec }: Analysis): number => {
    const givens = spec ? declaredGivens(spec) : [];
    const shared = givens.filter(({ name }) => defined.has(name)).length;
    return shared / (givens.length + defined.size - shared || 1);
  };
  return candidates
    .filter((each) => likeness(each) > 0)
    .sort((a, b) => likeness(b) - likeness(a))[0];
}

/**
 * The one that it is named after, or else the only one whose variables it all defines. A guess would
 * report a right solution as wrong.
 */
export function specificationSolvedBy(
  solution: Source,
  candidates: readonly Analysis[],
): Analysis | undefined {
  const [named] = candidates
    .filter(({ source }) => `${stemOf(solution.name)}-`.startsWith(`${stemOf(source.name)}-`))
    .sort((a, b) => b.source.name.length - a.source.name.length);
  const defined = definedIn(solution);
  const isSolved = ({ spec }: Analysis): boolean => {
    const finds = spec ? reportedFinds(spec) : [];
    return finds.length > 0 && finds.every(({ name }) => defined.has(name));
  };
  return named ?? onlyOf(candidates.filter(isSolved));
}

/** Whether `solve`, or Savile Row, would give a solution for these two files this name. */
export function isNamedAfter(solution: string, spec: string, parameters: string): boolean {
  const whole = stemOf(solution);
  const prefix = `${stemOf(spec)}-`;
  const rest = (whole.startsWith(prefix) ? whole.slice(prefix.length) : whole)
    .replace(/^model\d{6,}-/, "")
    .replace(/-(?:solution)?\d{6,}$/, "");
  return rest === stemOf(parameters) || whole === parameters;
}
