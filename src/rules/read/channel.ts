/** Reads a channel, which ties two encodings of one value. */
import { didYouMean } from "../../syntax/diagnostic.js";
import type { ChannelData, RepresentationData } from "../format.js";
import { parseDomainSnippet } from "../snippets.js";
import { essence, fieldsOf, NOTHING } from "./fields.js";
import type { Field, YamlReader } from "./yaml.js";

export function readChannel(
  yaml: YamlReader,
  item: Field,
  owner?: RepresentationData,
): ChannelData {
  const fields = fieldsOf(yaml, item, "channel");
  const refuse = (key: string, message: string, hint?: string): void => {
    const field = fields.get(key);
    if (field) yaml.report(message, field.at, hint);
  };
  if (owner) refuse("for", "a channel in a representation's file takes the representation's 'for'");
  else if (fields.size > 0 && !fields.has("for"))
    yaml.report("a channel needs 'for', outside a representation's file", item.at);
  if (!owner) refuse("with", "'with' belongs to a channel in a representation's file");
  for (const key of fields.has("with") ? [] : ["slots", "shares"])
    refuse(key, `'${key}' needs 'with', to name the other representation`);
  const slots = yaml.text(fields.get("slots"))?.text;
  const parts = owner?.parts.map(([name]) => name) ?? [];
  if (slots && owner && !parts.includes(slots))
    refuse("slots", `there is no part called '${slots}'`, didYouMean(slots, parts));
  return {
    name: yaml.text(fields.get("name"))?.text ?? "",
    at: item.at,
    doc: yaml.text(fields.get("doc"))?.text,
    for: essence(yaml, fields.get("for"), parseDomainSnippet),
    with: yaml.text(fields.get("with"))?.text,
    when: essence(yaml, fields.get("when")),
    ties: yaml
      .oneOrMore(fields.get("ties"), "a constraint")
      .map((each) => essence(yaml, each) ?? NOTHING),
    slots,
    shares: yaml.text(fields.get("shares"))?.text,
  };
}
