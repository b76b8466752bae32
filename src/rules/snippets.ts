/** Parses the Essence inside a rule file, so that errors point into that file. */
import { isOp, operation } from "../syntax/build.js";
import { fail, type Source, type Span } from "../syntax/diagnostic.js";
import { parseDomain, parseExpression } from "../syntax/parse/parser.js";
import { contains, mapChildren, visit } from "../syntax/traverse.js";
import type { Domain, Expr, Operation } from "../syntax/tree.js";
import type { Outline, Snippet } from "./format.js";
import { shapeOf } from "./patterns/phrasing.js";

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

export const parseSnippet = (file: Source, snippet: Snippet): Expr =>
  parseExpression(spanOfSnippet(file, snippet), "rule");

export const parseDomainSnippet = (file: Source, snippet: Snippet): Domain =>
  parseDomain(spanOfSnippet(file, snippet), "rule");

export const isMetavariable = (expr: Expr): expr is Expr & { kind: "name" } =>
  expr.kind === "name" && expr.name.startsWith("?");

const hasLoops = (expr: Expr): boolean => contains(expr, ({ kind }) => kind === "comprehension");

/** The left side of a rewrite, in the shape that core form gives the expressions it should match. */
export function parsePattern(file: Source, snippet: Snippet): Operation {
  const toCore = (written: Expr): Expr => {
    const expr = mapChildren(written, toCore);
    if (expr.kind !== "op") return expr;
    const items: Expr = { kind: "matrix", items: expr.args };
    if (expr.op === "set") return { ...expr, op: "toSet", args: [items] };
    if (expr.op === "mset") return { ...expr, op: "toMSet", args: [items] };
    if (expr.op === "sequence") return { ...expr, op: "toSequence", args: [items] };
    if (expr.op !== "index") return expr;
    return expr.args.reduce((target, index) => ({
      ...operation("index", [target, index]),
      span: expr.span,
    }));
  };
  const written = parseSnippet(file, snippet);
  // The checker puts a pattern with loops in core form, once the types around it are known.
  const pattern = hasLoops(written) ? written : toCore(written);
  if (pattern.kind !== "op") fail("a pattern starts with an operator", written.span);
  const isUnmatchable = (each: Expr) => each.kind === "domain" || isOp(each, "..");
  if (!hasLoops(pattern) && contains(pattern, isUnmatchable)) {
    fail("a pattern holds only operators, literals, loops and metavariables", written.span);
  }
  return pattern;
}

export function outlineOf(pattern: Operation): Outline {
  let specificity = 0;
  visit(pattern, (each) => (specificity += isMetavariable(each) ? 0 : 1));
  return {
    op: pattern.op,
    operands: pattern.args.map((arg) => (arg.kind === "op" ? arg.op : "")),
    specificity,
    shape: hasLoops(pattern) ? shapeOf(pattern) : undefined,
  };
}
