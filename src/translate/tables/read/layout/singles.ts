/** A list of names and values. */
import { asSingle, nameOf, SINGLES_HEADER, type Shape } from "../../shapes.js";
import { cellAt, failAt, filledIn, quoted, warningAt, type Cell, type Row } from "../cells.js";
import type { Known, Listing } from "../listing.js";
import { isNumeric } from "../scalars.js";
import { MOST_TITLES, namedBy, warnOfIgnored } from "./headings.js";

export const singleListing = (shape: Shape, at: Cell, value: Cell): Listing => ({
  shape: asSingle(shape),
  at,
  entries: [{ keys: [], cells: [value] }],
  isComplete: false,
});

const startOf = (row: Row): number => row.findIndex(({ text }) => text !== "");

/** The given that the row's first cell names, or the one after it. */
const givenIn = (row: Row, shapes: readonly Shape[], after = 0): Shape | undefined =>
  namedBy(cellAt(row, startOf(row) + after).text, shapes, nameOf);

export const startsWithSingle = (row: Row, shapes: readonly Shape[]): boolean =>
  givenIn(row, shapes)?.kind === "single";

export const isHeaderOfSingles = (row: Row | undefined): boolean =>
  row?.map(({ text }) => text).join() === SINGLES_HEADER.join();

/** The values may stand before the names. */
export function withNamesFirst(rows: readonly Row[], shapes: readonly Shape[]): readonly Row[] {
  const [top, next] = rows;
  if (
    !top ||
    !next ||
    !/^values?$/i.test(top[0].text) ||
    givenIn(next, shapes, 1)?.kind !== "single"
  )
    return rows;
  return rows.map((row) => [cellAt(row, 1), row[0], ...row.slice(2)]);
}

/** Whether names run down the table's first column. They may instead be its header. */
export function hasNamesDown(rows: readonly Row[], shapes: readonly Shape[]): boolean {
  const start = rows.slice(0, MOST_TITLES).findIndex((row) => startsWithSingle(row, shapes));
  const top = rows[start];
  if (!top) return false;
  const rest = rows.slice(start + 1);
  const naming = rest.filter((row) => givenIn(row, shapes) && !givenIn(row, shapes, 1));
  // Members may be called `n` or `k` too, but most rows of their table name no given.
  if (rest.length > 10 * (naming.length + 1)) return false;
  if (naming.length > 0 || rest.length === 0) return !givenIn(top, shapes, 1);
  const value = filledIn(top)[1];
  return (
    value !== undefined && !givenIn(top, shapes, 1) && (rest.length > 1 || isNumeric(value.text))
  );
}

/** Other rows are titles and headings, unless they come later or hold a number. */
export function readSingles(
  rows: readonly Row[],
  shapes: readonly Shape[],
  known: Known,
): Listing[] {
  const listings: Listing[] = [];
  let headed = 0;
  for (const row of rows) {
    const start = startOf(row);
    const name = cellAt(row, start);
    const value = cellAt(row, start + 1);
    const shape = givenIn(row, shapes);
    const isHeader = listings.length === 0 && /^values?$/i.test(value.text);
    if (!shape || isHeader) {
      if (listings.length === 0) headed = row.length;
      if (isNumeric(value.text) || (value.text && listings.length > 0))
        warnOfIgnored(name, "name", shapes.map(nameOf), known);
      continue;
    }
    const [extra] = filledIn(row.slice(start + 2));
    const message = `'${nameOf(shape)}' takes one cell, and ${extra && quoted(extra)}`;
    if (extra && (isNumeric(extra.text) || (shape.kind !== "single" && extra.column >= headed)))
      failAt(
        extra,
        `${message} is a second`,
        `put quotes round a value that holds '${extra.sheet.delimiter}'`,
      );
    if (extra && extra.column >= headed)
      known.warnings.push(warningAt(extra, `${message} is ignored`));
    listings.push(singleListing(shape, name, value));
  }
  return listings;
}
