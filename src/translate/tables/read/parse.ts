/** Text to tables. A file holds one, or several under headings. */
import Papa from "papaparse";
import { hasFirst, onlyOf } from "../../../syntax/containers.js";
import { locate, type Source, type Span } from "../../../syntax/diagnostic.js";
import { HEADING } from "../../parameters.js";
import { withoutGuard } from "../csv-text.js";
import { failAt, type Cell, type Row, type Sheet, type Table } from "./cells.js";

export interface Section extends Span {
  readonly name: string;
  readonly fileName?: string;
}

/** What comes before the first heading has the file's name. */
export function sectionsOf(source: Source): Section[] {
  const sections: Section[] = [];
  const withoutExtension = (name: string): string => name.replace(/\.(?:csv|tsv|tab|txt)$/i, "");
  let name = withoutExtension(source.name.replace(/^.*[\\/]/, ""));
  let start = 0;
  for (const heading of source.text.matchAll(HEADING)) {
    sections.push({ source, name, start, end: heading.index });
    name = withoutExtension(heading[1] ?? heading[2] ?? "");
    start = Math.min(heading.index + heading[0].length + 1, source.text.length);
  }
  sections.push({ source, name, start, end: source.text.length });
  // A heading above the file's only table may be just a comment.
  const only = onlyOf(
    sections.filter((each) => /[^\s,;]/.test(source.text.slice(each.start, each.end))),
  );
  return sections.map((each) => (each === only ? { ...each, fileName: sections[0]?.name } : each));
}

/** In a tie the first wins, since cells hold commas more often than tabs. */
const DELIMITERS = ["\t", ";", ",", "|"];

/** Enough to get past any title. */
const SAMPLED_ROWS = 100;
const SAMPLED_CHARACTERS = 200_000;

/** The one that splits most rows. The parser's own guess is misled by titles and by decimal commas. */
function delimiterOf(text: string): string {
  const sample = text.slice(0, SAMPLED_CHARACTERS).replace(/(?<=^|[\n,;\t|] ?)(?:"[^"]*")+/g, "q");
  const lines = sample.split("\n", SAMPLED_ROWS).filter((line) => line.trim());
  const scores = DELIMITERS.map((delimiter) => {
    const widths = lines.map((line) => line.split(delimiter).length).filter((width) => width > 1);
    // One column of text may have any mark in it once.
    if (widths.length === 1 && lines.length > 2) return 0;
    const steady = Math.max(0, ...widths.map((a) => widths.filter((b) => a === b).length));
    return widths.length + steady;
  });
  const best = Math.max(...scores);
  return (best > 0 && DELIMITERS[scores.indexOf(best)]) || ",";
}

/** Most cells: words in Latin letters, with single spaces between them. */
const CLEAN = /^(?:[\w\u00c0-\u024f](?: ?[!-~\u00c0-\u024f])*)?$/;

function cleaned(raw: string): string {
  if (CLEAN.test(raw)) return raw;
  const text = raw
    .replace(/[\u200b\u200e\u200f\u00ad\ufeff]/g, "")
    .replace(/\s+/g, " ")
    .trim()
    .normalize();
  // Quotes are left where a space follows the delimiter. `="007"` is how exports keep leading zeros.
  const inner = /^(?:\s+|=)"/.test(raw) ? /^=?"([^"]*)"$/.exec(text)?.[1] : undefined;
  return inner?.trim() ?? withoutGuard(text);
}

export function tableOf(section: Section): Table {
  const { source, name, fileName, end } = section;
  // Excel takes the delimiter from such a line, and does not show it.
  const stated = /^"?sep=(.)"?[,;\t]*\n/i.exec(source.text.slice(section.start, end));
  const start = section.start + (stated?.[0].length ?? 0);
  const text = source.text.slice(start, end);
  const delimiter = stated?.[1] ?? delimiterOf(text);
  const records: string[][] = [];
  const starts = [start];
  const sheet: Sheet = { source, delimiter, records, starts, firstRow: locate(section).line };
  const rows: Row[] = [];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }) {
      const row = records.push(data) - 1;
      starts.push(start + meta.cursor);
      const cells = data.map((raw, column): Cell => ({ sheet, row, column, text: cleaned(raw) }));
      const culprit =
        errors.length > 0 && (cells.find(({ text }) => text.includes('"')) ?? cells.at(-1));
      if (culprit)
        failAt(
          culprit,
          "the quotes of this cell do not match",
          'write a quote inside quotes as ""',
        );
      while (cells.at(-1)?.text === "") cells.pop();
      // Text that was copied from a chat or a web page may come between fences.
      if (hasFirst(cells) && !cells[0].text.startsWith("```")) rows.push(cells);
    },
  });
  return { name, fileName, rows };
}
