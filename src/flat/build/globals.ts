/** Global constraints, each with the decomposition that stands for it under other connectives. */
import { onlyOf, zip } from "../../syntax/containers.js";
import { all, any, atMost, equal, less, not } from "./logic.js";
import {
  between,
  intersect,
  rangesOf,
  sizeOf,
  unite,
  valuesIn,
  without,
  type Ranges,
} from "../ranges.js";
import { bounded } from "./slack.js";
import type { Store } from "./store.js";
import { add, constant, domainOf, sumOf, valueOf, type Formula, type Sum } from "./terms.js";

/** Domain consistency for allDiff builds a graph with an edge for each variable and value. */
const MAX_EDGES = 1_000_000n;

/** A cardinality constraint keeps a counter for each value of its variables. */
const MAX_COUNTERS = 10_000n;

/** A solver soon tries this many values in turn. */
const MAX_TRIED = 1000n;

const atomsOf = (store: Store, sums: readonly Sum[]) => sums.map((sum) => store.atom(sum));

/** Solvers' global propagators assume that no variable occurs twice. */
function repeats(store: Store, sums: readonly Sum[]): boolean {
  const variables = atomsOf(store, sums).filter((atom) => typeof atom === "object");
  return new Set(variables).size < variables.length;
}

const valuesOf = (sums: readonly Sum[]): Ranges => unite(sums.flatMap(domainOf));

const areFixed = (sums: readonly Sum[]): boolean => sums.every((sum) => valueOf(sum) !== undefined);

/** Whether the solver's cardinality constraint can take these. */
function countable(store: Store, sums: readonly Sum[]): boolean {
  return (
    sums.length >= 2 &&
    !areFixed(sums) &&
    sizeOf(valuesOf(sums)) <= MAX_COUNTERS &&
    !repeats(store, sums)
  );
}

function pairwise(store: Store, sums: readonly Sum[], test: (a: Sum, b: Sum) => Formula): Formula {
  return all(
    sums.flatMap((a, at) => (store.grow(at >> 2), sums.slice(0, at).map((b) => test(b, a)))),
  );
}

function occurrences(store: Store, sums: readonly Sum[], value: Sum): Sum {
  return add(sums.map((sum) => store.toInt(equal(sum, value))));
}

export function allDifferent(store: Store, sums: readonly Sum[]): Formula {
  const decompose = (): Formula => pairwise(store, sums, (a, b) => not(equal(a, b)));
  if (sums.length < 3 || areFixed(sums)) return decompose();
  const args = [atomsOf(store, sums)];
  if (new Set(args[0]).size < sums.length) return false;
  const strong = sums.reduce((edges, sum) => edges + sizeOf(domainOf(sum)), 0n) <= MAX_EDGES;
  return { kind: "global", decompose, call: () => ({ predicate: "all_different", args, strong }) };
}

export function allDifferentExcept(store: Store, sums: readonly Sum[], free: Sum): Formula {
  const byPairs = (): Formula =>
    pairwise(store, sums, (a, b) => any([equal(a, free), not(equal(a, b))]));
  const fixed = valueOf(free);
  if (fixed === undefined) return byPairs();
  const [possible, exempt] = [valuesOf(sums), rangesOf([fixed])];
  if (intersect(possible, exempt).length === 0) return allDifferent(store, sums);
  const values = without(possible, exempt);
  const once = (value: bigint) => atMost(occurrences(store, sums, constant(value)), constant(1));
  const decompose = (): Formula =>
    sizeOf(values) <= 2 * sums.length ? all(valuesIn(values).map(once)) : byPairs();
  if (sums.length < 3 || !countable(store, sums)) return decompose();
  const args = [atomsOf(store, sums), { set: exempt }];
  return { kind: "global", decompose, call: () => ({ predicate: "all_different_except", args }) };
}

