/** Changes to a file that keep its meaning: renaming, and formatting. */
import { collectErrors, fail } from "../syntax/diagnostic.js";
import { Lexer } from "../syntax/parse/lexer.js";
import { parse } from "../syntax/parse/parser.js";
import { isName, STATEMENT_WORDS } from "../syntax/parse/words.js";
import { format } from "../syntax/print/format.js";
import { Analysis, type Declaration } from "./analysis.js";
import type { Range } from "./problems.js";

export interface Edit extends Range {
  readonly text: string;
}

/** The edits are in the order of the text. */
export function applied(text: string, edits: readonly Edit[]): string {
  let result = "";
  let position = 0;
  for (const edit of edits) {
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position);
}

/** For each occurrence, which of them is its declaration. */
function bindingsOf({ occurrences }: Analysis): string {
  const places = new Map(occurrences.map(({ start }, at) => [start, at]));
  return occurrences.map(({ declaration }) => places.get(declaration.start)).join();
}

/** Throws `InputError` if the new name is none, or if some name would come to mean something else. */
export function renaming(analysis: Analysis, declaration: Declaration, name: string): Edit[] {
  const { source, program, globals } = analysis;
  const token = new Lexer({ name: "", text: name }, program.dialect).read(0);
  if (!isName(token) || token.end - token.start !== name.length || name === "_")
    fail(`'${name}' is not a name`);
  const edits = analysis
    .occurrencesOf(declaration)
    .map(({ start, end }) => ({ start, end, text: name }));
  const renamed = { ...source, text: applied(source.text, edits) };
  const after = new Analysis(renamed, program.dialect, globals);
  if (
    bindingsOf(after) !== bindingsOf(analysis) ||
    after.diagnostics.length > analysis.diagnostics.length
  )
    fail(`'${name}' already has a meaning where '${declaration.name}' is used`);
  return edits;
}

/** The stretches of whole statements between those that have an error of syntax. */
function soundRanges({ source, program, gaps }: Analysis): Range[] {
  if (gaps.length === 0) return [{ start: 0, end: source.text.length }];
  const items = program.statements.map(({ span }) => span);
  const starts = [0];
  for (
    let token = new Lexer(source, program.dialect).read(0);
    token.kind !== "end";
    token = token.next
  ) {
    const { start } = token;
    if (
      STATEMENT_WORDS.has(token.text) &&
      !items.some((each) => each.start <= start && start < each.end)
    )
      starts.push(start);
  }
  const ranges: { start: number; end: number }[] = [];
  starts.forEach((start, at) => {
    const end = starts[at + 1] ?? source.text.length;
    const last = ranges.at(-1);
    if (gaps.some((gap) => gap.start < end && start < gap.end)) return;
    if (last?.end === start) last.end = end;
    else ranges.push({ start, end });
  });
  return ranges;
}

/** A statement with an error of syntax stays as it is. */
export function formatting(analysis: Analysis): Edit[] {
  const { source, program } = analysis;
  return soundRanges(analysis).flatMap(({ start, end }) => {
    const before = source.text.slice(start, end);
    const laidOut = collectErrors([], () =>
      format(parse({ ...source, text: before }, program.dialect)),
    );
    if (!laidOut) return [];
    const text =
      end < source.text.length
        ? laidOut.trimEnd() + before.slice(before.trimEnd().length)
        : laidOut;
    return text === before ? [] : { start, end, text };
  });
}
