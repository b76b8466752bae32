/** A solution for showing: matrices, functions and sequences as tables, partitions as groups, and the rest as text. */
import { reportedFinds, type Specification } from "../check/specification.js";
import { showValue, type EnumMembers } from "../evaluate/literal.js";
import {
  first,
  hasItems,
  indexedEntries,
  second,
  sortedDistinct,
  type Value,
} from "../evaluate/values.js";
import { typeOf } from "../syntax/build.js";
import { INT, itemType, type Type } from "../syntax/types.js";
import { coloursOf, groupingsOf, type Grouping, type Show } from "./pictures/groups.js";
import { plainName } from "../translate/tables/names.js";

export interface Grid {
  readonly columns: readonly string[];
  /** A table of one dimension has one row, with an empty head. */
  readonly rows: readonly { readonly head: string; readonly cells: readonly string[] }[];
  /** The texts of the cells, if each is to have a colour of its own. */
  readonly colours?: readonly string[];
}

export interface Shown {
  readonly name: string;
  /** In Essence. */
  readonly text: string;
  readonly grid?: Grid;
  readonly groupings?: readonly Grouping[];
}

/** A larger table would be slow to draw, and no easier to read than the text. */
const MOST_CELLS = 10_000;

interface Mapping {
  readonly pairs: readonly Value[];
  readonly key: Type;
  readonly entry: Type;
}

function mappingOf(value: Value, type: Type): Mapping | undefined {
  if (!hasItems(value)) return undefined;
  const key = itemType(type, 0);
  const entry = itemType(type, 1);
  if (value.kind === "matrix") return { pairs: indexedEntries(value), key, entry };
  if (value.kind === "function") return { pairs: value.items, key, entry };
  return value.kind === "sequence" ? { pairs: value.items, key: INT, entry: key } : undefined;
}

type Cell = readonly [row: Value, column: Value, entry: Value];

/** From a mapping of pairs, or from a mapping to mappings. */
function inTwoDimensions({
  pairs,
  key,
  entry,
}: Mapping): { cells: Cell[]; types: [Type, Type, Type] } | undefined {
  if (key.kind === "tuple" && key.items.length === 2) {
    const cells = pairs.map((pair): Cell => [
      first(first(pair)),
      second(first(pair)),
      second(pair),
    ]);
    return { cells, types: [itemType(key, 0), itemType(key, 1), entry] };
  }
  const inner = pairs.map((pair) => ({
    row: first(pair),
    mapping: mappingOf(second(pair), entry),
  }));
  const sample = inner[0]?.mapping;
  if (!sample || inner.some(({ mapping }) => !mapping?.pairs.length)) return undefined;
  const cells = inner.flatMap(({ row, mapping }) =>
    (mapping?.pairs ?? []).map((pair): Cell => [row, first(pair), second(pair)]),
  );
  return { cells, types: [key, sample.key, sample.entry] };
}

function gridOf(mapping: Mapping, show: Show): Grid | undefined {
  const { pairs, key, entry } = mapping;
  if (pairs.length === 0 || pairs.length > MOST_CELLS) return undefined;
  const plane = inTwoDimensions(mapping);
  if (!plane) {
    const cells = pairs.map((pair) => show(second(pair), entry));
    const columns = pairs.map((pair) => show(first(pair), key));
    // A short list of numbers repeats some by chance.
    const colours = entry.kind === "int" ? undefined : coloursOf(pairs.map(second), entry, show);
    return { columns, rows: [{ head: "", cells }], colours };
  }
  const [rowType, columnType, entryType] = plane.types;
  const heads = sortedDistinct(plane.cells.map(([row]) => row)).map((each) => show(each, rowType));
  const columns = sortedDistinct(plane.cells.map(([, column]) => column)).map((each) =>
    show(each, columnType),
  );
  if (heads.length * columns.length > MOST_CELLS) return undefined;
  const entries = new Map(
    plane.cells.map(([row, column, value]) => [
      `${show(row, rowType)}\n${show(column, columnType)}`,
      show(value, entryType),
    ]),
  );
  const rows = heads.map((head) => ({
    head,
    cells: columns.map((column) => entries.get(`${head}\n${column}`) ?? ""),
  }));
  const values = plane.cells.map(([, , value]) => value);
  return { columns, rows, colours: coloursOf(values, entryType, show) };
}

export function shownSolution(
  spec: Specification,
  enums: EnumMembers,
  values: ReadonlyMap<string, Value>,
): Shown[] {
  const show: Show = (value, type) => plainName(showValue(value, type, enums));
  return reportedFinds(spec).map(({ name, domain }) => {
    const value = values.get(name) ?? null;
    const type = typeOf(domain);
    const mapping = mappingOf(value, type);
    const groupings = groupingsOf(value, type, show);
    const grid = groupings ? undefined : mapping && gridOf(mapping, show);
    return { name, text: showValue(value, type, enums), grid, groupings };
  });
}