export function occursWithin(
  store: Store,
  bound: "at_most" | "at_least",
  sums: readonly Sum[],
  value: Sum,
  count: Sum,
): Formula {
  const holds = (found: Sum): Formula =>
    bound === "at_most" ? bounded(store, found, count) : bounded(store, count, found);
  const decompose = (): Formula => holds(occurrences(store, sums, value));
  const [sought, times] = [valueOf(value), valueOf(count)];
  const possible = sums.filter((sum) => equal(sum, value) !== false);
  if (possible.length < 2 || areFixed(possible)) return decompose();
  const atoms = atomsOf(store, possible);
  const size = BigInt(possible.length);
  if (sought !== undefined && times !== undefined) {
    if (times < 0n || times > size) return decompose();
    const args = [atoms, sought, times];
    return { kind: "global", decompose, call: () => ({ predicate: bound, args }) };
  }
  const args = [atoms, store.atom(value)];
  const found = store.define("int", between(0n, size), "count", args, (result) => ({
    predicate: "count",
    args: [...args, result],
    decompose: () => equal(occurrences(store, possible, value), sumOf(result)),
  }));
  return holds(sumOf(found));
}

export function cardinality(
  store: Store,
  sums: readonly Sum[],
  values: readonly Sum[],
  counts: readonly Sum[],
): Formula {
  if (values.length !== counts.length) return false;
  const decompose = (): Formula =>
    all(zip(values, counts).map(([value, count]) => equal(occurrences(store, sums, value), count)));
  const cover = values.flatMap((value) => valueOf(value) ?? []);
  const plain = cover.length > 0 && new Set(cover).size === values.length;
  if (!plain || !countable(store, sums) || repeats(store, [...sums, ...counts])) return decompose();
  const exact = counts.flatMap((count) => valueOf(count) ?? []);
  const total = exact.reduce((a, b) => a + b, 0n);
  if (total > BigInt(sums.length) || exact.some((count) => count < 0n)) return false;
  const args = [atomsOf(store, sums), cover, atomsOf(store, counts)];
  return { kind: "global", decompose, call: () => ({ predicate: "cardinality", args }) };
}

export function table(
  store: Store,
  sums: readonly Sum[],
  rows: readonly (readonly Sum[])[],
): Formula {
  const fitting = rows.filter((row) => row.length === sums.length);
  const decompose = (): Formula =>
    any(fitting.map((row) => all(zip(sums, row).map(([sum, value]) => equal(sum, value)))));
  const cells = fitting.flatMap((row) => row.map(valueOf));
  if (!cells.every((cell) => cell !== undefined)) return decompose();
  const only = onlyOf(sums);
  if (only) return store.within(only, rangesOf(cells));
  const open = sums.filter((sum) => valueOf(sum) === undefined);
  if (open.length === 0 || fitting.length < 2 || repeats(store, sums)) return decompose();
  const call = () => ({ predicate: "table", args: [atomsOf(store, sums), cells] });
  // Without the values of each column, a solver would try a wide variable's values one by one.
  const inColumn = (sum: Sum, column: number): Formula =>
    sizeOf(domainOf(sum)) <= MAX_TRIED ||
    store.within(sum, rangesOf(cells.filter((_, at) => at % sums.length === column)));
  return { kind: "global", decompose: () => all([...sums.map(inColumn), decompose()]), call };
}

/** As in a dictionary: a prefix comes first. */
export function lexical(
  store: Store,
  a: readonly Sum[],
  b: readonly Sum[],
  strict: boolean,
): Formula {
  let ifEqual = a.length === b.length ? !strict : a.length < b.length;
  const [left, right]: [Sum[], Sum[]] = [[], []];
  for (const [x, y] of zip(a, b)) {
    if (equal(x, y) === true) continue;
    const [below, above] = [less(x, y), less(y, x)];
    if (below === true || above === true) {
      ifEqual = below === true;
      break;
    }
    left.push(x);
    right.push(y);
  }
  const decompose = (): Formula =>
    zip(left, right).reduceRight<Formula>((rest, [x, y]) => {
      if (typeof rest === "boolean") return rest ? atMost(x, y) : less(x, y);
      return all([atMost(x, y), any([less(x, y), store.named(rest)])]);
    }, ifEqual);
  if (left.length < 2) return decompose();
  const predicate = ifEqual ? "lex_lesseq" : "lex_less";
  const call = () => ({ predicate, args: [atomsOf(store, left), atomsOf(store, right)] });
  return { kind: "global", decompose, call };
}
