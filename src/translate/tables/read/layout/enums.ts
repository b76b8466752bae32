/** A table that only lists the members of enums, each in a column. */
import { unquoted } from "../../../../evaluate/literal.js";
import { onlyOf } from "../../../../syntax/containers.js";
import { bare, isSameNoun } from "../../names.js";
import { cellAt, failAt, filledIn, quoted, type Cell, type Row } from "../cells.js";
import type { Known } from "../listing.js";
import { isNameHeading, MOST_TITLES, requireWithin, warnOfUnused } from "./headings.js";

export interface Members {
  readonly type: string;
  readonly cells: readonly Cell[];
}

export function enumNamed(text: string, enums: readonly string[]): string | undefined {
  const noun = bare(text).replace(/[ _]name$/i, "");
  return onlyOf(
    enums.filter((type) => [text, noun].some((each) => isSameNoun(each, unquoted(type)))),
  );
}

/** Nothing if it is no such table. `own` is the enum that it is named for, and `holdsTuples` says whether a header suits a given instead. */
export function readEnums(
  rows: readonly Row[],
  own: string | undefined,
  enums: readonly string[],
  holdsTuples: (header: Row) => boolean,
  known: Known,
): Members[] | undefined {
  const typesIn = (row: Row): (string | undefined)[] => {
    const types = row.map(({ text }) => enumNamed(text, enums));
    if (!own) return types;
    const column = types.includes(own)
      ? types.indexOf(own)
      : row.findIndex(({ text }) => isNameHeading(text));
    return row.map((_, at) => (at === column ? own : undefined));
  };
  const names = (row: Row | undefined): boolean => !!row && typesIn(row).some(Boolean);
  // A title may name the enum just as the header does.
  const at = rows
    .slice(0, MOST_TITLES)
    .findIndex((row, index) => names(row) && !names(rows[index + 1]));
  const header = rows[at];
  const top = rows[0]?.[0];
  if (!header && own && top) {
    const hint = `give the column of names the heading '${unquoted(own)}'`;
    failAt(top, `${quoted(top)} could be a heading or a name`, hint);
  }
  if (!header) return undefined;
  const body = rows.slice(at + 1);
  const lists = typesIn(header).flatMap((type, column) =>
    type ? { type, column, cells: filledIn(body.map((row) => cellAt(row, column))) } : [],
  );
  const hasRepeats = (texts: readonly string[]): boolean => new Set(texts).size < texts.length;
  if (!own && filledIn(header).length > 1) {
    const columns = [
      lists.map(({ type }) => type),
      ...lists.map(({ cells }) => cells.map(({ text }) => text)),
    ];
    if (lists.length < filledIn(header).length || columns.some(hasRepeats) || holdsTuples(header))
      return undefined;
  }
  requireWithin(body, header.length);
  warnOfUnused(
    header,
    body,
    lists.map(({ column }) => column),
    [],
    known,
  );
  return lists;
}
