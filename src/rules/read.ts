/** YAML text to a `RuleFile`. */
import { isMap, isScalar, isSeq, parseDocument, type Node } from "yaml";
import { fail, type Source } from "../syntax/diagnostic.js";
import type { RuleFile, Snippet } from "./format.js";
import { parsePattern } from "./snippets.js";

export function readRuleFile(source: Source): RuleFile {
  const document = parseDocument(source.text, { schema: "failsafe" });
  const [error] = document.errors;
  if (error) fail(error.message, { source, start: error.pos[0], end: error.pos[1] });
  const entries = (node: unknown): [string, Node][] =>
    isMap(node) ? node.items.map((pair) => [String(pair.key), pair.value as Node]) : [];
  const items = (node: unknown): Node[] => (isSeq(node) ? (node.items as Node[]) : []);
  const get = (node: unknown, key: string): Node | undefined => new Map(entries(node)).get(key);
  const word = (node?: Node): string | undefined =>
    isScalar(node) ? String(node.value) : undefined;
  const snippet = (node?: Node): Snippet | undefined =>
    node && { text: word(node)!, at: source.text.indexOf(word(node)!.slice(0, 1), node.range![0]) };
  const snippets = (node?: Node) =>
    entries(node).map(([key, value]) => [key, snippet(value)!] as const);
  const top = document.contents;
  const name = get(top, "representation");
  return {
    path: source.name,
    text: source.text,
    representation: name && {
      name: word(name)!,
      at: name.range![0],
      doc: word(get(top, "doc"))!,
      for: snippet(get(top, "for"))!,
      when: snippet(get(top, "when")),
      givens: word(get(top, "givens")) !== "false",
      parts: snippets(get(top, "parts")),
      except: entries(get(top, "except")).map(([key, list]) => [
        key,
        items(list).map((each) => word(each)!),
      ]),
      members: snippet(get(top, "members"))!,
      ascending: word(get(top, "ascending")) === "true",
      order: snippet(get(top, "order")),
      encode: snippets(get(top, "encode")),
      structure: snippets(get(top, "structure")),
      symmetry: items(get(top, "symmetry")).map((each) => ({
        about: word(get(each, "about"))!,
        break: snippet(get(each, "break"))!,
        replaces: word(get(each, "replaces")),
      })),
    },
    rules: items(get(top, "rules")).map((each) => ({
      name: word(get(each, "name"))!,
      at: each.range![0],
      doc: word(get(each, "doc")),
      match: snippet(get(each, "match"))!,
      op: parsePattern(source, snippet(get(each, "match"))!).op,
      when: snippet(get(each, "when")),
      into: snippet(get(each, "into"))!,
      defined: snippet(get(each, "defined")),
    })),
    attributes: items(get(top, "attributes")).map((each) => ({
      at: each.range![0],
      doc: word(get(each, "doc")),
      for: snippet(get(each, "for"))!,
      means: snippet(get(each, "means"))!,
    })),
  };
}
