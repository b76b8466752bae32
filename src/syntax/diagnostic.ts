/** Located messages for the user. Anything thrown that is not an `InputError` is a bug. */

export interface Source {
  readonly name: string;
  /** Lines end in "\n". */
  readonly text: string;
}

export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly span?: Span;
  /** The likely mistake, where that lies in another file. An editor of that file marks it. */
  readonly cause?: Span;
  /** How to put it right. */
  readonly hint?: string;
}

/** Past this many, further errors would only slow the report down. */
export const MAX_ERRORS = 100;

export class InputError extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.slice(0, MAX_ERRORS).map(formatDiagnostic).join("\n"));
    this.name = "InputError";
  }
}

export function fail(message: string, span?: Span, hint?: string): never {
  throw new InputError([{ severity: "error", message, span, hint }]);
}

export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && error.message.includes("call stack");

/** For input within the parser's limit that a later pass expands past the stack's. */
export const TOO_DEEP: Diagnostic = {
  severity: "error",
  message: "the input is nested too deeply to process",
  hint: "split the deepest expression or the longest chain of lettings",
};

/** Runs one step of many. Its input errors are added to the list, so that all get reported. */
export function collectErrors<T>(errors: Diagnostic[], step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const each of error.diagnostics) errors.push(each);
    return undefined;
  }
}

const lineStarts = new WeakMap<Source, number[]>();

/** Line and column, both counted from 1. */
export function locate({ source, start }: Span): { line: number; column: number } {
  let starts = lineStarts.get(source);
  if (!starts) {
    starts = [0];
    for (let at = 0; (at = source.text.indexOf("\n", at) + 1) > 0;) starts.push(at);
    lineStarts.set(source, starts);
  }
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle]! <= start) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: start - starts[low]! + 1 };
}

const EXCERPT = 120;

export function formatDiagnostic({ severity, message, span, hint }: Diagnostic): string {
  const help = hint ? `\n  hint: ${hint}` : "";
  if (!span) return `${severity}: ${message}${help}`;
  const { line, column } = locate(span);
  const { text, name } = span.source;
  const newline = text.indexOf("\n", span.start);
  const from = span.start - Math.min(column - 1, EXCERPT - 30);
  const to = Math.min(newline < 0 ? text.length : newline, from + EXCERPT);
  const excerpt = text.slice(from, to).replace(/\p{Cc}/gu, " ");
  const marks = "^".repeat(Math.max(1, Math.min(span.end, to) - span.start));
  const gutter = " ".repeat(String(line).length);
  return [
    `${name}:${line}:${column}: ${severity}: ${message}`,
    ` ${line} | ${excerpt}`,
    ` ${gutter} | ${" ".repeat(span.start - from)}${marks}${help}`,
  ].join("\n");
}

/** Edits between two words, where swapping neighbours counts as one. */
function distance(a: string, b: string): number {
  const rows: number[][] = [];
  /** Between the first `i` letters of one and the first `j` of the other. */
  const edits = (i: number, j: number): number =>
    i === 0 || j === 0 ? i + j : (rows[i]?.[j] ?? 0);
  for (let i = 1; i <= a.length; i++) {
    const row: number[] = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = edits(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = swap ? edits(i - 2, j - 2) + 1 : Infinity;
      row.push(Math.min(replaced, edits(i - 1, j) + 1, edits(i, j - 1) + 1, swapped));
    }
  }
  return edits(a.length, b.length);
}

/** A hint naming the candidate nearest to a misspelt word, if one is near enough. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = word.length > 60 ? 0 : Math.floor(word.length / 3) + 1;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) >= least) continue;
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best && `did you mean '${best}'?`;
}

/** The source text of a span on one line, without its comments. */
export const textOf = ({ source, start, end }: Span): string =>
  source.text.slice(start, end).replace(/\$.*/g, "").replace(/\s+/g, " ");
