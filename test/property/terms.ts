/**
 * Ground integer terms over decision variables, with Booleans as 0 and 1. A term is total, and
 * `update` gives bounds on it that are exact once its variables are fixed.
 */

export class Term {
  low = 0;
  high = 0;
  /** Recomputes the bounds from those of the variables. */
  update: () => void = () => {};

  constructor(
    readonly operands: readonly Term[] = [],
    readonly kind: "constant" | "variable" | "and" | "other" = "other",
  ) {}
}

export function constant(value: number): Term {
  const term = new Term([], "constant");
  term.low = term.high = value;
  return term;
}

export const [FALSE, TRUE] = [constant(0), constant(1)];

export function variable(values: readonly number[]): Term {
  const term = new Term([], "variable");
  [term.low, term.high] = [values[0] ?? 0, values.at(-1) ?? 0];
  return term;
}

/** Terms are built while no variable is fixed, so equal bounds then mean a constant. */
function make(operands: readonly Term[], update: (term: Term) => () => void, kind?: "and"): Term {
  const term = new Term(operands, kind);
  term.update = update(term);
  term.update();
  return term.low === term.high ? constant(term.low) : term;
}

export const not = (a: Term): Term =>
  make([a], (term) => () => {
    a.update();
    term.low = 1 - a.high;
    term.high = 1 - a.low;
  });

export function and(all: readonly Term[]): Term {
  const operands = all.filter((each) => each.kind !== "constant" || each.low === 0);
  if (operands.length <= 1) return operands[0] ?? TRUE;
  const update = (term: Term) => () => {
    term.low = term.high = 1;
    for (const operand of operands) {
      operand.update();
      if (operand.low === 0) term.low = 0;
      if (operand.high === 0) return void (term.high = 0);
    }
  };
  return make(operands, update, "and");
}

export function or(all: readonly Term[]): Term {
  const operands = all.filter((each) => each.kind !== "constant" || each.low === 1);
  if (operands.length <= 1) return operands[0] ?? FALSE;
  // Distributing over a conjunction gives the search smaller constraints to check.
  const [guard, body] = operands;
  if (operands.length === 2 && body!.kind === "and" && guard!.operands.length <= 2) {
    return and(body!.operands.map((each) => or([guard!, each])));
  }
  return make(operands, (term) => () => {
    term.low = term.high = 0;
    for (const operand of operands) {
      operand.update();
      if (operand.high === 1) term.high = 1;
      if (operand.low === 1) return void (term.low = 1);
    }
  });
}

export const equal = (a: Term, b: Term): Term =>
  make([a, b], (term) => () => {
    a.update();
    b.update();
    term.low = a.low === b.high && a.high === b.low ? 1 : 0;
    term.high = a.low <= b.high && b.low <= a.high ? 1 : 0;
  });

export const less = (a: Term, b: Term): Term =>
  make([a, b], (term) => () => {
    a.update();
    b.update();
    term.low = a.high < b.low ? 1 : 0;
    term.high = a.low < b.high ? 1 : 0;
  });

/** For an operation that never falls as an operand rises. */
const monotone = (join: (a: number, b: number) => number, unit: number) => (all: readonly Term[]) =>
  make(all, (term) => () => {
    let low = unit;
    let high = unit;
    for (const operand of all) {
      operand.update();
      low = join(low, operand.low);
      high = join(high, operand.high);
    }
    term.low = low;
    term.high = high;
  });

export const sum = monotone((a, b) => a + b, 0);
export const min = monotone(Math.min, Infinity);
export const max = monotone(Math.max, -Infinity);

export const times = (a: Term, b: Term): Term =>
  make([a, b], (term) => () => {
    a.update();
    b.update();
    term.low = Math.min(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high) || 0;
    term.high = Math.max(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high) || 0;
  });

/** Any operation, bounded by trying each pair of values. It is 0 where it is undefined. */
export const tabulated = (a: Term, b: Term, apply: (a: number, b: number) => number): Term =>
  make([a, b], (term) => () => {
    a.update();
    b.update();
    [term.low, term.high] = [Infinity, -Infinity];
    if (!((a.high - a.low + 1) * (b.high - b.low + 1) <= 400)) {
      return void ([term.low, term.high] = [-1e15, 1e15]);
    }
    for (let x = a.low; x <= a.high; x++) {
      for (let y = b.low; y <= b.high; y++) {
        const value = Math.max(-1e15, Math.min(apply(x, y) || 0, 1e15));
        term.low = Math.min(term.low, value);
        term.high = Math.max(term.high, value);
      }
    }
  });

/** The entry whose key is the index. With no such key it is the first entry. */
export const element = (index: Term, keys: readonly number[], entries: readonly Term[]): Term =>
  make([index, ...entries], (term) => () => {
    index.update();
    const { low, high } = index;
    let least = Infinity;
    let most = -Infinity;
    for (let at = 0; at < keys.length; at++) {
      if (keys[at]! < low || keys[at]! > high) continue;
      const entry = entries[at]!;
      entry.update();
      least = Math.min(least, entry.low);
      most = Math.max(most, entry.high);
    }
    if (!covers(keys, low, high)) {
      entries[0]!.update();
      least = Math.min(least, entries[0]!.low);
      most = Math.max(most, entries[0]!.high);
    }
    term.low = least;
    term.high = most;
  });

function covers(keys: readonly number[], low: number, high: number): boolean {
  const at = keys.indexOf(low);
  return at >= 0 && keys[at + high - low] === high;
}

export const within = (a: Term, intervals: readonly (readonly [number, number])[]): Term =>
  make([a], (term) => () => {
    a.update();
    term.low = term.high = 0;
    for (const [low, high] of intervals) {
      if (low <= a.low && a.high <= high) term.low = 1;
      if (low <= a.high && a.low <= high) term.high = 1;
    }
  });
