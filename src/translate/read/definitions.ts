/** Splits a parameter or solution file into its definitions, leaving literal values unread. */
import {
  collectErrors,
  fail,
  InputError,
  locate,
  type Diagnostic,
  type Source,
  type Span,
} from "../../syntax/diagnostic.js";
import { spanOf } from "../../syntax/parse/combinators.js";
import type { Token } from "../../syntax/parse/lexer.js";
import { parse, parseStatement, readHeader } from "../../syntax/parse/parser.js";
import { isName, isNameText } from "../../syntax/parse/words.js";
import type { Dialect, Statement } from "../../syntax/tree.js";
import { Cursor } from "./cursor.js";
import { isJson, jsonEntries } from "./json-reader.js";

export interface Definition {
  readonly name: string;
  readonly nameSpan: Span;
  /** The text of the value, in a JSON file. */
  readonly json?: Span;
  /** The text of a value that may be a plain literal. */
  readonly plain?: Span;
  /** The members of an enum whose names are all plain. */
  readonly members?: readonly string[];
  /** The letting, as the general parser reads it. */
  readonly parsed?: () => Statement;
}

function plainMembers(cursor: Cursor): string[] | undefined {
  if (cursor.word() !== "type" || cursor.word() !== "enum" || !cursor.accept("{")) return undefined;
  const members: string[] = [];
  while (!cursor.accept("}")) {
    const word = cursor.word();
    if (!isNameText(word) || !(cursor.accept(",") || cursor.sees("}"))) return undefined;
    members.push(word);
  }
  return members;
}

/** A letting whose value is one word, number or bracket, and where the next statement starts. */
function plainLetting(keyword: Token, dialect: Dialect): [Definition, number] | undefined {
  if (keyword.text !== "letting") return undefined;
  const name = keyword.next;
  if (!isName(name) || !["be", "="].includes(name.next.text)) return undefined;
  const cursor = new Cursor(keyword.source, name.next.end, dialect);
  cursor.peek();
  const start = cursor.at;
  const word = cursor.word();
  let end = cursor.at;
  let members: string[] | undefined;
  if (word === "domain" || word === "letting") return undefined;
  if (word === "new") {
    if (!(members = plainMembers(cursor))) return undefined;
    end = cursor.at;
  } else if (cursor.sees("(") || cursor.sees("[") || cursor.sees("{")) {
    if (!cursor.skipBrackets()) return undefined;
    end = cursor.at;
  } else if (!word) {
    if (cursor.integer() === undefined) return undefined;
    end = cursor.at;
  }
  cursor.accept(",");
  const last = Number.isNaN(cursor.peek());
  const next = cursor.at;
  if (!last && cursor.word() !== "letting") return undefined;
  const whole = { ...spanOf(keyword), end };
  const parsed = (): Statement => parseStatement(whole, dialect)[0]!;
  const plain = members ? undefined : { ...whole, start };
  return [{ name: name.text, nameSpan: spanOf(name), plain, members, parsed }, next];
}

export function requireLetting(
  statement: Statement,
): Statement & Pick<Definition, "name" | "nameSpan"> {
  if ("name" in statement && statement.kind !== "given" && statement.kind !== "find")
    return statement;
  const message = "a file of parameters or of a solution holds only 'letting' statements";
  return fail(message, statement.span, "is this the specification?");
}

function lettings(source: Source, fallback: Dialect): Definition[] {
  const dialect = readHeader(source)?.dialect ?? fallback;
  const definitions: Definition[] = [];
  const errors: Diagnostic[] = [];
  const program = collectErrors(errors, () =>
    parse(source, dialect, (keyword) => {
      const [definition, next] = plainLetting(keyword, dialect) ?? [];
      if (definition) definitions.push(definition);
      return next;
    }),
  );
  for (const statement of program?.statements ?? []) {
    const { name, nameSpan } = requireLetting(statement);
    definitions.push({ name, nameSpan, parsed: () => statement });
  }
  if (errors.length > 0) throw new InputError(errors);
  return definitions.sort((a, b) => a.nameSpan.start - b.nameSpan.start);
}

/** `dialect` applies where the file has no header. */
export function readDefinitions(source: Source, dialect: Dialect): Map<string, Definition> {
  const definitions = new Map<string, Definition>();
  const errors: Diagnostic[] = [];
  for (const each of isJson(source) ? jsonEntries(source) : lettings(source, dialect)) {
    const earlier = definitions.get(each.name);
    if (!earlier) definitions.set(each.name, each);
    else {
      const hint = `it is first defined on line ${locate(earlier.nameSpan).line}`;
      const message = `'${each.name}' is defined twice`;
      errors.push({ severity: "error", message, span: each.nameSpan, hint });
    }
  }
  if (errors.length > 0) throw new InputError(errors);
  return definitions;
}
