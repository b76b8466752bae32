/**
 * A remedy turns a hint into edits. It knows the hint by its wording, so that the parser and the checker,
 * which every command loads, carry nothing for editors. test/lsp/fixes.test.ts holds the two together.
 */
import type { Source } from "../../syntax/diagnostic.js";
import type { Analysis } from "../analysis.js";
import type { Edit } from "../edits.js";
import type { Problem, Range } from "../problems.js";

export interface Fix {
  readonly title: string;
  /** In the order of the text. */
  readonly edits: readonly Edit[];
}

/** A file. Its analysis may be made only when it is asked for. */
export interface Subject {
  readonly source: Source;
  readonly analysis: Analysis;
}

export interface Case {
  readonly problem: Problem;
  readonly subject: Subject;
  /** What the pattern's groups matched. */
  readonly words: readonly string[];
  /** The errors that the file would have with this text. */
  readonly errorsIn: (text: string) => Problem[];
}

/** The proposals are tried in order. */
export type Remedy = readonly [message: RegExp, propose: (found: Case) => Fix[]];

export const insertion = (at: number, text: string): Edit => ({ start: at, end: at, text });

export const textIn = ({ text }: Source, { start, end }: Range): string => text.slice(start, end);

/** The pattern is a global one. */
export function matchesIn(source: Source, range: Range, pattern: RegExp): Edit[] {
  return [...textIn(source, range).matchAll(pattern)].map(({ 0: text, index }) => ({
    start: range.start + index,
    end: range.start + index + text.length,
    text,
  }));
}

export function replacing(source: Source, range: Range, text: string): Fix {
  const old = textIn(source, range).trim();
  const title = text ? `Replace '${old}' with '${text}'` : `Remove '${old}'`;
  return { title, edits: [{ start: range.start, end: range.end, text }] };
}
