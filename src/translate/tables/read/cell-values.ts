/** Reads the value in one cell, or in the cells of a tuple or of a list. */
import { countValues, valuesOf } from "../../../evaluate/enumerate.js";
import type { Ground } from "../../../evaluate/ground.js";
import type { EnumMembers } from "../../../evaluate/literal.js";
import { violation } from "../../../evaluate/membership.js";
import { collect, compare, equal, setOf, sorted, type Value } from "../../../evaluate/values.js";
import { typeOf } from "../../../syntax/build.js";
import { didYouMean } from "../../../syntax/diagnostic.js";
import type { Domain } from "../../../syntax/tree.js";
import { showScalarDomain, whyOutside } from "../../explain.js";
import { fitted } from "../../read/reading.js";
import { componentsOf, enumOf, fieldsIn, itemOf, listedIn, memberOf, nameOf } from "../shapes.js";
import { failAt, quoted, type Cell } from "./cells.js";
import { isLiteral, itemsIn, unnamedPosition, type Known, type Listing } from "./listing.js";
import { readInteger, readTruth } from "./scalars.js";

export interface Surroundings {
  readonly known: Known;
  readonly enums: EnumMembers;
  /** Refuse a value that is outside its domain. In a solution, that is for validation to report. */
  readonly isStrict: boolean;
  /** Reads a cell as Essence. */
  literal(cell: Cell, domain: Domain, ground: Ground): Value;
}

/** A declared domain, with its bounds in this instance. */
export interface Place {
  readonly domain: Domain;
  readonly ground: Ground;
}

export type Reader<From> = (from: From) => Value;

export const innerGround = (ground: Ground, at: number): Ground =>
  ("items" in ground && ground.items.at(at)) || ground;

export const inner = ({ domain, ground }: Place, at: number): Place => ({
  domain: itemOf(domain, at),
  ground: innerGround(ground, at),
});

/** The place of a collection's members, or of a matrix's entries. */
export function memberPlace(place: Place): Place {
  const ground = innerGround(place.ground, -1);
  if (place.domain.kind !== "partition") return inner(place, -1);
  return {
    domain: memberOf(place.domain),
    ground: { kind: "set", attributes: new Map(), items: [ground] },
  };
}

export interface Keyed<T> {
  readonly key: Value;
  readonly from: T;
}

export const byKey = <T>(items: readonly T[], keyOfItem: Reader<T>): Keyed<T>[] =>
  items.map((from) => ({ key: keyOfItem(from), from })).sort((a, b) => compare(a.key, b.key));

/** Each item whose key is that of the one before, after that one. */
export function repeatsIn<T>(keyed: readonly Keyed<T>[]): [T, T][] {
  const repeats: [T, T][] = [];
  for (let at = 1; at < keyed.length; at++) {
    const before = keyed[at - 1];
    const own = keyed[at];
    if (before && own && equal(before.key, own.key)) repeats.push([before.from, own.from]);
  }
  return repeats;
}

/** For a message about too many or too few entries. */
export const transposedHint = ({ mayBeTransposed }: Listing): string | undefined =>
  mayBeTransposed ? "are the rows and columns the wrong way round?" : undefined;

export class CellValues {
  private readonly name: string;

  constructor(
    private readonly listing: Listing,
    private readonly around: Surroundings,
  ) {
    this.name = nameOf(listing.shape);
  }

  private atPosition(cell: Cell, position: number, { domain, ground }: Place): Value {
    const low = ground.kind === "int" ? ground.intervals[0]?.[0] : undefined;
    const count = countValues(ground);
    if (count === Infinity) return position + (low === -Infinity ? 0 : Number(low) - 1);
    const values = (): string => showScalarDomain(ground, typeOf(domain), this.around.enums);
    if (position > count)
      failAt(
        cell,
        `'${this.name}' has more entries than ${values()} has values`,
        transposedHint(this.listing),
      );
    const isRun = ground.kind === "int" && ground.intervals.length === 1 && typeof low === "number";
    return isRun ? low + position - 1 : (valuesOf(ground)[position - 1] ?? null);
  }

