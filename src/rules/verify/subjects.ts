/** What one file defines, compiled. */
import type { Source } from "../../syntax/diagnostic.js";
import { COLLECTION_KINDS } from "../../syntax/types.js";
import type { RuleFile } from "../format.js";
import { ruleSet, type AttributeRule, type Representation, type Rewrite } from "../rule-set.js";

export interface Subjects {
  readonly source: Source;
  readonly representation?: Representation;
  readonly rewrites: readonly Rewrite[];
  readonly attributes: readonly AttributeRule[];
}

/** In the order of the file. */
export function subjectsOf(file: RuleFile): Subjects {
  const rules = ruleSet([file]);
  const inOrder = <T extends Rewrite | AttributeRule>(found: T[]): T[] =>
    found.sort((a, b) => a.data.at - b.data.at);
  const operators = new Set(file.rules.map(({ op }) => op));
  return {
    source: { name: file.path, text: file.text },
    representation: COLLECTION_KINDS.flatMap((kind) => rules.representations(kind))[0],
    rewrites: inOrder([...operators].flatMap((op) => rules.rewrites(op))),
    attributes: inOrder(COLLECTION_KINDS.flatMap((kind) => rules.attributes(kind))),
  };
}
