/** A table whose header names givens. Its other columns say what each row is about. */
import { cached, onlyOf } from "../../../../syntax/containers.js";
import {
  fieldHeading,
  isRange,
  keyHeadings,
  keysIdentity,
  nameOf,
  type Shape,
} from "../../shapes.js";
import {
  cellAt,
  failAt,
  filledIn,
  otherPlace,
  quoted,
  warningAt,
  type Cell,
  type Row,
} from "../cells.js";
import { columnsFor, isHeadingOf, namedBy, requireWithin, warnOfUnused } from "./headings.js";
import type { Entry, Known, Listing } from "../listing.js";
import { truthOf } from "../scalars.js";
import { singleListing } from "./singles.js";

export interface Target {
  readonly shape: Shape;
  /** Which of a mapping's fields. */
  readonly field: number;
  readonly heading: string;
}

/** The headings that a column may have. A record's field may go by its own name. */
export function targetsOf(shapes: readonly Shape[]): Target[] {
  const full = shapes.flatMap((shape): Target[] => {
    if (shape.kind !== "mapping") return [{ shape, field: 0, heading: nameOf(shape) }];
    return shape.fields.map((each, field) => ({
      shape,
      field,
      heading: fieldHeading(shape, each),
    }));
  });
  const short = full.flatMap((target) => {
    const heading = target.shape.fields[target.field]?.path.at(-1) ?? "0";
    const isTaken = /^\d+$/.test(heading) || namedBy(heading, full, (each) => each.heading);
    return isTaken ? [] : [{ ...target, heading }];
  });
  const isUnique = ({ heading }: Target): boolean =>
    short.filter((other) => other.heading === heading).length === 1;
  return [...full, ...short.filter(isUnique)];
}

/** For each column, what its heading names. */
export function targetsIn(header: Row, all: readonly Target[]): (Target | undefined)[] {
  const targets = header.map(({ text }) => namedBy(text, all, ({ heading }) => heading));
  const shapes = targets.flatMap((target) => target?.shape ?? []);
  // `Table` may be both a type and a given. Before a column that is keyed by that type, it is the key.
  return targets.map((target, column) => {
    const text = cellAt(header, column).text;
    const isKey = (shape: Shape): boolean =>
      shape.kind === "mapping" &&
      targets.findLastIndex((each) => each?.shape === shape) > column &&
      shape.keys.some((key) => isHeadingOf(text, key)) &&
      header
        .slice(0, column)
        .filter((cell) => shape.keys.some((key) => isHeadingOf(cell.text, key))).length <
        shape.keys.length;
    return shapes.some(isKey) ? undefined : target;
  });
}

/** The columns of each given that the header names, in the order of its fields. */
function columnsByShape(
  header: Row,
  targets: readonly (Target | undefined)[],
): Map<Shape, number[]> {
  const columns = new Map<Shape, number[]>();
  for (const [column, target] of targets.entries()) {
    if (!target) continue;
    const own = cached(columns, target.shape, () => []);
    const earlier = own[target.field];
    const cell = cellAt(header, column);
    if (earlier !== undefined)
      failAt(
        cell,
        `${quoted(cell)} is also the heading in ${otherPlace(cellAt(header, earlier), cell)}`,
      );
    own[target.field] = column;
  }
  for (const [shape, own] of columns) {
    const lacking = shape.fields.find((_, at) => own[at] === undefined);
    if (lacking) failAt(header[0], `this table needs a column '${fieldHeading(shape, lacking)}'`);
  }
  return columns;
}

function singleOf(shape: Shape, at: Cell, cells: readonly Cell[]): Listing {
  const [value, ...rest] = cells.filter(({ text }) => text !== "");
  const other = rest.find(({ text }) => text !== value?.text);
  if (value && other)
    failAt(
      other,
      `'${nameOf(shape)}' takes one value, and has ${quoted(value)} in ${otherPlace(value, other)}`,
    );
  return singleListing(shape, at, value ?? cells[0] ?? { ...at, row: at.row + 1, text: "" });
}

