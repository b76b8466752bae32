/** A model with, for each line of the specification, the lines that came from it and the rules that fired. */
import { accountOf, place } from "../emit/explain/account.js";
import { passagesOf } from "../emit/text.js";
import { assemble } from "../space/assemble.js";
import { pointOf } from "../space/ids.js";
import { labelOf } from "../space/select/labelling.js";
import type { Space } from "../space/space.js";
import { locate, type Span } from "../syntax/diagnostic.js";
import { showExpr } from "../syntax/print/printer.js";
import type { Expr } from "../syntax/tree.js";

/** The first and the last, counted from 1. */
export type Lines = readonly [first: number, last: number];

export interface Firing {
  readonly rule: string;
  /** The rule's file and line. */
  readonly place: string;
  /** How many rules were still being applied around it. */
  readonly depth: number;
  readonly before: string;
  readonly after: string;
}

export interface Trace {
  readonly text: string;
  readonly links: readonly { readonly from: Lines; readonly to: Lines }[];
  readonly derivations: readonly {
    readonly from: Lines;
    readonly subject: string;
    readonly firings: readonly Firing[];
  }[];
}

/** Longer expressions are cut short. */
const LONGEST = 600;

function brief(expr: Expr): string {
  const text = showExpr(expr);
  return text.length > LONGEST ? `${text.slice(0, LONGEST)} …` : text;
}

const linesOf = (span: Span): Lines => [
  locate(span).line,
  locate({ ...span, start: span.end }).line,
];

export function traceOf(space: Space, id: string): Trace {
  const point = pointOf(space, id);
  const label = labelOf({ space, point, streamliners: [] });
  const passages = passagesOf(space.refinement, assemble(space, point), { id, label });
  const links: { from: Lines; to: Lines }[] = [];
  let line = 1;
  for (const { text, span } of passages) {
    const count = text.split("\n").length - 1;
    if (span && count > 0) links.push({ from: linesOf(span), to: [line, line + count - 1] });
    line += count;
  }
  const { representations, pieces } = accountOf(space, point);
  const chosen = representations.map(({ name, variable, span, rule, before, after }) => ({
    from: linesOf(span),
    subject: `Representation of ${variable}`,
    firings: [{ rule: name, place: place(rule), depth: 0, before, after: after.join("\n") }],
  }));
  const derived = pieces.map(({ span, subject, steps }) => ({
    from: linesOf(span),
    subject,
    firings: steps.map(({ rule, depth, before, after }) => ({
      rule: rule.name,
      place: place(rule.span),
      depth,
      before: brief(before),
      after: brief(after),
    })),
  }));
  return {
    text: passages.map(({ text }) => text).join(""),
    links,
    derivations: [...chosen, ...derived],
  };
}
