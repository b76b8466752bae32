/** Reads a specification, which may use the globals in the user's rule folders. */
import { checkSource, type Preferences } from "../check/dialects.js";
import type { Specification } from "../check/specification.js";
import { readSource } from "./read.js";
import { loadGlobals } from "./rule-folders.js";

export function readSpecification(
  path: string,
  { rules = [], ...preferences }: Preferences & { readonly rules?: readonly string[] } = {},
): Specification {
  const source = readSource(path);
  return checkSource(source, { ...preferences, globals: rules[0] ? loadGlobals(rules) : [] });
}
