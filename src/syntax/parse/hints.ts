/** What to write instead, for the habits that people bring from other languages. */
import { didYouMean } from "../diagnostic.js";
import { matchAt, type Token } from "./lexer.js";

/** `instead` can take the place of what the pattern matches. */
type Habit = readonly [pattern: RegExp, hint: string, instead?: string];

const COMMENTS = "a comment starts with '$' and runs to the end of the line";

const HABITS: readonly Habit[] = [
  [/\^/y, "write '**' for a power", "**"],
  [/==/y, "write '=' for equality", "="],
  [/<>|\/=|~=/y, "write '!=' for disequality", "!="],
  [/=</y, "write '<='", "<="],
  [/&&?|and\b/y, "write '/\\' for 'and'", "/\\"],
  [/\|\||or\b/y, "write '\\/' for 'or'", "\\/"],
  [/not\b ?|~/y, "write '!' for 'not'", "!"],
  [/mod\b/y, "write '%' for a remainder", "%"],
  [/div\b/y, "write '/' for division", "/"],
  [/\/\/|#/y, COMMENTS, "$"],
  [/\/\*/y, COMMENTS],
  [/```\w*/y, "remove the Markdown fence", ""],
  [/;/y, "statements need no ';', and constraints go between commas", ","],
  [/\.\d/y, "Essence has integers only"],
  [/(?:subject(?: to)?|constraint|s\.t)\b\.?/y, "constraints follow 'such that'", "such that"],
  [/minimi[sz]e\b/y, "write 'minimising'", "minimising"],
  [/maximi[sz]e\b/y, "write 'maximising'", "maximising"],
  [/\.\./y, "a range stands inside a domain, as in int(1..5)"],
  [/\ufffd/y, "an editor lost this character; type it again"],
  [/[\u00c2\u00c3\u00e2][\u0080-\u00bf\u02c6\u2018-\u2122]/y, "this is UTF-8 that was re-encoded"],
];

const LEADING_WORDS = [
  "domain",
  "function",
  "matrix",
  "relation",
  "partition",
  "sequence",
  "permutation",
  "mset",
  "record",
  "variant",
];

/** The word that ends where the token's predecessor does. */
const wordBefore = ({ source, after }: Token): string =>
  /\w+$/.exec(source.text.slice(0, after).slice(-12))?.[0] ?? "";

/** The fault often shows one token or one character after the habit starts. */
export function habitAt(token: Token): { habit: Habit; start: number } | undefined {
  const { text } = token.source;
  for (const start of [token.start, token.start - 1, token.after - wordBefore(token).length]) {
    const habit = start >= 0 && HABITS.find(([pattern]) => matchAt(pattern, text, start));
    if (habit) return { habit, start };
  }
  return undefined;
}

export function habitHint(token: Token): string | undefined {
  const found = habitAt(token);
  if (found) return found.habit[1];
  // A misspelt keyword reads as a name, and the fault shows after it.
  const previous = wordBefore(token);
  return previous.length > 3
    ? didYouMean(previous, LEADING_WORDS)?.replace(/\?$/, ` for '${previous}'?`)
    : undefined;
}
