/** `m[i, j]` with variables for indices. The result has some value even where an index is out of range. */
import { entryAt, type Matrix } from "../../evaluate/values.js";
import { normalInt } from "../../syntax/build.js";
import { cached } from "../../syntax/containers.js";
import type { Int } from "../../syntax/tree.js";
import { between, includes, intersect, rangesOf, valuesIn, type Ranges } from "../ranges.js";
import { asSum, choose, extreme, keysOf, type Require } from "./element.js";
import { equal } from "./logic.js";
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
  valueOf,
  type Grid,
  type Scalar,
  type Sum,
  type Term,
} from "./terms.js";

/** Null where a condition already rules it out, and undefined where a row lacks it. */
type Cell = Term | null | undefined;

const entryOf = (cell: Cell, key: Int | boolean): Cell =>
  cell === null || cell === undefined ? cell : (entryAt(cell as Matrix, key) as Term | undefined);

/**
 * The cells that some leading indices can reach. Each step is remembered, so that the n lookups of a tour
 * share one list of n² distances.
 */
class Reach {
  private readonly steps = new Map<string, Reach>();
  private present?: Ranges;
  private filled?: { options: readonly Term[]; held?: Ranges };

  constructor(private readonly cells: readonly Cell[]) {}

  /** The next index's values, in any cell. */
  get keys(): Ranges {
    const keysIn = (cell: Cell) => (cell && isGrid(cell) ? keysOf(cell) : []);
    return (this.present ??= rangesOf([...new Set(this.cells.flatMap(keysIn))].map(BigInt)));
  }

  /** With one more index, which has each of these keys in turn. A null is never chosen. */
  along(keys: readonly (Int | boolean | null)[]): Reach {
    const entries = (cell: Cell): Cell[] =>
      keys.map((key) => (key === null ? null : entryOf(cell, key)));
    return cached(
      this.steps,
      `${keys.length}:${keys.join()}`,
      () => new Reach(this.cells.flatMap(entries)),
    );
  }

  /** The cells with no gaps, and the positions of those that exist if some do not. Empty if none does. */
  get choices(): { options: readonly Term[]; held?: Ranges } {
    if (this.filled) return this.filled;
    const { cells } = this;
    const filler = cells.find((cell) => cell !== null && cell !== undefined);
    const options = filler === undefined ? [] : cells.map((cell) => cell ?? filler);
    if (!cells.includes(undefined)) return (this.filled = { options });
    const held = rangesOf(cells.flatMap((cell, at) => (cell === undefined ? [] : [BigInt(at)])));
    return (this.filled = { options, held });
  }
}

const reaches = new WeakMap<Grid, Reach>();

/** Keys that cover every index value of interest, and a position among them that is in range. */
function axis(store: Store, index: Sum, keys: readonly bigint[]): [bigint[], Sum] {
  const [low, high] = boundsOf(index);
  const first = keys[0] ?? low;
  const last = keys.at(-1) ?? high;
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
  let known: Cell = grid;
  let skipped = 0;
  for (const written of indices) {
    if (typeof written === "object") break;
    known = entryOf(known, written);
    skipped++;
  }
  if (known === null || known === undefined || skipped === indices.length)
    return known ?? undefined;

  const rows = known as Grid;
  let reach = cached(reaches, rows, () => new Reach([rows]));
  let position = constant(0);
  for (const written of indices.slice(skipped)) {
    const keyFor = (value: bigint) => (isFormula(written) ? value === 1n : normalInt(value));
    const index = asSum(store, written);
    const fixed = valueOf(index);
    if (fixed !== undefined) {
      reach = reach.along([keyFor(fixed)]);
      continue;
    }
    const valid = intersect(reach.keys, domainOf(index));
    if (valid.length === 0) return undefined;
    require(store.within(index, valid));
    const reachable = intersect(valid, domainOf(index));
    const [keys, offset] = axis(store, index, valuesIn(reachable));
    reach = reach.along(keys.map((key) => (includes(reachable, key) ? keyFor(key) : null)));
    position = add([scale(position, BigInt(keys.length)), offset]);
  }
  const { options, held } = reach.choices;
  if (options.length < 2) return options[0];
  if (held) require(store.within(position, held));
  return choose(store, options, position);
}
