/** What the library's functions are given: texts, values and checked specifications. */
import { checkSource } from "../check/dialects.js";
import { check as checkProgram, type Specification as Checked } from "../check/specification.js";
import { loadGlobals, loadRules } from "../files/rule-folders.js";
import { normalisedText } from "../files/text.js";
import type { RuleSet } from "../rules/rule-set.js";
import { hasFirst } from "../syntax/containers.js";
import { formatDiagnostic, type Source } from "../syntax/diagnostic.js";
import { parse, wholeOf } from "../syntax/parse/parser.js";
import { withinLimits } from "../translate/conditions.js";
import { checkConstants } from "../translate/instance.js";
import { together } from "../translate/parameters.js";
import { isPlainObject, jsonOf } from "../translate/read/plain-data.js";

/** A file's content, alone or with the name that messages should use. */
export type Text = string | { readonly name: string; readonly text: string };

/** A file in Essence, JSON or CSV, or an object with a value for each name in its JSON shape. */
type Part = Text | Readonly<Record<string, unknown>>;

/** Parameters or a solution, perhaps in several parts. */
export type Values = Part | readonly Part[];

/** A checked specification. Only `check` makes one. */
export interface Specification {
  readonly name: string;
  readonly warnings: readonly string[];
}

export interface RuleOptions {
  /** Rules of one's own: the paths of folders, and rule files as text. */
  readonly rules?: readonly (string | Exclude<Text, string>)[];
}

export function sourceOf(given: Text, fallback: string): Source {
  const { name, text } = typeof given === "string" ? { name: fallback, text: given } : given;
  if (typeof text !== "string")
    throw new TypeError(`the ${fallback} must be text: a string, or { name, text }`);
  return { name, text: normalisedText(text, name) };
}

const isText = (given: Part): given is Text =>
  typeof given === "string" || (typeof given.name === "string" && typeof given.text === "string");

const isList = (given: Values): given is readonly Part[] => Array.isArray(given);

export function valuesOf(given: Values, name: string): Source {
  if (isList(given)) {
    const files = given.map((part) => valuesOf(part, name));
    return hasFirst(files) ? together(files[0].name, files) : { name, text: "" };
  }
  if (isPlainObject(given) && !isText(given)) return { name, text: jsonOf(given, name) };
  return sourceOf(given as Text, name);
}

export const parametersOf = (given?: Values): Source | undefined =>
  given === undefined ? undefined : valuesOf(given, "parameters");

export const ruleSourcesOf = ({
  rules = [],
}: RuleOptions): [folders: string[], texts: Source[]] => [
  rules.filter((each) => typeof each === "string"),
  rules.flatMap((each) => (typeof each === "string" ? [] : [sourceOf(each, "rule file")])),
];

export const rulesOf = (options: RuleOptions): RuleSet => loadRules(...ruleSourcesOf(options));

const checked = new WeakMap<Specification, Checked>();

export function opened(spec: Specification): Checked {
  const found = checked.get(spec);
  if (!found) throw new TypeError("expected the result of check()");
  return found;
}

/** Parses and checks a specification, or a model in Essence′. It may use the globals of the `rules`. Throws `InputError` with every fault. */
export function check(
  text: Text,
  options: { readonly dialect?: "1.2" | "1.3" } & RuleOptions = {},
): Specification {
  const source = sourceOf(text, "specification");
  return withinLimits(wholeOf(source), () => {
    const globals = options.rules && loadGlobals(...ruleSourcesOf(options));
    const spec = options.dialect
      ? checkProgram(parse(source, options.dialect), globals)
      : checkSource(source, { refining: true, globals });
    checkConstants(spec);
    const handle = { name: source.name, warnings: spec.warnings.map(formatDiagnostic) };
    checked.set(handle, spec);
    return handle;
  });
}
