/** The patterns inside a rule file. */
import { applyGlobal, isOp, operation } from "../syntax/build.js";
import { fail, type Source } from "../syntax/diagnostic.js";
import { globalNamed } from "../syntax/globals.js";
import { parseDomainSnippet, parseSnippet, spanOfSnippet } from "../syntax/parse/snippet.js";
import { contains, mapChildren, visit } from "../syntax/traverse.js";
import type { Expr, Operation } from "../syntax/tree.js";
import type { Outline, Snippet } from "./format.js";
import { shapeOf } from "./patterns/phrasing.js";

export { parseDomainSnippet, parseSnippet, spanOfSnippet };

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
    const [head, ...operands] = expr.args;
    const isCall = expr.op === "apply" && head?.kind === "name" && !head.name.startsWith("?");
    const global = isCall && globalNamed(head.name);
    if (global) return { ...applyGlobal(global, operands), span: expr.span };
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
