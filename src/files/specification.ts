/** Reads a specification, which may use the globals in the user's rule folders. */
import { checkSource, type Preferences } from "../check/dialects.js";
import type { Specification } from "../check/specification.js";
import { faultsOfReading, readGlobalFiles, warningsOfEmpty } from "../rules/load.js";
import { InputError } from "../syntax/diagnostic.js";
import { readSource } from "./read.js";
import { readOwnRules } from "./rule-folders.js";

export function readSpecification(
  path: string,
  { rules = [], ...preferences }: Preferences & { readonly rules?: readonly string[] } = {},
): Specification {
  const source = readSource(path);
  if (rules.length === 0) return checkSource(source, { ...preferences, globals: [] });
  const own = readOwnRules(rules);
  const globals = readGlobalFiles(own);
  const warnings = warningsOfEmpty(own);
  try {
    const spec = checkSource(source, { ...preferences, globals });
    return { ...spec, warnings: [...warnings, ...spec.warnings] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A rule file may be why a name is not declared.
    throw new InputError([...warnings, ...faultsOfReading(own), ...error.diagnostics]);
  }
}
