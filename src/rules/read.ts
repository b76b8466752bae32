/** YAML text to a `RuleFile` that has the right keys and whose Essence parses. */
import { didYouMean, type Source } from "../syntax/diagnostic.js";
import {
  KEYS,
  RULE_FORMAT,
  type AttributeData,
  type RepresentationData,
  type RewriteData,
  type RuleFile,
  type Snippet,
  type SymmetryData,
} from "./format.js";
import { outlineOf, parseDomainSnippet, parsePattern, parseSnippet } from "./snippets.js";
import { YamlReader, type Field } from "./yaml.js";

type Fields = ReadonlyMap<string, Field>;
type Parse = (file: Source, snippet: Snippet) => unknown;

const WORD = /^\p{L}[\p{L}\p{N}_]*$/u;

/** Stands for text that is missing or faulty. That has been reported, so no caller sees it. */
const NOTHING: Snippet = { text: "", at: 0 };

export function readRuleFile(written: Source): RuleFile {
  const yaml = new YamlReader(written);
  const entries = yaml.entries(yaml.top);
  checkVersion(
    yaml,
    entries.find(({ name }) => name === "version"),
  );
  const { representation: own, file } = KEYS;
  const heading = entries.find(({ name }) => own.required.includes(name));
  const top = yaml.fields(
    { ...yaml.top, name: "a representation", at: heading?.at ?? 0 },
    [...file.optional, ...own.required, ...own.optional],
    heading ? own.required : [],
  );
  if (!heading) {
    for (const { name, at } of top.values()) {
      if (name === "doc" || !own.optional.includes(name)) continue;
      yaml.report(`'${name}' belongs to a representation, and this file defines none`, at);
    }
  }
  const rules = yaml.items(top.get("rules"), "a rule").map((item) => readRewrite(yaml, item));
  for (const [place, { name, at }] of rules.entries()) {
    if (name && rules.findIndex((rule) => rule.name === name) < place) {
      yaml.report(`this file already has a rule called '${name}'`, at);
    }
  }
  const result: RuleFile = {
    path: yaml.source.name,
    text: yaml.source.text,
    representation: heading && readRepresentation(yaml, top),
    rules,
    attributes: yaml
      .items(top.get("attributes"), "an attribute rule")
      .map((item) => readAttribute(yaml, item)),
  };
  yaml.finish();
  return result;
}

/** A newer file may have keys that this release does not know, so nothing else is reported. */
function checkVersion(yaml: YamlReader, field: Field | undefined): void {
  const version = yaml.text(field);
  if (version && !/^[1-9]\d*$/.test(version.text)) {
    yaml.report(`'version' is a whole number, such as ${RULE_FORMAT}`, version.at);
  } else if (version && Number(version.text) > RULE_FORMAT) {
    const message = `this file is in rule format ${version.text}`;
    const hint = "upgrade Tincture";
    yaml.report(`${message}, and this release reads up to ${RULE_FORMAT}`, version.at, hint);
  }
  yaml.finish();
}

function fieldsOf(yaml: YamlReader, field: Field, kind: keyof typeof KEYS): Fields {
  const { required, optional } = KEYS[kind];
  return yaml.fields(field, [...required, ...optional], required);
}

function essence(
  yaml: YamlReader,
  field?: Field,
  parse: Parse = parseSnippet,
): Snippet | undefined {
  const snippet = yaml.essence(field);
  if (snippet) yaml.attempt(() => parse(yaml.source, snippet));
  return snippet;
}

function readRewrite(yaml: YamlReader, item: Field): RewriteData {
  const fields = fieldsOf(yaml, item, "rule");
  const match = yaml.essence(fields.get("match"));
  return {
    name: yaml.text(fields.get("name"))?.text ?? "",
    at: item.at,
    doc: yaml.text(fields.get("doc"))?.text,
    match: match ?? NOTHING,
    ...((match && yaml.attempt(() => outlineOf(parsePattern(yaml.source, match)))) ?? {
      op: "",
      operands: [],
      specificity: 0,
    }),
    when: essence(yaml, fields.get("when")),
    into: essence(yaml, fields.get("into")) ?? NOTHING,
    defined: essence(yaml, fields.get("defined")),
  };
}

function readAttribute(yaml: YamlReader, item: Field): AttributeData {
  const fields = fieldsOf(yaml, item, "attribute");
  return {
    at: item.at,
    doc: yaml.text(fields.get("doc"))?.text,
    for: essence(yaml, fields.get("for"), parseDomainSnippet) ?? NOTHING,
    means: essence(yaml, fields.get("means")) ?? NOTHING,
  };
}

function readRepresentation(yaml: YamlReader, top: Fields): RepresentationData {
  const name = yaml.text(top.get("representation")) ?? NOTHING;
  const [parts, encode, structure, except] = ["parts", "encode", "structure", "except"].map((key) =>
    yaml.entries(top.get(key)),
  ) as [Field[], Field[], Field[], Field[]];
  // These names become part of the names of Essence′ variables.
  for (const word of [{ name: name.text, at: name.at }, ...parts]) {
    if (word.name && !WORD.test(word.name)) {
      yaml.report(`'${word.name}' is not a name: use letters, digits and '_'`, word.at);
    }
  }
  const names = parts.map((part) => part.name);
  if (top.has("parts") && parts.length === 0) {
    yaml.report("a representation needs at least one part", top.get("parts")?.at ?? name.at);
  }
  const strays = [...encode, ...except].filter((each) => names[0] && !names.includes(each.name));
  for (const { name, at } of strays) {
    yaml.report(`there is no part called '${name}'`, at, didYouMean(name, names));
  }
  for (const part of top.has("encode") && strays.length === 0 ? names : []) {
    if (encode.some((each) => each.name === part)) continue;
    yaml.report(`'encode' gives no value for the part '${part}'`, top.get("encode")?.at ?? name.at);
  }
  const snippets = (fields: readonly Field[], parse?: Parse) =>
    fields.map((field) => [field.name, essence(yaml, field, parse) ?? NOTHING] as const);
  return {
    name: name.text,
    at: name.at,
    doc: yaml.text(top.get("doc"))?.text ?? "",
    for: essence(yaml, top.get("for"), parseDomainSnippet) ?? NOTHING,
    when: essence(yaml, top.get("when")),
    givens: yaml.flag(top.get("givens")) ?? true,
    parts: snippets(parts, parseDomainSnippet),
    except: except.map((field) => [
      field.name,
      yaml.items(field, "a choice").map((choice) => yaml.text(choice)?.text ?? ""),
    ]),
    members: essence(yaml, top.get("members")) ?? NOTHING,
    ascending: yaml.flag(top.get("ascending")) ?? false,
    order: essence(yaml, top.get("order")),
    encode: snippets(encode),
    structure: snippets(structure),
    symmetry: yaml
      .items(top.get("symmetry"), "a symmetry")
      .map((item) => readSymmetry(yaml, item, structure)),
  };
}

function readSymmetry(yaml: YamlReader, item: Field, structure: readonly Field[]): SymmetryData {
  const fields = fieldsOf(yaml, item, "symmetry");
  const replaces = yaml.text(fields.get("replaces"));
  const names = structure.map(({ name }) => name);
  if (replaces && !names.includes(replaces.text)) {
    const hint = didYouMean(replaces.text, names);
    yaml.report(`'structure' has no entry called '${replaces.text}'`, replaces.at, hint);
  }
  return {
    about: yaml.text(fields.get("about"))?.text ?? "",
    break: essence(yaml, fields.get("break")) ?? NOTHING,
    replaces: replaces?.text,
  };
}
