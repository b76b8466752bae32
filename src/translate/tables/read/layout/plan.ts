/**
 * Finds which table says what of which given. A header that names givens decides, then the table's
 * name. Tables that list names are taken first, since the others' headings are told by those names.
 */
import { unquoted } from "../../../../evaluate/literal.js";
import { typeOf } from "../../../../syntax/build.js";
import { onlyOf } from "../../../../syntax/containers.js";
import { collectErrors, InputError, type Diagnostic } from "../../../../syntax/diagnostic.js";
import { showType } from "../../../../syntax/types.js";
import { enumOf, nameOf, type Shape } from "../../shapes.js";
import { failAt, quoted, warningAt, type Row, type Table } from "../cells.js";
import type { Known, Listing } from "../listing.js";
import { keyCells, withPositions } from "../members.js";
import { blocksOf } from "./blocks.js";
import { readColumns, targetsIn, targetsOf, type Target } from "./columns.js";
import { enumNamed, readEnums, type Members } from "./enums.js";
import { Grid } from "./grid.js";
import { isNameHeading, MOST_TITLES, namedIn } from "./headings.js";
import { withoutNotes } from "./notes.js";
import { isHeaderOf, readRows } from "./rows.js";
import {
  hasNamesDown,
  isHeaderOfSingles,
  readSingles,
  startsWithSingle,
  withNamesFirst,
} from "./singles.js";
import { contentOf, headerIn, titledIn, withGivensAcross } from "./titles.js";

export interface Wanted {
  readonly shapes: readonly Shape[];
  /** The enums whose members the tables may list. */
  readonly enums: readonly string[];
  /** The headings by which a table of a solution is told, among the parameters. */
  readonly foreign: readonly string[];
  /** Whether a file in Essence or JSON defines it. */
  isDefined(name: string): boolean;
}

/** A table that is all about one given, which is `shape` if a name says so. */
interface Whole {
  readonly table: Table;
  readonly shape?: Shape;
}

/** Mappings list names, and the rows of sets only use them. */
const rankOf = ({ shape }: Whole): number =>
  shape?.kind === "mapping" ? Math.min(shape.keys.length, 2) : 3;

const keyTypesOf = ({ keys }: Shape): string =>
  keys.map(({ domain }) => showType(typeOf(domain))).join();

class Planner {
  private readonly listings: Listing[] = [];
  private readonly targets: readonly Target[];
  private readonly compounds: readonly Shape[];
  /** The first columns of the tables that have a row for each member of an enum, the likeliest first. */
  private readonly keyColumns: Members[] = [];

  constructor(
    private readonly wanted: Wanted,
    private readonly known: Known,
  ) {
    this.targets = targetsOf(wanted.shapes);
    this.compounds = wanted.shapes.filter(({ kind }) => kind !== "single");
  }

  run(tables: readonly Table[]): Listing[] {
    const blocks = tables.flatMap((table) => blocksOf(table, this.wanted.shapes, this.targets));
    const wholes = this.each(blocks, (table) => this.sort(table));
    this.each(this.keyColumns, ({ type, cells }) => this.known.list(type, cells));
    const listings = this.each(this.listings, (listing) => withPositions(listing, this.known));
    const named = wholes.filter(({ shape }) => shape).sort((a, b) => rankOf(a) - rankOf(b));
    listings.push(...this.each(named, ({ table, shape }) => shape && this.readWhole(table, shape)));
    // Two tables that suit one given both define it, which is an error.
    const { lacking } = this;
    const unnamed = wholes.filter(({ shape }) => !shape);
    const guessed = this.each(unnamed, ({ table }) => {
      const shape = this.guess(table, lacking, unnamed.length === 1);
      return shape && this.readWhole(table, shape);
    });
    return [...listings, ...guessed];
  }

  /** Every item is tried, so that each table's fault is reported. */
  private each<T, U>(items: readonly T[], step: (item: T) => U | undefined | void): U[] {
    const errors: Diagnostic[] = [];
    const results = items.flatMap((item) => collectErrors(errors, () => step(item)) ?? []);
    if (errors.length > 0) throw new InputError([...errors, ...this.known.warnings]);
    return results;
  }

  private get lacking(): Shape[] {
    const isListed = (name: string): boolean =>
      this.listings.some(({ shape }) => shape.name === name);
    return this.compounds.filter(({ name }) => !this.wanted.isDefined(name) && !isListed(name));
  }

  /** `tables.csv` is about the enum `Table`, and not about the given `table`. */
  private subjectOf({ name, fileName = "", rows }: Table): Shape | undefined {
    const named =
      namedIn(name, this.compounds, nameOf) ?? namedIn(fileName, this.compounds, nameOf);
    const isEnums = named && nameOf(named) !== name && enumNamed(name, this.wanted.enums);
    return (isEnums ? undefined : named) ?? titledIn(rows, this.compounds);
  }

