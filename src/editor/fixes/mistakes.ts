/** The remedies for errors. */
import { isOp } from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import { didYouMean, type Span } from "../../syntax/diagnostic.js";
import { habitAt } from "../../syntax/parse/hints.js";
import { Lexer, matchAt, type Token } from "../../syntax/parse/lexer.js";
import { STATEMENT_WORDS } from "../../syntax/parse/words.js";
import type { Expr } from "../../syntax/tree.js";
import { applied, type Edit } from "../edits.js";
import type { Range } from "../problems.js";
import { insertion, matchesIn, replacing, textIn } from "./remedy.js";
import type { Case, Fix, Remedy, Subject } from "./remedy.js";

const WORD = /"[^"\n]*"|[\p{L}_?][\p{L}\p{N}_']*/gu;

/** The first token at or after the offset. */
const tokenAt = ({ source }: Subject, offset: number): Token =>
  new Lexer(source, "1.3").read(source.text.slice(0, offset).trimEnd().length);

const expressionOf = ({ problem, subject }: Case): Expr | undefined =>
  subject.analysis.expressionsAround(problem).at(-1);

const wrapping = ({ start, end }: Range, open: string, close: string): Edit[] => [
  insertion(start, open),
  insertion(end, close),
];

function misspeltKeyword({ problem, subject, words: [right = "", wrong = ""] }: Case): Fix[] {
  const start = subject.source.text.lastIndexOf(wrong, problem.start - 1);
  return [replacing(subject.source, { start, end: start + wrong.length }, right)];
}

function misspelling({ problem, subject: { source }, words: [right = ""] }: Case): Fix[] {
  // A key of a rule file may have hyphens.
  return [{ ...problem, text: textIn(source, problem) }, ...matchesIn(source, problem, WORD)]
    .filter(({ text }) => !/[\s()]/.test(text) && didYouMean(text, [right]))
    .map((word) => replacing(source, word, right));
}

function misspeltParameter({ subject, words: [right = "", wrong = ""] }: Case): Fix[] {
  return subject.analysis.declarations
    .filter(({ name, isLocal }) => name === wrong && !isLocal)
    .map((declaration) => replacing(subject.source, declaration, right));
}

function habit({ problem, subject }: Case): Fix[] {
  const { source } = subject;
  const found = habitAt(tokenAt(subject, problem.start));
  if (!found) return [];
  const [pattern, hint, instead] = found.habit;
  if (instead === undefined || !problem.message.endsWith(hint)) return [];
  const { start } = found;
  const end = start + (matchAt(pattern, source.text, start)?.length ?? 0);
  const next = new Lexer(source, "1.3").read(end);
  const endsList = instead === "," && (next.kind === "end" || STATEMENT_WORDS.has(next.text));
  return [replacing(source, { start, end }, endsList ? "" : instead)];
}

/** Within a line, it is more likely an operator that is missing. */
function missingComma({ problem, subject }: Case): Fix[] {
  const { source, analysis } = subject;
  const last = analysis.program.statements.findLast(({ span }) => span.end <= problem.start);
  const after = last?.span.end ?? problem.start;
  const startsLine = source.text.slice(after, problem.start).includes("\n");
  return startsLine ? [{ title: "Insert ','", edits: [insertion(after, ",")] }] : [];
}

/** As far as the next comma, bracket, arrow or comment. */
const RANGE = /\d+ *\.\..*?(?= *(?:[,$\]]|-->|\. |$))/my;

function bareRange({ problem: { start }, subject: { source } }: Case): Fix[] {
  const range = matchAt(RANGE, source.text, start);
  return range ? [replacing(source, { start, end: start + range.length }, `int(${range})`)] : [];
}

function absolute({ problem, subject }: Case): Fix[] {
  const call = subject.analysis.expressionsAround(problem).findLast((each) => isOp(each, "apply"));
  const operand = isOp(call, "apply") ? onlyOf(call.args.slice(1)) : undefined;
  if (!call?.span || !operand?.span) return [];
  return [replacing(subject.source, call.span, `|${textIn(subject.source, operand.span)}|`)];
}

