/** Reads the value that a listing holds. */
import { countValues, valuesOf } from "../../../evaluate/enumerate.js";
import type { Ground } from "../../../evaluate/ground.js";
import { showValue, type EnumMembers } from "../../../evaluate/literal.js";
import { violation } from "../../../evaluate/membership.js";
import {
  collect,
  compare,
  equal,
  matrix,
  setOf,
  sorted,
  type Value,
} from "../../../evaluate/values.js";
import { typeOf } from "../../../syntax/build.js";
import { didYouMean } from "../../../syntax/diagnostic.js";
import type { Domain } from "../../../syntax/tree.js";
import { showScalarDomain, whyOutside } from "../../explain.js";
import { fitted } from "../../read/reading.js";
import {
  componentsOf,
  enumOf,
  fieldsIn,
  hasInnerKeys,
  itemOf,
  keyOf,
  listedIn,
  memberOf,
  nameOf,
} from "../shapes.js";
import { failAt, otherPlace, quoted, warningAt, type Cell } from "./cells.js";
import {
  isLiteral,
  itemsIn,
  unnamedPosition,
  type Entry,
  type Known,
  type Listing,
} from "./listing.js";
import { isTick, readInteger, readTruth, truthOf } from "./scalars.js";

export interface Surroundings {
  readonly known: Known;
  readonly enums: EnumMembers;
  /** Refuse a value that is outside its domain. In a solution, that is for validation to report. */
  readonly isStrict: boolean;
  /** Reads a cell as Essence. */
  literal(cell: Cell, domain: Domain, ground: Ground): Value;
}

/** A declared domain, with its bounds in this instance. */
interface Place {
  readonly domain: Domain;
  readonly ground: Ground;
}

type Reader<From> = (from: From) => Value;

const innerGround = (ground: Ground, at: number): Ground =>
  ("items" in ground && ground.items.at(at)) || ground;

const inner = ({ domain, ground }: Place, at: number): Place => ({
  domain: itemOf(domain, at),
  ground: innerGround(ground, at),
});

const COUNTING: Ground = { kind: "int", intervals: [[1, Infinity]] };

/** The place of a collection's members, or of a matrix's entries. */
function memberPlace(place: Place): Place {
  const ground = innerGround(place.ground, -1);
  if (place.domain.kind !== "partition") return inner(place, -1);
  return {
    domain: memberOf(place.domain),
    ground: { kind: "set", attributes: new Map(), items: [ground] },
  };
}

interface Keyed<T> {
  readonly key: Value;
  readonly from: T;
}

const byKey = <T>(items: readonly T[], keyOfItem: Reader<T>): Keyed<T>[] =>
  items.map((from) => ({ key: keyOfItem(from), from })).sort((a, b) => compare(a.key, b.key));

/** Each item whose key is that of the one before, after that one. */
const repeatsIn = <T>(keyed: readonly Keyed<T>[]): [T, T][] =>
  keyed.flatMap(({ key, from }, at): [T, T][] => {
    const before = keyed[at - 1];
    return before && equal(before.key, key) ? [[before.from, from]] : [];
  });

export class ValueReader {
  private readonly name: string;

  constructor(
    private readonly listing: Listing,
    private readonly around: Surroundings,
  ) {
    this.name = nameOf(listing.shape);
  }

  read(ground: Ground): Value {
    const { shape, entries, at } = this.listing;
    const place = { domain: shape.domain, ground };
    if (shape.kind === "single") return this.cellReader(place)(entries[0]?.cells[0] ?? at);
    return shape.kind === "mapping" ? this.mappingReader(place, 0)(entries) : this.members(place);
  }

  private show(value: Value, domain: Domain): string {
    return showValue(value, typeOf(domain), this.around.enums);
  }

