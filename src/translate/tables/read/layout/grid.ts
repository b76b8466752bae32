/** A table that is all about one given with two keys, of which one runs down and the other across. */
import { zip } from "../../../../syntax/containers.js";
import { isSameNoun } from "../../names.js";
import {
  cornerOf,
  enumOf,
  identityOf,
  isRange,
  keyHeadings,
  nameOf,
  type Field,
  type Shape,
} from "../../shapes.js";
import {
  cellAt,
  failAt,
  filledIn,
  quoted,
  warningAt,
  widthOf,
  type Cell,
  type Row,
} from "../cells.js";
import {
  isGeneral,
  isHeadingOf,
  isSecond,
  namedIn,
  namesType,
  requireWithin,
  warnOfUnused,
} from "./headings.js";
import type { Entry, Known, Listing } from "../listing.js";
import { isNumeric, truthOf } from "../scalars.js";

export class Grid {
  private readonly top: Row;
  private readonly corner: Cell;
  private readonly body: readonly Row[];
  private readonly width: number;

  /** Nothing if the given has no such form. */
  static of(rows: readonly Row[], shape: Shape, known: Known): Grid | undefined {
    const [top] = rows;
    const [down, across, third] = shape.keys;
    if (!top || !down || !across || third || shape.fields.length > 1) return undefined;
    return new Grid(top, rows, shape, [down, across], known);
  }

  private constructor(
    top: Row,
    private readonly rows: readonly Row[],
    private readonly shape: Shape,
    private readonly keys: readonly [Field, Field],
    private readonly known: Known,
  ) {
    this.top = top;
    this.corner = top[0];
    this.body = rows.slice(1);
    this.width = widthOf(rows);
  }

  private fits(cell: Cell, { domain }: Field): boolean | undefined {
    return this.known.fits(cell.text, domain);
  }

  private isEntry(cell: Cell): boolean | undefined {
    const [field] = this.shape.fields;
    return field ? this.fits(cell, field) : truthOf(cell.text) !== undefined;
  }

  private column(at: number): Cell[] {
    return this.body.map((row) => cellAt(row, at));
  }

  private get hasCorner(): boolean {
    const { text } = this.corner;
    const parts = text.split("/").map((part) => part.trim());
    const namesBoth =
      parts.length === 2 && this.keys.some((key) => isHeadingOf(parts[1] ?? "", key));
    return text.includes("\\") || namesBoth || isSameNoun(text, nameOf(this.shape));
  }

  private get isBare(): boolean {
    return this.keys.every(isRange) && this.top.every((cell) => this.isEntry(cell));
  }

  /** A square grid whose rows are in the order of its columns needs no headings down the side. */
  private get hasTopOnly(): boolean {
    const { top, body, keys } = this;
    const isName = ({ text }: Cell): boolean =>
      !isNumeric(text) && !isGeneral(text) && !namesType(text, keys);
    const startsWithEntries = body.every(
      (row) => this.isEntry(row[0]) && !(enumOf(keys[0].domain) && this.fits(row[0], keys[0])),
    );
    // Three columns of integers may as well be two keys and a value.
    const isTold =
      top.length !== 3 || !isRange(keys[0]) || body.every((row, at) => row[at]?.text === "0");
    return (
      !this.keysDiffer &&
      top.length > 2 &&
      body.length === top.length &&
      top.every(isName) &&
      startsWithEntries &&
      isTold
    );
  }

  /** Most cells do, so that a slip in one is reported as that. */
  private get holdsFlags(): boolean {
    const cells = this.body.flatMap((row) => filledIn(row.slice(1)));
    return (
      this.body.length > 0 && cells.filter((cell) => !this.isEntry(cell)).length * 3 <= cells.length
    );
  }

  private isOneColumn(headsMembers: boolean): boolean {
    const { keys, corner } = this;
    return (
      headsMembers && !isRange(keys[1]) && keys.every((key) => this.fits(corner, key) === false)
    );
  }

  /** As against a row for each pair of keys. */
  isMeant(): boolean {
    const { top, shape, width, keys } = this;
    const isKeyHeading = ({ text }: Cell): boolean =>
      isSecond(text) || keys.some((key) => isHeadingOf(text, key));
    const side = new Set(this.keysDiffer ? [] : this.column(0).map(({ text }) => text));
    const isMember = (cell: Cell): boolean =>
      side.has(cell.text) || keys.some((key) => this.fits(cell, key));
    const headsMembers = top.length > 1 && top.slice(1).every(isMember);
    const isNumbered = top.length > 3 && top.slice(1).every(isKeyHeading);
    if (this.hasCorner && top.length > 1 && (headsMembers || !isKeyHeading(cellAt(top, 1))))
      return true;
    if (this.corner.text.includes("\\")) return true;
    if (!headsMembers && !isNumbered && top.slice(1, 3).some(isKeyHeading)) return false;
    if (this.corner.text === "") return true;
    if (this.hasTopOnly) return true;
    // One range does not have numbers down the side and names along the top.
    if (
      !headsMembers &&
      side.size > 0 &&
      isRange(keys[0]) &&
      [...side].every(isNumeric) &&
      !top.some(({ text }) => isNumeric(text))
    )
      return false;
    if (shape.kind !== "mapping")
      return this.holdsFlags && (width > 2 || this.isOneColumn(headsMembers));
    return width !== 3 || this.isMeantAtWidthThree(headsMembers);
  }

