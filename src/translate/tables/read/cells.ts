/** A table's cells, and messages that say where one is. */
import { hasFirst } from "../../../syntax/containers.js";
import { InputError, type Diagnostic, type Source, type Span } from "../../../syntax/diagnostic.js";

/** One table as the parser left it. */
export interface Sheet {
  readonly source: Source;
  readonly delimiter: string;
  readonly records: readonly (readonly string[])[];
  /** Where each record starts in the source. */
  readonly starts: readonly number[];
  /** The number that a spreadsheet shows for the first record. */
  readonly firstRow: number;
}

export interface Cell {
  readonly sheet: Sheet;
  /** Both count from 0 in the sheet's records. */
  readonly row: number;
  readonly column: number;
  /** Trimmed. */
  readonly text: string;
  /** It stands for this value of its domain, counted from 1, whatever its text. */
  readonly position?: number;
}

/** It ends with a cell that is not empty. */
export type Row = readonly [Cell, ...Cell[]];

export interface Table {
  /** Its heading, or else its file's name. */
  readonly name: string;
  readonly fileName?: string;
  /** Those that are not empty. */
  readonly rows: readonly Row[];
}

export function cellAt(row: Row, at: number): Cell {
  const cell = row[at];
  if (cell) return cell;
  const last = row.at(-1) ?? row[0];
  return { ...last, column: last.column + at + 1 - row.length, text: "" };
}

export const asRows = (lists: readonly (readonly Cell[])[]): Row[] => lists.filter(hasFirst);

export const filledIn = (row: readonly Cell[]): Cell[] => row.filter(({ text }) => text !== "");

/** Whether an empty row lies between them. */
export const isApart = (above: Row, below: Row): boolean => below[0].row > above[0].row + 1;

export const widthOf = (rows: readonly Row[]): number =>
  rows.reduce((widest, row) => Math.max(widest, row.length), 0);

export function spanOfCell({ sheet, row, column }: Cell): Span {
  const { source, records, starts } = sheet;
  const record = records[row] ?? [];
  let start = starts[row] ?? 0;
  let end = start;
  for (const [at, value] of record.slice(0, column + 1).entries()) {
    start = at === 0 ? start : end + 1;
    const quotes = source.text[start] === '"' ? value.split('"').length + 1 : 0;
    end = start + value.length + quotes;
  }
  return { source, start: column < record.length ? start : end, end };
}

const lettersOf = (column: number): string =>
  (column < 26 ? "" : lettersOf(Math.floor(column / 26) - 1)) +
  String.fromCharCode(65 + (column % 26));

/** As a spreadsheet names it. */
export const placeOf = ({ sheet, row, column }: Cell): string =>
  `row ${sheet.firstRow + row}, column ${lettersOf(column)}`;

/** For a message about `from`. */
export const otherPlace = (cell: Cell, from: Cell): string =>
  placeOf(cell) + (cell.sheet.source === from.sheet.source ? "" : ` of ${cell.sheet.source.name}`);

export const quoted = ({ text }: Pick<Cell, "text">): string =>
  `'${text.length > 60 ? `${text.slice(0, 59)}…` : text}'`;

export const warningAt = (cell: Cell, message: string, hint?: string): Diagnostic => ({
  severity: "warning",
  message: `${placeOf(cell)}: ${message}`,
  span: spanOfCell(cell),
  hint,
});

export function failAt(cell: Cell, message: string, hint?: string): never {
  throw new InputError([{ ...warningAt(cell, message, hint), severity: "error" }]);
}

export function transposed(rows: readonly Row[]): Row[] {
  const columns = Array.from({ length: widthOf(rows) }, (_, at) =>
    rows.map((row) => cellAt(row, at)),
  );
  return asRows(columns);
}
