/** A model with, for each line of the specification, the lines that came from it and the rules that fired. */
import { conjuncts } from "../algebra/scalars.js";
import { statementsOf } from "../check/specification.js";
import { accountOf, place } from "../emit/explain/account.js";
import type { Passage } from "../emit/origins.js";
import { passagesOf } from "../emit/text.js";
import { assemble } from "../space/assemble.js";
import { pointOf } from "../space/ids.js";
import { labelOf } from "../space/select/labelling.js";
import type { Space } from "../space/space.js";
import { locate, textOf, type Span } from "../syntax/diagnostic.js";
import { showDomain, showExpr } from "../syntax/print/printer.js";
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

/** A statement of the specification. */
interface Origin {
  readonly from: Lines;
  /** Where it starts, which tells apart those on one line. */
  readonly statement: number;
}

export interface Link extends Origin {
  readonly to: Lines;
  /** Of constraints, what they state, as a derivation has it. */
  readonly subject?: string;
}

export interface Derivation extends Origin {
  readonly subject: string;
  readonly firings: readonly Firing[];
}

/** Consecutive lines that came from one statement. Their counterpart in another model has the same key. */
export interface Block {
  readonly key: string;
  readonly line: number;
  readonly text: string;
}

export interface Trace {
  readonly text: string;
  readonly links: readonly Link[];
  readonly derivations: readonly Derivation[];
  /** All but the blank lines and the manifest. */
  readonly blocks: readonly Block[];
}

/** Longer expressions are cut short. */
const LONGEST = 600;

function brief(expr: Expr): string {
  const text = showExpr(expr);
  return text.length > LONGEST ? `${text.slice(0, LONGEST)} …` : text;
}

export const linesOf = (span: Span): Lines => [
  locate(span).line,
  locate({ ...span, start: span.end }).line,
];

const originOf = (span: Span): Origin => ({ from: linesOf(span), statement: span.start });

type Placed = Passage & { readonly to: Lines };

function placed(passages: readonly Passage[]): Placed[] {
  let line = 1;
  return passages.flatMap((passage) => {
    const first = line;
    line += passage.text.split("\n").length - 1;
    return line > first ? { ...passage, to: [first, line - 1] } : [];
  });
}

function blocksOf(passages: readonly Placed[]): Block[] {
  const blocks: Block[] = [];
  let end = 0;
  for (const { text, to, span, owner, subject, statements } of passages) {
    if (!text.trim()) continue;
    const key = JSON.stringify([span?.start, owner, !subject, statements === undefined]);
    const last = blocks.at(-1);
    const own = text.slice(0, -1);
    if (last?.key === key && end + 1 === to[0])
      blocks.splice(-1, 1, { ...last, text: `${last.text}\n${own}` });
    else blocks.push({ key, line: to[0], text: own });
    end = to[1];
  }
  return blocks;
}

/** The steps that turned a constraint, or parts of it, into attributes. */
function absorptionsIn({ refinement }: Space): Derivation[] {
  const { spec, absorbed, declarations } = refinement;
  return statementsOf(spec, "constraint").flatMap(({ value, span }) => {
    const firings = conjuncts(value).flatMap((conjunct) =>
      (absorbed.get(conjunct) ?? []).map(({ variable, attribute }): Firing => {
        const domain = declarations.variables.get(variable)?.domain;
        const rules = domain ? declarations.session.rules.attributes(domain.kind) : [];
        const rule = rules.find((each) => each.attribute === attribute);
        return {
          rule: `attribute ${attribute}`,
          place: rule ? place(rule.span) : "",
          depth: 0,
          before: textOf(conjunct.span ?? span),
          after: domain ? `${variable} : ${showDomain(domain)}` : variable,
        };
      }),
    );
    return firings.length > 0
      ? { ...originOf(span), subject: `Line ${locate(span).line}: ${textOf(span)}`, firings }
      : [];
  });
}

export function traceOf(space: Space, id: string): Trace {
  const point = pointOf(space, id);
  const label = labelOf({ space, point, streamliners: [] });
  const passages = placed(passagesOf(space.refinement, assemble(space, point), { id, label }));
  const links = passages.flatMap(({ span, to, subject }) =>
    span ? { ...originOf(span), to, subject } : [],
  );
  const { representations, pieces } = accountOf(space, point);
  // A representation is also what becomes of the constraints that it stands for.
  const chosen = representations.flatMap(({ name, variable, span, given, rule, before, after }) =>
    [span, ...given].map((each) => ({
      ...originOf(each),
      subject: `Representation of ${variable}`,
      firings: [{ rule: name, place: place(rule), depth: 0, before, after: after.join("\n") }],
    })),
  );
  const derived = pieces.map(({ span, subject, steps }) => ({
    ...originOf(span),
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
    derivations: [...absorptionsIn(space), ...chosen, ...derived],
    blocks: blocksOf(passages.slice(0, -1)),
  };
}
