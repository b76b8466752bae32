/** Choosing among terms: by a position, by a test, or the greatest or least. */
import { indexValues, type Matrix } from "../../evaluate/values.js";
import { cached, onlyOf } from "../../syntax/containers.js";
import { fail } from "../../syntax/diagnostic.js";
import type { Int } from "../../syntax/tree.js";
import { between, hull, includes, unite } from "../ranges.js";
import { ZERO_ONE } from "../variables.js";
import { any, flag } from "./logic.js";
import type { Options, Store } from "./store.js";
import {
  boundsOf,
  constant,
  domainOf,
  isFormula,
  isGrid,
  scale,
  shift,
  soleTerm,
  sumOf,
  valueOf,
  type Formula,
  type Grid,
  type Sum,
  type Term,
} from "./terms.js";

/** States a condition under which the expression at hand is defined. */
export type Require = (condition: Formula) => void;

export function asSum(store: Store, term: Term): Sum {
  if (isFormula(term)) return store.toInt(term);
  return typeof term === "object" ? (term as Sum) : constant(term);
}

export const keysOf = (grid: Grid): (Int | boolean)[] =>
  indexValues(grid as Matrix) as (Int | boolean)[];

function listOf(store: Store, options: readonly Term[]): Options {
  if (options.every(isFormula))
    return {
      sort: "bool",
      atoms: options.map((option) => store.boolAtom(option)),
      domain: ZERO_ONE,
    };
  const sums = options.map((option) => asSum(store, option));
  const atoms = sums.map((sum) => store.atom(sum));
  return { sort: "int", atoms, domain: unite(sums.flatMap(domainOf)) };
}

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
  const { sort, atoms, domain } = cached(store.lists, options, () => listOf(store, options));
  const chosen = store.define(sort, domain, (result) => ({
    kind: "element",
    index,
    options: atoms,
    result,
  }));
  return sort === "bool" ? flag(chosen) : sumOf(chosen);
}

const numberIn = (term: Term): bigint | undefined =>
  isFormula(term) || isGrid(term)
    ? undefined
    : typeof term === "object"
      ? valueOf(term)
      : BigInt(term);

/** `yes` as one lookup, with `no` for the values that fail the test, if that is on the lookup's own index. */
function withDefault(store: Store, test: Formula, yes: Term, no: bigint): Term | undefined {
  if (typeof test === "boolean" || test.kind !== "member") return undefined;
  if (typeof yes !== "object" || yes.kind !== "sum") return undefined;
  const [factor, result] = soleTerm(yes) ?? [];
  const lookup = factor === 1n && result && store.lookupFor(result);
  const [low] = hull(test.variable.domain);
  const position = shift(sumOf(test.variable), -low);
  if (!lookup || lookup.index !== store.atom(shift(position, 1n), "index")) return undefined;
  const options = lookup.options.map((option, at) =>
    typeof option !== "boolean" && includes(test.set, low + BigInt(at))
      ? sumOf(option)
      : constant(no - yes.constant),
  );
  return shift(asSum(store, choose(store, options, position)), yes.constant);
}

export function ifThenElse(store: Store, test: Formula, yes: Term, no: Term): Term {
  const otherwise = numberIn(no);
  const value = numberIn(yes);
  if (otherwise !== undefined && value !== undefined)
    return shift(scale(store.toInt(test), value - otherwise), otherwise);
  const lookup = otherwise === undefined ? undefined : withDefault(store, test, yes, otherwise);
  return lookup ?? choose(store, [no, yes], store.toInt(test));
}

/** In a shorter list, few multiples are the same. */
const FEWEST_MERGED = 16;

/** The greatest of `3 * a` and `3 * b` is `3 * (a \/ b)`, which spares a variable for each multiple of a flag. */
function withMergedFlags(store: Store, sign: bigint, sums: readonly Sum[]): Sum[] {
  const groups = new Map<bigint, Formula[]>();
  const others: Sum[] = [];
  for (const sum of sums) {
    const [factor = 0n, view] = (sum.constant === 0n && soleTerm(sum)) || [];
    if (view?.flag && factor * sign > 0n) cached(groups, factor, () => []).push(flag(view.flag));
    else others.push(sum);
  }
  return [
    ...others,
    ...[...groups].map(([factor, flags]) => scale(store.toInt(any(flags)), factor)),
  ];
}

/** The greatest or least of at least one sum. */
export function extreme(store: Store, which: "max" | "min", listed: readonly Sum[]): Sum {
  const sign = which === "max" ? 1n : -1n;
  const sums = listed.length < FEWEST_MERGED ? listed : withMergedFlags(store, sign, listed);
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
