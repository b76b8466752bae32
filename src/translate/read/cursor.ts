/** A position in a file, for the readers that go straight from text to values. */
import { normalInt } from "../../syntax/build.js";
import type { Source, Span } from "../../syntax/diagnostic.js";
import { Lexer } from "../../syntax/parse/lexer.js";
import type { Dialect, Int } from "../../syntax/tree.js";

const QUOTE = 34;
const DOLLAR = 36;
const PRIME = 39;
const MINUS = 45;
const ZERO = 48;

const FILLER = /[^()[\]{}"$]+/y;

const isDigit = (code: number): boolean => code >= ZERO && code < ZERO + 10;

const isWordPart = (code: number): boolean =>
  isDigit(code) || code === 95 || ((code | 32) >= 97 && (code | 32) <= 122);

const isSpace = (code: number): boolean =>
  code === 32 || (code >= 9 && code <= 13) || code === 0xa0 || code === 0xfeff;

/** Every method first skips spaces and comments. */
export class Cursor {
  readonly text: string;

  constructor(
    readonly source: Source,
    public at: number,
    private readonly dialect: Dialect = "1.3",
  ) {
    this.text = source.text;
  }

  /** The code of the coming character, or NaN at the end. */
  peek(): number {
    for (;;) {
      const code = this.text.charCodeAt(this.at);
      if (isSpace(code)) this.at++;
      else if (code === DOLLAR) this.at = this.text.indexOf("\n", this.at) + 1 || this.text.length;
      else return code;
    }
  }

  sees(symbol: string): boolean {
    if (this.peek() !== symbol.charCodeAt(0)) return false;
    return symbol.length === 1 || this.text.startsWith(symbol, this.at);
  }

  accept(symbol: string): boolean {
    if (!this.sees(symbol)) return false;
    this.at += symbol.length;
    return true;
  }

  /** A name or keyword, as the lexer would read it; empty if there is none. */
  word(): string {
    if (isDigit(this.peek())) return "";
    const start = this.at;
    while (isWordPart(this.text.charCodeAt(this.at))) this.at++;
    const next = this.text.charCodeAt(this.at);
    const unusual = next > 0xa0 || next === (this.at > start ? PRIME : QUOTE);
    if (!unusual) return this.text.slice(start, this.at);
    const token = new Lexer(this.source, this.dialect).read(start);
    this.at = token.kind === "word" ? token.end : start;
    return token.kind === "word" ? token.text : "";
  }

  /** Nothing if no integer is here, or if it does not fit in 64 bits. */
  integer(): Int | undefined {
    const negative = this.peek() === MINUS;
    const start = negative ? this.at + 1 : this.at;
    let end = start;
    let value = 0;
    for (let code; isDigit((code = this.text.charCodeAt(end))); end++) {
      value = value * 10 + code - ZERO;
    }
    if (end === start || value > 2 ** 64) return undefined;
    let result: Int = negative ? 0 - value : value;
    if (end - start > 15) {
      const exact = BigInt(this.text.slice(this.at, end));
      if (BigInt.asIntN(64, exact) !== exact) return undefined;
      result = normalInt(exact);
    }
    this.at = end;
    return result;
  }

  /** Moves past the bracket that closes the coming one. False if there is none. */
  skipBrackets(): boolean {
    const { text } = this;
    let depth = 0;
    for (let code; !Number.isNaN((code = this.peek()));) {
      this.at++;
      if (code === 40 || code === 91 || code === 123) depth++;
      else if (code === 41 || code === 93 || code === 125) depth--;
      else if (code === QUOTE) {
        while (this.at < text.length && text[this.at] !== '"') {
          this.at += text[this.at] === "\\" ? 2 : 1;
        }
        this.at++;
      }
      if (depth <= 0) return depth === 0 && ")]}".includes(text.charAt(this.at - 1));
      FILLER.lastIndex = this.at;
      if (FILLER.test(text)) this.at = FILLER.lastIndex;
    }
    return false;
  }

  spanFrom(start: number): Span {
    return { source: this.source, start, end: Math.min(this.at, this.text.length) };
  }
}
