/** Rows that a person adds to a table for the eye: units under the header, and totals at the foot. */
import { cellAt, filledIn, warningAt, type Cell, type Row, type Table } from "../cells.js";
import { isSummary, type Known } from "../listing.js";
import { isNumeric } from "../scalars.js";
import { MOST_TITLES } from "./headings.js";

const UNIT =
  /^(?:[-–%]|\p{Sc}|[([]\D+[)\]]|[mck]?[gml]|t|s|h|min|hours|days|lbs?|pcs|eur|usd|gbp)$/iu;

function holdsUnits(rows: readonly Row[], at: number): boolean {
  const [above, row, below] = rows.slice(at - 1, at + 2);
  if (at === 0 || !above || !row || !below || row[0].text || !above[0].text) return false;
  const isUnit = ({ text, column }: Cell): boolean =>
    UNIT.test(text) &&
    /\p{L}/u.test(cellAt(above, column).text) &&
    isNumeric(cellAt(below, column).text);
  return filledIn(row).every(isUnit);
}

/** Only if each of its numbers is the sum of those above. Otherwise it may be data. */
function holdsTotals(rows: readonly Row[]): boolean {
  const [label, ...totals] = filledIn(rows.at(-1) ?? []);
  if (!label || !isSummary(label.text) || totals.length === 0 || rows.length < 4) return false;
  const amountIn = ({ text }: Cell): number =>
    isNumeric(text) ? Number(text.replace(/[^-\d]/g, "")) : 0;
  const sumAbove = (column: number): number =>
    rows.slice(0, -1).reduce((sum, row) => sum + amountIn(cellAt(row, column)), 0);
  return totals.every((cell) => isNumeric(cell.text) && amountIn(cell) === sumAbove(cell.column));
}

export function withoutNotes(table: Table, known: Known): Table {
  const { rows } = table;
  const notes = new Map<Row | undefined, string>();
  notes.set(
    rows.slice(0, MOST_TITLES).find((_, at) => holdsUnits(rows, at)),
    "units",
  );
  if (holdsTotals(rows)) notes.set(rows.at(-1), "totals");
  for (const [row, what] of notes)
    if (row) known.warnings.push(warningAt(row[0], `this row holds ${what}, so it is ignored`));
  return { ...table, rows: rows.filter((row) => !notes.has(row)) };
}
