/**
 * Flattening bounds each result by its operands. This works the other way, from what the constraints
 * ask of the results, so that `a ** 3 + b ** 3 = 1729` needs no large integer.
 */
import { mapEach, onlyOf, zip } from "../../syntax/containers.js";
import type { FlatModel } from "../model.js";
import {
  between,
  floorDivide,
  greatest,
  hull,
  intersect,
  least,
  magnitude,
  rangesOf,
  reachOf,
  sizeOf,
  unite,
  without,
  type Ranges,
} from "../ranges.js";
import { withLeastCoefficients } from "../build/slack.js";
import type { Store } from "../build/store.js";
import {
  boundsOf,
  domainOfAtom,
  isFixed,
  isVariable,
  type Atom,
  type Call,
  type Variable,
} from "../build/terms.js";

/** Bounds that shrink by one in each round would take too long to settle. */
const MOST_ROUNDS = 30;

const ZERO = between(0n, 0n);

const holds = (atom: Atom, value: bigint): boolean =>
  intersect(domainOfAtom(atom), between(value, value)).length > 0;
const within = (limit: bigint): Ranges => between(-limit, limit);

function squareRoot(value: bigint): bigint {
  let root = value;
  while (root * root > value) root = (root + value / root) / 2n;
  return root;
}

class Tightener {
  changed = false;

  constructor(private readonly store: Store) {}

  narrow(atom: Atom, set: Ranges): void {
    if (!isVariable(atom)) return;
    if (sizeOf(intersect(atom.domain, set)) === sizeOf(atom.domain)) return;
    this.store.restrict(atom, set);
    this.changed = true;
  }

  revise({ predicate, args }: Call): void {
    const [a, b, c] = args as [Atom, Atom, Atom];
    switch (predicate) {
      case "int_lin_eq":
      case "int_lin_le": {
        const [coefficients, operands, total] = args as [bigint[], Variable[], bigint];
        this.atMost(coefficients, operands, total);
        if (predicate === "int_lin_le") return;
        return this.atMost(
          coefficients.map((each) => -each),
          operands,
          -total,
        );
      }
      case "int_eq":
      case "bool2int":
        this.narrow(a, domainOfAtom(b));
        return this.narrow(b, domainOfAtom(a));
      case "int_le":
      case "int_lt":
        return this.atMost([1n, -1n], [a, b], predicate === "int_lt" ? -1n : 0n);
      case "int_eq_reif":
      case "int_le_reif":
        return this.compare(predicate === "int_eq_reif", a, b, c);
      case "int_times":
        return this.times(a, b, c);
      case "int_abs":
        this.narrow(a, within(hull(domainOfAtom(b))[1]));
        return this.narrow(b, within(reachOf(hull(domainOfAtom(a)))));
      case "int_div": {
        const [dividend, divisor, quotient] = mapEach(
          [a, b, c] as const,
          (each) => hull(domainOfAtom(each))[1],
        );
        this.narrow(a, between(0n, (quotient + 1n) * divisor - 1n));
        return this.narrow(c, between(0n, dividend));
      }
      case "array_int_element":
      case "array_var_int_element":
        return this.element(a, args[1] as Atom[], c);
      case "array_int_maximum":
      case "array_int_minimum":
        return this.extreme(predicate === "array_int_maximum", a, args[1] as Atom[]);
    }
  }

  private atMost(coefficients: readonly bigint[], operands: readonly Atom[], total: bigint): void {
    const terms = zip(coefficients, operands).map(([coefficient, atom]) => {
      const [low, high] = hull(domainOfAtom(atom));
      return {
        coefficient,
        atom,
        low,
        high,
        lowest: coefficient * (coefficient > 0n ? low : high),
      };
    });
    const slack = terms.reduce((rest, { lowest }) => rest - lowest, total);
    for (const { coefficient, atom, low, high } of terms) {
      const room = floorDivide(slack, magnitude(coefficient));
      this.narrow(atom, coefficient > 0n ? between(low, low + room) : between(high - room, high));
    }
  }

  private compare(equality: boolean, a: Atom, b: Atom, truth: Atom): void {
    const [[lowA, highA], [lowB, highB]] = [hull(domainOfAtom(a)), hull(domainOfAtom(b))];
    if (lowA > highB || (equality && highA < lowB)) this.narrow(truth, ZERO);
    else if (highA <= lowB && (!equality || lowA >= highB)) this.narrow(truth, between(1n, 1n));
  }

