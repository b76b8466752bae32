/** Statements and whole files. After an error, parsing resumes at the next item or statement. */
import { apply, kright, opt_sc, seq } from "typescript-parsec";
import {
  fail,
  InputError,
  isStackOverflow,
  MAX_ERRORS,
  TOO_DEEP,
  type Diagnostic,
  type Source,
  type Span,
} from "../diagnostic.js";
import { QUANTIFIERS } from "../operators.js";
import type { Dialect, Domain, Expr, Name, Program, Statement } from "../tree.js";
import {
  ahead,
  attempt,
  between,
  choose,
  either,
  expected,
  located,
  must,
  parser,
  run,
  separated,
  spanOf,
  text,
  type Parser,
} from "./combinators.js";
import { domain, expression } from "./expression-grammar.js";
import { Lexer, type Token } from "./lexer.js";
import { isName, name, STATEMENT_WORDS } from "./words.js";

const declared = ({ name, span }: Name) => ({ name, nameSpan: span! });
const newType = seq(text("new"), must(text("type")));
const typed = kright(text(":"), domain);

function declaration(
  kind: "given" | "find",
  marks: { auxiliary?: true } = {},
): Parser<Statement[]> {
  const enumerated = apply(seq(newType, text("enum")), () => undefined);
  const rest = kind === "given" ? choose<Domain | undefined>({ new: enumerated }, typed) : typed;
  const names = seq(name, opt_sc(kright(text(","), separated(name))), must(rest));
  return located(names, ([first, others = [], domain], span) =>
    [first, ...others].map((each) =>
      domain
        ? { kind, ...declared(each), domain, span, ...marks }
        : { kind: "enum", ...declared(each), span },
    ),
  );
}

type Definition =
  | { kind: "domain"; domain: Domain }
  | { kind: "enum"; members: Name[] }
  | { kind: "unnamed"; size: Expr }
  | { kind: "letting"; value: Expr };

const enumMembers = apply(
  kright(text("enum"), between("{", separated(name), "}")),
  (members): Definition => ({ kind: "enum", members }),
);
const unnamedSize = apply(seq(text("of"), text("size"), expression), ([, , size]): Definition => ({
  kind: "unnamed",
  size,
}));
const domainDefinition = apply(domain, (domain): Definition => ({ kind: "domain", domain }));
/** Essence′ lets the word `domain` be left out. */
const startsDomain = ahead(
  (token) => token.lexer.dialect === "prime" && ["int", "bool", "matrix"].includes(token.text),
);
const definition = choose<Definition>(
  {
    domain: kright(text("domain"), domainDefinition),
    new: kright(newType, choose({ of: unnamedSize }, enumMembers)),
  },
  either(
    kright(startsDomain, domainDefinition),
    apply(expression, (value): Definition => ({ kind: "letting", value })),
  ),
);

const letting = located(
  seq(
    name,
    opt_sc(kright(text(","), separated(name))),
    opt_sc(typed),
    must(kright(text("be", "="), definition)),
  ),
  ([first, others = [], domain, defined], span): Statement[] =>
    [first, ...others].map((word) => ({
      ...(defined.kind === "letting" && { domain }),
      ...defined,
      ...declared(word),
      span,
    })),
);

const valued = (kind: "where" | "constraint" | "minimising" | "maximising") =>
  located(expression, (value, span): Statement[] => [{ kind, value, span }]);

/** What follows a statement's keyword: perhaps a second word, and then items between commas. */
interface Listing {
  readonly item: Parser<Statement[]>;
  readonly secondWord?: string;
}

const minimising = { item: valued("minimising") };
const maximising = { item: valued("maximising") };
const branching = located(expression, (list, span): Statement[] => [
  { kind: "branching", items: list.kind === "matrix" ? list.items : [list], span },
]);
const LISTINGS = new Map<string, Listing>(
  Object.entries({
    given: { item: declaration("given") },
    find: { item: declaration("find") },
    findAux: { item: declaration("find", { auxiliary: true }) },
    letting: { item: letting },
    where: { item: valued("where") },
    such: { item: valued("constraint"), secondWord: "that" },
    minimising,
    minimizing: minimising,
    maximising,
    maximizing: maximising,
    branching: { item: branching, secondWord: "on" },
    heuristic: {
      item: located(name, (word, span): Statement[] => [
        { kind: "heuristic", heuristic: word.name, span },
      ]),
    },
  }),
);

