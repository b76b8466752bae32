/** The global constraints on lists, each with the decomposition that stands for it under other connectives. */
import { onlyOf, zip } from "../../../syntax/containers.js";
import type { Constraint } from "../../constraints.js";
import { isVariable } from "../../variables.js";
import { all, any, atMost, equal, less, not } from "../logic.js";
import {
  between,
  includes,
  rangesOf,
  sizeOf,
  unite,
  valuesIn,
  without,
  type Ranges,
} from "../../ranges.js";
import { bounded } from "../slack.js";
import type { Store } from "../store.js";
import { add, constant, domainOf, sumOf, valueOf, type Formula, type Sum } from "../terms.js";

/** Domain consistency for allDiff builds a graph with an edge for each variable and value. */
const MAX_EDGES = 1_000_000n;

/** A cardinality constraint keeps a counter for each value of its variables. */
const MAX_COUNTERS = 10_000n;

/** A solver soon tries this many values in turn. */
const MAX_TRIED = 1000n;

const atomsOf = (store: Store, sums: readonly Sum[]) => sums.map((sum) => store.atom(sum));

/** Solvers' global propagators assume that no variable occurs twice. */
function repeats(store: Store, sums: readonly Sum[]): boolean {
  const variables = atomsOf(store, sums).filter(isVariable);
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

const wholeOr = (whole: Constraint, decompose: () => Formula): Formula => ({
  kind: "global",
  whole: () => ({ ...whole }),
  decompose,
});

/** Also counts the pairs against the budget, since all are made before any is posted. */
function pairwise(store: Store, sums: readonly Sum[], test: (a: Sum, b: Sum) => Formula): Formula {
  const tests: Formula[] = [];
  for (const [at, later] of sums.entries()) {
    store.grow(at >> 2);
    for (const earlier of sums.slice(0, at)) tests.push(test(earlier, later));
  }
  return all(tests);
}

export const occurrences = (store: Store, sums: readonly Sum[], value: Sum): Sum =>
  add(sums.map((sum) => store.toInt(equal(sum, value))));

export const pairwiseDifferent = (store: Store, sums: readonly Sum[]): Formula =>
  pairwise(store, sums, (a, b) => not(equal(a, b)));

export function allDifferent(store: Store, sums: readonly Sum[]): Formula {
  const decompose = (): Formula => pairwiseDifferent(store, sums);
  if (sums.length < 3 || areFixed(sums)) return decompose();
  const operands = atomsOf(store, sums);
  if (new Set(operands).size < sums.length) return false;
  const strong = sums.reduce((edges, sum) => edges + sizeOf(domainOf(sum)), 0n) <= MAX_EDGES;
  return wholeOr({ kind: "allDifferent", operands, strong }, decompose);
}

const differentOrFree = (store: Store, sums: readonly Sum[], free: Sum): Formula =>
  pairwise(store, sums, (a, b) => any([equal(a, free), not(equal(a, b))]));

/** No value but the free one occurs twice. */
export function byPairsOrCounts(store: Store, sums: readonly Sum[], free: bigint): Formula {
  const values = without(valuesOf(sums), rangesOf([free]));
  if (sizeOf(values) > 2 * sums.length) return differentOrFree(store, sums, constant(free));
  const once = (value: bigint): Formula =>
    atMost(occurrences(store, sums, constant(value)), constant(1));
  return all(valuesIn(values).map(once));
}

export function allDifferentExcept(store: Store, sums: readonly Sum[], exempt: Sum): Formula {
  const free = valueOf(exempt);
  if (free === undefined) return differentOrFree(store, sums, exempt);
  if (!includes(valuesOf(sums), free)) return allDifferent(store, sums);
  const decompose = (): Formula => byPairsOrCounts(store, sums, free);
  if (sums.length < 3 || !countable(store, sums)) return decompose();
  return wholeOr({ kind: "allDifferentExcept", operands: atomsOf(store, sums), free }, decompose);
}

export function occursWithin(
  store: Store,
  bound: "atMost" | "atLeast",
  sums: readonly Sum[],
  sought: Sum,
  count: Sum,
): Formula {
  const holds = (found: Sum): Formula =>
    bound === "atMost" ? bounded(store, found, count) : bounded(store, count, found);
  const decompose = (): Formula => holds(occurrences(store, sums, sought));
  const possible = sums.filter((sum) => equal(sum, sought) !== false);
  if (possible.length < 2 || areFixed(possible)) return decompose();
  const operands = atomsOf(store, possible);
  const size = BigInt(possible.length);
  const value = store.atom(sought);
  const times = valueOf(count);
  if (!isVariable(value) && times !== undefined) {
    if (times < 0n || times > size) return decompose();
    return wholeOr({ kind: "occurs", bound, operands, value, times }, decompose);
  }
  const found = store.define("int", between(0n, size), (result) => ({
    kind: "count",
    operands,
    value,
    result,
  }));
  return holds(sumOf(found));
}

export const byCounts = (
  store: Store,
  sums: readonly Sum[],
  values: readonly Sum[],
  counts: readonly Sum[],
): Formula =>
  all(zip(values, counts).map(([value, count]) => equal(occurrences(store, sums, value), count)));

export function cardinality(
  store: Store,
  sums: readonly Sum[],
  values: readonly Sum[],
  counts: readonly Sum[],
): Formula {
  if (values.length !== counts.length) return false;
  const decompose = (): Formula => byCounts(store, sums, values, counts);
  const cover = values.flatMap((value) => valueOf(value) ?? []);
  const plain = cover.length > 0 && new Set(cover).size === values.length;
  if (!plain || !countable(store, sums) || repeats(store, [...sums, ...counts])) return decompose();
  const exact = counts.flatMap((count) => valueOf(count) ?? []);
  const total = exact.reduce((a, b) => a + b, 0n);
  if (total > BigInt(sums.length) || exact.some((count) => count < 0n)) return false;
  const operands = atomsOf(store, sums);
  return wholeOr(
    { kind: "cardinality", operands, values: cover, counts: atomsOf(store, counts) },
    decompose,
  );
}

const anyRow = (sums: readonly Sum[], rows: readonly (readonly Sum[])[]): Formula =>
  any(rows.map((row) => all(zip(sums, row).map(([sum, value]) => equal(sum, value)))));

type Rows = Constraint<"table">["rows"];

const columnOf = (rows: Rows, at: number): Ranges => rangesOf(rows.flatMap((row) => row[at] ?? []));

export function byRows(store: Store, sums: readonly Sum[], rows: Rows): Formula {
  // Without the values of each column, a solver would try a wide variable's values one by one.
  const inColumn = (sum: Sum, at: number): Formula =>
    sizeOf(domainOf(sum)) <= MAX_TRIED || store.within(sum, columnOf(rows, at));
  const cells = rows.map((row) => row.map(constant));
  return all([...sums.map(inColumn), anyRow(sums, cells)]);
}

export function table(
  store: Store,
  sums: readonly Sum[],
  written: readonly (readonly Sum[])[],
): Formula {
  const fitting = written.filter((row) => row.length === sums.length);
  const rows = fitting.map((row) => row.flatMap((cell) => valueOf(cell) ?? []));
  if (rows.some((row) => row.length < sums.length)) return anyRow(sums, fitting);
  const only = onlyOf(sums);
  if (only) return store.within(only, columnOf(rows, 0));
  if (areFixed(sums) || rows.length < 2 || repeats(store, sums)) return anyRow(sums, fitting);
  const operands = atomsOf(store, sums);
  return wholeOr({ kind: "table", operands, rows }, () => byRows(store, sums, rows));
}

/** Of two lists of one length. */
export function inDictionaryOrder(
  store: Store,
  left: readonly Sum[],
  right: readonly Sum[],
  strict: boolean,
): Formula {
  return zip(left, right).reduceRight<Formula>((rest, [x, y]) => {
    if (typeof rest === "boolean") return rest ? atMost(x, y) : less(x, y);
    return all([atMost(x, y), any([less(x, y), store.named(rest)])]);
  }, !strict);
}

/** As in a dictionary: a prefix comes first. */
export function lexical(
  store: Store,
  a: readonly Sum[],
  b: readonly Sum[],
  strict: boolean,
): Formula {
  let ifEqual = a.length === b.length ? !strict : a.length < b.length;
  const left: Sum[] = [];
  const right: Sum[] = [];
  for (const [x, y] of zip(a, b)) {
    if (equal(x, y) === true) continue;
    const below = less(x, y) === true;
    if (below || less(y, x) === true) {
      ifEqual = below;
      break;
    }
    left.push(x);
    right.push(y);
  }
  const decompose = (): Formula => inDictionaryOrder(store, left, right, !ifEqual);
  if (left.length < 2) return decompose();
  const whole = (): Constraint => ({
    kind: "lex",
    left: atomsOf(store, left),
    right: atomsOf(store, right),
    strict: !ifEqual,
  });
  return { kind: "global", decompose, whole };
}
