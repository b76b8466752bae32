/** Integers and Booleans as spreadsheets write them. */
import { normalInt } from "../../../syntax/build.js";
import { cached } from "../../../syntax/containers.js";
import type { Int } from "../../../syntax/tree.js";
import { failAt, quoted, type Cell, type Sheet } from "./cells.js";

const TICKS = ["x", "✓", "✔"];

/** Spreadsheets write TRUE and FALSE in their own language. */
const TRUTHS = new Map([
  ...[
    ..."true yes y t 1 wahr vrai verdadero verdadeiro vero waar ja oui sí si".split(" "),
    ...TICKS,
  ] //
    .map((word) => [word, true] as const),
  ..."false no n f 0 falsch faux falso onwaar nein nee non"
    .split(" ")
    .map((word) => [word, false] as const),
]);

export const truthOf = (text: string): boolean | undefined =>
  TRUTHS.get(text) ?? TRUTHS.get(text.toLowerCase().replace(/^([01])[.,]0+$/, "$1"));

export const isTick = (text: string): boolean => TICKS.includes(text.toLowerCase());

export const readTruth = (cell: Cell): boolean =>
  truthOf(cell.text) ?? failAt(cell, `expected yes or no, found ${quoted(cell)}`);

const DATE =
  /^(?:\d{1,4}([-/.])\d{1,2}\1(?:\d\d|\d{4}|\d(?<=-\d))\b|\d+[-/ ]\p{L}{3}(?:$|[-/ ]\d)|\p{L}{3}[- ]\d+|\d+[:/]\d)/u;

/** With plain digits and a leading sign, and no currency or text mark. Accounts write -4 as (4) or 4-. */
const tidied = (text: string): string =>
  text
    .replace(/[０-９]/g, (digit) => digit.normalize("NFKC"))
    .replace(/[−–]/, "-")
    .replace(/^'| ?\p{Sc} ?/gu, "")
    .replace(/^\((\d.*)\)$|^(\d[\d., ]*)-$/, "-$1$2");

/** Whether it is meant as a number, though it may be no integer. */
export const isNumeric = (text: string): boolean =>
  /^[-+]?[.,]?\d[\d.,'’ ]*(?:e[-+]?\d+|%)?$/i.test(tidied(text)) && !DATE.test(text);

const WHOLE = {
  ".": /^([-+]?)(\d+|[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  ",": /^([-+]?)(\d+|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,(\d*))?$/,
};

type Mark = keyof typeof WHOLE;
const MARKS: readonly Mark[] = [".", ","];

const marksFitting = (text: string): Mark[] => MARKS.filter((mark) => WHOLE[mark].test(text));

/** The commonest of the numbers that fit both marks. */
const EITHER = /^-?[1-9]\d{0,2}[.,]\d{3}$/;

const shownMarks = new WeakMap<Sheet, ReadonlySet<Mark>>();

/** The decimal marks that some number of the sheet can only be read with, as `2.50` or `1,000,000`. */
function marksShownIn(sheet: Sheet): ReadonlySet<Mark> {
  return cached(shownMarks, sheet, () => {
    const shown = new Set<Mark>();
    for (const record of sheet.records) {
      for (const text of record) {
        if (!/\d[.,]\d/.test(text) || EITHER.test(text)) continue;
        const [mark, other] = marksFitting(tidied(text.trim()));
        if (mark && !other) shown.add(mark);
      }
    }
    return shown;
  });
}

/** The decimal mark of a number such as `1,000`, which can be read with either. */
function markOf(cell: Cell, text: string): Mark {
  const { delimiter } = cell.sheet;
  const [shown, other] = marksShownIn(cell.sheet);
  // A column of notes may hold a list or a version, so a sheet is believed only as its delimiter suggests.
  if (!other && shown === "." && delimiter !== ";") return shown;
  if (!other && shown === "," && delimiter !== ",") return shown;
  if (!shown && delimiter === "," && text.includes(",")) return ".";
  const grouped = text.replace(/[.,]/, "");
  const decimal = String(Number(text.replace(",", ".")));
  const hint = "format the cells with no decimal places and no thousands separator";
  return failAt(cell, `${quoted(cell)} could be ${grouped} or ${decimal}`, hint);
}

/** Only if no digit has been rounded away, as a spreadsheet does in `1.23E+11`. */
function fromScientific(cell: Cell, text: string): bigint | undefined {
  const [, whole, fraction = "", power] = /^([-+]?\d)(?:[.,](\d+))?e\+?(\d\d?)$/i.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const exponent = Number(power);
  if (fraction.length < exponent)
    failAt(cell, `${quoted(cell)} may have been rounded`, "format the cell to show all its digits");
  if (/[1-9]/.test(fraction.slice(exponent))) return undefined;
  return BigInt(whole + fraction.slice(0, exponent));
}

function exactly(cell: Cell): bigint {
  const text = tidied(cell.text);
  const [only, other] = marksFitting(text);
  const mark = other && /[.,]/.test(text) ? markOf(cell, text) : only;
  const [, sign, digits, fraction = ""] = (mark && WHOLE[mark].exec(text)) || [];
  if (digits && !/[1-9]/.test(fraction)) return BigInt(sign + digits.replace(/\D/g, ""));
  const scientific = fromScientific(cell, text);
  if (scientific !== undefined) return scientific;
  const hint = DATE.test(cell.text)
    ? "it looks like a date or a time; give the cell a number's format"
    : digits && "Essence has no fractions; use a smaller unit, such as cents or minutes";
  return failAt(cell, `expected a whole number, found ${quoted(cell)}`, hint);
}

export function readInteger(cell: Cell): Int {
  if (/^-?\d{1,15}$/.test(cell.text)) return Number(cell.text) + 0;
  if (EITHER.test(cell.text) && !cell.text.includes(markOf(cell, cell.text)))
    return Number(cell.text.replace(/[.,]/, ""));
  const value = exactly(cell);
  if (BigInt.asIntN(64, value) !== value) failAt(cell, `${quoted(cell)} does not fit in 64 bits`);
  return normalInt(value);
}
