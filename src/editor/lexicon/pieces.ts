/** What each word and symbol of a file is. It goes by tokens, so it serves text that does not parse too. */
import { ATTRIBUTE_WORDS } from "../../syntax/attributes.js";
import { cached } from "../../syntax/containers.js";
import { collectErrors } from "../../syntax/diagnostic.js";
import { globalNamed } from "../../syntax/globals.js";
import { QUANTIFIERS } from "../../syntax/operators.js";
import { Lexer, type Token } from "../../syntax/parse/lexer.js";
import { isCollectionKind } from "../../syntax/types.js";
import { touches, type Analysis, type Declaration } from "../analysis.js";
import type { Range } from "../problems.js";
import { ROLES, type Colour } from "../words.js";

/** It lies on one line. */
export interface Piece extends Range {
  /** In its keyboard spelling. */
  readonly text: string;
  readonly colour: Colour;
  readonly declaration?: Declaration;
}

const PUNCTUATION = new Set("()[]{}⟨⟩,;:.`");

function colourOf(token: Token, mayBeAttribute: boolean, { globals }: Analysis): Colour {
  const { kind, text, next } = token;
  if (kind !== "word") return kind === "number" ? "number" : "operator";
  if (mayBeAttribute && ATTRIBUTE_WORDS.has(text)) return "attribute";
  const role = ROLES.get(text);
  if (role && role !== "attribute" && role !== "function") return role;
  if (next.text === "(") {
    const isCall = role ?? (text === "indexOf" || globalNamed(text, globals));
    return isCall ? "function" : "name";
  }
  if (text === "xor") return "operator";
  return QUANTIFIERS.has(text) ? "keyword" : "name";
}

function read(analysis: Analysis): Piece[] {
  const { source, program, occurrences } = analysis;
  const declarations = new Map(occurrences.map(({ start, declaration }) => [start, declaration]));
  const lexer = new Lexer(source, program.dialect);
  const pieces: Piece[] = [];
  /** For each round bracket that is open, whether it follows a word such as `set`. */
  const brackets: boolean[] = [];
  let previous = "";
  for (let token = lexer.read(0); token.kind !== "end"; token = token.next) {
    const { kind, text, start, end } = token;
    if (text === "(") brackets.push(isCollectionKind(previous));
    if (text === ")") brackets.pop();
    const startsItem = brackets.at(-1) === true && (previous === "(" || previous === ",");
    const isOfSize = previous === "of" && text === "size";
    previous = text;
    if (kind === "invalid" || PUNCTUATION.has(text)) continue;
    const colour = isOfSize ? "keyword" : colourOf(token, startsItem, analysis);
    const declaration = declarations.get(start);
    pieces.push({ text, start, end, colour: declaration ? "name" : colour, declaration });
  }
  for (const { start, end } of lexer.comments)
    pieces.push({ text: "$", start, end, colour: "comment" });
  return pieces.sort((a, b) => a.start - b.start);
}

const known = new WeakMap<Analysis, readonly Piece[]>();

/** In the order of the text, without its punctuation. */
export const piecesOf = (analysis: Analysis): readonly Piece[] =>
  cached(known, analysis, () => collectErrors([], () => read(analysis)) ?? []);

/** Between two, the later. */
export const pieceAt = (analysis: Analysis, offset: number): Piece | undefined =>
  piecesOf(analysis).findLast((each) => touches(each, offset));
