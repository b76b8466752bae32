/** From the pieces of a value, such as a part's elements, to the variables that hold them. */
import { hasItems, isTuple, type Value } from "../../../evaluate/values.js";
import type { Variable } from "../../../flat/variables.js";
import { startsWith, valuesAt, type Path } from "../../../rules/neighbourhoods/paths.js";
import { cached } from "../../../syntax/containers.js";
import type { Reading, Table } from "./sites.js";

export function keyOf(value: Value): string {
  if (typeof value !== "object" || value === null) return String(value);
  if (isTuple(value)) return `(${value.map(keyOf).join()})`;
  return hasItems(value) ? `{${value.items.map(keyOf).join()}}` : value.field + keyOf(value.value);
}

export interface Piece {
  readonly value: Value;
  /** How many equal ones come before it, as in a sequence with repeats. */
  readonly nth: number;
}

export function numbered(groups: readonly (readonly Value[])[]): Piece[][] {
  const seen = new Map<string, number>();
  const pieceOf = (value: Value): Piece => {
    const key = keyOf(value);
    const nth = seen.get(key) ?? 0;
    seen.set(key, nth + 1);
    return { value, nth };
  };
  return groups.map((group) => group.map(pieceOf));
}

/** The slots that have each value at one place, in an index or in the entry. */
interface Lookup {
  /** The way from a piece to the values that are looked up. It is empty unless the piece holds many of them. */
  readonly rest: Path;
  readonly slots: ReadonlyMap<string, { readonly value: Value; readonly all: number[] }>;
}

/** One copy of a table, by the pieces at one place of its collection's domain. */
export class Holders {
  private readonly lookups: Lookup[] = [];

  constructor(
    private readonly table: Table,
    private readonly copy: number,
    place: Path,
    read: Reading,
  ) {
    const { subjects, slots } = table;
    for (const [dimension, subject] of subjects.entries()) {
      if (!subject || !isRelated(subject, place)) continue;
      const isEntry = dimension === subjects.length - 1;
      const inside = place.slice(subject.length);
      const found = new Map<string, { value: Value; all: number[] }>();
      for (const [slot, index] of slots.entries()) {
        const held = isEntry ? table.entryAt(copy, slot, read) : (index[dimension] ?? null);
        for (const value of valuesAt(held, inside))
          cached(found, keyOf(value), () => ({ value, all: [] })).all.push(slot);
      }
      this.lookups.push({ rest: subject.slice(place.length), slots: found });
    }
  }

  /** Every piece that it has a slot for. Nothing where its slots are for what lies inside a piece. */
  get pieces(): Value[] {
    const lookup = this.lookups.find(({ rest }) => rest.length === 0);
    const repeats = this.table.isNumbered && this.table.isPlain;
    return [...(lookup?.slots.values() ?? [])].flatMap(({ value, all }) =>
      repeats ? all.map(() => value) : [value],
    );
  }

  /** Those that an index gives come first. */
  slotsOf({ value, nth }: Piece): number[] {
    return this.lookups.flatMap(({ rest, slots }) =>
      valuesAt(value, rest).flatMap((each) => {
        const all = slots.get(keyOf(each))?.all ?? [];
        return this.table.isNumbered && this.table.isPlain ? all.slice(nth, nth + 1) : all;
      }),
    );
  }

  cellsOf(slots: Iterable<number>): Variable[] {
    return [...slots].flatMap((slot) => this.table.cellsAt(this.copy, slot));
  }

  /**
   * Slots and numbers are used from the first up. So there can be one more in use, or one fewer, only if
   * the last one is free: the last slot with the one after it, or all that have the greatest number.
   */
  frontier(pieces: readonly Piece[], read: Reading): number[] {
    const { table, copy } = this;
    if (this.table.isNumbered) {
      const last = pieces
        .flatMap((piece) => this.slotsOf(piece))
        .reduce((a, b) => Math.max(a, b), -1);
      return [last, last + 1].filter((slot) => slot in table.slots);
    }
    if (!table.isPlain || table.subjects.at(-1) !== null) return [];
    const numbers = table.slots.map((_, slot) => table.entryAt(copy, slot, read));
    const top = numbers.reduce<number>(
      (a, b) => (typeof b === "number" ? Math.max(a, b) : a),
      -Infinity,
    );
    return numbers.flatMap((number, slot) => (number === top ? slot : []));
  }
}

export const isRelated = (a: Path, b: Path): boolean => startsWith(a, b) || startsWith(b, a);