  private isMeantAtWidthThree(headsMembers: boolean): boolean {
    const { shape, keys, rows } = this;
    const distinct = (count: number): number =>
      new Set(
        rows.map((row) =>
          row
            .slice(0, count)
            .map(({ text }) => text)
            .join("\n"),
        ),
      ).size;
    const repeats = distinct(1) < rows.length;
    if (this.isBare) {
      const seconds = new Set(rows.map((row) => cellAt(row, 1).text)).size;
      const hasAllPairs = distinct(2) === rows.length && distinct(1) * seconds === rows.length;
      if (!shape.isTotal || !hasAllPairs) return shape.isTotal;
    } else {
      const middle = this.column(1).filter(({ text }) => text !== "");
      if (repeats || middle.some((cell) => this.isEntry(cell) === false)) return false;
      if (headsMembers && !this.fits(this.corner, keys[0])) return true;
      if (middle.some((cell) => this.fits(cell, keys[1]) === false)) return true;
      // A total mapping with a row for each pair would repeat its first key.
      if (shape.isTotal && new Set(middle.map(({ text }) => text)).size > 1) return true;
    }
    const header = [...keyHeadings(shape), nameOf(shape)].join(", ");
    const hint = `give a grid headings and '${cornerOf(shape)}' in its corner, or a list the header: ${header}`;
    return failAt(
      this.corner,
      `this could be a grid of '${nameOf(shape)}', or have a row for each entry`,
      hint,
    );
  }

  private refuse(cell: Cell, message: string): never {
    const hint = `put headings along the top and down the side, and '${cornerOf(this.shape)}' in the corner`;
    return failAt(cell, message, hint);
  }

  private readBare(at: Cell): Listing {
    const { rows, width, shape } = this;
    const counts = (cells: readonly Cell[]): boolean =>
      cells.length > 1 && cells.every(({ text }, index) => text === String(index + 1));
    if (counts(this.top.slice(1)) && counts(this.column(0))) {
      const message = "the first row and column could be headings, and are read as values";
      this.known.warnings.push(
        warningAt(this.corner, message, "if they are headings, empty this cell"),
      );
    }
    const columns = Array.from({ length: width }, (_, index) => ({
      ...cellAt(this.top, index),
      position: index + 1,
    }));
    const entries = rows.flatMap((row, index) => {
      const down = { ...row[0], position: index + 1 };
      return columns.map((across): Entry => {
        const cell = cellAt(row, across.position - 1);
        if (cell.text === "") this.refuse(cell, "this cell is empty, in a grid with no headings");
        return { keys: [down, across], cells: [cell] };
      });
    });
    return { shape, at, entries, isComplete: true, mayBeTransposed: this.keysDiffer };
  }

  private get keysDiffer(): boolean {
    return identityOf(this.keys[0].domain) !== identityOf(this.keys[1].domain);
  }

  /** Whether the first key runs across, if the corner or the headings say. */
  private isTransposed(): boolean | undefined {
    const [down, across] = this.keys;
    const [side = "", top = ""] = this.corner.text.split(/[\\/]/).map((part) => part.trim());
    if (!this.keysDiffer) return top !== "" && isSecond(side);
    if (isHeadingOf(side, down) || isHeadingOf(top, across) || side === "row") return false;
    if (isHeadingOf(side, across) || isHeadingOf(top, down)) return true;
    const share = (cells: readonly Cell[], key: Field): number =>
      cells.filter((cell) => this.fits(cell, key)).length / Math.max(cells.length, 1);
    const tops = this.top.slice(1);
    const straight = share(this.column(0), down) + share(tops, across);
    const turned = share(this.column(0), across) + share(tops, down);
    return straight === turned ? undefined : turned > straight;
  }

  /** A corner that says nothing may be the first heading or value of a grid that lacks one side's. */
  private requireBothSides(): void {
    const { corner, keys, top } = this;
    const isHeading =
      this.hasCorner || isGeneral(corner.text) || keys.some((key) => isHeadingOf(corner.text, key));
    if (isHeading || namedIn(corner.text, [this.shape], nameOf)) return;
    const side = this.column(0);
    const areEntries = (cells: readonly Cell[]): boolean =>
      cells.length > 0 && cells.every((cell) => this.isEntry(cell));
    const counts = (cells: readonly Cell[]): boolean =>
      cells.every(({ text }, at) => Number(text) === Number(cells[0]?.text) + at);
    const isMember = keys.some((key) => this.fits(corner, key)) && !isNumeric(corner.text);
    if (isMember || [side, top.slice(1)].some((cells) => areEntries(cells) && !counts(cells)))
      this.refuse(
        corner,
        `${quoted(corner)} is not a corner cell: the grid seems to have headings on one side only`,
      );
  }

  read(at: Cell): Listing {
    if (this.isBare) return this.readBare(at);
    const { top, body, shape } = this;
    requireWithin(body, top.length);
    if (this.hasTopOnly) {
      const entries = zip(body, top).flatMap(([row, down]) =>
        top.map((across, column) => ({ keys: [down, across], cells: [cellAt(row, column)] })),
      );
      return { shape, at, entries, isComplete: true };
    }
    this.requireBothSides();
    const isTransposed = this.isTransposed();
    const isRemarks = (cell: Cell, column: number): boolean => {
      const isNamed =
        /^(?:notes?|remarks?|comments?)$/i.test(cell.text) &&
        !this.keys.some((key) => this.fits(cell, key));
      return isNamed && !this.column(column).some((each) => this.isEntry(each));
    };
    const columns = top.flatMap((cell, column) =>
      column === 0 || isRemarks(cell, column) ? [] : [column],
    );
    warnOfUnused(top, body, [0, ...columns], [], this.known);
    const entries = body.flatMap((row) =>
      columns.map((column): Entry => ({
        keys: isTransposed ? [cellAt(top, column), row[0]] : [row[0], cellAt(top, column)],
        cells: [cellAt(row, column)],
      })),
    );
    return { shape, at, entries, isComplete: true, mayBeTransposed: isTransposed === undefined };
  }
}