/** Hears each item as it is read, so that those before a fault are kept. Returns the token after them. */
function readItems(
  item: Parser<Statement[]>,
  first: Token,
  hear: (read: Statement[], next: Token) => void,
): Token {
  let [read, next] = run(item, first);
  for (hear(read, next); next.text === ","; hear(read, next)) {
    const further = attempt(item, next.next);
    if (!further) return next.next;
    [read, next] = further;
  }
  return next;
}

function readStatement(keyword: Token, hear: (read: Statement[], next: Token) => void): Token {
  const { item, secondWord } =
    LISTINGS.get(keyword.text) ??
    expected(
      "a ',' or a statement such as 'find' or 'such that'",
      keyword,
      STATEMENT_WORDS,
      "is a ',' or an operator missing before this?",
    );
  return readItems(item, secondWord ? run(text(secondWord), keyword.next)[1] : keyword.next, hear);
}

const statement = parser<Statement[]>("", (keyword) => {
  const all: Statement[] = [];
  return [all, readStatement(keyword, (read) => all.push(...read))];
});

const GAP = String.raw`[ \t\u00a0]`;
const HEADER = new RegExp(
  String.raw`^language\s+(\w+(?:${GAP}*['′’´\x60])?)(?:${GAP}+instance)?` +
    String.raw`(?:${GAP}*(\d+(?:\.\w+|${GAP}*\.${GAP}*\d+)*))?`,
  "i",
);

