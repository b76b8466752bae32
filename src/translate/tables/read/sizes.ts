/** The integer givens, such as `n`, that follow from how many rows and columns a table has. */
import {
  statementsOf,
  type Specification,
  type StatementOf,
} from "../../../check/specification.js";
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

type Letting = StatementOf<"letting">;

/** The lettings without a value yet that the extent needs, in order, and the other names that it needs. */
function needsOf(
  { expr, from = expr }: Extent,
  spec: Specification,
  environment: Environment,
): { lettings: Letting[]; names: string[] } {
  const names = new Set([...freeNames(expr), ...freeNames(from)]);
  const lettings: Letting[] = [];
  for (const letting of statementsOf(spec, "letting").reverse()) {
    if (environment.has(letting.name) || !names.delete(letting.name)) continue;
    lettings.unshift(letting);
    for (const name of freeNames(letting.value)) names.add(name);
  }
  return { lettings, names: [...names].filter((name) => !environment.has(name)) };
}

/** The first extent that depends on the name, and on nothing else that is unknown. */
export const extentFor = (
  name: string,
  extents: readonly Extent[],
  spec: Specification,
  environment: Environment,
): Extent | undefined =>
  extents.find((extent) => onlyOf(needsOf(extent, spec, environment).names) === name);

/** The value that gives the extent. It is found for an expression that is linear, or a square. */
export function solveFor(
  name: string,
  extent: Extent,
  spec: Specification,
  environment: Environment,
): number {
  const { listing, expr, from, amount } = extent;
  const { lettings } = needsOf(extent, spec, environment);
  const trial = new Map(environment);
  const at = (value: number): number => {
    trial.set(name, value);
    for (const letting of lettings) trial.set(letting.name, evaluate(letting.value, trial));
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
