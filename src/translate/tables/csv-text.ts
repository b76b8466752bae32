/** Rows as comma-separated text that is safe to open in a spreadsheet. */

/** A spreadsheet would run such a cell as a formula, and we would take `# ` for a table's name. */
const ACTIVE = /^'*(?:[\s=+\-@]|# )/;

export function csvCell(text: string): string {
  const inert = ACTIVE.test(text) && !/^-\d+$/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Takes off the apostrophe that keeps a cell from being a formula. */
export const withoutGuard = (text: string): string =>
  text[0] === "'" && ACTIVE.test(text) ? text.slice(1) : text;

export const csvText = (rows: readonly (readonly string[])[]): string =>
  rows.map((row) => `${row.map(csvCell).join()}\n`).join("");

export const BYTE_ORDER_MARK = "\ufeff";

/** Without a byte-order mark, Excel takes a file to be in the local code page. */
export const forExcel = (text: string): string =>
  /[^\n -~]/.test(text) ? BYTE_ORDER_MARK + text : text;
