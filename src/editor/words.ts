/** The words of Essence by their role, from the tables that the parser and the checker use. */
import { DERIVED } from "../check/derived.js";
import { DOMAIN_WORDS } from "../check/domains.js";
import "../files/rule-folders.js";
import { ATTRIBUTE_WORDS } from "../syntax/attributes.js";
import { builtInGlobals, wordsOf } from "../syntax/globals.js";
import { CALLS, INFIX, OPERATORS } from "../syntax/operators.js";
import { STATEMENT_WORDS } from "../syntax/parse/words.js";

export type Role = "keyword" | "type" | "attribute" | "function" | "operator" | "constant";

const JOINING =
  "language findAux that on be domain new type enum of from indexed by forAll forall exists";

const LISTS: Readonly<Record<Role, readonly string[]>> = {
  keyword: [...STATEMENT_WORDS, ...JOINING.split(" ")],
  type: DOMAIN_WORDS,
  attribute: [...ATTRIBUTE_WORDS],
  operator: [...INFIX.keys()].filter((word) => /^\w+$/.test(word)),
  function: [
    ...[...CALLS].flatMap(([word, op]) => (OPERATORS[op].internal ? [] : word)),
    ...DERIVED.keys(),
  ],
  constant: ["true", "false"],
};

/** A word of several roles has the first. */
export const ROLES: ReadonlyMap<string, Role> = new Map(
  Object.entries(LISTS)
    .reverse()
    .flatMap(([role, words]) => words.map((word) => [word, role as Role] as const)),
);

export type Colour = Role | "name" | "number" | "comment";

const SYMBOLS = /[-+*/%=<>!~|\\∀∃∑∏∈∉⊂⊆⊃⊇∪∩∧∨¬×≤≥≠→↔]+/;

const globalWords = (): string[] =>
  builtInGlobals()
    .flatMap(({ data }) => wordsOf(data))
    .sort();

/**
 * For highlighting, in the order tried. These are rougher than the lexer, since they must also serve
 * editors that know only regular expressions, and must never fail.
 */
export const patternsOf = (): (readonly [Colour, RegExp])[] => [
  ["comment", /\$.*/],
  // A global's name is free for variables, so only a call has its colour.
  ["function", new RegExp(`(?:${globalWords().join("|")})(?=\\s*\\()`)],
  ...Object.keys(LISTS).map((role): [Colour, RegExp] => {
    const words = [...ROLES].flatMap(([word, own]) => (own === role ? word : []));
    // Outside a domain's brackets, `total` and `size` are ordinary names.
    const context = role === "attribute" ? String.raw`(?=[^()]*\) *[\w(])` : "";
    return [role as Role, new RegExp(`(?:${words.sort().join("|")})(?![\\w'])${context}`)];
  }),
  ["name", /[A-Za-z_][\w']*|"[^"]*"/],
  ["number", /\d+/],
  ["operator", SYMBOLS],
];
