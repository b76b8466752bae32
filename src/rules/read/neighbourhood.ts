/** Reads a neighbourhood. */
import { didYouMean } from "../../syntax/diagnostic.js";
import { KEEPS, PICKS, type NeighbourhoodData } from "../format.js";
import { placesIn } from "../neighbourhoods/paths.js";
import { parseDomainSnippet } from "../snippets.js";
import { essence, fieldsOf, NOTHING } from "./fields.js";
import type { Field, YamlReader } from "./yaml.js";

export function readNeighbourhood(yaml: YamlReader, item: Field): NeighbourhoodData {
  const fields = fieldsOf(yaml, item, "neighbourhood");
  const written = yaml.essence(fields.get("for"));
  const pattern = written && yaml.attempt(() => parseDomainSnippet(yaml.source, written));
  const places = pattern ? placesIn(pattern).map(([, domain]) => domain) : [];
  const metavariables = places.flatMap((each) => (each.kind === "named" ? each.name : []));
  const isPlain = places.every((each) =>
    "attributes" in each ? each.attributes.length === 0 : ["named", "tuple"].includes(each.kind),
  );
  if (written && pattern && !(isPlain && "attributes" in pattern)) {
    const hint =
      "write collections, tuples and metavariables, with no attribute. A matrix counts as a function";
    yaml.report(
      "a neighbourhood is for a collection of any size, such as 'set of ?T'",
      written.at,
      hint,
    );
  }
  const oneOf = <T extends string>(key: string, words: readonly T[]): T | undefined => {
    const word = yaml.text(fields.get(key));
    const found = words.find((each) => each === word?.text);
    if (word && !found && words.length > 0)
      yaml.report(`'${key}' is one of ${words.join(", ")}`, word.at, didYouMean(word.text, words));
    return found;
  };
  return {
    name: yaml.text(fields.get("name"))?.text ?? "",
    at: item.at,
    doc: yaml.text(fields.get("doc"))?.text,
    for: written ?? NOTHING,
    frees: oneOf("frees", metavariables) ?? "",
    within: oneOf("within", metavariables),
    groups: essence(yaml, fields.get("groups")),
    pick: oneOf("pick", PICKS),
    keeps: oneOf("keeps", KEEPS),
    andOthers: yaml.flag(fields.get("and-others")),
  };
}
