/** A table that is all about one given, with a row for each member or key. Its header is optional. */
import { onlyOf } from "../../../../syntax/containers.js";
import { folded, loose } from "../../names.js";
import {
  cornerOf,
  EMPTY_GROUP,
  enumOf,
  fieldHeading,
  isRange,
  keyHeadings,
  nameOf,
  type Field,
  type Shape,
} from "../../shapes.js";
import {
  cellAt,
  failAt,
  filledIn,
  quoted,
  transposed,
  warningAt,
  widthOf,
  type Cell,
  type Row,
} from "../cells.js";
import { numbered } from "./columns.js";
import {
  columnsFor,
  isGeneral,
  isHeadingOf,
  isNameHeading,
  namedIn,
  namesType,
  requireRecordHeadings,
  requireWithin,
  warnOfUnused,
} from "./headings.js";
import type { Known, Listing } from "../listing.js";
import { isNumeric, truthOf } from "../scalars.js";

/** Whether its headings, or its corner, suit the given. */
export function isHeaderOf(row: Row, shape: Shape): boolean {
  const sides = (corner: string): string => corner.split(" \\ ").map(loose).sort().join();
  if (shape.keys.length === 2 && sides(row[0].text) === sides(cornerOf(shape))) return true;
  const fields = [...shape.keys, ...shape.fields];
  const suits = (text: string): boolean =>
    isGeneral(text) ||
    fields.some((field) => isHeadingOf(text, field)) ||
    !!namedIn(text, [shape], nameOf);
  return row.slice(0, Math.max(fields.length, 2)).every(({ text }) => suits(text));
}

/** Whether the first row is a header. To drop a row of data, or to read a header as one, is a wrong answer. */
function hasHeader(
  rows: readonly Row[],
  shape: Shape,
  fields: readonly Field[],
  known: Known,
): boolean {
  const [top, ...rest] = rows;
  if (!top) return false;
  const headings = keyHeadings(shape, shape.kind === "groups" ? top.length : undefined);
  if (headings.every((heading, at) => top[at]?.text === heading)) return true;
  const recurs = ({ text }: Cell): boolean => {
    const wanted = folded(text);
    return rest.some((row) => row.some((cell) => folded(cell.text) === wanted));
  };
  const verdicts = fields.map((field, at) => {
    const cell = cellAt(top, at);
    return known.fits(cell.text, field.domain) ?? (recurs(cell) || undefined);
  });
  // In `Item,2024` the year would pass for a value.
  const headsKeys = namesType(top[0].text, shape.keys) || isNameHeading(top[0].text);
  if (!verdicts[0] && shape.kind === "mapping" && headsKeys) return true;
  if (verdicts.includes(true) || top[0].text === EMPTY_GROUP) return false;
  if (isHeaderOf(top, shape)) return true;
  if (fields.some(({ domain }, at) => verdicts[at] === false && !enumOf(domain))) return true;
  const wanted = [...headings, ...shape.fields.map((field) => fieldHeading(shape, field))];
  const hint = `start the table with the header: ${wanted.join(", ")}`;
  if (!verdicts.includes(false))
    failAt(top[0], `${quoted(top[0])} could be a heading or a name`, hint);
  known.warnings.push(
    warningAt(top[0], `${quoted(top[0])} is no known name, so this row is taken as a header`, hint),
  );
  return true;
}

/** A list may run along a row, and a mapping along two. */
function upright(rows: readonly Row[], shape: Shape, known: Known): readonly Row[] {
  const [top, next] = rows;
  const key = onlyOf(shape.keys);
  const height = shape.keys.length + shape.fields.length;
  if (!top || !key || rows.length > height || isHeaderOf(top, shape)) return rows;
  if (widthOf(rows) > height) return transposed(rows);
  // `Mon,Tue` over `3,4` is as wide as it is high.
  const isSquare =
    enumOf(key.domain) && top.length === 2 && next?.every(({ text }) => isNumeric(text));
  if (!isSquare || isNumeric(top[0].text) || known.fits(next?.[0].text ?? "", key.domain))
    return rows;
  if (known.fits(top[0].text, key.domain)) return transposed(rows);
  const hint = `start the table with the header: ${[...keyHeadings(shape), nameOf(shape)].join(", ")}`;
  return failAt(top[0], `${quoted(top[0])} could be a heading or a name`, hint);
}

