/** The integer givens, such as `n`, that follow from how many rows and columns a table has. */
import { evaluate, type Environment } from "../../../evaluate/evaluate.js";
import { attributeOf, isCollectionDomain } from "../../../syntax/build.js";
import { onlyOf } from "../../../syntax/containers.js";
import { freeNames } from "../../../syntax/traverse.js";
import type { Expr } from "../../../syntax/tree.js";
import type { Shape } from "../shapes.js";
import { failAt, type Cell } from "./cells.js";
import type { Listing } from "./listing.js";
import { readInteger } from "./scalars.js";

/** An expression, and the value that a table gives it. */
export interface Extent {
  readonly listing: Listing;
  readonly expr: Expr;
  /** For a range whose values go by position, its start. The table then gives its length. */
  readonly from?: Expr;
  readonly amount: () => number;
}

function rangeOf({ domain }: Shape["keys"][number]): { low: Expr; high: Expr } | undefined {
  const range = domain.kind === "int" ? onlyOf(domain.ranges ?? []) : undefined;
  return range?.kind === "interval" && range.low && range.high
    ? { low: range.low, high: range.high }
    : undefined;
}

/** The size and the ends of ranges that the declaration has. Only a complete table fixes the latter. */
export function boundsOf({ domain, keys }: Shape, isComplete: boolean): Expr[] {
  const size = isCollectionDomain(domain) ? attributeOf(domain, "size")?.value : undefined;
  const ends = isComplete ? keys.flatMap((key) => rangeOf(key)?.high ?? []) : [];
  return size && !["function", "permutation"].includes(domain.kind) ? [size, ...ends] : ends;
}

export function extentsOf(listing: Listing): Extent[] {
  const { shape, entries, isComplete } = listing;
  const greatest = (at: number, of: (cell: Cell) => number, least: number): number =>
    entries.reduce((most, { keys }) => Math.max(most, keys[at] ? of(keys[at]) : least), least);
  const ends = shape.keys.flatMap((key, at): Extent[] => {
    const range = isComplete ? rangeOf(key) : undefined;
    if (!range) return [];
    const isByPosition = entries[0] === undefined || entries[0].keys[at]?.position !== undefined;
    const amount = (): number =>
      isByPosition
        ? greatest(at, (cell) => cell.position ?? 0, 0)
        : greatest(at, (cell) => Number(readInteger(cell)), -Infinity);
    return [{ listing, expr: range.high, from: isByPosition ? range.low : undefined, amount }];
  });
  const isCounted = shape.kind === "mapping" || entries.every(({ cells }) => cells.length === 0);
  const sizes = isCounted ? boundsOf(shape, false) : [];
  return [...ends, ...sizes.map((expr) => ({ listing, expr, amount: () => entries.length }))];
}

/** The first extent that depends on the name, and on nothing else that is unknown. */
export function extentFor(
  name: string,
  extents: readonly Extent[],
  environment: Environment,
): Extent | undefined {
  return extents.find(({ expr, from }) => {
    const names = [...freeNames(expr), ...(from ? freeNames(from) : [])];
    return (
      freeNames(expr).has(name) && names.every((each) => each === name || environment.has(each))
    );
  });
}

/** The value that gives the extent. It is found for an expression that is linear, or a square. */
export function solveFor(
  name: string,
  { listing, expr, from, amount }: Extent,
  environment: Environment,
): number {
  const trial = new Map(environment);
  const at = (value: number): number => {
    trial.set(name, value);
    return Number(evaluate(expr, trial)) - (from ? Number(evaluate(from, trial)) - 1 : 0);
  };
  const wanted = amount();
  const guesses = [(wanted - at(0)) / (at(1) - at(0)), Math.sqrt(wanted - at(0))];
  const isOnly = (value: number): boolean =>
    Number.isSafeInteger(value) &&
    at(value) === wanted &&
    at(value + 1) !== wanted &&
    at(value - 1) !== wanted;
  const message = `'${name}' has no value, and does not follow from the size of this table`;
  return (guesses.find(isOnly) ?? failAt(listing.at, message)) + 0;
}
