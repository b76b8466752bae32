/** Parses the Essence inside a rule file, so that errors point into that file. */
import type { Source, Span } from "../diagnostic.js";
import type { Snippet } from "../globals.js";
import type { Domain, Expr } from "../tree.js";
import { parseDomain, parseExpression } from "./parser.js";
import { treeAt } from "./trees.js";

/** The text with each word where the file has it, undoing YAML's folded lines and doubled `\`. */
function laidOut(file: string, { text, at }: Snippet): string {
  // Moving the end of a line would move the end of a comment.
  if (text.includes("$")) return text;
  const gap = /\s*/y;
  let laid = "";
  for (const word of text.split(/\s+/)) {
    gap.lastIndex = at + laid.length;
    laid += gap.exec(file)?.[0] ?? "";
    const forms = [word.replaceAll("\\", "\\\\"), word];
    const written = forms.find((form) => file.startsWith(form, at + laid.length));
    if (written === undefined) return text;
    laid += word.padEnd(written.length);
  }
  return laid;
}

/** Where YAML has changed the text (escapes, folded lines), it is read back into the file's place. */
export function spanOfSnippet(file: Source, snippet: Snippet): Span {
  const { at } = snippet;
  const text = file.text.startsWith(snippet.text, at) ? snippet.text : laidOut(file.text, snippet);
  const span = { source: file, start: at, end: at + text.length };
  // The lexer would read YAML's closing quote as a prime on the last name.
  const primed = file.text[span.end] === "'" && /[\w\u0080-\uffff]$/.test(text);
  if (file.text.startsWith(text, at) && !primed) return span;
  const rest = primed ? ` ${file.text.slice(span.end)}` : file.text.slice(span.end);
  const patched = file.text.slice(0, at).padEnd(at) + text + rest;
  return { ...span, source: { name: file.name, text: patched } };
}

export function parseSnippet(file: Source, snippet: Snippet): Expr {
  const span = spanOfSnippet(file, snippet);
  return treeAt(file, span, () => parseExpression(span, "rule"));
}

export function parseDomainSnippet(file: Source, snippet: Snippet): Domain {
  const span = spanOfSnippet(file, snippet);
  return treeAt(file, span, () => parseDomain(span, "rule"));
}
