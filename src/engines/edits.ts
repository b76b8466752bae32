/** Changes to the text of a model, which leave the rest of it as it is. */
import type { Source, Span } from "../syntax/diagnostic.js";
import type { Statement } from "../syntax/tree.js";

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export const insertion = (at: number, text: string): Edit => ({ start: at, end: at, text });

export const replacement = ({ start, end }: Span, text: string): Edit => ({ start, end, text });

/** `written` are the source's statements. Savile Row takes only one `such that`. */
export function moreConstraints(
  { text }: Source,
  written: readonly Statement[],
  constraints: readonly string[],
): Edit {
  const list = constraints.map((each) => `(${each})`).join(", ");
  const last = written.findLast(({ kind }) => kind === "constraint");
  return last
    ? insertion(last.span.end, `, ${list}`)
    : insertion(text.length, `\nsuch that ${list}\n`);
}

export function edited({ name, text }: Source, edits: readonly Edit[]): Source {
  let result = "";
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    // `letting a, b be …` is two statements with one text.
    if (edit.start < done) continue;
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return { name, text: result + text.slice(done) };
}
