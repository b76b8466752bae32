/** The names that tables bring: the members of given enums, and labels for the values of ranges. */
import type { Domain } from "../../../syntax/tree.js";
import { folded, type Roll } from "../names.js";
import { enumOf, identityOf, isRange, listedIn, typeNameOf, type Field } from "../shapes.js";
import { failAt, quoted, warningAt, type Cell } from "./cells.js";
import { isLiteral, itemsIn, rollFrom, type Known, type Listing } from "./listing.js";
import { isNumeric } from "./scalars.js";

/** Each cell once, though it may head a whole row of a grid. */
export const keyCells = ({ entries }: Listing, at: number): Cell[] => [
  ...new Set(entries.flatMap(({ keys }) => keys[at] ?? [])),
];

/** Every cell, or item of a list in a cell, that holds a member of the enum. */
function mentionsOf(type: string, { shape, entries }: Listing): Cell[] {
  const within = (cell: Cell, domain: Domain | undefined): Cell[] => {
    if (!domain || cell.text === "") return [];
    if (enumOf(domain) === type) return [cell];
    const item = listedIn(domain);
    if (!item || enumOf(item) !== type || isLiteral(cell.text)) return [];
    return itemsIn(cell.text).map((text) => ({ ...cell, text }));
  };
  const isOfType = ({ domain }: Field): boolean => enumOf(listedIn(domain) ?? domain) === type;
  if (![...shape.keys, ...shape.fields].some(isOfType)) return [];
  return entries.flatMap(({ keys, cells }) => [
    ...keys.flatMap((cell, at) => within(cell, (shape.keys[at] ?? shape.keys[0])?.domain)),
    ...cells.flatMap((cell, at) => within(cell, shape.fields[at]?.domain)),
  ]);
}

/** With no list to check them against, `Zurich` and `Zürich.` become two members. */
function warnOfLookalikes({ names }: Roll, cells: readonly Cell[], known: Known): void {
  const seen = new Map<string, string>();
  for (const name of names) {
    const key = folded(name)
      .normalize("NFD")
      .replace(/[\u0300-\u036f]|(?<=\p{L})[.,' -]+(?!\d)/gu, "");
    const earlier = seen.get(key);
    const cell = earlier && cells.find(({ text }) => text === name);
    if (cell)
      return void known.warnings.push(
        warningAt(cell, `${quoted(cell)} is taken to be another than '${earlier}'`),
      );
    seen.set(key, name);
  }
}

/** An enum that no table lists has the members that the tables mention. `isChosen` if a solution takes from it. */
export function gatherMembers(
  type: string,
  listings: readonly Listing[],
  isChosen: boolean,
  known: Known,
): void {
  const cells = listings.flatMap((listing) => mentionsOf(type, listing));
  const keyed = listings.filter(({ shape }) =>
    shape.keys.some(({ domain }) => enumOf(domain) === type),
  );
  const origin = cells[0] ?? keyed.find(({ isComplete }) => isComplete)?.at;
  if (!origin) return;
  const roll = rollFrom(cells, false);
  known.define(type, roll, origin);
  warnOfLookalikes(roll, cells, known);
  if (cells.length === 0)
    known.warnings.push(warningAt(origin, `this table has no rows, so ${type} has no members`));
  if (!isChosen || keyed.length > 0) return;
  const message = `no table lists ${type}, so it has only the ${roll.names.length} that are mentioned`;
  known.warnings.push(
    warningAt(origin, message, `list its members in a table with the header '${type}'`),
  );
}

/** `Job 2, Job 1` would be numbered the other way round. */
function requireInOrder(cells: readonly Cell[], roll: Roll): void {
  const parts = roll.names.map((name) => /^(\D+)(\d+)$/.exec(name));
  if (!parts.every((part) => part && part[1] === parts[0]?.[1])) return;
  const numbers = parts.map((part) => Number(part?.[2]));
  const fall = numbers.findIndex((number, at) => number < (numbers[at - 1] ?? 0));
  const cell = cells.find(({ text }) => text === roll.names[fall]);
  if (cell)
    failAt(
      cell,
      `${quoted(cell)} is out of order, and the order gives these names their numbers`,
      "sort them, or write plain numbers",
    );
}

/** The positions of headings that are names where integers are wanted. The first such list numbers them. */
function positionsOf(cells: readonly Cell[], { domain }: Field, known: Known): Map<Cell, Cell> {
  const isLabel = ({ text, position }: Cell): boolean =>
    position === undefined &&
    !isNumeric(text) &&
    (!known.fits(text, domain) || !!known.rollOf(domain));
  if (cells.length === 0 || !cells.every(isLabel)) return new Map();
  const earlier = known.labels.get(identityOf(domain));
  const isSame =
    earlier && (typeNameOf(domain) || cells.some(({ text }) => earlier.position(text)));
  const roll = isSame ? earlier : rollFrom(cells, false);
  if (!isSame) requireInOrder(cells, roll);
  if (!earlier) known.labels.set(identityOf(domain), roll);
  const hint = `the names of ${identityOf(domain)} start with '${roll.names[0]}'`;
  const positionOf = (cell: Cell): number =>
    roll.position(cell.text) ??
    failAt(cell, `${quoted(cell)} is not among the earlier headings`, hint);
  return new Map(cells.map((cell) => [cell, { ...cell, position: positionOf(cell) }]));
}

export function withPositions(listing: Listing, known: Known): Listing {
  if (!listing.isComplete) return listing;
  const isNamed = (at: number): boolean => !isNumeric(listing.entries[0]?.keys[at]?.text ?? "0");
  const positions = listing.shape.keys.map((key, at) =>
    isRange(key) && isNamed(at) ? positionsOf(keyCells(listing, at), key, known) : undefined,
  );
  if (!positions.some((each) => each?.size)) return listing;
  const entries = listing.entries.map(({ keys, cells }) => ({
    keys: keys.map((cell, at) => positions[at]?.get(cell) ?? cell),
    cells,
  }));
  return { ...listing, entries };
}
