/** What a value's type suggests: groups for a partition or a collection of sets, and colours for a roster. */
import {
  first,
  hasItems,
  indexedEntries,
  second,
  sortedDistinct,
  type Value,
} from "../../evaluate/values.js";
import { INT, isScalar, itemType, type Type } from "../../syntax/types.js";

/** A value as a reader would have it. */
export type Show = (value: Value, type: Type) => string;

export interface Grouping {
  /** Empty unless there are several. */
  readonly head: string;
  readonly groups: readonly (readonly string[])[];
}

/** More are no easier to read than the text. */
const MOST_MEMBERS = 2000;

/** As many as the page can tell apart. */
const MOST_COLOURS = 12;

const isBag = ({ kind }: Type): boolean => kind === "set" || kind === "mset";

function memberOfGroups(type: Type): Type | undefined {
  const inner = itemType(type, 0);
  if (type.kind === "partition") return inner;
  const holdsGroups = (isBag(type) || type.kind === "sequence") && isBag(inner);
  return holdsGroups && isScalar(itemType(inner, 0)) ? itemType(inner, 0) : undefined;
}

const itemsOf = (value: Value): readonly Value[] => {
  if (!hasItems(value)) return [];
  return value.kind === "sequence" ? value.items.map(second) : value.items;
};

/** One, or one for each partition in a collection of them. */
export function groupingsOf(value: Value, type: Type, show: Show): Grouping[] | undefined {
  const isKeyed = type.kind === "matrix" || type.kind === "function";
  const entry = itemType(type, isKeyed ? 1 : 0);
  const member = memberOfGroups(type) ?? memberOfGroups(entry);
  const isCollection = isKeyed || isBag(type) || type.kind === "sequence";
  if (!member || !hasItems(value) || !(isCollection || type.kind === "partition")) return undefined;
  const groupsOf = (own: Value): string[][] =>
    itemsOf(own).map((group) => itemsOf(group).map((each) => show(each, member)));
  const numbered = itemsOf(value).map((item, at) => [at + 1, item]);
  const keyed = value.kind === "matrix" ? indexedEntries(value) : value.items;
  const groupings = memberOfGroups(type)
    ? [{ head: "", groups: groupsOf(value) }]
    : (isKeyed ? keyed : numbered).map((pair) => ({
        head: show(first(pair), isKeyed ? itemType(type, 0) : INT),
        groups: groupsOf(second(pair)),
      }));
  const size = groupings.flatMap(({ groups }) => groups.flat()).length;
  return size > 0 && size <= MOST_MEMBERS ? groupings : undefined;
}

/** A table's different entries in order, if they are few, and are kinds rather than amounts. Numbers count as kinds where they recur. */
export function coloursOf(entries: readonly Value[], type: Type, show: Show): string[] | undefined {
  const kinds = sortedDistinct(entries);
  const most = type.kind === "int" ? Math.min(MOST_COLOURS, entries.length / 2) : MOST_COLOURS;
  if (!isScalar(type) || kinds.length < 2 || kinds.length > most) return undefined;
  return kinds.map((each) => show(each, type));
}
