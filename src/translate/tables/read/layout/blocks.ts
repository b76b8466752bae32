/** Tables that stand one below another on a sheet, with an empty row between them. */
import type { Shape } from "../../shapes.js";
import { filledIn, isApart, type Row, type Table } from "../cells.js";
import { targetsIn, type Target } from "./columns.js";
import { isNumeric } from "../scalars.js";
import { isHeaderOfSingles, startsWithSingle } from "./singles.js";

/** An empty row alone ends nothing: the row after it has to name givens, as no row of data does. */
export function blocksOf(
  table: Table,
  shapes: readonly Shape[],
  targets: readonly Target[],
): Table[] {
  const isSingle = (row: Row): boolean => {
    const [, value, extra] = filledIn(row);
    return !extra && isNumeric(value?.text ?? "") && startsWithSingle(row, shapes);
  };
  const starts = (row: Row): boolean =>
    isSingle(row) ||
    row[0].text.includes(" \\ ") ||
    isHeaderOfSingles(row) ||
    targetsIn(row, targets).some((target) => target && target.shape.kind !== "single");
  const { rows } = table;
  const firsts = [0];
  for (const [at, row] of rows.entries()) {
    const above = rows[at - 1];
    if (!above || !isApart(above, row) || !starts(row)) continue;
    // Until a row has named something, or held a number, the rows above are titles.
    const block = rows.slice(firsts.at(-1), at);
    const hasContent =
      block.slice(0, -1).some(starts) ||
      block.some(isSingle) ||
      (block.length > 2 && above.length > 1 && above.some(({ text }) => isNumeric(text)));
    if (hasContent) firsts.push(at);
  }
  return firsts.map((first, at) => ({
    ...(at === 0 ? table : { name: "" }),
    rows: rows.slice(first, firsts[at + 1]),
  }));
}
