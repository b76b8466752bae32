/**
 * How users refer to a constraint or the objective: by the line where it starts, as in `12`, or where
 * several start on one line, by its position there too, as in `12.2`. Only the text decides this.
 */
import { statementsOf, type Specification } from "../../check/specification.js";
import { cached } from "../../syntax/containers.js";
import { locate, type Span } from "../../syntax/diagnostic.js";

const startsOnLines = new WeakMap<Specification, Map<number, number[]>>();

/** For each line, the offsets at which its constraints start, in order. */
function startsOf(spec: Specification): Map<number, number[]> {
  return cached(startsOnLines, spec, () => {
    const starts = new Map<number, number[]>();
    for (const { span } of statementsOf(spec, "constraint", "minimising", "maximising"))
      cached(starts, locate(span).line, () => []).push(span.start);
    for (const offsets of starts.values()) offsets.sort((a, b) => a - b);
    return starts;
  });
}

export const isPlace = (text: string): boolean => /^\d+(?:\.\d+)?$/.test(text);

export function placeOf(spec: Specification, span: Span): string {
  const { line } = locate(span);
  const starts = startsOf(spec).get(line) ?? [];
  const position = starts.indexOf(span.start) + 1;
  return starts.length > 1 && position > 0 ? `${line}.${position}` : String(line);
}

/** A line alone stands for every constraint that starts on it. */
export function isAt(spec: Specification, span: Span, place: string): boolean {
  const own = placeOf(spec, span);
  return own === place || own.startsWith(`${place}.`) || `${own}.1` === place;
}