  private atPosition(cell: Cell, position: number, { domain, ground }: Place): Value {
    const low = ground.kind === "int" ? ground.intervals[0]?.[0] : undefined;
    const count = countValues(ground);
    if (count === Infinity) return position + (low === -Infinity ? 0 : Number(low) - 1);
    const values = (): string => showScalarDomain(ground, typeOf(domain), this.around.enums);
    const hint = this.listing.mayBeTransposed
      ? "are the rows and columns the wrong way round?"
      : undefined;
    if (position > count)
      failAt(cell, `'${this.name}' has more entries than ${values()} has values`, hint);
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
  private listReader(place: Place): (cells: readonly Cell[], at: Cell) => Value {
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
        : !roll && /^-?\d{1,3}(?:,\d{3})+$/.test(cell.text);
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
  private checked(value: Value, cell: Cell, { domain, ground }: Place): Value {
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

  private cellReader(place: Place): Reader<Cell> {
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
  private fieldsReader(place: Place, offset: number): Reader<readonly Cell[]> {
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

  /** Whether an empty cell means no, as it does where all the others are marks. */
  private leavesNoOut(isMark: (text: string) => boolean | undefined): boolean {
    const texts = this.listing.entries.map(({ cells }) => cells[0]?.text ?? "").filter(Boolean);
    return texts.every(isMark) && (texts.length > 0 || this.listing.shape.kind !== "mapping");
  }

  private entryReader(place: Place): Reader<readonly Cell[]> {
    const read = this.fieldsReader(place, 0);
    if (place.domain.kind !== "bool" || !this.leavesNoOut(isTick)) return read;
    return (cells) => cells[0]?.text !== "" && read(cells);
  }

  private mappingReader(place: Place, offset: number): Reader<readonly Entry[]> {
    const { domain, ground } = place;
    const { shape, at } = this.listing;
    const keys = {
      domain: keyOf(domain),
      ground: domain.kind === "sequence" ? COUNTING : innerGround(ground, 0),
    };
    const readKey = this.fieldsReader(keys, offset);
    const next = offset + fieldsIn(keys.domain).length;
    const readRest = hasInnerKeys(domain) ? this.mappingReader(inner(place, -1), next) : undefined;
    const readEntry = readRest ? undefined : this.entryReader(inner(place, -1));
    const isFixed = ground.kind === "matrix" ? !ground.indefinite : readRest !== undefined;
    const count = isFixed ? countValues(keys.ground) : Infinity;
    return (entries) => {
      const groups: { key: Value; entries: Entry[] }[] = [];
      for (const { key, from } of byKey(entries, (entry) => readKey(entry.keys))) {
        const last = groups.at(-1);
        if (last && equal(last.key, key)) last.entries.push(from);
        else groups.push({ key, entries: [from] });
      }
      const pairs: [Value, Value][] = [];
      for (const { key, entries: own } of groups) {
        const [entry, again] = own;
        if (readRest) pairs.push([key, readRest(own)]);
        else if (entry && again) this.refuseRepeat(entry, again);
        else if (entry && readEntry && (shape.isTotal || entry.cells.some(({ text }) => text)))
          pairs.push([key, readEntry(entry.cells)]);
      }
      if (count !== Infinity && pairs.length < count) {
        const present = new Set(pairs.map(([key]) => this.show(key, keys.domain)));
        for (const key of valuesOf(keys.ground)) {
          const shown = this.show(key, keys.domain);
          if (present.has(shown)) continue;
          const outer = entries[0]?.keys.slice(0, offset) ?? [];
          const mayLack =
            readRest &&
            (!shape.isTotal || countValues(innerGround(innerGround(ground, -1), 0)) === 0);
          const hint = this.listing.mayBeTransposed
            ? "are the rows and columns the wrong way round?"
            : undefined;
          if (!mayLack)
            failAt(
              outer[0] ?? at,
              `'${this.name}' has no value for ${[...outer.map((cell) => cell.position ?? cell.text), shown].join(", ")}`,
              hint,
            );
          pairs.push([key, readRest([])]);
        }
        pairs.sort((a, b) => compare(a[0], b[0]));
      }
      return this.fromPairs(pairs, domain);
    };
  }

  private fromPairs(pairs: readonly [Value, Value][], { kind }: Domain): Value {
    if (kind === "matrix")
      return matrix(
        pairs.map(([key]) => key),
        pairs.map(([, entry]) => entry),
      );
    if (kind === "function") return { kind, items: pairs };
    const { at } = this.listing;
    if (kind === "sequence")
      return (
        collect(kind, pairs) ??
        failAt(at, `the positions of '${this.name}' must be 1, 2, … without a gap`)
      );
    const moved = pairs.filter(([point, image]) => !equal(point, image));
    return (
      collect("permutation", moved) ??
      failAt(at, `'${this.name}' must have each point as a value once`)
    );
  }

  private refuseRepeat(entry: Entry, again: Entry): never {
    const at = Math.max(
      0,
      again.keys.findIndex((cell, index) => cell !== entry.keys[index]),
    );
    const cell = again.keys[at] ?? this.listing.at;
    const key = again.keys.map(quoted).join(", ");
    return failAt(
      cell,
      `'${this.name}' has a value for ${key} already, in ${otherPlace(entry.keys[at] ?? cell, cell)}`,
    );
  }

  /** The entries that are in the collection. */
  private chosen(): readonly Entry[] {
    const leavesNoOut = this.leavesNoOut(truthOf);
    return this.listing.entries.filter(({ cells: [flag] }) => {
      if (flag?.text !== "") return !flag || readTruth(flag);
      return (
        !leavesNoOut &&
        failAt(flag, "this cell is empty, though others say no", "write yes or no in it")
      );
    });
  }

  private members(place: Place): Value {
    const { shape, at, entries } = this.listing;
    const member = memberPlace(place);
    const list = shape.kind === "groups" ? this.listReader(member) : undefined;
    const fields = list ? undefined : this.fieldsReader(member, 0);
    const read = ({ keys }: Entry): Value =>
      fields
        ? fields(keys)
        : this.checked(list?.(keys, keys[0] ?? at) ?? null, keys[0] ?? at, member);
    const isFlagged = entries[0]?.cells[0] !== undefined;
    const keyed = byKey(this.chosen(), read);
    const items = keyed.map(({ key }) => key);
    const { kind } = shape.domain;
    if (kind === "mset") return { kind, items };
    if (kind === "partition") {
      const item = this.cellReader(memberPlace(member));
      const [cell, again] =
        repeatsIn(
          byKey(
            entries.flatMap(({ keys }) => keys),
            item,
          ),
        )[0] ?? [];
      if (cell && again) failAt(again, `${quoted(again)} is also in ${otherPlace(cell, again)}`);
      return collect(kind, items) ?? failAt(at, "a part of a partition cannot be empty");
    }
    // A row that says no and a row that says yes contradict one another.
    const [entry, again] = (isFlagged && fields && repeatsIn(byKey(entries, read))[0]) || [];
    if (entry && again) this.refuseRepeat(entry, again);
    const repeats = isFlagged ? [] : repeatsIn(keyed);
    const [cell = at, other = at] = repeats[0]?.map(({ keys }) => keys[0]) ?? [];
    const more = repeats.length > 1 ? `, as do ${repeats.length - 1} more repeats` : "";
    if (repeats.length > 0)
      this.around.known.warnings.push(
        warningAt(other, `this repeats ${otherPlace(cell, other)}, and counts once${more}`),
      );
    return { ...setOf(items), kind: kind === "relation" ? kind : "set" };
  }
}