function chain(found: Case): Fix[] {
  const { source } = found.subject;
  const whole = expressionOf(found);
  const left = whole?.kind === "op" ? whole.args[0] : undefined;
  const middle = left?.kind === "op" ? left.args.at(-1)?.span : undefined;
  if (!middle) return [];
  const edits = [insertion(middle.end, ` /\\ ${textIn(source, middle)}`)];
  return [{ title: "Join the two comparisons with '/\\'", edits }];
}

/** The places in an operand where a single value is written. */
function scalarsIn(expr: Expr): Span[] {
  if (expr.kind === "comprehension") return scalarsIn(expr.body);
  if (expr.kind === "matrix") return expr.items.flatMap(scalarsIn);
  return expr.span ? [expr.span] : [];
}

function conversion(found: Case): Fix[] {
  const { problem, subject, errorsIn } = found;
  const around = subject.analysis.expressionsAround(problem);
  // A quantifier and its comprehension have one span.
  const whole = around.find(
    ({ span }) => span?.start === problem.start && span.end === problem.end,
  );
  if (!whole) return [];
  const isOperand = problem.message.startsWith("expected");
  const operands = isOperand || whole.kind !== "op" ? [whole] : whole.args;
  const converted = (span: Span): Edit[] => wrapping(span, "toInt(", ")");
  const isBoolean = (span: Span): boolean =>
    !errorsIn(applied(subject.source.text, converted(span))).some(
      ({ start, message }) => start === span.start && message.startsWith("'toInt'"),
    );
  const edits = operands.flatMap(scalarsIn).filter(isBoolean).flatMap(converted);
  return edits.length > 0 ? [{ title: "Convert with 'toInt'", edits }] : [];
}

/** The error is at what is applied, or at an index. */
const brackets =
  (op: "apply" | "index", open: string, close: string) =>
  ({ problem, subject }: Case): Fix[] => {
    const around = subject.analysis.expressionsAround(problem);
    const whole = around.findLast((each) => isOp(each, op) && (each.span?.end ?? 0) > problem.end);
    const target = whole?.kind === "op" ? whole.args[0]?.span : undefined;
    if (!whole?.span || !target) return [];
    const { start } = tokenAt(subject, target.end);
    const { end } = whole.span;
    const edits = [
      { start, end: start + 1, text: open },
      { start: end - 1, end, text: close },
    ];
    return [{ title: `Write '${open}…${close}'`, edits }];
  };

function generator(found: Case): Fix[] {
  const test = expressionOf(found);
  const pattern = isOp(test, "in") ? test.args[0].span : undefined;
  const binds = found.words[0] === "domain" ? ":" : "<-";
  return pattern
    ? [replacing(found.subject.source, tokenAt(found.subject, pattern.end), binds)]
    : [];
}

function pairs({ problem, subject, words: [pattern = "", name = ""] }: Case): Fix[] {
  const use = subject.analysis.occurrences.find(
    ({ start, declaration }) => start >= problem.start && declaration.name === name,
  );
  return use ? [replacing(subject.source, use.declaration, pattern)] : [];
}

const header = ({ problem, subject, words: [line = ""] }: Case): Fix[] => [
  replacing(subject.source, problem, line),
];

export const MISTAKES: readonly Remedy[] = [
  [/\ndid you mean '(.*)' for '(.*)'\?$/, misspeltKeyword],
  [/\ndid you mean '(\S*)'\?$/, misspelling],
  [/parameter '(.*)' has no value\nis '(.*)' meant for it/, misspeltParameter],
  [/^(?:expected|unexpected) .*\n/, habit],
  [/\nis a ',' or an operator missing/, missingComma],
  [/\nwrite int\(1\.\.5\) for a range/, bareRange],
  [/\nwrite '(language .*)'$/, header],
  [/\nwrite \|x\| for abs/, absolute],
  [/\ncomparisons do not chain/, chain],
  [/: write toInt\(…\)$/, conversion],
  [/\napply it with round brackets/, brackets("index", "(", ")")],
  [/\nindex it with square brackets/, brackets("apply", "[", "]")],
  [/\nto range over a (domain|collection) write/, generator],
  [/: bind (.*) in place of (.*)$/, pairs],
];
