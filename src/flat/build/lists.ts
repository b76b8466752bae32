/** `allDiff` and the dictionary orders, each with the decomposition that stands for it under other connectives. */
import { zip } from "../../syntax/containers.js";
import type { Constraint } from "../constraints.js";
import { sizeOf } from "../ranges.js";
import { all, any, atMost, equal, less, not } from "./logic.js";
import type { Store } from "./store.js";
import { add, domainOf, valueOf, type Formula, type Sum } from "./terms.js";

/** Domain consistency for allDiff builds a graph with an edge for each variable and value. */
const MAX_EDGES = 1_000_000n;

/** Past this many it is slow, and finds little if each domain is ten times as large as the list. */
const MANY_EDGES = 50_000;

const atomsOf = (store: Store, sums: readonly Sum[]) => sums.map((sum) => store.atom(sum));

const areFixed = (sums: readonly Sum[]): boolean => sums.every((sum) => valueOf(sum) !== undefined);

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
  const edges = sums.reduce((total, sum) => total + sizeOf(domainOf(sum)), 0n);
  const isAmple = edges > Math.max(MANY_EDGES, 10 * sums.length ** 2);
  const strong = edges <= MAX_EDGES && !isAmple;
  return wholeOr({ kind: "allDifferent", operands, strong }, decompose);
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
