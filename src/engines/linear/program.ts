/** An integer linear program as it grows, with the usual devices for conditions and products. */
import { cached, zip } from "../../syntax/containers.js";
import type { Span } from "../../syntax/diagnostic.js";
import {
  greatest,
  hull,
  least,
  magnitude,
  sizeOf,
  valuesIn,
  type Range,
} from "../../flat/ranges.js";
import { withLeastCoefficients } from "../../flat/build/slack.js";
import { Unsatisfiable } from "../../flat/build/store.js";
import {
  add,
  boundsOf,
  constant,
  isVariable,
  scale,
  shift,
  subtract,
  sumOf,
  type Atom,
  type Call,
  type Sum,
  type Variable,
} from "../../flat/build/terms.js";

export const [ZERO, ONE] = [constant(0), constant(1)];

/** A truth value is a sum that is 0 or 1. */
export const negated = (truth: Sum): Sum => subtract(ONE, truth);

/** Up to this many values, a variable that is compared with one gets a column for each. */
const MOST_VALUES = 200n;

/** A range that is further than this from zero is moved there, since rounding errors grow with the values. */
const NEAR = 1000n;

/** What is taken from each value of the range. */
export const originOf = ([low, high]: Range): bigint =>
  low > NEAR ? low : high < -NEAR ? high : 0n;

/** The value that goes with the one truth that holds. */
export function chosenValue(cases: readonly (readonly [value: bigint, truth: Sum])[]): Sum {
  const values = cases.map(([value]) => value);
  const origin = originOf([least(values), greatest(values)]);
  return shift(add(cases.map(([value, truth]) => scale(truth, value - origin))), origin);
}

export class Program {
  readonly columns: Variable[] = [];
  readonly rows: Call[] = [];
  /** Of the constraint at hand, for messages. */
  span?: Span;
  private readonly copies = new Map<Variable, Variable>();
  private readonly encodings = new Map<Variable, Map<bigint, Sum>>();

  /** `grow` is told of all growth, and may throw to end it. */
  constructor(private readonly grow: (growth: number) => void) {}

  private column(range: Range): Variable {
    this.grow(1);
    const column: Variable = {
      id: this.columns.length,
      sort: "int",
      domain: [range],
      needed: true,
      span: this.span,
    };
    this.columns.push(column);
    return column;
  }

  fresh(low = 0n, high = 1n): Sum {
    return sumOf(this.column([low, high]));
  }

  /**
   * The column for a variable of the flat model, less the origin of its bounds. Gaps in its domain
   * take a choice among its ranges.
   */
  copyOf(variable: Variable): Variable {
    return cached(this.copies, variable, () => {
      const { domain } = variable;
      const [low, high] = hull(domain);
      const origin = originOf([low, high]);
      const copy = this.column([low - origin, high - origin]);
      if (domain.length === 1) return copy;
      const value = shift(sumOf(copy), origin);
      const chosen = zip(domain, this.oneOf(domain.length));
      this.atMost(chosenValue(chosen.map(([[from], truth]) => [from, truth])), value);
      this.atMost(value, chosenValue(chosen.map(([[, to], truth]) => [to, truth])));
      return copy;
    });
  }

  readonly sum = (atom: Atom): Sum =>
    isVariable(atom)
      ? shift(sumOf(this.copyOf(atom)), originOf(hull(atom.domain)))
      : constant(BigInt(atom));

  atMost(a: Sum, b: Sum): void {
    const sum = subtract(a, b);
    const isLarge = sum.terms.some(([coefficient]) => magnitude(coefficient) > NEAR);
    this.row("int_lin_le", isLarge ? withLeastCoefficients(sum) : sum);
  }

  equal(a: Sum, b: Sum): void {
    this.row("int_lin_eq", subtract(a, b));
  }

  private row(predicate: string, sum: Sum): void {
    const [low, high] = boundsOf(sum);
    const exact = predicate === "int_lin_eq";
    if (low > 0n || (exact && high < 0n)) throw new Unsatisfiable();
    if (high <= 0n && (!exact || low === 0n)) return;
    this.grow(1);
    const args = [
      sum.terms.map(([each]) => each),
      sum.terms.map(([, each]) => each),
      -sum.constant,
    ];
    this.rows.push({ predicate, args, span: this.span });
  }

  /** Truth values of which exactly one holds. */
  oneOf(count: number): Sum[] {
    const truths = Array.from({ length: count }, () => this.fresh());
    this.equal(add(truths), ONE);
    return truths;
  }

  atMostIf(truth: Sum, a: Sum, b: Sum): void {
    const difference = subtract(a, b);
    const [, most] = boundsOf(difference);
    if (most > 0n) this.atMost(difference, scale(negated(truth), most));
  }

  isAtMost(a: Sum, b: Sum): Sum {
    const [least, most] = boundsOf(subtract(a, b));
    if (most <= 0n || least > 0n) return constant(Number(most <= 0n));
    const truth = this.fresh();
    this.atMostIf(truth, a, b);
    this.atMostIf(negated(truth), shift(b, 1n), a);
    return truth;
  }

  isEqual(a: Sum, b: Sum): Sum {
    return shift(add([this.isAtMost(a, b), this.isAtMost(b, a)]), -1n);
  }

  /** A truth value for each of the atom's values. */
  encoding(atom: Atom): ReadonlyMap<bigint, Sum> {
    if (!isVariable(atom)) return new Map([[BigInt(atom), ONE]]);
    return cached(this.encodings, atom, () => {
      const values = valuesIn(atom.domain);
      const pairs = zip(values, this.oneOf(values.length));
      this.equal(this.sum(atom), chosenValue(pairs));
      return new Map(pairs);
    });
  }

  hasValue(variable: Variable, value: bigint): Sum {
    const size = sizeOf(variable.domain);
    const atEnd =
      hull(variable.domain).includes(value) && size > 16n && !this.encodings.has(variable);
    if (atEnd || size > MOST_VALUES) return this.isEqual(this.sum(variable), constant(value));
    return this.encoding(variable).get(value) ?? ZERO;
  }

  /** The narrower factor is written in binary, and each digit selects the other factor or 0. */
  product(a: Sum, b: Sum): Sum {
    const [[lowA, highA], [lowB, highB]] = [boundsOf(a), boundsOf(b)];
    if (highA - lowA > highB - lowB) return this.product(b, a);
    const [digits, parts] = [[constant(lowA)], [scale(b, lowA)]];
    for (let weight = 1n; weight <= highA - lowA; weight *= 2n) {
      const [digit, part] = [this.fresh(), this.fresh(least([lowB, 0n]), greatest([highB, 0n]))];
      this.atMost(scale(digit, lowB), part);
      this.atMost(part, scale(digit, highB));
      this.atMost(scale(negated(digit), lowB), subtract(b, part));
      this.atMost(subtract(b, part), scale(negated(digit), highB));
      digits.push(scale(digit, weight));
      parts.push(scale(part, weight));
    }
    this.equal(a, add(digits));
    return add(parts);
  }
}
