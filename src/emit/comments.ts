/** A model's comments: its own, wrapped to the width, and those that the user wrote in the specification. */
import type { Specification } from "../check/specification.js";
import { cached } from "../syntax/containers.js";
import type { Span } from "../syntax/diagnostic.js";

const WIDTH = 100;

/** Readers of a model look for lines that start so. A user's line is set off from them by a second space. */
const MARKERS =
  /^\$ (?=Tincture's manifest|Conjure's|Label:|Symmetry breaking of|End of symmetry breaking)/;

function wrap(text: string, margin: string): string[] {
  const width = WIDTH - 2 - margin.length;
  return text.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S{${width}}`, "gu")) ?? [];
}

/** It is cut short after so many `lines`. */
export function comment(text: string, margin = "", lines = Infinity): string {
  const wrapped = wrap(text, margin);
  if (wrapped.length > lines) {
    const last = wrapped[lines - 1]?.slice(0, WIDTH - 6 - margin.length);
    wrapped.splice(lines - 1, Infinity, `${last} ...`);
  }
  return wrapped.map((line) => `${margin}$ ${line}\n`).join("");
}

/** A user's comment, as it was written if it fits. Control characters go, lest a reader end the line or file there. */
function quoted({ source, start, end }: Span, margin: string): string {
  const text = source.text
    .slice(start, end)
    .replace(/(?!\t)\p{Cc}/gu, " ")
    .trimEnd();
  const fits = margin.length + text.length < WIDTH;
  const lines = fits ? [text] : wrap(text.slice(1), `${margin} `).map((line) => `$ ${line}`);
  return lines.map((line) => `${margin}${line.replace(MARKERS, "$  ")}\n`).join("");
}

/** For the comments that are about the whole specification. */
const OPENING = -1;

const attached = new WeakMap<Specification, Map<number, Span[]>>();

/**
 * The comments of each statement, by where it starts: those above it, inside it, and after it on its last line.
 * Above the first, a blank line or the header sets the opening ones apart. Below the last, a blank line ends them.
 */
function attach({ source, statements, comments = [] }: Specification): Map<number, Span[]> {
  const byStart = new Map<number, Span[]>();
  const spans = statements.flatMap(({ span }) => (span.source === source ? span : []));
  const between = (from: number, to: number): string => source.text.slice(from, to);
  const isBreak = (gap: string): boolean => /\n\s*\n|^\s*language\b/i.test(gap);
  let at = 0;
  let position = 0;
  for (const each of comments) {
    // The lexer reads the header's comments twice.
    if (each.start < position) continue;
    while ((spans[at]?.end ?? Infinity) <= each.start)
      position = Math.max(position, spans[at++]!.end);
    const previous = spans[at - 1];
    const gap = between(position, each.start);
    const next = spans[at];
    if (!next && isBreak(gap)) break;
    const isAfter = previous?.end === position && !gap.includes("\n");
    const owner = !next || (isAfter && each.start < next.start) ? previous : next;
    if (owner) cached(byStart, owner.start, () => []).push(each);
    position = each.end;
  }
  const first = spans[0]?.start ?? 0;
  const own = byStart.get(first) ?? [];
  const last = own.findLastIndex(
    ({ end }, place) =>
      end < first && isBreak(between(end, Math.min(first, own[place + 1]?.start ?? first))),
  );
  return byStart.set(OPENING, own.splice(0, last + 1));
}

/** Hands out a specification's comments while one model is written, each once. */
export class UserComments {
  private readonly left: Map<number, Span[]>;

  constructor(private readonly spec: Specification) {
    this.left = new Map(cached(attached, spec, () => attach(spec)));
  }

  opening(): string {
    return this.take(OPENING, "");
  }

  /** Those of the statement with this span. */
  of(span: Span | undefined, margin = ""): string {
    return span?.source === this.spec.source ? this.take(span.start, margin) : "";
  }

  private take(start: number, margin: string): string {
    const own = this.left.get(start) ?? [];
    this.left.delete(start);
    return own.map((each) => quoted(each, margin)).join("");
  }
}
