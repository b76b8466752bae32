/** Where a table starts, below whatever a person has written above it. */
import { nameOf, type Shape } from "../../shapes.js";
import {
  asRows,
  cellAt,
  filledIn,
  isApart,
  transposed,
  widthOf,
  type Cell,
  type Row,
} from "../cells.js";
import type { Known } from "../listing.js";
import { isNumeric } from "../scalars.js";
import { targetsIn, type Target } from "./columns.js";
import { MOST_TITLES, namedBy, namesType } from "./headings.js";
import { isHeaderOf } from "./rows.js";

/** The given that a title, or a grid's corner, names. */
export function titledIn(rows: readonly Row[], shapes: readonly Shape[]): Shape | undefined {
  const titles = rows.slice(0, 3).filter((row, at) => at === 0 || filledIn(row).length === 1);
  return titles.map((row) => namedBy(row[0].text, shapes, nameOf)).find(Boolean);
}

/** A given's name may stand in a grid's corner, or before a list that runs along its row. */
function startsWithCorner(row: Row, shape: Shape, rowsBelow: number): boolean {
  if (row.length === 1) return false;
  const hasKeysAcross = shape.kind === "mapping" && rowsBelow === 1 && row.length > 2;
  return shape.keys.length > 1 || isNumeric(cellAt(row, 1).text) || hasKeysAcross;
}

/** The first row that has a given, other than a single value, as the heading of a column. Otherwise -1. */
export function headerIn(rows: readonly Row[], targets: readonly Target[]): number {
  return rows.slice(0, MOST_TITLES).findIndex((row, at) => {
    const shapes = targetsIn(row, targets).map((target) => target?.shape);
    const named = shapes.filter((shape) => shape && shape.kind !== "single");
    if (named.length !== 1) return named.length > 1;
    const below = rows.slice(at + 1, at + MOST_TITLES);
    if (filledIn(row).length === 1) return widthOf(below) <= row.length;
    const [leading] = shapes;
    return !leading || leading !== named[0] || !startsWithCorner(row, leading, below.length);
  });
}

/** A table may have its keys along the top, and a row for each given. */
export function withGivensAcross(rows: readonly Row[], targets: readonly Target[]): readonly Row[] {
  if (rows.length > 2 * MOST_TITLES) return rows;
  const named = rows.map((row) => targetsIn(row, targets));
  const isOfGiven = ([own, ...others]: readonly (Target | undefined)[]): boolean =>
    own?.shape.keys.length === 1 && others.length > 1 && !others.some(Boolean);
  const start = named.findIndex((each) => each.some(Boolean));
  const isAcross =
    start > 0 && (rows[start - 1]?.length ?? 0) > 2 && named.slice(start).every(isOfGiven);
  return isAcross ? transposed(rows.slice(start - 1)) : rows;
}

/** Without the columns that are empty throughout. */
function compacted(rows: readonly Row[]): readonly Row[] {
  const used = Array<boolean>(widthOf(rows)).fill(false);
  for (const row of rows) row.forEach(({ text }, at) => (used[at] ||= text !== ""));
  return used.includes(false) ? asRows(rows.map((row) => row.filter((_, at) => used[at]))) : rows;
}

/** A grid's headings may run down its right side. */
function withHeadingsFirst(rows: readonly Row[], { keys }: Shape): readonly Row[] {
  const top = rows[0] ?? [];
  const last = top.length - 1;
  const isOnRight =
    keys.length === 2 && last > 2 && top.findIndex(({ text }) => namesType(text, keys)) === last;
  return isOnRight ? rows.map((row) => [cellAt(row, last), ...row.toSpliced(last, 1)]) : rows;
}

/** A table that is all about the given, from its first row that is no title. */
export function contentOf(rows: readonly Row[], shape: Shape, known: Known): readonly Row[] {
  const fields = [...shape.keys, ...shape.fields];
  const widest = Math.max(...rows.slice(0, 2 * MOST_TITLES).map((row) => filledIn(row).length));
  const startsWithData = (row: Row): boolean =>
    fields.some(({ domain }) => known.fits(filledIn(row)[0]?.text ?? "", domain));
  const isTitle = (row: Row, next: Row | undefined): boolean => {
    const cells = filledIn(row);
    if (!next || startsWithData(row) || cells.some(({ text }) => text.includes("\\"))) return false;
    const isNextHeader = isHeaderOf(next, shape) && !startsWithData(next);
    if (isNextHeader && filledIn(next).length >= cells.length) return true;
    const isCorner = ({ text }: Cell): boolean => namesType(text, shape.keys);
    if (isCorner(next[0]) && !isCorner(row[0]) && !startsWithData(next)) return true;
    // A group may have one member.
    if (shape.kind === "groups" && shape.keys.length === 1)
      return cells.length === 1 && isApart(row, next) && !isHeaderOf(row, shape);
    // The top row of a grid may lack its corner.
    if (cells.length === 1) return widest > (row[0].text ? 1 : 2);
    return isApart(row, next) && cells.length < widest - 1;
  };
  const start = rows.findIndex((row, at) => at >= MOST_TITLES || !isTitle(row, rows[at + 1]));
  return withHeadingsFirst(compacted(rows.slice(start)), shape);
}
