/** Solutions as files: one value for each decision variable, in Essence, JSON or tables. */
import { reportedFinds, statementsOf, type Specification } from "../check/specification.js";
import { showJson, showValue, unquoted } from "../evaluate/literal.js";
import type { Value } from "../evaluate/values.js";
import { typeOf } from "../syntax/build.js";
import { collectErrors, fail, InputError } from "../syntax/diagnostic.js";
import type { Diagnostic, Source } from "../syntax/diagnostic.js";
import { wrapped } from "../syntax/print/wrap.js";
import { groundDeclared } from "./conditions.js";
import type { Instance } from "./instance.js";
import { PRIME_HEADER } from "./prime.js";
import { openDefinitions } from "./tables/read/workbook.js";
import { showTables, TableWriter } from "./tables/write.js";

/** `jsonstream` is JSON on one line. */
export type Format = "plain" | "json" | "jsonstream" | "csv";

/** What follows `.solution` in the name of a file in this format. */
export const suffixOf = (format: Format): string =>
  format === "plain" ? "" : format === "csv" ? ".csv" : ".json";

export interface Style {
  /** Longer values in Essence are laid out over lines. */
  readonly lineWidth?: number;
  /** In JSON, a matrix is an object with a key for each index value. */
  readonly keyed?: boolean;
}

const LINE_WIDTH = 100;

export const headerOf = ({ dialect }: Specification): string =>
  `${dialect === "prime" ? PRIME_HEADER : "language Essence 1.3"}\n\n`;

export function showSolution(
  spec: Specification,
  instance: Instance,
  values: ReadonlyMap<string, Value>,
  format: Format,
  { lineWidth = LINE_WIDTH, keyed }: Style = {},
): string {
  if (format === "csv") return showTables(new TableWriter(instance).tables(spec, values));
  const { enums } = instance;
  const lines = reportedFinds(spec).map(({ name, domain }) => {
    const value = values.get(name);
    if (value === undefined) throw new Error(`the solution has no value for '${name}'`);
    return format === "plain"
      ? `${wrapped(`letting ${name} be ${showValue(value, typeOf(domain), enums)}`, lineWidth)}\n`
      : `${JSON.stringify(unquoted(name))}: ${showJson(value, typeOf(domain), enums, keyed)}`;
  });
  if (format === "plain") return headerOf(spec) + lines.join("");
  if (format === "jsonstream") return `{${lines.join(", ")}}\n`;
  return `{${lines.map((line) => `\n  ${line}`).join(",")}\n}\n`;
}

/**
 * The values have the right types. Whether they lie in their domains is for `validateSolution`. The
 * file may leave out what `findAux` declares.
 */
export function readSolution(
  spec: Specification,
  instance: Instance,
  source: Source,
): Map<string, Value> {
  const environment = new Map(instance.environment);
  const isKnown = (name: string): boolean =>
    environment.has(name) || spec.scope.names.get(name)?.kind === "domain";
  const file = openDefinitions(source, { ...instance, spec, kind: "find", environment, isKnown });
  const values = new Map<string, Value>();
  const errors: Diagnostic[] = [];
  for (const { name, nameSpan, domain, auxiliary } of statementsOf(spec, "find")) {
    collectErrors(errors, () => {
      const definition = file.find(name);
      if (!definition && auxiliary) return;
      if (!definition) fail(`${source.name} gives no value for '${name}'`, nameSpan);
      values.set(name, file.value(definition, typeOf(domain), groundDeclared(domain, environment)));
    });
  }
  if (errors.length > 0) throw new InputError(errors);
  return values;
}
