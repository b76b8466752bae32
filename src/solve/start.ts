/** The user's own solution, for a search to improve on. */
import type { Specification } from "../check/specification.js";
import { InputError, type Source } from "../syntax/diagnostic.js";
import type { Instance } from "../translate/instance.js";
import { readSolution, type Style } from "../translate/solution.js";
import { validateSolution, withAuxiliaries } from "../translate/validate.js";
import { solutionOf, type Solution } from "./solve.js";

/** Throws `InputError`, with all that it violates, unless it is a solution. */
export function readStart(
  spec: Specification,
  instance: Instance,
  source: Source,
  style: Style = {},
): Solution {
  const values = withAuxiliaries(spec, instance, readSolution(spec, instance, source));
  const faults = validateSolution(spec, instance, values);
  const message = `${source.name} is not a solution, so the search cannot start from it`;
  if (faults.length > 0) throw new InputError([{ severity: "error", message }, ...faults]);
  return { ...solutionOf(spec, instance, values, style), faults };
}
