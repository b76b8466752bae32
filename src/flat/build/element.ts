/** Indexing by variables. The result has some value even where an index is out of range. */
import { entryAt, indexValues, type Matrix } from "../../evaluate/values.js";
import { normalInt } from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import { fail } from "../../syntax/diagnostic.js";
import type { Int } from "../../syntax/tree.js";
import { ZERO_ONE, type Atom, type Variable } from "../variables.js";
import type { Constraint } from "../constraints.js";
import { equal, flag } from "./logic.js";
import { between, intersect, rangesOf, unite, valuesIn } from "../ranges.js";
import type { Store } from "./store.js";
import {
  add,
  boundsOf,
  constant,
  domainOf,
  isFormula,
  isGrid,
  scale,
  shift,
  sumOf,
  valueOf,
  type Formula,
  type Grid,
  type Scalar,
  type Sum,
  type Term,
} from "./terms.js";

/** States a condition under which the expression at hand is defined. */
export type Require = (condition: Formula) => void;

export function asSum(store: Store, term: Term): Sum {
  if (isFormula(term)) return store.toInt(term);
  return typeof term === "object" ? (term as Sum) : constant(term);
}

const keysOf = (grid: Grid) => indexValues(grid as Matrix) as (Int | boolean)[];

/** The option at a position, which counts from 0 and is always in range. */
export function choose(store: Store, options: readonly Term[], position: Sum): Term {
  const first = options[0]!;
  const fixed = valueOf(position);
  if (fixed !== undefined) return options[Number(fixed)]!;
  if (options.every((option) => option === first)) return first;
  if (isGrid(first)) {
    const grids = options.filter(isGrid);
    const keys = String(keysOf(first));
    if (grids.some((grid) => String(keysOf(grid)) !== keys)) {
      fail("a variable cannot choose among matrices with different indices", store.span);
    }
    const column = (at: number): Term[] => grids.map(({ items }) => items[at]!);
    return { ...first, items: first.items.map((_, at) => choose(store, column(at), position)) };
  }
  const index = store.atom(shift(position, 1n), "index");
  const lookupIn =
    (atoms: readonly Atom[]) =>
    (result: Variable): Constraint => ({ kind: "element", index, options: atoms, result });
  if (options.every(isFormula)) {
    const atoms = options.map((option) => store.boolAtom(option));
    return flag(store.define("bool", ZERO_ONE, lookupIn(atoms)));
  }
  const sums = options.map((option) => asSum(store, option));
  const atoms = sums.map((sum) => store.atom(sum));
  return sumOf(store.define("int", unite(sums.flatMap(domainOf)), lookupIn(atoms)));
}

export const ifThenElse = (store: Store, test: Formula, yes: Term, no: Term): Term =>
  choose(store, [no, yes], store.toInt(test));

/** The greatest or least of at least one sum. */
export function extreme(store: Store, which: "max" | "min", sums: readonly Sum[]): Sum {
  const sign = which === "max" ? 1n : -1n;
  const bounds = sums.map((sum) => boundsOf(scale(sum, sign)));
  const surest = bounds.reduce((best, [low], at) => (low > bounds[best]![0] ? at : best), 0);
  const low = bounds[surest]![0];
  const high = bounds.reduce((most, [, high]) => (high > most ? high : most), low);
  const rivals = sums.filter((_, at) => at === surest || bounds[at]![1] > low);
  const winner = onlyOf(rivals);
  if (winner) return winner;
  const operands = [...new Set(rivals.map((sum) => store.atom(sum)))];
  const domain = which === "max" ? between(low, high) : between(-high, -low);
  return sumOf(
    store.define("int", domain, (result) => ({ kind: "extreme", which, operands, result })),
  );
}

/** Keys that cover every index value of interest, and a position among them that is in range. */
function axis(store: Store, index: Sum, keys: readonly bigint[]): [bigint[], Sum] {
  const [low, high] = boundsOf(index);
  const first = keys[0]!;
  const last = keys.at(-1)!;
  const affordable = BigInt(2 * keys.length + 2);
  if (high - low < affordable) return [valuesIn(between(low, high)), shift(index, -low)];
  if (last - first < 4n * affordable) {
    const raised = extreme(store, "max", [index, constant(first)]);
    const clamped = extreme(store, "min", [raised, constant(last)]);
    return [valuesIn(between(first, last)), shift(clamped, -first)];
  }
  // An auxiliary variable, since the bounds of the sum itself reach past the last position.
  const ranks = keys.map((key, at) => scale(store.toInt(equal(index, constant(key))), BigInt(at)));
  return [[...keys], extreme(store, "min", [add(ranks), constant(keys.length - 1)])];
}

/** `grid[i, j, …]` as one element constraint, or `undefined` if it is never defined. */
export function entry(
  store: Store,
  grid: Term,
  indices: readonly Scalar[],
  require: Require,
): Term | undefined {
  // A cell is null where a condition already rules it out, and undefined where a row lacks it.
  let cells: (Term | null | undefined)[] = [grid];
  let position = constant(0);
  for (const written of indices) {
    if (typeof written !== "object") {
      cells = cells.map((cell) => cell && (entryAt(cell as Matrix, written) as Term | undefined));
      continue;
    }
    const at = (cell: Term | null | undefined, key: bigint) =>
      cell &&
      (entryAt(cell as Matrix, isFormula(written) ? key === 1n : normalInt(key)) as
        Term | undefined);
    const index = asSum(store, written);
    const fixed = valueOf(index);
    if (fixed !== undefined) {
      cells = cells.map((cell) => at(cell, fixed));
      continue;
    }
    const present = new Set(cells.flatMap((cell) => (cell ? keysOf(cell as Grid) : [])));
    const valid = intersect(rangesOf([...present].map(BigInt)), domainOf(index));
    if (valid.length === 0) return undefined;
    require(store.within(index, valid));
    const reachable = intersect(valid, domainOf(index));
    const [keys, offset] = axis(store, index, valuesIn(reachable));
    const wanted = new Set(valuesIn(reachable));
    cells = cells.flatMap((cell) => keys.map((key) => (wanted.has(key) ? at(cell, key) : null)));
    position = add([scale(position, BigInt(keys.length)), offset]);
  }
  const filler = cells.find((cell) => cell !== null && cell !== undefined);
  if (filler === undefined || cells.length === 1) return filler;
  if (cells.includes(undefined)) {
    const held = cells.flatMap((cell, at) => (cell === undefined ? [] : [BigInt(at)]));
    require(store.within(position, rangesOf(held)));
  }
  return choose(
    store,
    cells.map((cell) => cell ?? filler),
    position,
  );
}
