/** What is shown over a declared name, or over a word or symbol of the language. */
import { showTerm, signaturesOf, termOf } from "../check/signatures.js";
import type { RuleSet } from "../rules/rule-set.js";
import { ATTRIBUTE_WORDS, attributeWords, LONGHANDS, takesValue } from "../syntax/attributes.js";
import { isOp } from "../syntax/build.js";
import { globalNamed, showUsage, type Global } from "../syntax/globals.js";
import { CALLS, INFIX, QUANTIFIERS, type Operator } from "../syntax/operators.js";
import { COLLECTION_KINDS } from "../syntax/types.js";
import { touches, type Analysis, type Declaration } from "./analysis.js";
import { describe, offersIn } from "./describe.js";
import { attributeMeaning, entryFor } from "./lexicon/glossary.js";
import type { Piece } from "./lexicon/pieces.js";

export interface Hover {
  /** In Essence. */
  readonly heading: string;
  /** Code is between backticks. Empty ones are left out. */
  readonly paragraphs: readonly (string | undefined)[];
}

export function showHover({ heading, paragraphs }: Hover, isMarkdown: boolean): string {
  const prose = paragraphs.filter(Boolean).join("\n\n");
  // A user's text may itself have backticks, as in a domain used as a set.
  return isMarkdown
    ? `~~~~essence\n${heading}\n~~~~\n\n${prose}`
    : `${heading}\n\n${prose.replaceAll("`", "")}`;
}

const LISTED = 12;

export function hoverOfName(
  analysis: Analysis,
  declaration: Declaration,
  rules: () => RuleSet,
): Hover {
  const { signature, category, type, isDomain } = describe(analysis, declaration);
  const offer =
    declaration.isLocal || isDomain ? undefined : offersIn(analysis, rules).get(declaration.name);
  const choices = offer?.choices.slice(0, LISTED).map((choice) => `- \`${choice}\``) ?? [];
  if (offer && offer.count > LISTED) choices.push(`- and ${offer.count - BigInt(LISTED)} more`);
  const paragraphs = [
    type && `${isDomain ? "A domain of type" : "Type"}: \`${type}\``,
    category && `Category: ${category}`,
    offer && `Representations:\n${choices.join("\n")}`,
  ];
  return { heading: signature, paragraphs };
}

function hoverOfGlobal({ data, source }: Global): Hover {
  const types = data.operands.map(({ name, type }) => `- \`${name}\`: ${showTerm(termOf(type))}`);
  const paragraphs = [data.doc, types.join("\n"), `Defined in \`${source.name}\``];
  return { heading: showUsage(data), paragraphs };
}

function hoverOfAttribute(word: string): Hover {
  const kinds = COLLECTION_KINDS.filter((kind) => attributeWords(kind).includes(word));
  const longhand = LONGHANDS.get(word) ?? [];
  const parts = longhand.map((name) => `- \`${name}\`: ${attributeMeaning(name)}`);
  const paragraphs = [
    parts.length > 0 ? `Short for:\n${parts.join("\n")}` : attributeMeaning(word),
    `An attribute of: ${kinds.join(", ")}`,
  ];
  return { heading: takesValue(word) ? `${word} n` : word, paragraphs };
}

/** `key` is an operator, or the word of a call that is not in their table. */
function hoverOfEntry(key: string, op?: Operator): Hover | undefined {
  const entry = entryFor(key);
  const types = (op ? signaturesOf(op) : []).map(
    ({ operands, result }) =>
      `- \`(${operands.map(showTerm).join(", ")})\` gives \`${showTerm(result)}\``,
  );
  return entry && { heading: entry[0], paragraphs: [entry[1], types.join("\n")] };
}

/** What a symbol may be, besides an infix operator. */
const SYMBOLS = new Map<string, readonly Operator[]>([
  ["-", ["negate"]],
  ["!", ["!", "factorial"]],
  ["|", ["size"]],
  ["∉", ["in"]],
  ["-->", ["-->"]],
  ["..", [".."]],
]);

/** The tree tells an operator from punctuation, such as the `*` of a relation's domain. */
function operatorOf(analysis: Analysis, piece: Piece): Operator | undefined {
  const { text, start } = piece;
  const infix = INFIX.get(text);
  if (/^\w/.test(text)) return infix ?? CALLS.get(text) ?? QUANTIFIERS.get(text);
  if (analysis.gaps.some((gap) => touches(gap, start))) return infix;
  const inner = analysis.expressionsAround(piece).at(-1);
  return [infix, ...(SYMBOLS.get(text) ?? [])].find((op) => op && isOp(inner, op));
}

/** A call may have several meanings, which its operands choose between, as `inverse` has. */
export function hoversOfBuiltIn(analysis: Analysis, piece: Piece): Hover[] {
  const { text, colour } = piece;
  if (colour === "name" || colour === "comment") return [];
  if (colour === "attribute") return [hoverOfAttribute(text)];
  const op = operatorOf(analysis, piece);
  const isCall = colour === "function";
  const global = isCall ? globalNamed(text, analysis.globals) : undefined;
  return [
    op ? hoverOfEntry(op, op) : colour === "type" || isCall ? hoverOfEntry(text) : undefined,
    global && hoverOfGlobal(global),
    isCall && ATTRIBUTE_WORDS.has(text) ? hoverOfAttribute(text) : undefined,
  ].filter((each) => each !== undefined);
}
