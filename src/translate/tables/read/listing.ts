/** What a table says of one given, before any value is read, and what is known while that is found. */
import { unnamedMember } from "../../../evaluate/literal.js";
import { typeOf } from "../../../syntax/build.js";
import type { Diagnostic } from "../../../syntax/diagnostic.js";
import type { Domain } from "../../../syntax/tree.js";
import { folded, Roll } from "../names.js";
import { enumOf, identityOf, listedIn, typeNameOf, type Shape } from "../shapes.js";
import { failAt, otherPlace, quoted, type Cell } from "./cells.js";
import { isNumeric, truthOf } from "./scalars.js";

export interface Entry {
  /** A mapping's keys, a member's fields, or a group's items. */
  readonly keys: readonly Cell[];
  /** A mapping's fields. Of a member or group, nothing, or the cell that says whether it is in. */
  readonly cells: readonly Cell[];
}

export interface Listing {
  readonly shape: Shape;
  /** The cell that names it, or else the table's first. */
  readonly at: Cell;
  readonly entries: readonly Entry[];
  /** Every value of each key's domain occurs. */
  readonly isComplete: boolean;
  /** It is a grid, and nothing in it says which key runs down and which across. */
  readonly mayBeTransposed?: boolean;
}

export class Known {
  readonly warnings: Diagnostic[] = [];
  /** By the enum's name. */
  readonly enums = new Map<string, Roll>();
  /** The names that headings give to the values of a range, by its identity. */
  readonly labels = new Map<string, Roll>();

  /** Where the members of an enum come from, if that is a table. */
  readonly origins = new Map<string, Cell>();

  /** The cells are the enum's members, unless those are known. */
  list(type: string, cells: readonly Cell[]): void {
    if (!this.enums.has(type) && cells[0]) this.define(type, rollFrom(cells, true), cells[0]);
  }

  define(type: string, roll: Roll, origin: Cell): void {
    this.enums.set(type, roll);
    this.origins.set(type, origin);
  }

  /** A range with no name of its own may be used for anything, so its labels hold only in headings. */
  rollOf(domain: Domain): Roll | undefined {
    const type = enumOf(domain);
    if (type) return this.enums.get(type);
    return typeNameOf(domain) ? this.labels.get(identityOf(domain)) : undefined;
  }

  /** Whether the text may be meant as a value of the domain. Nothing for an enum that is yet unknown. */
  fits(text: string, domain: Domain): boolean | undefined {
    if (text === "") return false;
    if (domain.kind === "bool") return truthOf(text) !== undefined;
    if ("items" in domain) {
      const item = listedIn(domain);
      return isLiteral(text) || (item !== undefined && this.fits(itemsIn(text)[0] ?? "", item));
    }
    if (this.rollOf(domain)?.position(text)) return true;
    if (enumOf(domain)) return this.rollOf(domain) && false;
    return isNumeric(text) || unnamedPosition(text, domain) !== undefined;
  }
}

/** Whether the text is a collection or a tuple in Essence. */
export const isLiteral = (text: string): boolean =>
  /^(?:[[{]|\(.*\)$|(?:mset|sequence|function|relation|partition|permutation|tuple|record|variant) ?[({])/.test(
    text,
  );

/** The items of a list in one cell. Semicolons let the items hold commas. */
export const itemsIn = (text: string): string[] =>
  text
    .split(text.includes(";") ? ";" : /^[-\d ]*$/.test(text) ? " " : ",")
    .map((item) => item.trim())
    .filter(Boolean);

export function unnamedPosition(text: string, domain: Domain): number | undefined {
  const type = typeOf(domain);
  if (type.kind !== "unnamed") return undefined;
  const position = Number(/\d{1,15}$/.exec(text)?.[0]);
  const name = unnamedMember(type.name, position).replaceAll('"', "");
  return folded(name) === folded(text) ? position : undefined;
}

export const isSummary = (text: string): boolean =>
  /^(?:(?:grand |sub)?totals?|sum|average):?$/i.test(text);

/** The names in order, each once. In a list that `isExact`, none may be repeated. */
export function rollFrom(cells: readonly Cell[], isExact: boolean): Roll {
  const seen = new Map<string, Cell>();
  for (const cell of cells) {
    if (cell.text === "") failAt(cell, "this cell is empty, and needs a name");
    const key = folded(cell.text);
    const earlier = seen.get(key);
    if (!earlier) seen.set(key, cell);
    else if (earlier.text !== cell.text) {
      const message = `${quoted(cell)} could be the same as ${quoted(earlier)} in ${otherPlace(earlier, cell)}`;
      failAt(
        cell,
        message,
        "spell them alike, or tell them apart by more than letter case and spacing",
      );
    } else if (isExact) failAt(cell, `${quoted(cell)} is also in ${otherPlace(earlier, cell)}`);
  }
  const last = cells.at(-1);
  if (last && isSummary(last.text))
    failAt(
      last,
      `${quoted(last)} could be a name, or head a summary`,
      "remove the summary, or move the name up",
    );
  return new Roll([...seen.values()].map(({ text }) => text));
}
