/** Text that breaks into lines only where it does not fit. */

export type Doc = string | Block;

interface Block {
  /** "group": every break in it is taken or none. "fill": each is taken when what follows overflows. */
  readonly kind: "join" | "group" | "fill" | "indent" | "break";
  readonly items: readonly Doc[];
  /** On one line. */
  readonly width: number;
}

const widthOf = (doc: Doc): number => (typeof doc === "string" ? doc.length : doc.width);

function block(kind: Block["kind"], items: readonly Doc[]): Block {
  let width = 0;
  for (const item of items) width += widthOf(item);
  return { kind, items, width };
}

export const join = (...items: Doc[]): Doc => block("join", items);
export const group = (...items: Doc[]): Doc => block("group", items);
export const indent = (...items: Doc[]): Doc => block("indent", items);

/** A space, or a new line. */
export const LINE: Doc = block("break", [" "]);
/** Nothing, or a new line. */
export const SOFT_LINE: Doc = block("break", []);

/** Items between commas: one to a line when broken, or as many as fit if all are short. */
export function commas(items: readonly Doc[]): Doc {
  const parts: Doc[] = [];
  for (const item of items) {
    if (parts.length > 0) parts.push(",", LINE);
    parts.push(item);
  }
  return block(items.every((item) => widthOf(item) <= 24) ? "fill" : "join", parts);
}

export const sequenceOf = (items: readonly Doc[]): Doc => block("join", items);

const STEP = 4;

/** Deep trees would be pushed off the right edge, so past these columns a step is 2 wide, then 1, then 0. */
const NARROWING = [32, 48, 64] as const;

function columnFor(margin: number): number {
  return NARROWING.reduce<number>(
    (column, edge, at) =>
      column <= edge ? column : edge + (at < NARROWING.length - 1 ? (column - edge) / 2 : 0),
    margin,
  );
}

export function render(doc: Doc, width = 100): string {
  const out: string[] = [];
  let column = 0;
  const flat = (each: Doc): void => {
    if (typeof each !== "string") return each.items.forEach(flat);
    out.push(each);
    column += each.length;
  };
  /** `trailing` is the text that has to follow on the same line. */
  const write = (each: Doc, margin: number, trailing: number): void => {
    if (typeof each === "string") return flat(each);
    if (each.kind === "break") {
      // A line that would not fit gives up some of a deep margin.
      column = Math.min(columnFor(margin), Math.max(NARROWING[0], width - trailing));
      return void out.push("\n" + " ".repeat(column));
    }
    if (each.kind === "group" && column + each.width + trailing <= width) return flat(each);
    const { items } = each;
    const inner = each.kind === "indent" ? margin + STEP : margin;
    items.forEach((item, at) => {
      const following = untilBreak(items, at + 1, trailing);
      const fits = each.kind === "fill" && item === LINE && column + 1 + following <= width;
      if (fits) flat(item);
      else write(item, inner, following);
    });
  };
  if (width === Infinity) flat(doc);
  else write(doc, 0, 0);
  return out.join("");
}

/** The width of the items from `from` up to the next place where a line may end. */
function untilBreak(items: readonly Doc[], from: number, trailing: number): number {
  let width = 0;
  for (let at = from; at < items.length; at++) {
    const item = items[at]!;
    if (typeof item === "string" || (item.kind === "group" && item.width <= 24)) {
      width += widthOf(item);
    } else if (item.kind === "break") {
      return width;
    } else {
      const inner = untilBreak(item.items, 0, Infinity);
      if (inner < Infinity) return width + inner;
      width += item.width;
    }
  }
  return width + trailing;
}
