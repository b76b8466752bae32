/** Reads a representation's symmetries, and names those that its file does not. */
import { isOp } from "../../syntax/build.js";
import { didYouMean } from "../../syntax/diagnostic.js";
import type { Expr } from "../../syntax/tree.js";
import type { SymmetryData } from "../format.js";
import { parseSnippet } from "../snippets.js";
import { checkNames, fieldsOf, NOTHING } from "./fields.js";
import type { Field, YamlReader } from "./yaml.js";

/** Whether a constraint can always be met by giving some entries their `fixed` value. */
function onlyFixes(constraint: Expr): boolean {
  if (constraint.kind === "comprehension") return onlyFixes(constraint.body);
  if (isOp(constraint, "->")) return onlyFixes(constraint.args[1]);
  if (isOp(constraint, "\\/")) return constraint.args.some(onlyFixes);
  if (isOp(constraint, "/\\") || isOp(constraint, "and")) return constraint.args.every(onlyFixes);
  return isOp(constraint, "fixed");
}

/** `order` or `unused`, with a number if that is taken. */
function usualName(blanks: boolean, taken: readonly string[]): string {
  const word = blanks ? "unused" : "order";
  let name = word;
  for (let number = 2; taken.includes(name); number++) name = `${word}${number}`;
  return name;
}

export function readSymmetries(
  yaml: YamlReader,
  field: Field | undefined,
  structure: readonly Field[],
  parts: readonly string[],
): SymmetryData[] {
  const entries = structure.map(({ name }) => name);
  const symmetries: SymmetryData[] = [];
  for (const item of yaml.items(field, "a symmetry")) {
    const fields = fieldsOf(yaml, item, "symmetry");
    const replaces = yaml.text(fields.get("replaces"));
    if (replaces && !entries.includes(replaces.text)) {
      const hint = didYouMean(replaces.text, entries);
      yaml.report(`'structure' has no entry called '${replaces.text}'`, replaces.at, hint);
    }
    const renames = yaml.text(fields.get("renames"));
    if (renames && !parts.includes(renames.text)) {
      const hint = didYouMean(renames.text, parts);
      yaml.report(`there is no part called '${renames.text}'`, renames.at, hint);
    }
    const taken = symmetries.map(({ name }) => name);
    const name = yaml.text(fields.get("name"));
    if (name) checkNames(yaml, [{ name: name.text, at: name.at }]);
    if (name && taken.includes(name.text))
      yaml.report(`there is already a symmetry called '${name.text}'`, name.at);
    const constraint = yaml.essence(fields.get("break"));
    const written = constraint && yaml.attempt(() => parseSnippet(yaml.source, constraint));
    const blanks = written !== undefined && onlyFixes(written);
    symmetries.push({
      name: name?.text ?? usualName(blanks, taken),
      about: yaml.text(fields.get("about"))?.text ?? "",
      break: constraint ?? NOTHING,
      replaces: replaces?.text,
      renames: renames?.text,
      blanks,
    });
  }
  return symmetries;
}