function readGroups(rows: readonly Row[], shape: Shape, at: Cell, known: Known): Listing {
  const [top] = rows;
  const header = hasHeader(rows, shape, shape.keys, known) ? top : undefined;
  const body = rows.slice(header ? 1 : 0);
  // A first column that numbers or names the groups would pass for an item.
  const namesItem = ({ text }: Cell): boolean =>
    /^member/i.test(text) || shape.keys.some((key) => isHeadingOf(text, key));
  const isLabel = (cell: Cell): boolean =>
    /^(?:#|no\.?|id|group|part|team|set|route)?$/i.test(cell.text) || !!header?.some(namesItem);
  if (header && !namesItem(header[0]) && isLabel(header[0]))
    failAt(
      header[0],
      `each row of '${nameOf(shape)}' is one group, and holds only its members`,
      "remove this column",
    );
  const entries = body.map((row) => ({
    keys: row[0].text === EMPTY_GROUP ? [] : filledIn(row),
    cells: [],
  }));
  return { shape, at, entries, isComplete: false };
}

export function readRows(all: readonly Row[], shape: Shape, at: Cell, known: Known): Listing {
  const holdsEmpty = all.some((row) => row[0].text === EMPTY_GROUP);
  if (shape.kind === "groups" && (shape.keys.length === 1 || holdsEmpty))
    return readGroups(all, shape, at, known);
  const rows = upright(all, shape, known);
  const key = onlyOf(shape.keys);
  const isList =
    shape.kind === "mapping" && key && isRange(key) && widthOf(rows) === shape.fields.length;
  const fields = isList ? shape.fields : [...shape.keys, ...shape.fields];
  const header = hasHeader(rows, shape, fields, known) ? rows[0] : undefined;
  const body = rows.slice(header ? 1 : 0);
  const width = header ? Math.max(header.length, fields.length) : fields.length;
  requireWithin(body, width);
  if (!header) requireRecordHeadings(fields, at);
  const free = Array.from({ length: width }, (_, column) => column);
  const columns = (header && columnsFor(fields, header, free)) ?? free;
  if (header) {
    requireNoRival(header, body, columns, shape, known);
    warnOfUnused(header, body, columns, [], known);
  }
  const picked = body.map((row) => columns.map((column) => cellAt(row, column)));
  const count = isList ? 0 : shape.keys.length;
  const positions = isList
    ? numbered(
        body.map((row) => row[0]),
        known,
      )
    : [];
  const entries = picked.map((cells, index) => ({
    keys: isList ? positions.slice(index, index + 1) : cells.slice(0, count),
    cells: cells.slice(count),
  }));
  return { shape, at, entries, isComplete: shape.isTotal };
}

/** A column that is left over could be the one with the values, or could say which rows count. */
function requireNoRival(
  header: Row,
  body: readonly Row[],
  used: readonly number[],
  shape: Shape,
  known: Known,
): void {
  const field = shape.fields.at(-1);
  const isRival = (column: number): boolean => {
    const texts = body.map((row) => cellAt(row, column).text).filter(Boolean);
    if (texts.length === 0 || column < Math.min(...used)) return false;
    if (field) return texts.every((text) => known.fits(text, field.domain));
    return texts.every((text) => truthOf(text) !== undefined) && texts.some((text) => text !== "1");
  };
  const rival = header.find((_, column) => !used.includes(column) && isRival(column));
  if (!rival) return;
  const name = nameOf(shape);
  const message = field ? `could hold '${name}' too` : `could say which rows are in '${name}'`;
  failAt(
    rival,
    `the column ${quoted(rival)} ${message}`,
    `give the right column the heading '${name}', or remove this one`,
  );
}
