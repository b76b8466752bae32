/** The kinds of value that several parts of a rule file share. */
import type { Source } from "../../syntax/diagnostic.js";
import { KEYS, type Named, type Phrasing, type PremiseData, type Snippet } from "../format.js";
import { traitsOf } from "../meaning/outline.js";
import { shapeOf } from "../patterns/phrasing.js";
import { parseSnippet } from "../snippets.js";
import type { Field, YamlReader } from "./yaml.js";

export type Fields = ReadonlyMap<string, Field>;
type Parse = (file: Source, snippet: Snippet) => unknown;

/** Stands for text that is missing or faulty. That has been reported, so no caller sees it. */
export const NOTHING: Snippet = { text: "", at: 0 };

export function fieldsOf(yaml: YamlReader, field: Field, kind: keyof typeof KEYS): Fields {
  const { required, optional } = KEYS[kind];
  return yaml.fields(field, [...required, ...optional], required);
}

export function essence(
  yaml: YamlReader,
  field?: Field,
  parse: Parse = parseSnippet,
): Snippet | undefined {
  const snippet = yaml.essence(field);
  if (snippet) yaml.attempt(() => parse(yaml.source, snippet));
  return snippet;
}

export const named = (yaml: YamlReader, fields: readonly Field[], parse?: Parse): Named =>
  fields.map((field) => [field.name, essence(yaml, field, parse) ?? NOTHING]);

/** These names become part of the names of Essence′ variables. */
export function checkNames(yaml: YamlReader, words: readonly { name: string; at: number }[]): void {
  for (const { name, at } of words) {
    if (name && !/^\p{L}[\p{L}\p{N}_]*$/u.test(name))
      yaml.report(`'${name}' is not a name: use letters, digits and '_'`, at);
  }
}

/**
 * One constraint, or a list in which each item is a constraint or a list of its phrasings, or a map from
 * what each says in words.
 */
export function readPremises(yaml: YamlReader, field: Field | undefined): PremiseData {
  const isNamed = field !== undefined && yaml.isMap(field);
  const premises = isNamed ? yaml.entries(field) : yaml.oneOrMore(field, "a constraint");
  return premises.map((premise) => {
    const phrasings = yaml.oneOrMore(premise, "a constraint");
    if (phrasings.length === 0) yaml.report("this lists no constraint", premise.at);
    const says = isNamed ? premise.name : undefined;
    return phrasings.map((phrasing) => ({ ...readPhrasing(yaml, phrasing), says }));
  });
}

export function readPhrasing(yaml: YamlReader, field: Field): Phrasing {
  const snippet = yaml.essence(field);
  const written = snippet && yaml.attempt(() => parseSnippet(yaml.source, snippet));
  return {
    ...(snippet ?? NOTHING),
    shape: written ? shapeOf(written) : "",
    traits: written && traitsOf(written),
  };
}
