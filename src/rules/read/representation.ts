/** Reads a representation, and a reformulation, which is one whose only part is the new variable. */
import { didYouMean, InputError, type Source } from "../../syntax/diagnostic.js";
import { NEW, type RepresentationData, type SearchData } from "../format.js";
import { subjectsOfPart } from "../neighbourhoods/paths.js";
import { parseDomainSnippet } from "../snippets.js";
import {
  checkNames,
  essence,
  fieldsOf,
  named,
  NOTHING,
  readPremises,
  type Fields,
} from "./fields.js";
import { readSymmetries } from "./symmetry.js";
import type { Field, YamlReader } from "./yaml.js";

function checkParts(yaml: YamlReader, top: Fields, at: number): void {
  const entries = (key: string): Field[] => yaml.entries(top.get(key));
  const parts = entries("parts");
  const derived = entries("derived");
  const encode = entries("encode");
  checkNames(yaml, [...parts, ...derived]);
  const names = parts.map((part) => part.name);
  if (top.has("parts") && parts.length === 0)
    yaml.report("a representation needs at least one part", top.get("parts")?.at ?? at);
  for (const twice of derived.filter((each) => names.includes(each.name)))
    yaml.report(`there is already a part called '${twice.name}'`, twice.at);
  const strays = [...encode, ...entries("except")].filter(
    (each) => names[0] && !names.includes(each.name),
  );
  for (const stray of strays)
    yaml.report(`there is no part called '${stray.name}'`, stray.at, didYouMean(stray.name, names));
  for (const part of top.has("encode") && strays.length === 0 ? names : []) {
    if (encode.some((each) => each.name === part)) continue;
    yaml.report(`'encode' gives no value for the part '${part}'`, top.get("encode")?.at ?? at);
  }
}

const choicesIn = (yaml: YamlReader, field: Field | undefined): string[] =>
  yaml.items(field, "a choice").map((choice) => yaml.text(choice)?.text ?? "");

export function readRepresentation(yaml: YamlReader, top: Fields): RepresentationData {
  const name = yaml.text(top.get("representation")) ?? NOTHING;
  const entries = (key: string): Field[] => yaml.entries(top.get(key));
  checkNames(yaml, [{ name: name.text, at: name.at }]);
  checkParts(yaml, top, name.at);
  const parts = entries("parts");
  const derived = entries("derived");
  const structure = entries("structure");
  const premises = readPremises(yaml, top.get("given-that"));
  // `encode` gives no derived part, and no constraint speaks of a parameter.
  const blind = yaml.flag(top.get("blind"));
  const ranked = yaml.flag(top.get("ranked"));
  const forFinds = derived.length > 0 || premises.length > 0 || blind || ranked;
  const givens = yaml.flag(top.get("givens"));
  if (givens && forFinds)
    yaml.report(
      "with 'derived' or 'given-that', parameters cannot take it",
      top.get("givens")?.at ?? 0,
    );
  const partNames = [...parts, ...derived].map((part) => part.name);
  const data: RepresentationData = {
    name: name.text,
    at: name.at,
    doc: yaml.text(top.get("doc"))?.text ?? "",
    for: essence(yaml, top.get("for"), parseDomainSnippet) ?? NOTHING,
    when: essence(yaml, top.get("when")),
    premises,
    blind,
    cases: yaml.flag(top.get("cases")),
    ranked,
    givens: givens ?? !forFinds,
    // The first release had no premises.
    since: Math.max(Number(yaml.text(top.get("since"))?.text) || 1, premises.length > 0 ? 2 : 1),
    parts: named(yaml, parts, parseDomainSnippet),
    derived: named(yaml, derived, parseDomainSnippet),
    except: entries("except").map((field) => [field.name, choicesIn(yaml, field)]),
    members: essence(yaml, top.get("members")) ?? NOTHING,
    ascending: yaml.flag(top.get("ascending")) ?? false,
    order: essence(yaml, top.get("order")),
    renamable: yaml.flag(top.get("renamable")) ?? false,
    encode: named(yaml, entries("encode")),
    structure: named(yaml, structure),
    symmetry: readSymmetries(yaml, top.get("symmetry"), structure, partNames),
    search: yaml
      .items(top.get("search"), "a step of the search")
      .map((item) => readSearch(yaml, item, partNames)),
    canonical: top.has("canonical")
      ? readCanonical(yaml, top.get("canonical"), structure)
      : undefined,
  };
  return { ...data, choices: choicesOf(yaml.source, data) };
}

