/** Global constraints, each with the decomposition that stands for it under other connectives. */
import { onlyOf, zip } from "../../syntax/containers.js";
import { all, any, atMost, equal, less, not } from "./logic.js";
import { intersect, rangesOf, sizeOf, unite, valuesIn, without } from "./ranges.js";
import type { Store } from "./store.js";
import { add, constant, domainOf, valueOf, type Formula, type Sum } from "./terms.js";

/** Domain consistency for allDiff builds a graph with an edge for each variable and value. */
const MAX_EDGES = 1_000_000n;

const atomsOf = (store: Store, sums: readonly Sum[]) => sums.map((sum) => store.atom(sum));

/** Solvers' global propagators assume that no variable occurs twice. */
function repeats(store: Store, sums: readonly Sum[]): boolean {
  const variables = atomsOf(store, sums).filter((atom) => typeof atom === "object");
  return new Set(variables).size < variables.length;
}

function pairwise(store: Store, sums: readonly Sum[], test: (a: Sum, b: Sum) => Formula): Formula {
  return all(
    sums.flatMap((a, at) => (store.grow(at >> 2), sums.slice(0, at).map((b) => test(b, a)))),
  );
}

export function occurrences(store: Store, sums: readonly Sum[], value: Sum): Sum {
  return add(sums.map((sum) => store.toInt(equal(sum, value))));
}

export function allDifferent(store: Store, sums: readonly Sum[]): Formula {
  const decompose = (): Formula => pairwise(store, sums, (a, b) => not(equal(a, b)));
  if (sums.length < 3 || sums.every((sum) => valueOf(sum) !== undefined)) return decompose();
  const args = [atomsOf(store, sums)];
  if (new Set(args[0]).size < sums.length) return false;
  const strong = sums.reduce((edges, sum) => edges + sizeOf(domainOf(sum)), 0n) <= MAX_EDGES;
  return { kind: "global", decompose, call: () => ({ predicate: "all_different", args, strong }) };
}

export function allDifferentExcept(store: Store, sums: readonly Sum[], free: Sum): Formula {
  const fixed = valueOf(free);
  if (fixed !== undefined) {
    const [possible, exempt] = [unite(sums.flatMap(domainOf)), rangesOf([fixed])];
    if (intersect(possible, exempt).length === 0) return allDifferent(store, sums);
    const values = without(possible, exempt);
    if (sizeOf(values) <= 2 * sums.length) {
      const once = (value: bigint) =>
        atMost(occurrences(store, sums, constant(value)), constant(1));
      return all(valuesIn(values).map(once));
    }
  }
  return pairwise(store, sums, (a, b) => any([equal(a, free), not(equal(a, b))]));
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
  const exact = counts.flatMap((count) => valueOf(count) ?? []);
  const closed = without(unite(sums.flatMap(domainOf)), rangesOf(cover)).length === 0;
  const plain = new Set(cover).size === values.length && exact.length === counts.length;
  if (!plain || !closed || sums.length < 2 || repeats(store, sums)) return decompose();
  const total = exact.reduce((a, b) => a + b, 0n);
  if (total !== BigInt(sums.length) || exact.some((count) => count < 0n)) return false;
  const args = [atomsOf(store, sums), cover, exact, exact];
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
  return { kind: "global", decompose, call };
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
