export type Field = string | number | undefined;

function csvField(value: Field): string {
  if (typeof value !== "string") return value === undefined ? "" : String(Number(value.toFixed(4)));
  // A spreadsheet would run such a field as a formula.
  const inert = /^[\s=+\-@]/.test(value) && !/^-\d+$/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export const csvLines = (lines: readonly (readonly Field[])[]): string =>
  lines.map((line) => `${line.map(csvField).join()}\n`).join("");

export const csvOf = (records: readonly Record<string, Field>[]): string =>
  csvLines([Object.keys(records[0] ?? {}), ...records.map((record) => Object.values(record))]);
