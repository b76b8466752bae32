/** Solutions as files: one value for each decision variable, in Essence or JSON. */
import { statementsOf, type Specification } from "../check/specification.js";
import { showJson, showValue, unquoted } from "../evaluate/literal.js";
import type { Value } from "../evaluate/values.js";
import { typeOf } from "../syntax/build.js";
import { collectErrors, fail, InputError } from "../syntax/diagnostic.js";
import type { Diagnostic, Source } from "../syntax/diagnostic.js";
import { groundDeclared } from "./conditions.js";
import type { Instance } from "./instance.js";
import { PRIME_HEADER } from "./prime.js";
import { ValueFile } from "./value-file.js";

export function showSolution(
  spec: Specification,
  { enums }: Instance,
  values: ReadonlyMap<string, Value>,
  format: "plain" | "json",
): string {
  const lines = statementsOf(spec, "find").map(({ name, domain }) => {
    const value = values.get(name);
    if (value === undefined) throw new Error(`the solution has no value for '${name}'`);
    return format === "json"
      ? `\n  ${JSON.stringify(unquoted(name))}: ${showJson(value, typeOf(domain), enums)}`
      : `letting ${name} be ${showValue(value, typeOf(domain), enums)}\n`;
  });
  if (format === "json") return `{${lines.join(",")}\n}\n`;
  return `${spec.dialect === "prime" ? PRIME_HEADER : "language Essence 1.3"}\n\n${lines.join("")}`;
}

/** The values have the right types. Whether they lie in their domains is for `validateSolution`. */
export function readSolution(
  spec: Specification,
  instance: Instance,
  source: Source,
): Map<string, Value> {
  const environment = new Map(instance.environment);
  const isKnown = (name: string): boolean =>
    environment.has(name) || spec.scope.names.get(name)?.kind === "domain";
  const file = new ValueFile(source, spec, environment, instance.enums, isKnown);
  const values = new Map<string, Value>();
  const errors: Diagnostic[] = [];
  for (const { name, nameSpan, domain } of statementsOf(spec, "find")) {
    collectErrors(errors, () => {
      const definition = file.find(name);
      if (!definition) fail(`${source.name} gives no value for '${name}'`, nameSpan);
      values.set(name, file.value(definition, typeOf(domain), groundDeclared(domain, environment)));
    });
  }
  if (errors.length > 0) throw new InputError(errors);
  return values;
}