  private times(a: Atom, b: Atom, result: Atom): void {
    const most = reachOf(hull(domainOfAtom(result)));
    for (const [factor, other] of [
      [a, b],
      [b, a],
    ] as const) {
      if (!holds(result, 0n)) this.narrow(factor, without(domainOfAtom(factor), ZERO));
      const nearest = least(domainOfAtom(other).flat().map(magnitude));
      if (factor === other) this.narrow(factor, within(squareRoot(most)));
      else if (!holds(other, 0n)) this.narrow(factor, within(most / nearest));
    }
    const corners = hull(domainOfAtom(a)).flatMap((x) => hull(domainOfAtom(b)).map((y) => x * y));
    this.narrow(result, between(least(corners), greatest(corners)));
  }

  private element(index: Atom, options: readonly Atom[], result: Atom): void {
    const possible = options.flatMap((option, at) => {
      const [position, shared] = [
        BigInt(at + 1),
        intersect(domainOfAtom(option), domainOfAtom(result)),
      ];
      return shared.length > 0 && holds(index, position) ? { position, option, shared } : [];
    });
    this.narrow(index, rangesOf(possible.map(({ position }) => position)));
    this.narrow(result, unite(possible.flatMap(({ shared }) => shared)));
    const only = onlyOf(possible);
    if (only) this.narrow(only.option, only.shared);
  }

  private extreme(maximum: boolean, result: Atom, operands: readonly Atom[]): void {
    const signs = maximum ? [1n, -1n] : [-1n, 1n];
    for (const operand of operands) this.atMost(signs, [operand, result], 0n);
    this.narrow(result, unite(operands.flatMap(domainOfAtom)));
  }
}

/** An equal constraint without the large constants that the narrower domains leave idle. */
function trimmed(call: Call): Call {
  const { predicate, args } = call;
  if (predicate === "array_int_element" || predicate === "array_var_int_element") {
    const [index, options, result] = args as [Atom, Atom[], Atom];
    const [filler] = hull(domainOfAtom(result));
    const reachable = options.map((option, at) => (holds(index, BigInt(at + 1)) ? option : filler));
    return { ...call, args: [index, reachable, result] };
  }
  if (predicate === "int_eq_reif" || predicate === "int_le_reif") {
    const [operand, value, truth] = args as [Atom, Atom, Atom];
    if (typeof value !== "bigint") return call;
    const [low, high] = hull(domainOfAtom(operand));
    return { ...call, args: [operand, greatest([low - 1n, least([value, high + 1n])]), truth] };
  }
  if (predicate === "set_in_reif") {
    const [operand, { set }, truth] = args as [Atom, { set: Ranges }, Atom];
    const shared = intersect(set, domainOfAtom(operand));
    if (shared.length === 0) return { ...call, predicate: "bool_eq", args: [truth, false] };
    return { ...call, args: [operand, { set: shared }, truth] };
  }
  if (!predicate.startsWith("int_lin")) return call;
  const [coefficients, operands, total, ...truth] = args as [
    bigint[],
    Variable[],
    bigint,
    ...Atom[],
  ];
  const terms = zip(coefficients, operands);
  if (predicate.startsWith("int_lin_le")) {
    const sum = withLeastCoefficients({ kind: "sum", terms, constant: -total });
    const [low, high] = boundsOf(sum);
    const [result = true] = truth;
    if (high <= 0n || low > 0n)
      return { ...call, predicate: "bool_eq", args: [result, high <= 0n] };
    return { ...call, args: [sum.terms.map(([each]) => each), operands, -sum.constant, ...truth] };
  }
  // A fixed variable keeps its place, with a coefficient of 1.
  const moved = terms.reduce(
    (sum, [coefficient, each]) =>
      sum + (isFixed(each) ? (coefficient - 1n) * each.domain[0][0] : 0n),
    0n,
  );
  const kept = terms.map(([coefficient, each]) => (isFixed(each) ? 1n : coefficient));
  return { ...call, args: [kept, operands, total - moved, ...truth] };
}

/** Narrows the model's domains in place. Throws `Unsatisfiable` if one becomes empty. */
export function tightened(flat: FlatModel): FlatModel {
  const tightener = new Tightener(flat.store);
  const present = new Set(flat.variables);
  const dominated = flat.store.dominated.filter(([part]) => present.has(part));
  for (let round = 0; round < MOST_ROUNDS; round++) {
    tightener.changed = false;
    for (const call of flat.constraints.toReversed()) tightener.revise(call);
    for (const [part, whole] of dominated) tightener.narrow(part, within(reachOf(boundsOf(whole))));
    for (const call of flat.constraints) tightener.revise(call);
    if (!tightener.changed) break;
  }
  return { ...flat, constraints: flat.constraints.map(trimmed) };
}

/** What `use` makes of the tightened model. The domains are then put back, since other runs share them. */
export function whileTightened<T>(flat: FlatModel, use: (tight: FlatModel) => T): T {
  const domains = flat.variables.map(({ domain }) => domain);
  try {
    return use(tightened(flat));
  } finally {
    for (const [variable, domain] of zip(flat.variables, domains)) variable.domain = domain;
  }
}
