/** Text to tokens, read on demand. Typeset symbols become their keyboard spellings. */
import type { Token as ParsecToken, TokenPosition } from "typescript-parsec";
import { fail, type Source, type Span } from "../diagnostic.js";
import type { Dialect } from "../tree.js";

export type TokenKind = "word" | "number" | "symbol" | "invalid" | "end";

const TYPESET: Readonly<Record<string, string>> = {
  "∀": "forAll",
  "∃": "exists",
  "∑": "sum",
  "∏": "product",
  "∈": "in",
  "∉": "∉",
  "⊂": "subset",
  "⊊": "subset",
  "⊆": "subsetEq",
  "⊃": "supset",
  "⊇": "supsetEq",
  "∪": "union",
  "∩": "intersect",
  "∧": "/\\",
  "∨": "\\/",
  "¬": "!",
  "×": "*",
  "∗": "*",
  "≤": "<=",
  "⩽": "<=",
  "≥": ">=",
  "⩾": ">=",
  "≠": "!=",
  "−": "-",
  "–": "-",
  "∖": "-",
  "→": "->",
  "⇒": "->",
  "↔": "<->",
  "⇔": "<->",
  "⟶": "-->",
  "↦": "-->",
  "←": "<-",
  "⟨": "⟨",
  "⟩": "⟩",
  "\u2329": "⟨",
  "\u232a": "⟩",
  "\u3008": "⟨",
  "\u3009": "⟩",
  "≤lex": "<=lex",
  "≥lex": ">=lex",
  "∣": "|",
  "·": "*",
  "⋅": "*",
  "‥": "..",
  "⟪": "(",
  "⟫": ")",
  "«": "(",
  "»": ")",
  "《": "(",
  "》": ")",
  "…": "..",
  "‐": "-",
  "‑": "-",
  "⟹": "->",
  "⟺": "<->",
  "⟷": "<->",
  "⟼": "-->",
  "⋀": "/\\",
  "⋁": "\\/",
  "∕": "/",
  "∶": ":",
  "∗∗": "**",
};

/** Greek capitals that stand for a quantifier when they stand alone. */
const GREEK = new Map([
  ["Σ", "sum"],
  ["Π", "product"],
]);

const SPACE = /[\s\u200b\u00ad]+/y;
const NUMBER = /\d+/y;
const ASCII_WORD = /[A-Za-z_]\w*(?![\w'\u0080-\uffff])/y;
const LETTER = String.raw`\p{L}\p{Emoji_Presentation}_`;
// Built on first use: Unicode classes take milliseconds to compile.
let unicodeWord: RegExp | undefined;
/** A name may end in primes, and in subscripts between commas. */
const SUFFIX = /(?:['′’″][\w₀-₉ₐ-ₜᵢ-ᵥⱼ]*|(?<=[₀-₉ₐ-ₜᵢ-ᵥⱼ]),[₀-₉ₐ-ₜᵢ-ᵥⱼ]+)+/y;
const QUOTED = /"[^"\n]*"|“[^"”\n]*”/y;
const SYMBOL =
  /(?:<=?|>=?|≤|≥)_?lex\b|-->|<->|<=>|[−–][−–]?>|<[−–]>?|∗∗|\*\*|\.\.|[.~][<>]=?|<-|->|=>|[<>!]=|\/\\|\\\/|[-+*/%=<>!|()[\]{},;:.`]/y;

/** The trees for this many take under 1 GB. */
const MAX_TOKENS = 2_000_000;

export function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? text.slice(at, pattern.lastIndex) : undefined;
}

export class Token implements ParsecToken<TokenKind>, Span {
  private following?: Token;

  constructor(
    readonly lexer: Lexer,
    readonly kind: TokenKind,
    readonly text: string,
    readonly start: number,
    readonly end: number,
    /** Where the token before this one ends. */
    readonly after: number,
  ) {}

  get source(): Source {
    return this.lexer.source;
  }

  get next(): Token {
    return (this.following ??= this.kind === "end" ? this : this.lexer.read(this.end));
  }

  /** The combinators compare positions by index alone. */
  get pos(): TokenPosition {
    return { index: this.start, rowBegin: 0, columnBegin: 0, rowEnd: 0, columnEnd: 0 };
  }
}

export class Lexer {
  readonly comments: Span[] = [];
  /** Inside `'set of int'` the closing quote is not a prime. */
  private inTypeQuotes = false;
  private count = 0;

  constructor(
    readonly source: Source,
    readonly dialect: Dialect,
    private readonly limit = source.text.length,
  ) {}

  read(after: number): Token {
    const { text } = this.source;
    let at = after;
    for (;;) {
      at += matchAt(SPACE, text, at)?.length ?? 0;
      if (text[at] !== "$" || at >= this.limit) break;
      const newline = text.indexOf("\n", at);
      const end = newline < 0 ? text.length : newline;
      this.comments.push({ source: this.source, start: at, end });
      at = end;
    }
    if (at >= this.limit) return new Token(this, "end", "", after, after, after);
    const [kind, value, length] = this.scan(at);
    if (++this.count > MAX_TOKENS) {
      const message = `this file has more than ${MAX_TOKENS / 1e6} million words and symbols`;
      const hint = "put large data in a parameter file, as plain literals or JSON";
      fail(message, { source: this.source, start: at, end: at + length }, hint);
    }
    return new Token(this, kind, value, at, at + length, after);
  }

  private scan(at: number): [kind: TokenKind, text: string, length: number] {
    const { text } = this.source;
    let found: string | undefined;
    if ((found = matchAt(ASCII_WORD, text, at))) return ["word", found, found.length];
    if ((found = matchAt(NUMBER, text, at))) return ["number", found, found.length];
    if ((found = matchAt(SYMBOL, text, at))) {
      const plain = found.length > 1 ? found.replace("_", "").replace(/[−–]/g, "-") : found;
      return ["symbol", TYPESET[plain] ?? plain, found.length];
    }
    const character = String.fromCodePoint(text.codePointAt(at)!);
    if (character === "?" && this.dialect === "rule" && at + 1 < this.limit) {
      const [kind, name, length] = this.scan(at + 1);
      if (kind === "word") return ["word", `?${name}`, length + 1];
    }
    if ("'‘’".includes(character)) {
      this.inTypeQuotes = !this.inTypeQuotes;
      return ["symbol", "`", 1];
    }
    if ('"“”'.includes(character) && this.dialect === "1.2") return ["symbol", "`", 1];
    if ((found = matchAt(QUOTED, text, at)))
      return ["word", `"${found.slice(1, -1)}"`, found.length];
    if ((found = TYPESET[character])) return [/^\w/.test(found) ? "word" : "symbol", found, 1];
    unicodeWord ??= new RegExp(`[${LETTER}][${LETTER}\\p{N}\\p{M}]*`, "uy");
    if (!(found = matchAt(unicodeWord, text, at))) return ["invalid", character, character.length];
    const primes = this.inTypeQuotes ? "" : (matchAt(SUFFIX, text, at + found.length) ?? "");
    const name = found.replace(/[ﬀ-ﬆ]/g, (ligature) => ligature.normalize("NFKC")).normalize();
    const word = name + primes.replace(/[′’]/g, "'").replaceAll("″", "''");
    return ["word", GREEK.get(word) ?? word, found.length + primes.length];
  }
}
