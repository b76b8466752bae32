/** What is freed of other decisions along with some pieces, as a task's start is with its machine. */
import type { Variable } from "../../../flat/variables.js";
import { showDomain } from "../../../syntax/print/printer.js";
import type { Domain } from "../../../syntax/tree.js";
import { keyOf, type Piece } from "./pieces.js";
import type { Reading, Site, Table } from "./sites.js";

type Link = (freed: ReadonlySet<string>, read: Reading) => Variable[];

/** Where an entry only names a group, such as a part, a freed piece takes its whole group with it. */
function linkBy(table: Table, dimension: number, copy: number): Link {
  const keys = table.slots.map((index) => keyOf(index[dimension] ?? null));
  const entry = table.subjects.at(-1);
  const isInteger = table.isPlain && table.cellsAt(copy, 0)[0]?.sort === "int";
  const namesGroup = isInteger && (!entry || entry.join() === table.subjects[dimension]?.join());
  return (freed, read) => {
    const own = keys.flatMap((key, slot) => (freed.has(key) ? slot : []));
    const groups = new Set(namesGroup ? own.map((slot) => table.entryAt(copy, slot, read)) : []);
    const isWithThem = (slot: number): boolean => groups.has(table.entryAt(copy, slot, read));
    const slots = namesGroup ? [...keys.keys()].filter(isWithThem) : own;
    return slots.flatMap((slot) => table.cellsAt(copy, slot));
  };
}

/** The tables that are linked are those with an index of the same domain as the pieces. */
export function linksTo(
  sites: readonly Site[],
  domain: Domain,
): (pieces: readonly Piece[], read: Reading) => Variable[] {
  const text = showDomain(domain);
  const links = sites.flatMap(({ tables, copies }) =>
    tables.flatMap((table) => {
      const dimension = table.indices.findIndex(
        (index, at) => table.subjects[at] && showDomain(index) === text,
      );
      return Array.from({ length: dimension < 0 ? 0 : copies }, (_, copy) =>
        linkBy(table, dimension, copy),
      );
    }),
  );
  return (pieces, read) => {
    const freed = new Set(pieces.map(({ value }) => keyOf(value)));
    return links.flatMap((link) => link(freed, read));
  };
}