  private scalarReader(place: Place): Reader<Cell> {
    const { domain } = place;
    if (domain.kind === "bool") return readTruth;
    const roll = this.around.known.rollOf(domain);
    const type = enumOf(domain);
    if (type) {
      return (cell) =>
        roll?.position(cell.text) ??
        failAt(
          cell,
          `${quoted(cell)} is not a member of ${type}`,
          didYouMean(cell.text, roll?.names.slice(0, 10_000) ?? []),
        );
    }
    const isUnnamed = typeOf(domain).kind === "unnamed";
    return (cell) => {
      const position = roll?.position(cell.text);
      if (position) return this.atPosition(cell, position, place);
      return (isUnnamed ? unnamedPosition(cell.text, domain) : undefined) ?? readInteger(cell);
    };
  }

  /** From the cells of its items. `at` stands for them all. */
  listReader(place: Place): (cells: readonly Cell[], at: Cell) => Value {
    const { kind } = place.domain;
    const item = this.cellReader(memberPlace(place));
    return (cells, at) => {
      if (kind === "matrix") return fitted(cells.map(item), place.ground);
      if (kind === "sequence")
        return { kind, items: cells.map((cell, index) => [index + 1, item(cell)]) };
      if (kind === "mset") return { kind, items: sorted(cells.map(item)) };
      const keyed = byKey(cells, item);
      const [, again] = repeatsIn(keyed)[0] ?? [];
      if (again) failAt(again, `${quoted(again)} is in this set twice`);
      const items = keyed.map(({ key }) => key);
      if (kind !== "partition") return setOf(items);
      return (
        collect(kind, items) ??
        failAt(at, "the parts of a partition must be disjoint, and none empty")
      );
    };
  }

  private compoundReader(place: Place): Reader<Cell> {
    const { domain, ground } = place;
    const item = listedIn(domain);
    if (!item || "items" in item) return (cell) => this.around.literal(cell, domain, ground);
    const list = this.listReader(place);
    const roll = this.around.known.rollOf(item);
    return (cell) => {
      const isOne = roll?.position(cell.text);
      if (isLiteral(cell.text) && !isOne) return this.around.literal(cell, domain, ground);
      const texts = itemsIn(cell.text);
      const isEither = isOne
        ? texts.every((text) => roll?.position(text))
        : !roll && /^-?\d{1,3}(?:[, ]\d{3})+$/.test(cell.text);
      if (isEither && texts.length > 1)
        failAt(
          cell,
          `${quoted(cell)} could be one item or ${texts.length}`,
          "put ';' between items, or after a single one",
        );
      return list(isOne ? [cell] : texts.map((text) => ({ ...cell, text })), cell);
    };
  }

  /** Refuses what is outside the domain. */
  checked(value: Value, cell: Cell, { domain, ground }: Place): Value {
    const { enums, isStrict } = this.around;
    const fault = isStrict && violation(value, ground);
    if (!fault) return value;
    if ("items" in domain)
      return failAt(cell, whyOutside(this.name, value, typeOf(domain), fault, enums));
    return failAt(
      cell,
      `${quoted(cell)} is outside ${showScalarDomain(ground, typeOf(domain), enums)}, for '${this.name}'`,
    );
  }

  cellReader(place: Place): Reader<Cell> {
    const { domain } = place;
    const read = "items" in domain ? this.compoundReader(place) : this.scalarReader(place);
    const mayBeEmpty =
      ["set", "mset", "sequence"].includes(domain.kind) && !("items" in itemOf(domain, 0));
    return (cell) => {
      if (cell.position) return this.atPosition(cell, cell.position, place);
      if (cell.text === "" && !mayBeEmpty)
        failAt(cell, `this cell is empty, and '${this.name}' needs a value here`);
      return this.checked(read(cell), cell, place);
    };
  }

  /** Reads a cell for each field, from the one at `offset`. */
  fieldsReader(place: Place, offset: number): Reader<readonly Cell[]> {
    const components = componentsOf(place.domain);
    if (components.length === 0) {
      const read = this.cellReader(place);
      return (cells) => read(cells[offset] ?? this.listing.at);
    }
    const before = (at: number): number =>
      components.slice(0, at).flatMap((each) => fieldsIn(each)).length;
    const readers = components.map((_, at) =>
      this.fieldsReader(inner(place, at), offset + before(at)),
    );
    return (cells) => readers.map((read) => read(cells));
  }
}
