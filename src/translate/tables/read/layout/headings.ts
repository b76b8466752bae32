/** What the headings of columns, and the names of tables, refer to. */
import { onlyOf } from "../../../../syntax/containers.js";
import { didYouMean } from "../../../../syntax/diagnostic.js";
import { bare, folded, isSameNoun, loose } from "../../names.js";
import { titleOf, typeNameOf, type Field } from "../../shapes.js";
import { failAt, quoted, warningAt, type Cell, type Row } from "../cells.js";
import type { Known } from "../listing.js";

/** A header is looked for in this many rows. */
export const MOST_TITLES = 20;

const FIRST = /^(?:from|source|start|first|before|tail)$/;
const SECOND = /^(?:to|target|destination|end|second|after|head)$/;
const NAMING = /^(?:(?:full)?names?|members?\d*|index\d*|key)$/;
const NUMBERING = /^(?:#|no|nr|row|)$/;

/** The one of that name, or else the only one whose name is spelt much like it. */
export function namedBy<T>(
  text: string,
  things: readonly T[],
  nameOf: (thing: T) => string,
): T | undefined {
  if (text === "") return undefined;
  const exact = things.find((thing) => nameOf(thing) === text);
  const like = (heading: string): T | undefined => {
    const wanted = loose(heading);
    return onlyOf(things.filter((thing) => loose(nameOf(thing)) === wanted));
  };
  return exact ?? like(text) ?? like(bare(text));
}

/** As `namedBy`, for the name of a file, which may be a plural or have more words: `Party - guests (1)`. */
export function namedIn<T>(
  title: string,
  things: readonly T[],
  nameOf: (thing: T) => string,
): T | undefined {
  const words = folded(title)
    .split(/[^\p{L}\p{N}]+/u)
    .slice(0, 20);
  const phrases = words.flatMap((_, from) =>
    words.slice(from).map((_, more) => words.slice(from, from + more + 1).join("")),
  );
  const matching = (texts: readonly string[]): T[] =>
    things.filter((thing) => texts.some((text) => isSameNoun(text, nameOf(thing))));
  const inside = matching(phrases.filter((phrase) => phrase.length > 2));
  return namedBy(title, things, nameOf) ?? onlyOf(matching([title])) ?? onlyOf(inside);
}

/** Whether it is the field's name or its type's, as in `Guests`, `Guest 2` or `Guest name`. */
export function isHeadingOf(text: string, field: Field): boolean {
  const stem = bare(text).replace(/(?:[ _.]?\d+|[ _](?:\p{L}|name|id|no\.?|number))$/iu, "");
  return [titleOf(field), typeNameOf(field.domain)].some(
    (title) => title && (isSameNoun(bare(text), title) || isSameNoun(stem, title)),
  );
}

/** Whether it is just the name of a field's type. A member may be called `Guest 2`, but hardly this. */
export const namesType = (text: string, fields: readonly Field[]): boolean =>
  fields.flatMap(({ domain }) => typeNameOf(domain) ?? []).some((name) => isSameNoun(text, name));

export const isNameHeading = (text: string): boolean => /^(?:full )?names?$/i.test(text);

/** Whether it is a heading that says nothing of the type, such as `name` or `from`. */
export const isGeneral = (text: string): boolean =>
  [FIRST, SECOND, NAMING, NUMBERING, /^id$/].some((pattern) => pattern.test(loose(bare(text))));

export const isSecond = (text: string): boolean => SECOND.test(loose(text));

/**
 * The column of each field, among the `free` ones: by its heading, or else the next of those left of
 * `limit`. Nothing if there are too few.
 */
export function columnsFor(
  fields: readonly Field[],
  header: Row,
  free: readonly number[],
  limit = Infinity,
): number[] | undefined {
  const left = new Set(free);
  const textAt = (column: number): string => header[column]?.text ?? "";
  const take = (test: (text: string, column: number) => boolean): number | undefined => {
    const found = [...left].find((column) => test(textAt(column), column));
    if (found !== undefined) left.delete(found);
    return found;
  };
  const columns = fields
    .map(titleOf)
    .map((title) => (title ? take((text) => loose(text) === loose(title)) : undefined));
  fields.forEach((field, at) => (columns[at] ??= take((text) => isHeadingOf(text, field))));
  if (fields.length === 2) {
    columns[0] ??= take((text) => FIRST.test(loose(text)));
    columns[1] ??= take(isSecond);
  }
  const lacking = (): number => columns.filter((column) => column === undefined).length;
  const isNumbering = (text: string): boolean =>
    NUMBERING.test(loose(text)) || (fields.length > 1 && loose(text) === "id");
  for (const column of [...left]) {
    const spare = [...left].filter((each) => each < limit).length - lacking();
    if (spare > 0 && isNumbering(textAt(column))) left.delete(column);
  }
  if (lacking() > 1)
    requireRecordHeadings(
      fields.filter((_, at) => columns[at] === undefined),
      header[0],
    );
  const all = columns.map(
    (column) => column ?? take((text, at) => at < limit || NAMING.test(loose(text))),
  );
  return all.every((column) => column !== undefined) ? all : undefined;
}

/** A record's fields have no order. */
export function requireRecordHeadings(fields: readonly Field[], at: Cell): void {
  const names = fields.flatMap(({ path }) => path.slice(-1).filter((name) => !/^\d+$/.test(name)));
  if (names.length > 1) failAt(at, `this table needs columns headed ${names.join(", ")}`);
}

/** Such a cell is what an unquoted `1,000` or `Smith, Jo` leaves, so the row's others may be wrong. */
export function requireWithin(rows: readonly Row[], width: number): void {
  for (const row of rows) {
    const stray = row.length > width && row.slice(width).find(({ text }) => text !== "");
    if (!stray) continue;
    const hint = `give its column a heading, or put quotes round a cell that holds '${stray.sheet.delimiter}'`;
    failAt(stray, `${quoted(stray)} is in a column with no heading`, hint);
  }
}

export function warnOfIgnored(
  cell: Cell,
  what: string,
  names: readonly string[],
  known: Known,
): void {
  const message = `the ${what} ${quoted(cell)} matches no given, so it is ignored`;
  known.warnings.push(warningAt(cell, message, didYouMean(cell.text, names)));
}

/** Of each column that holds something and is not among those `used`. */
export function warnOfUnused(
  header: Row,
  body: readonly Row[],
  used: readonly number[],
  names: readonly string[],
  known: Known,
): void {
  for (const [column, cell] of header.entries()) {
    if (!used.includes(column) && (cell.text || body.some((row) => row[column]?.text)))
      warnOfIgnored(cell, "column", names, known);
  }
}