function readCanonical(
  yaml: YamlReader,
  field: Field | undefined,
  structure: readonly Field[],
): string[] {
  const names = structure.map(({ name }) => name);
  return yaml.oneOrMore(field, "a name").map((item) => {
    const { text, at } = yaml.text(item) ?? NOTHING;
    if (text && !names.includes(text))
      yaml.report(
        `there is no structural constraint called '${text}'`,
        at,
        didYouMean(text, names),
      );
    return text;
  });
}

/** The derived parts that the search starts with, if there are any, and else the parts themselves. */
function choicesOf(file: Source, data: RepresentationData): RepresentationData["choices"] {
  const searched = data.search.map((step) => "cheapest" in step && step.cheapest);
  const derived = data.derived.filter(([name]) => searched.includes(name));
  try {
    const pattern = parseDomainSnippet(file, data.for);
    const found = (derived.length > 0 ? derived : data.parts).flatMap(([name, part]) => {
      const subjects = subjectsOfPart(parseDomainSnippet(file, part), pattern);
      return subjects ? [[name, subjects] as const] : [];
    });
    return found.length > 0 ? Object.fromEntries(found) : undefined;
  } catch (error) {
    // A domain that does not parse has been reported.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function readSearch(yaml: YamlReader, item: Field, parts: readonly string[]): SearchData {
  const fields = fieldsOf(yaml, item, "search");
  if (fields.has("on") ? fields.size !== 1 : !fields.has("cheapest"))
    yaml.report("a step of the search has one of 'on' and 'cheapest'", item.at);
  const part = yaml.text(fields.get("cheapest"));
  if (!part) return { on: essence(yaml, fields.get("on")) ?? NOTHING };
  const back = yaml.text(fields.get("back"));
  for (const { text, at } of back ? [part, back] : [part]) {
    if (!parts.includes(text))
      yaml.report(`there is no part called '${text}'`, at, didYouMean(text, parts));
  }
  return { cheapest: part.text, back: back?.text };
}

export function readReformulation(yaml: YamlReader, item: Field): RepresentationData {
  const fields = fieldsOf(yaml, item, "reformulation");
  const name = yaml.text(fields.get("name")) ?? NOTHING;
  checkNames(yaml, [{ name: name.text.replaceAll("-", "_"), at: name.at }]);
  const constraint = essence(yaml, fields.get("such-that"));
  return {
    name: name.text,
    at: name.at,
    doc: yaml.text(fields.get("doc"))?.text ?? "",
    for: essence(yaml, fields.get("find"), parseDomainSnippet) ?? NOTHING,
    when: essence(yaml, fields.get("when")),
    premises: readPremises(yaml, fields.get("given-that")),
    parts: [[NEW, essence(yaml, fields.get("becomes"), parseDomainSnippet) ?? NOTHING]],
    members: essence(yaml, fields.get("back")) ?? NOTHING,
    structure: constraint ? [["such-that", constraint]] : [],
    reformulates: true,
    restates: yaml.flag(fields.get("restates")),
    onward: yaml.flag(fields.get("onward")),
    // The first release had no reformulations.
    since: Math.max(Number(yaml.text(fields.get("since"))?.text) || 2, 2),
    givens: false,
    ascending: false,
    renamable: yaml.flag(fields.get("renamable")) ?? false,
    derived: [],
    except: [[NEW, choicesIn(yaml, fields.get("except"))]],
    encode: [],
    symmetry: [],
    search: [],
  };
}
