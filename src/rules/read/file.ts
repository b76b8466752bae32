/** YAML text to a `RuleFile` that has the right keys and whose Essence parses. */
import type { Source } from "../../syntax/diagnostic.js";
import {
  KEYS,
  RULE_FORMAT,
  type AttributeData,
  type DerivedData,
  type ImpliedData,
  type RewriteData,
  type RuleFile,
  type StreamlinerData,
} from "../format.js";
import { boundsIn } from "../meaning/outline.js";
import { outlineOf, parseDomainSnippet, parsePattern } from "../snippets.js";
import { readChannel } from "./channel.js";
import { readGlobal, readHelpers } from "./global.js";
import {
  checkNames,
  essence,
  fieldsOf,
  named,
  NOTHING,
  readPhrasing,
  readPremises,
} from "./fields.js";
import { readNeighbourhood } from "./neighbourhood.js";
import { readReformulation, readRepresentation } from "./representation.js";
import { YamlReader, type Field } from "./yaml.js";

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
  const list = <T>(key: string, item: string, read: (yaml: YamlReader, item: Field) => T): T[] =>
    yaml.items(top.get(key), item).map((each) => read(yaml, each));
  const representation = heading && readRepresentation(yaml, top);
  const definition = top.get("global");
  const result: RuleFile = {
    path: yaml.source.name,
    text: yaml.source.text,
    representation,
    global: definition && readGlobal(yaml, definition),
    rules: list("rules", "a rule", readRewrite),
    attributes: list("attributes", "an attribute rule", readAttribute),
    globals: list("globals", "a rule", (_, item) => readRewrite(yaml, item, "global")),
    reformulations: list("reformulations", "a reformulation", readReformulation),
    implied: list("implied", "an implied constraint", (_, item) =>
      readImplied(yaml, item, !!heading),
    ),
    streamliners: list("streamliners", "a streamliner", readStreamliner),
    neighbourhoods: list("neighbourhoods", "a neighbourhood", readNeighbourhood),
    channels: list("channels", "a channel", (_, item) => readChannel(yaml, item, representation)),
    normalisations: list("normalisations", "a normalisation", (_, item) =>
      readRewrite(yaml, item, "normalisation"),
    ),
    lemmas: list("lemmas", "a lemma", (_, item) => readImplied(yaml, item, true, "lemma")),
  };
  const rules = [
    ...result.rules,
    ...result.globals,
    ...result.implied,
    ...result.streamliners,
    ...result.neighbourhoods,
    ...result.channels,
    ...result.normalisations,
    ...result.lemmas,
  ];
  for (const [place, { name, at }] of rules.entries()) {
    if (name && rules.findIndex((rule) => rule.name === name) < place) {
      yaml.report(`this file already has a rule called '${name}'`, at);
    }
  }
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

function readDerived(yaml: YamlReader, entry: Field): DerivedData {
  const { name } = entry;
  if (!yaml.isMap(entry)) return { name, value: essence(yaml, entry) ?? NOTHING };
  const fields = fieldsOf(yaml, entry, "derived");
  const from = essence(yaml, fields.get("from"));
  const times = essence(yaml, fields.get("times"));
  if (!from !== !times) yaml.report("'from' and 'times' go together", entry.at);
  return {
    name,
    repeat: from && times && { from, times },
    value: essence(yaml, fields.get("value")) ?? NOTHING,
    domain: essence(yaml, fields.get("domain"), parseDomainSnippet),
  };
}

function readRewrite(
  yaml: YamlReader,
  item: Field,
  kind: "rule" | "global" | "normalisation" = "rule",
): RewriteData {
  const fields = fieldsOf(yaml, item, kind);
  const derived = yaml.entries(fields.get("derived"));
  checkNames(yaml, derived);
  const match = yaml.essence(fields.get("match"));
  const pattern = match && yaml.attempt(() => parsePattern(yaml.source, match));
  return {
    name: yaml.text(fields.get("name"))?.text ?? "",
    at: item.at,
    doc: yaml.text(fields.get("doc"))?.text,
    match: match ?? NOTHING,
    ...(pattern ? outlineOf(pattern) : { op: "", operands: [], specificity: 0 }),
    bounds: pattern && kind === "global" ? boundsIn(pattern) : undefined,
    when: essence(yaml, fields.get("when")),
    into: essence(yaml, fields.get("into")) ?? NOTHING,
    defined: essence(yaml, fields.get("defined")),
    helpers: fields.has("helpers") ? readHelpers(yaml, fields.get("helpers")) : undefined,
    derived: derived.length > 0 ? derived.map((each) => readDerived(yaml, each)) : undefined,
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

function readImplied(
  yaml: YamlReader,
  item: Field,
  inherits: boolean,
  kind: "implied" | "lemma" = "implied",
): ImpliedData {
  const fields = fieldsOf(yaml, item, kind);
  if (fields.size > 0 && !fields.has("for") && !inherits)
    yaml.report("an implied constraint needs 'for', outside a representation's file", item.at);
  const derived = yaml.entries(fields.get("derived"));
  checkNames(yaml, derived);
  return {
    name: yaml.text(fields.get("name"))?.text ?? "",
    at: item.at,
    doc: yaml.text(fields.get("doc"))?.text ?? "",
    for: essence(yaml, fields.get("for"), parseDomainSnippet),
    when: essence(yaml, fields.get("when")),
    premises: readPremises(yaml, fields.get("given-that")),
    derived: named(yaml, derived, parseDomainSnippet),
    holds: yaml
      .oneOrMore(fields.get("holds"), "a constraint")
      .map((each) => readPhrasing(yaml, each)),
    restates: yaml.flag(fields.get("restates")),
    replaces: yaml.flag(fields.get("replaces")) ?? false,
  };
}

function readStreamliner(yaml: YamlReader, item: Field): StreamlinerData {
  const fields = fieldsOf(yaml, item, "streamliner");
  const name = yaml.text(fields.get("name"))?.text ?? "";
  return {
    name,
    at: item.at,
    group: yaml.text(fields.get("group"))?.text ?? name,
    for: essence(yaml, fields.get("for"), parseDomainSnippet) ?? NOTHING,
    when: essence(yaml, fields.get("when")),
    lifts: essence(yaml, fields.get("lifts"), parseDomainSnippet),
    once: yaml.flag(fields.get("once")) ?? false,
    assume: essence(yaml, fields.get("assume")) ?? NOTHING,
  };
}
