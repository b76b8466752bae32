/** Reads the value that a listing holds. */
import { countValues, valuesOf } from "../../../evaluate/enumerate.js";
import type { Ground } from "../../../evaluate/ground.js";
import { showValue } from "../../../evaluate/literal.js";
import {
  collect,
  equal,
  first,
  includes,
  matrix,
  second,
  setOf,
  sorted,
  type Value,
} from "../../../evaluate/values.js";
import { typeOf } from "../../../syntax/build.js";
import type { Domain } from "../../../syntax/tree.js";
import { fieldsIn, hasInnerKeys, keyOf, nameOf } from "../shapes.js";
import {
  byKey,
  CellValues,
  inner,
  innerGround,
  memberPlace,
  repeatsIn,
  transposedHint,
} from "./cell-values.js";
import type { Keyed, Place, Reader, Surroundings } from "./cell-values.js";
import { failAt, otherPlace, quoted, warningAt, type Cell } from "./cells.js";
import type { Entry, Listing } from "./listing.js";
import { isTick, readTruth, truthOf } from "./scalars.js";

const COUNTING: Ground = { kind: "int", intervals: [[1, Infinity]] };

/** Pairs each key with the mapping that its entries make. */
const nestedPairs =
  (read: Reader<readonly Entry[]>) =>
  (keyed: readonly Keyed<Entry>[]): Value[] => {
    const groups: { key: Value; entries: Entry[] }[] = [];
    for (const { key, from } of keyed) {
      const last = groups.at(-1);
      if (last && equal(last.key, key)) last.entries.push(from);
      else groups.push({ key, entries: [from] });
    }
    return groups.map(({ key, entries }) => [key, read(entries)]);
  };

export class ValueReader {
  private readonly name: string;
  private readonly cells: CellValues;

  constructor(
    private readonly listing: Listing,
    private readonly around: Surroundings,
  ) {
    this.name = nameOf(listing.shape);
    this.cells = new CellValues(listing, around);
  }

  read(ground: Ground): Value {
    const { shape, entries, at } = this.listing;
    const place = { domain: shape.domain, ground };
    if (shape.kind === "single") return this.cells.cellReader(place)(entries[0]?.cells[0] ?? at);
    return shape.kind === "mapping" ? this.mappingReader(place, 0)(entries) : this.members(place);
  }

  /** Whether an empty cell means no, as it does where all the others are marks. */
  private leavesNoOut(isMark: (text: string) => boolean | undefined): boolean {
    const { entries, shape } = this.listing;
    const areMarks = entries.every(({ cells: [cell] }) => !cell?.text || isMark(cell.text));
    return areMarks && (shape.kind !== "mapping" || entries.some(({ cells }) => cells[0]?.text));
  }

  private entryReader(place: Place): Reader<readonly Cell[]> {
    const read = this.cells.fieldsReader(place, 0);
    if (place.domain.kind !== "bool" || !this.leavesNoOut(isTick)) return read;
    return (cells) => cells[0]?.text !== "" && read(cells);
  }

  private keyPlace({ domain, ground }: Place): Place {
    return {
      domain: keyOf(domain),
      ground: domain.kind === "sequence" ? COUNTING : innerGround(ground, 0),
    };
  }

  /** Reads one level of a mapping, whose key starts at the entries' key `offset`. */
  private mappingReader(place: Place, offset: number): Reader<readonly Entry[]> {
    const { domain, ground } = place;
    const keys = this.keyPlace(place);
    const readKey = this.cells.fieldsReader(keys, offset);
    const next = offset + fieldsIn(keys.domain).length;
    const readRest = hasInnerKeys(domain) ? this.mappingReader(inner(place, -1), next) : undefined;
    const pairsOf = readRest ? nestedPairs(readRest) : this.pairsReader(inner(place, -1));
    const isFixed = ground.kind === "matrix" ? !ground.indefinite : readRest !== undefined;
    const count = isFixed ? countValues(keys.ground) : Infinity;
    // A key with no row has an empty mapping, where there is such a thing.
    const innerKeys = innerGround(innerGround(ground, -1), 0);
    const mayLack = readRest && (!this.listing.shape.isTotal || countValues(innerKeys) === 0);
    return (entries) => {
      const pairs = pairsOf(byKey(entries, (entry) => readKey(entry.keys)));
      if (count === Infinity || pairs.length >= count) return this.fromPairs(pairs, domain);
      const present = setOf(pairs.map(first));
      const lacking = valuesOf(keys.ground).filter((key) => !includes(present, key));
      if (!mayLack)
        this.refuseLack(entries[0]?.keys.slice(0, offset) ?? [], lacking[0] ?? null, keys.domain);
      return this.fromPairs(
        sorted([...pairs, ...lacking.map((key) => [key, readRest([])])]),
        domain,
      );
    };
  }

  private pairsReader(place: Place): (keyed: readonly Keyed<Entry>[]) => Value[] {
    const read = this.entryReader(place);
    const { isTotal } = this.listing.shape;
    return (keyed) => {
      const [repeat] = repeatsIn(keyed);
      if (repeat) this.refuseRepeat(...repeat);
      const defined = isTotal
        ? keyed
        : keyed.filter(({ from }) => from.cells.some(({ text }) => text));
      return defined.map(({ key, from }) => [key, read(from.cells)]);
    };
  }

  private refuseLack(outer: readonly Cell[], key: Value, domain: Domain): never {
    const { listing } = this;
    const shown = showValue(key, typeOf(domain), this.around.enums);
    const keys = [...outer.map((cell) => cell.position ?? cell.text), shown].join(", ");
    return failAt(
      outer[0] ?? listing.at,
      `'${this.name}' has no value for ${keys}`,
      transposedHint(listing),
    );
  }

  private fromPairs(pairs: readonly Value[], { kind }: Domain): Value {
    if (kind === "matrix") return matrix(pairs.map(first), pairs.map(second));
    if (kind === "function") return { kind, items: pairs };
    const { at } = this.listing;
    if (kind === "sequence")
      return (
        collect(kind, pairs) ??
        failAt(at, `the positions of '${this.name}' must be 1, 2, … without a gap`)
      );
    const moved = pairs.filter((pair) => !equal(first(pair), second(pair)));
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
    const list = shape.kind === "groups" ? this.cells.listReader(member) : undefined;
    const fields = list ? undefined : this.cells.fieldsReader(member, 0);
    const read = ({ keys }: Entry): Value =>
      fields
        ? fields(keys)
        : this.cells.checked(list?.(keys, keys[0] ?? at) ?? null, keys[0] ?? at, member);
    const isFlagged = entries[0]?.cells[0] !== undefined;
    const keyed = byKey(this.chosen(), read);
    const items = keyed.map(({ key }) => key);
    const { kind } = shape.domain;
    if (kind === "mset") return { kind, items };
    if (kind === "partition") {
      const item = this.cells.cellReader(memberPlace(member));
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
