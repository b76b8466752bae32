/** An index of a generator's values, so that "those whose first part is u" needs no scan of them all. */
import { cached } from "../../syntax/containers.js";
import type { Expr, Pattern } from "../../syntax/tree.js";
import { MAX_VALUES } from "../enumerate.js";
import { bind, evaluate, type Environment } from "../evaluate.js";
import { hasItems, isTuple, type Value } from "../values.js";
import type { Memo } from "./memo.js";

/** One side of a test. It stands for its value, or with `members` for each member of that. */
export interface Side {
  readonly exprs: readonly Expr[];
  readonly members: boolean;
}

interface Index {
  /** How many values have been scanned for want of it. */
  tried: number;
  built?: boolean;
  /** For each key, the ascending positions of the values that have it. */
  positions?: Map<string, number[]>;
}

/** A value passes only if its own side shares a key with the wanted side, which does not depend on it. */
export interface Lookup {
  readonly own: Side;
  readonly wanted: Side;
  readonly indexes: Memo<Index>;
}

/** Equal values have equal keys. Essence′ compares a Boolean with an integer. */
function keyOf(value: Value): string {
  if (typeof value === "boolean") return value ? "1" : "0";
  if (typeof value !== "object" || value === null) return String(value);
  const parts = isTuple(value) ? value : hasItems(value) ? value.items : [value.value];
  return `(${parts.map(keyOf).join()})`;
}

/** Nothing if there are more than `most`. */
function keysOf(
  { exprs, members }: Side,
  environment: Environment,
  most = Infinity,
): string[] | undefined {
  const values = exprs.map((expr) => evaluate(expr, environment));
  if (!values.every((value) => value !== undefined)) return [];
  if (!members) return [values.map(keyOf).join()];
  const [collection] = values;
  if (!hasItems(collection)) return [];
  return collection.items.length > most ? undefined : collection.items.map(keyOf);
}

function positionsOf(
  values: readonly Value[],
  pattern: Pattern,
  own: Side,
  environment: Environment,
): Index["positions"] {
  const positions = new Map<string, number[]>();
  let size = 0;
  for (const [at, value] of values.entries()) {
    bind(pattern, value, environment);
    for (const key of keysOf(own, environment) ?? []) {
      const list = cached(positions, key, () => []);
      if (list.at(-1) !== at) list.push(at);
      if (++size > MAX_VALUES) return undefined;
    }
  }
  return positions;
}

/**
 * The values that may pass, in their order. Nothing if finding them is more work than trying `most`
 * values, and until scans have cost as much as an index does.
 */
export function matching(
  all: readonly Value[],
  pattern: Pattern,
  { own, wanted, indexes }: Lookup,
  environment: Environment,
  most = all.length,
): Value[] | undefined {
  const keys = keysOf(wanted, environment, most);
  if (!keys) return undefined;
  const index = indexes.recall(
    environment,
    () => ({ tried: 0 }),
    () => all.length,
  );
  if (!index.built && index.tried >= all.length) {
    index.built = true;
    index.positions = positionsOf(all, pattern, own, environment);
  }
  index.tried += most;
  const { positions } = index;
  if (!positions) return undefined;
  const lists = keys.map((key) => positions.get(key) ?? []);
  if (lists.reduce((count, { length }) => count + length, 0) > most) return undefined;
  const found = lists.flat();
  const ordered = wanted.members ? [...new Set(found)].sort((a, b) => a - b) : found;
  return ordered.map((at) => all[at] ?? null);
}
