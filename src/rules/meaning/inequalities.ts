/** Linear sums whose atoms are told apart by their canonical texts, and whether some can all be at most 0. */
import { canonical } from "../../algebra/canonical.js";
import { accumulate, emptySum, toExpr } from "../../algebra/linear.js";
import { cached } from "../../syntax/containers.js";
import type { Expr } from "../../syntax/tree.js";

export interface Term {
  readonly atom: Expr;
  readonly factor: number;
}

export interface Sum {
  readonly constant: number;
  /** By their atoms' canonical texts. No factor is 0. */
  readonly terms: ReadonlyMap<string, Term>;
}

/** Thrown where an expression is too large to reason about. Nothing is then concluded from it. */
export class TooHard extends Error {}

/** The product of two numbers below this is exact. */
const LARGEST = 2 ** 26;

export function exact(value: number): number {
  if (!Number.isSafeInteger(value)) throw new TooHard();
  return value;
}

export const constantSum = (constant: number): Sum => ({ constant, terms: new Map() });

export const atomSum = (atom: Expr, factor = 1): Sum => ({
  constant: 0,
  terms: new Map([[canonical(atom), { atom, factor }]]),
});

/** `a + times * b`. */
export function added(a: Sum, b: Sum, times = 1): Sum {
  const terms = new Map(a.terms);
  for (const [key, { atom, factor }] of b.terms) {
    const total = exact((terms.get(key)?.factor ?? 0) + exact(times * factor));
    if (total === 0) terms.delete(key);
    else terms.set(key, { atom, factor: total });
  }
  return { constant: exact(a.constant + exact(times * b.constant)), terms };
}

export const scaled = (sum: Sum, times: number): Sum => added(constantSum(0), sum, times);

export const shifted = ({ constant, terms }: Sum, by: number): Sum => ({
  constant: exact(constant + by),
  terms,
});

/** The sum that is at most 0 exactly where this one is not. */
export const opposite = (sum: Sum): Sum => shifted(scaled(sum, -1), 1);

const sums = new WeakMap<Expr, Sum>();

/** Only `+`, `-` and constant factors are looked into. */
export function sumOf(expr: Expr): Sum {
  return cached(sums, expr, () => {
    const { constant, terms } = accumulate(emptySum(), expr, 1, true);
    return terms.reduce(
      (sum, { atom, factor }) => added(sum, atomSum(atom, factor)),
      constantSum(constant),
    );
  });
}

export const sortedTerms = ({ terms }: Sum): Term[] =>
  [...terms].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, term]) => term);

export const exprOf = (sum: Sum): Expr =>
  toExpr({ constant: sum.constant, terms: sortedTerms(sum).map((term) => ({ ...term })) });

const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b));

export function divisorOf({ terms }: Sum): number {
  let divisor = 0;
  for (const { factor } of terms.values()) divisor = gcd(divisor, factor);
  return divisor || 1;
}

/** A sum with coprime factors that is at most 0 for the same integers. */
export function tightened(sum: Sum): Sum {
  const divisor = divisorOf(sum);
  if (divisor === 1) return sum;
  const terms = new Map<string, Term>();
  for (const [key, { atom, factor }] of sum.terms)
    terms.set(key, { atom, factor: factor / divisor });
  return { constant: Math.ceil(sum.constant / divisor) || 0, terms };
}

/** Elimination gives up past this many rows. The built-in premises need fewer than 40. */
const MOST_ROWS = 150;

/** For each atom, how many rows bound it from each side. */
type Signs = Map<string, { above: number; below: number }>;

function signsIn(rows: readonly Sum[]): Signs {
  const signs: Signs = new Map();
  const tally = ({ factor }: Term, key: string): void => {
    let own = signs.get(key);
    if (!own) signs.set(key, (own = { above: 0, below: 0 }));
    if (factor > 0) own.above++;
    else own.below++;
  };
  for (const { terms } of rows) terms.forEach(tally);
  return signs;
}

/** An atom that is bounded from one side only can meet all of its rows, which most rows are like. */
function withoutSlack(rows: readonly Sum[], signs: Signs): readonly Sum[] {
  return rows.filter(({ terms }) => {
    for (const key of terms.keys()) {
      const own = signs.get(key);
      if (!own?.above || !own.below) return false;
    }
    return true;
  });
}

/** The atom whose elimination makes the fewest rows. */
function cheapestAtom(signs: Signs): string | undefined {
  let cheapest: string | undefined;
  let least = Infinity;
  for (const [key, { above, below }] of signs) {
    if (above * below >= least) continue;
    cheapest = key;
    least = above * below;
  }
  return cheapest;
}

/** Whether no integers make every sum at most 0, by Fourier–Motzkin elimination. False may mean unknown. */
export function areContradictory(sums: readonly Sum[]): boolean {
  let rows = sums;
  while (!rows.some(({ constant, terms }) => terms.size === 0 && constant > 0)) {
    if (rows.length > MOST_ROWS) return false;
    const signs = signsIn(rows);
    const tight = withoutSlack(rows, signs);
    if (tight.length < rows.length) {
      rows = tight;
      continue;
    }
    const key = cheapestAtom(signs);
    if (key === undefined) return false;
    const factorIn = ({ terms }: Sum): number => terms.get(key)?.factor ?? 0;
    const next = rows.filter((row) => factorIn(row) === 0);
    for (const above of rows.filter((row) => factorIn(row) > 0 && factorIn(row) < LARGEST)) {
      for (const below of rows.filter((row) => factorIn(row) < 0 && factorIn(row) > -LARGEST))
        next.push(tightened(added(scaled(above, -factorIn(below)), below, factorIn(above))));
    }
    rows = next;
  }
  return true;
}

/** The sum, and those of the others that share an atom with it, directly or not. */
export function connected(
  start: Sum,
  others: readonly Sum[],
  boundsOf: (atom: Expr) => readonly Sum[],
): Sum[] {
  const rows = new Set([start]);
  const seen = new Set<string>();
  for (const { terms } of rows) {
    for (const [key, { atom }] of terms) {
      if (seen.has(key)) continue;
      seen.add(key);
      for (const row of others) if (row.terms.has(key)) rows.add(row);
      for (const row of boundsOf(atom)) rows.add(row);
    }
  }
  return [...rows];
}
