import { csvCell } from "../../translate/tables/csv-text.js";

export type Field = string | number | undefined;

function csvField(value: Field): string {
  if (typeof value === "string") return csvCell(value);
  return value === undefined ? "" : String(Number(value.toFixed(4)));
}

export const csvLines = (lines: readonly (readonly Field[])[]): string =>
  lines.map((line) => `${line.map(csvField).join()}\n`).join("");

export const csvOf = (records: readonly Record<string, Field>[]): string =>
  csvLines([Object.keys(records[0] ?? {}), ...records.map((record) => Object.values(record))]);