/** The `language` line and the dialect that it asks for. */
export function readHeader(source: Source): { span: Span; dialect: Dialect } | undefined {
  const { start } = new Lexer(source, "1.3").read(0);
  const [line, ...words] = HEADER.exec(source.text.slice(start, start + 200)) ?? [];
  if (line === undefined) return undefined;
  const [language = "", version = ""] = words.map((word = "") => word.replace(/\s/g, ""));
  const span = { source, start, end: start + line.length };
  if (/^essence(?:['′’´`]|_?prime)$/i.test(language)) return { span, dialect: "prime" };
  if (!/^essence$/i.test(language)) {
    fail(`unknown language '${language}'`, span, "write 'language Essence 1.3'");
  }
  return { span, dialect: /^1\.[0-2](?!\d)/.test(version) ? "1.2" : "1.3" };
}

/** Offered the first token of each statement. If it takes the statement, it returns where that ends. */
export type Shortcut = (first: Token) => number | undefined;

/** Text that could not be parsed, and was passed over. */
export interface Gap {
  /** That of the statement in which it lies, as in `find` or `such`. */
  readonly keyword?: string;
  readonly tokens: readonly Token[];
  readonly start: number;
  readonly end: number;
}

export interface Recovered {
  /** Every item that is whole. */
  readonly program: Program;
  readonly errors: readonly Diagnostic[];
  readonly gaps: readonly Gap[];
}

function tokensBetween(first: Token, end: Token): Token[] {
  const tokens: Token[] = [];
  for (let token = first; token.kind !== "end" && token !== end; token = token.next)
    tokens.push(token);
  return tokens;
}

/** Like `parse`, but it returns the errors of syntax, and what it could read around them. */
export function parseRecovering(source: Source, dialect?: Dialect, shortcut?: Shortcut): Recovered {
  const header = readHeader(source);
  const lexer = new Lexer(source, dialect ?? header?.dialect ?? "1.3");
  const statements: Statement[] = [];
  const errors: Diagnostic[] = [];
  const gaps: Gap[] = [];
  if (header) lexer.read(0);
  let token = lexer.read(header?.span.end ?? 0);
  let keyword: string | undefined;
  /** The comma at which the last fault's list goes on. */
  let comma: Token | undefined;
  while (token.kind !== "end" && errors.length < MAX_ERRORS) {
    const end = shortcut?.(token);
    if (end !== undefined) {
      [token, keyword] = [lexer.read(end), undefined];
      continue;
    }
    if (LISTINGS.has(token.text)) keyword = token.text;
    const listing = LISTINGS.get(keyword ?? "");
    let unread = token;
    const hear = (read: Statement[], next: Token): void => {
      for (const each of read) statements.push(each);
      unread = next;
    };
    try {
      token =
        listing && token === comma
          ? readItems(listing.item, token.next, hear)
          : readStatement(token, hear);
    } catch (error) {
      if (isStackOverflow(error)) throw new InputError([{ ...TOO_DEEP, span: spanOf(token) }]);
      if (!(error instanceof InputError)) throw error;
      errors.push(...error.diagnostics);
      const from = error.diagnostics[0]?.span?.start ?? 0;
      const next = nextStatement(unread.next, from);
      const isListed =
        LISTINGS.has(unread.text) ||
        unread.text === "," ||
        keyword === "such" ||
        keyword === "where";
      comma = listing && isListed ? nextItem(unread, from, next) : undefined;
      token = comma ?? next;
      const stop = token.kind === "end" ? source.text.length : token.start;
      gaps.push({ keyword, tokens: tokensBetween(unread, token), start: unread.start, end: stop });
    }
  }
  const { comments } = lexer;
  const program = { source, dialect: lexer.dialect, header: header?.span, statements, comments };
  return { program, errors, gaps };
}

/** Parses a specification, model, parameter file or solution. `dialect` overrides the header. */
export function parse(source: Source, dialect?: Dialect, shortcut?: Shortcut): Program {
  const { program, errors } = parseRecovering(source, dialect, shortcut);
  if (errors.length > 0) throw new InputError(errors);
  return program;
}

const startsLine = ({ source, after, start }: Token): boolean =>
  source.text.slice(after, start).includes("\n");

function nextStatement(token: Token, from: number): Token {
  // A `letting` after a comma or bar belongs to a comprehension.
  for (let previous = ""; token.kind !== "end"; previous = token.text, token = token.next) {
    const local = token.text === "letting" && (previous === "," || previous === "|");
    const starts =
      STATEMENT_WORDS.has(token.text) || (LISTINGS.has(token.text) && startsLine(token));
    if (token.start >= from && starts && !local) break;
  }
  return token;
}

/** The first comma after a fault that surely ends an item: it ends a line, outside any bracket. */
function nextItem(first: Token, from: number, end: Token): Token | undefined {
  let depth = 0;
  let binding = false;
  for (let token = first; token.next.start < end.start; token = token.next) {
    if (token.kind === "symbol" && "([{⟨".includes(token.text)) depth++;
    else if (token.kind === "symbol" && ")]}⟩".includes(token.text)) depth = Math.max(0, depth - 1);
    else if (depth !== 0) continue;
    else if (QUANTIFIERS.has(token.text)) binding ||= !isName(token) || token.next.text !== "(";
    else if (token.text === ".") binding = false;
    else if (
      token.text === "," &&
      token !== first &&
      token.start >= from &&
      startsLine(token.next)
    ) {
      // Within a quantifier's head, only a comma that directly follows the fault can end the item.
      if (!binding || token.start === from) return token;
    }
  }
  return undefined;
}

function parseFragment<T>(production: Parser<T>, span: Span, dialect: Dialect): T {
  const first = new Lexer(span.source, dialect, span.end).read(span.start);
  const [result, next] = run(production, first);
  return next.kind === "end" ? result : expected("an operator or the end", next);
}

export const wholeOf = (source: Source): Span => ({ source, start: 0, end: source.text.length });

export const parseExpression = (span: Span, dialect: Dialect): Expr =>
  parseFragment(expression, span, dialect);

export const parseStatement = (span: Span, dialect: Dialect): Statement[] =>
  parseFragment(statement, span, dialect);

export const parseDomain = (span: Span, dialect: Dialect): Domain =>
  parseFragment(domain, span, dialect);
