/**
 * What the grammar adds to typescript-parsec. The grammar is predictive: it picks a production by
 * looking ahead and then commits, so parsing is linear and the first failure is the error.
 */
import { alt_sc, type Parser as Parsec, type ParserOutput } from "typescript-parsec";
import { didYouMean, fail, locate, type Span } from "../diagnostic.js";
import { habitHint } from "./hints.js";
import { Token, type TokenKind } from "./lexer.js";

export type Parser<T> = Parsec<TokenKind, T>;
export type Parsed<T> = readonly [result: T, next: Token];

/** How deeply expressions and domains may nest. A chain of infix operators is not nesting. */
const MAX_DEPTH = 500;

function ours(token: unknown): Token {
  if (token instanceof Token) return token;
  throw new Error("the token stream always ends with an end token");
}

/** A parser from a function that returns nothing when the production does not start here. */
export function parser<T>(what: string, read: (token: Token) => Parsed<T> | undefined): Parser<T> {
  return {
    parse(first): ParserOutput<TokenKind, T> {
      const parsed = read(ours(first));
      if (!parsed) {
        return { successful: false, error: { kind: "Error", pos: first?.pos, message: what } };
      }
      const candidates = [{ firstToken: first, nextToken: parsed[1], result: parsed[0] }];
      return { successful: true, candidates, error: undefined };
    },
  };
}

export function attempt<T>(production: Parser<T>, token: Token): Parsed<T> | undefined {
  const output = production.parse(token);
  return output.successful ? soleParse(output) : undefined;
}

/** No production is ambiguous, so one that succeeds has one result. */
function soleParse<T>({
  candidates,
}: ParserOutput<TokenKind, T> & { successful: true }): Parsed<T> {
  const { result, nextToken } = candidates[0]!;
  return [result, ours(nextToken)];
}

export function expected(
  what: string,
  token: Token,
  near: Iterable<string> = [],
  advice?: string,
): never {
  const span = spanOf(token);
  const habit = token.kind === "end" ? undefined : habitHint(token);
  if (token.kind === "invalid") {
    const code = token.text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
    const shown = /\p{C}/u.test(token.text) ? "" : `'${token.text}' `;
    fail(`unexpected character ${shown}(U+${code})`, span, habit);
  }
  const found = token.kind === "end" ? "the end of the input" : `'${token.text.slice(0, 60)}'`;
  const spelling = token.kind === "word" ? didYouMean(token.text, near) : undefined;
  return fail(`expected ${what}, found ${found}`, span, habit ?? spelling ?? advice);
}

/** Runs a production that has to succeed here. */
export function run<T>(production: Parser<T>, token: Token): Parsed<T> {
  const output = production.parse(token);
  if (output.successful) return soleParse(output);
  const { pos, message } = output.error;
  let at = token;
  while (at.kind !== "end" && at.start < (pos?.index ?? 0)) at = at.next;
  return expected(message, at, /^'\w+'$/.test(message) ? [message.slice(1, -1)] : []);
}

/** Commits: a failure is the error, and no enclosing alternative is tried. */
export const must = <T>(production: Parser<T>): Parser<T> =>
  parser("", (token) => run(production, token));

/** One of the given spellings; errors name the first. */
export const text = (...spellings: string[]): Parser<Token> =>
  parser(`'${spellings[0]}'`, (token) =>
    spellings.includes(token.text) ? [token, token.next] : undefined,
  );

/** Chooses a production by its first token. */
export function choose<T>(table: Record<string, Parser<T>>, otherwise: Parser<T>): Parser<T> {
  const productions = new Map(Object.entries(table));
  return { parse: (token) => (productions.get(ours(token).text) ?? otherwise).parse(token) };
}

/** Succeeds, reading nothing, where the test holds of the coming tokens. */
export const ahead = (test: (token: Token) => boolean): Parser<undefined> =>
  parser("", (token) => (test(token) ? [undefined, token] : undefined));

export const either = <T>(first: Parser<T>, second: Parser<T>): Parser<T> => alt_sc(first, second);

/** Any number of items, with a trailing separator allowed. The library's list is quadratic. */
export function separated<T>(item: Parser<T>, ...separators: string[]): Parser<T[]> {
  return parser("", (token) => {
    const items: T[] = [];
    for (let parsed; (parsed = attempt(item, token)); token = token.next) {
      items.push(parsed[0]);
      token = parsed[1];
      if (token.text !== "," && !separators.includes(token.text)) break;
    }
    return [items, token];
  });
}

/** The content between two brackets. A missing one is reported with the bracket left open. */
export function between<T>(open: string, content: Parser<T>, close: string): Parser<T> {
  return parser(`'${open}'`, (first) => {
    if (first.text !== open) return undefined;
    const [result, last] = run(content, first.next);
    if (last.text === close) return [result, last.next];
    const { line, column } = locate(first);
    const advice = `the '${open}' is on line ${line}, column ${column}`;
    return expected(`'${close}' to close the '${open}'`, last, [], advice);
  });
}

/** A plain span, which keeps no token alive. */
export const spanOf = ({ source, start, end }: Span): Span => ({ source, start, end });

export function spanBetween(first: Token, next: Token): Span {
  return { source: first.source, start: first.start, end: Math.max(first.start, next.after) };
}

export function located<T, U>(
  production: Parser<T>,
  build: (value: T, span: Span) => U,
): Parser<U> {
  return {
    parse(first): ParserOutput<TokenKind, U> {
      const output = production.parse(first);
      if (!output.successful) return output;
      const [result, nextToken] = soleParse(output);
      const built = build(result, spanBetween(ours(first), nextToken));
      return { ...output, candidates: [{ firstToken: first, nextToken, result: built }] };
    },
  };
}

let depth = 0;

export function checkDepth(extra: number, token: Token): void {
  if (depth + extra <= MAX_DEPTH) return;
  fail(`this is nested more than ${MAX_DEPTH} levels deep`, spanOf(token), "name a part of it");
}

/** Reads one level deeper, within the limit. */
export function nested<T>(token: Token, read: () => T): T {
  checkDepth(1, token);
  depth++;
  try {
    return read();
  } finally {
    depth--;
  }
}

/** The token after the bracket that closes the one given. */
export function afterBrackets(open: Token): Token {
  let token = open;
  let level = 0;
  do {
    if (token.kind === "symbol" && "([{⟨".includes(token.text)) level++;
    if (token.kind === "symbol" && ")]}⟩".includes(token.text)) level--;
    token = token.next;
  } while (level > 0 && token.kind !== "end");
  return token;
}