  /** Reads the table if its own cells say what it holds. */
  private sort(written: Table): Whole | undefined {
    const { shapes, enums, foreign } = this.wanted;
    const rows = withGivensAcross(
      withNamesFirst(withoutNotes(written, this.known).rows, shapes),
      this.targets,
    );
    const table = { ...written, rows };
    const shape = this.subjectOf(table);
    const at = headerIn(rows, this.targets);
    const [header, next] = at < 0 ? [] : rows.slice(at, at + 2);
    // A given may be called `value`, and may have its whole value in such a list.
    if (onlyOf(rows) && isHeaderOfSingles(rows[0])) return undefined;
    const isAmongSingles = (!next || startsWithSingle(next, shapes)) && hasNamesDown(rows, shapes);
    if (header && !isAmongSingles && !this.isDataOf(shape, header, at))
      return void this.readColumns(table, header, at, shape);
    if (shape && !isAmongSingles) return { table, shape };
    if (hasNamesDown(rows, shapes))
      return void this.listings.push(...readSingles(rows, shapes, this.known));
    const across = rows
      .slice(0, MOST_TITLES)
      .findIndex((row) => targetsIn(row, this.targets).some(Boolean));
    if (rows[across] && across >= rows.length - 2)
      return void this.readColumns(table, rows[across], across, undefined);
    const stale = rows[0]?.find(({ text }) => foreign.includes(text));
    if (stale)
      return void this.known.warnings.push(
        warningAt(
          stale,
          `${quoted(stale)} is no given but a decision variable, so this table is ignored`,
        ),
      );
    const holdsTuples = (row: Row): boolean => this.lacking.some((each) => isHeaderOf(row, each));
    const lists = readEnums(
      rows,
      namedIn(table.name, enums, unquoted),
      enums,
      holdsTuples,
      this.known,
    );
    if (!lists) return { table };
    for (const each of lists) this.listOrCheck(each);
    return undefined;
  }

  /** In a table that is named for a set, a member may spell a given's name by chance. */
  private isDataOf(shape: Shape | undefined, row: Row, at: number): boolean {
    if (!shape || shape.kind === "mapping" || at === 0) return false;
    return shape.keys.some(({ domain }) => this.known.fits(row[0].text, domain));
  }

  private listOrCheck({ type, cells }: Members): void {
    const earlier = this.known.enums.get(type);
    const stranger = earlier && cells.find(({ text }) => !earlier.position(text));
    if (stranger)
      failAt(
        stranger,
        `${quoted(stranger)} is not a member of ${type}, which is listed elsewhere too`,
      );
    this.known.list(type, cells);
  }

  private readColumns(
    { name, rows }: Table,
    header: Row,
    at: number,
    subject: Shape | undefined,
  ): void {
    const { known, wanted } = this;
    const above = rows.slice(0, at).filter((row) => row.length > 1);
    const targets = targetsIn(header, this.targets);
    const { listings, keys, keyed } = readColumns(
      header,
      rows.slice(at + 1),
      targets,
      wanted.shapes,
      known,
    );
    this.listings.push(...readSingles(above, wanted.shapes, known), ...listings);
    if (!keyed) return;
    // `edges.csv` with a column of weights also says what the edges are.
    const isOfSet =
      subject && subject.kind !== "mapping" && keyTypesOf(subject) === keyTypesOf(keyed);
    if (isOfSet && this.lacking.includes(subject)) {
      const entries = keys.map((each) => ({ keys: each, cells: [] }));
      this.listings.push({ shape: subject, at: header[0], entries, isComplete: false });
    }
    const key = onlyOf(keyed.keys);
    const type = key && enumOf(key.domain);
    if (!type) return;
    const column = { type, cells: keys.flat() };
    if (namedIn(name, [type], unquoted)) this.keyColumns.unshift(column);
    else if (listings.some(({ isComplete }) => isComplete)) this.keyColumns.push(column);
  }

  private readWhole(table: Table, shape: Shape): Listing | undefined {
    const rows = contentOf(table.rows, shape, this.known);
    const at = rows[0]?.[0];
    if (!at) return undefined;
    const grid = Grid.of(rows, shape, this.known);
    const isGrid = grid?.isMeant();
    const listing = grid && isGrid ? grid.read(at) : readRows(rows, shape, at, this.known);
    this.listings.push(listing);
    for (const [key, { domain }] of shape.keys.entries()) {
      const type = enumOf(domain);
      if (type && listing.isComplete && (isGrid || shape.keys.length === 1))
        this.known.list(type, keyCells(listing, key));
    }
    return withPositions(listing, this.known);
  }

  /** `people.csv` with a column `Name` lists the one enum that nothing else does. */
  private listsNames(rows: readonly Row[]): boolean {
    const open = this.wanted.enums.filter((type) => !this.known.enums.has(type));
    const heading = rows[0]?.[0].text ?? "";
    const own = enumNamed(heading, open) ?? (isNameHeading(heading) ? onlyOf(open) : undefined);
    const lists = own && readEnums(rows, own, open, () => false, this.known);
    for (const each of lists || []) this.listOrCheck(each);
    return !!lists;
  }

  /** A table whose name says nothing is of the one given that is still lacking and that it suits. */
  private guess(
    { rows }: Table,
    lacking: readonly Shape[],
    isOnlyGuess: boolean,
  ): Shape | undefined {
    const suited = lacking.filter((shape) => {
      const [top] = contentOf(rows, shape, this.known);
      return top && isHeaderOf(top, shape);
    });
    const shape = onlyOf(suited) ?? (isOnlyGuess ? onlyOf(lacking) : undefined);
    const at = rows[0]?.[0];
    if (!at || (shape && (suited.includes(shape) || this.compounds.length === 1))) return shape;
    if (!shape && this.listsNames(rows)) return undefined;
    const hint = "name the file after a given, or put givens' names in its header";
    const outcome = shape ? `it is read as '${nameOf(shape)}'` : "it is ignored";
    this.known.warnings.push(warningAt(at, `this table names no given, so ${outcome}`, hint));
    return shape;
  }
}

export const listingsIn = (tables: readonly Table[], wanted: Wanted, known: Known): Listing[] =>
  new Planner(wanted, known).run(tables.filter(({ rows }) => rows.length > 0));
