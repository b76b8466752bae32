/** What one file defines, compiled. */
import type { Source } from "../../syntax/diagnostic.js";
import { globalNamed, type Global } from "../../syntax/globals.js";
import { COLLECTION_KINDS } from "../../syntax/types.js";
import type { RuleFile } from "../format.js";
import {
  ruleSet,
  type AttributeRule,
  type ChannelRule,
  type ImpliedRule,
  type Representation,
  type Rewrite,
  type StreamlinerRule,
} from "../rule-set.js";

export interface Subjects {
  readonly source: Source;
  readonly representation?: Representation;
  readonly global?: Global;
  readonly reformulations: readonly Representation[];
  /** With the `globals` and the `normalisations`. */
  readonly rewrites: readonly Rewrite[];
  readonly attributes: readonly AttributeRule[];
  /** With the `lemmas`. */
  readonly implied: readonly ImpliedRule[];
  readonly streamliners: readonly StreamlinerRule[];
  readonly channels: readonly ChannelRule[];
}

/** The kinds of domain that an implied constraint can be for. */
export const IMPLIED_KINDS: readonly string[] = [...COLLECTION_KINDS, "matrix"];

/** In the order of the file. */
export function subjectsOf(file: RuleFile): Subjects {
  const rules = ruleSet([file]);
  const inOrder = <T extends { data: { at: number } }>(found: T[]): T[] =>
    found.sort((a, b) => a.data.at - b.data.at);
  const operators = [...new Set(file.rules.map(({ op }) => op))];
  const rewrites = operators
    .flatMap((op) => [...rules.rewrites(op), ...rules.loopRewrites(op)])
    .map(({ rule }) => rule());
  const normalised = [...new Set(file.normalisations.map(({ op }) => op))];
  const representations = COLLECTION_KINDS.flatMap((kind) => rules.representations(kind));
  return {
    source: { name: file.path, text: file.text },
    representation: representations.find(({ back }) => !back),
    global: file.global && globalNamed(file.global.name, file.beside),
    reformulations: inOrder(representations.filter(({ back }) => back)),
    rewrites: inOrder([
      ...rewrites,
      ...rules.globals(),
      ...normalised.flatMap(rules.normalisations),
    ]),
    attributes: inOrder(COLLECTION_KINDS.flatMap((kind) => rules.attributes(kind))),
    implied: inOrder(
      IMPLIED_KINDS.flatMap((kind) => [...rules.implied(kind), ...rules.lemmas(kind)]),
    ),
    streamliners: rules.streamliners(),
    channels: inOrder(COLLECTION_KINDS.flatMap((kind) => rules.channels(kind))),
  };
}
