/** A table as the terminal, the report and the playground all show it. */
import { MEASURES } from "../figures.js";
import type { MeasureName } from "../results.js";

export interface Cell {
  readonly text: string;
  /** What a numeric column sorts by. */
  readonly value?: number;
}

export interface Table {
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

export const word = (text = ""): Cell => ({ text });

/** Seconds have two decimals, and a mean of counts has one if it needs it. */
export const showFigure = (value: number, measure: MeasureName): string =>
  MEASURES[measure].kind === "time"
    ? value.toFixed(2)
    : value.toLocaleString("en", { maximumFractionDigits: 1 });

export const isNumeric = ({ rows }: Table, column: number): boolean =>
  rows.some((row) => row[column]?.value !== undefined);

/** The table without its empty columns. */
export function trimmed({ title, columns, rows }: Table): Table {
  const used = (_: unknown, column: number): boolean => rows.some((row) => row[column]?.text);
  return { title, columns: columns.filter(used), rows: rows.map((row) => row.filter(used)) };
}