/** Rows that are numbered by their order alone. */
export function numbered(cells: readonly Cell[], known: Known): Cell[] {
  const gaps = cells.filter((cell, at) => at > 0 && cell.row > (cells[at - 1]?.row ?? 0) + 1);
  const [gap] = gaps;
  if (
    gap &&
    gaps.length < cells.length - 1 &&
    cells.every(({ sheet, row }) => sheet.records[row]?.length === 1)
  )
    known.warnings.push(
      warningAt(
        { ...gap, row: gap.row - 1 },
        "this cell is empty, so the next value takes its place",
      ),
    );
  return cells.map((cell, at) => ({ ...cell, position: at + 1 }));
}

export interface Columns {
  readonly listings: readonly Listing[];
  /** The cells that say what each row is about. */
  readonly keys: readonly (readonly Cell[])[];
  readonly keyed?: Shape;
}

export function readColumns(
  header: Row,
  body: readonly Row[],
  targets: readonly (Target | undefined)[],
  shapes: readonly Shape[],
  known: Known,
): Columns {
  requireWithin(body, header.length);
  const columns = columnsByShape(header, targets);
  const headingOf = (shape: Shape): Cell => cellAt(header, columns.get(shape)?.[0] ?? 0);
  const cellsOf = (shape: Shape): Cell[] =>
    body.map((row) => cellAt(row, columns.get(shape)?.[0] ?? 0));
  const free = header.flatMap(({ text }, column) =>
    !targets[column] && (text || body.some((row) => row[column]?.text)) ? [column] : [],
  );
  const limit = targets.findIndex((target) => target && target.shape.kind !== "single");
  const all = [...columns.keys()];
  // A set's column either says which rows are in it, or lists its members.
  const saysWhichAreIn = (shape: Shape): boolean => {
    const key = onlyOf(shape.keys);
    if (!key || free.some((column) => isHeadingOf(cellAt(header, column).text, key))) return true;
    const cells = filledIn(cellsOf(shape));
    const truths = cells.filter(({ text }) => truthOf(text) !== undefined);
    return (
      truths.length === cells.length || truths.some(({ text }) => !known.fits(text, key.domain))
    );
  };
  const keyed =
    all.find(({ kind }) => kind === "mapping") ??
    all.find(
      (shape) =>
        shape.kind !== "single" &&
        saysWhichAreIn(shape) &&
        columnsFor(shape.keys, header, free, limit),
    );

  const keyColumns = keyed && columnsFor(keyed.keys, header, free, limit);
  let keys = keyColumns ? body.map((row) => keyColumns.map((column) => cellAt(row, column))) : [];
  if (keyed && !keyColumns) {
    const only = onlyOf(keyed.keys);
    const wanted = keyHeadings(keyed).join(", ");
    if (!only || !isRange(only))
      failAt(
        headingOf(keyed),
        `no column says what each row's '${nameOf(keyed)}' is for`,
        `start the table with: ${wanted}`,
      );
    keys = numbered(cellsOf(keyed), known).map((cell) => [cell]);
  }
  const used = [...(keyColumns ?? []), ...[...columns.values()].flat()];
  warnOfUnused(header, body, used, shapes.map(nameOf), known);

  const listings = [...columns].map(([shape, own]): Listing => {
    const at = headingOf(shape);
    if (shape.kind === "single") return singleOf(shape, at, cellsOf(shape));
    const sharesKeys = keyed !== undefined && keysIdentity(shape) === keysIdentity(keyed);
    if (sharesKeys && (shape.kind === "mapping" || saysWhichAreIn(shape))) {
      const entries = body.map((row, index): Entry => ({
        keys: keys[index] ?? [],
        cells: own.map((column) => cellAt(row, column)),
      }));
      const listsAll = shape.kind === "mapping" ? shape.isTotal : shape.keys.length === 1;
      return { shape, at, entries, isComplete: listsAll };
    }
    if (shape.kind !== "members" || shape.keys.length > 1) {
      const hint = `give it a table of its own, which starts with: ${keyHeadings(shape).join(", ")}`;
      failAt(at, `'${nameOf(shape)}' does not have one value for each row of this table`, hint);
    }
    const entries = cellsOf(shape).flatMap((cell) =>
      cell.text ? [{ keys: [cell], cells: [] }] : [],
    );
    return { shape, at, entries, isComplete: false };
  });
  return { listings, keys, keyed: keyColumns && keyed };
}
