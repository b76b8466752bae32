import { showJson, unquoted } from "../../src/evaluate/literal.js";
import { readInstance } from "../../src/translate/instance.js";
import { together } from "../../src/translate/parameters.js";
import { describeFault, errorsOf, specOf } from "../input/helpers.js";

const sourcesOf = (files) => {
  const sources = Object.entries(files).map(([name, text]) => ({ name, text }));
  return together(sources[0].name, sources);
};

/** Each given in its JSON shape, and the `warnings` if there are any. */
export function givensOf(specText, files) {
  const spec = specOf(specText);
  const { environment, enums, warnings } = readInstance(spec, sourcesOf(files));
  const entries = spec.statements.flatMap(({ kind, name, members, domain }) => {
    if (kind === "enum" && !members) return [[name, enums.get(name).map(unquoted)]];
    if (kind !== "given") return [];
    return [[name, JSON.parse(showJson(environment.get(name), domain.type, enums))]];
  });
  if (warnings.length > 0) entries.push(["warnings", warnings.map(describeFault)]);
  return Object.fromEntries(entries);
}

export const refusalOf = (specText, files) => errorsOf(() => givensOf(specText, files)).join("\n");
