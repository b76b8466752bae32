/**
 * Unrolls checked Essence′ into terms. What makes an expression defined is gathered apart from its
 * value, and joins the nearest Boolean expression.
 */
import { valuesOf } from "../../src/evaluate/enumerate.js";
import { evaluate, ground, type Environment } from "../../src/evaluate/evaluate.js";
import { indexValues, type Matrix, type Value } from "../../src/evaluate/values.js";
import { isOp } from "../../src/syntax/build.js";
import { boundNames, contains } from "../../src/syntax/traverse.js";
import type { Comprehension, Domain, Expr, Name, Operation } from "../../src/syntax/tree.js";
import { and, constant, element, equal, FALSE, less, max, min, not, or } from "./terms.js";
import { sum, tabulated, Term, times, TRUE, within } from "./terms.js";

export interface Grid {
  readonly keys: readonly number[];
  readonly items: readonly Symbolic[];
}

export type Symbolic = Term | Grid;

/** The model is too large to unroll. */
export class TooLarge extends Error {}
/** The model does something with decision variables that Essence′ cannot. */
export class NotPrime extends Error {}

const MAX_TERMS = 60_000;

const listOf = (items: readonly Symbolic[]): Grid => ({
  keys: items.map((_, at) => at + 1),
  items,
});

function lift(value: Value): Symbolic {
  if (typeof value !== "object") return constant(Number(value));
  const grid = value as Matrix;
  const items = grid.items.map(lift);
  return grid.kind === "matrix" ? { keys: indexValues(grid).map(Number), items } : listOf(items);
}

export const leaves = (value: Symbolic): Term[] =>
  value instanceof Term ? [value] : value.items.flatMap(leaves);

const among = (index: Term, keys: readonly number[]): Term =>
  keys.at(-1) === keys[0]! + keys.length - 1
    ? within(index, [[keys[0]!, keys.at(-1)!]])
    : within(
        index,
        keys.map((key) => [key, key]),
      );

const negative = (a: Term): Term => times(constant(-1), a);
const count = (all: readonly Term[], value: Term): Term =>
  sum(all.map((each) => equal(each, value)));
const factorial = (n: number): number => (n <= 1 ? 1 : n > 20 ? Infinity : n * factorial(n - 1));

/** The entry or row whose key is the index. */
function select(index: Term, keys: readonly number[], entries: readonly Symbolic[]): Symbolic {
  if (entries.every((entry) => entry instanceof Term)) return element(index, keys, entries);
  const rows = entries as Grid[];
  if (rows.some((each) => String(each.keys) !== String(rows[0]!.keys))) {
    throw new NotPrime("a variable selects one of a ragged matrix's rows");
  }
  const column = (at: number) => rows.map(({ items }) => items[at]!);
  return { ...rows[0]!, items: rows[0]!.keys.map((_, at) => select(index, keys, column(at))) };
}

function lex(a: readonly Term[], b: readonly Term[], strict: boolean): Term {
  let rest = a.length < b.length || (a.length === b.length && !strict) ? TRUE : FALSE;
  for (let at = Math.min(a.length, b.length) - 1; at >= 0; at--) {
    rest = and([not(less(b[at]!, a[at]!)), or([rest, less(a[at]!, b[at]!)])]);
  }
  return rest;
}

function circuit(keys: readonly number[], successors: readonly Term[]): Term {
  if (keys.length < 2) return keys.length === 0 ? TRUE : FALSE;
  const start = constant(keys[0]!);
  const tests = successors.map((each) => among(each, keys));
  let at = start;
  for (let steps = 1; steps <= keys.length; steps++) {
    at = element(at, keys, successors);
    tests.push(steps < keys.length ? not(equal(at, start)) : equal(at, start));
  }
  return and(tests);
}

function cumulative(starts: Term[], durations: Term[], needs: Term[], capacity: Term): Term {
  if (durations.length !== starts.length || needs.length !== starts.length) return FALSE;
  const needAt = (time: Term) =>
    sum(
      starts.map((start, at) =>
        times(and([not(less(time, start)), less(time, sum([start, durations[at]!]))]), needs[at]!),
      ),
    );
  return and([
    ...[...durations, ...needs, capacity].map((amount) => not(less(amount, FALSE))),
    ...starts.map((time) => not(less(capacity, needAt(time)))),
  ]);
}

export class Grounder {
  private readonly symbols = new Map<string, Symbolic>();
  private readonly symbolicNames = new Set<string>();
  private readonly symbolic = new Map<Expr, boolean>();
  private budget = MAX_TERMS;

  constructor(private readonly environment: Environment) {}

  define(name: string, value: Symbolic): void {
    this.symbols.set(name, value);
    this.symbolicNames.add(name);
  }

  private isSymbolic(expr: Expr): boolean {
    let known = this.symbolic.get(expr);
    if (known === undefined) {
      known = contains(expr, (each) => each.kind === "name" && this.symbolicNames.has(each.name));
      this.symbolic.set(expr, known);
    }
    return known;
  }

  /** Adds to `needs` what makes the value defined. Gives nothing where it never is. */
  value(expr: Expr, needs: Term[]): Symbolic | undefined {
    if (--this.budget < 0) throw new TooLarge();
    if (!this.isSymbolic(expr)) {
      const value = evaluate(expr, this.environment);
      return value === undefined ? undefined : lift(value);
    }
    if (expr.type?.kind !== "bool") return this.compound(expr, needs);
    const own: Term[] = [];
    const value = this.compound(expr, own) as Term | undefined;
    return value ? and([...own, value]) : FALSE;
  }

  private compound(expr: Expr, needs: Term[]): Symbolic | undefined {
    if (expr.kind === "name") return this.symbols.get(expr.name);
    if (expr.kind === "op") return this.operation(expr, needs);
    if (expr.kind !== "matrix" && expr.kind !== "comprehension") {
      throw new NotPrime("a domain depends on a decision variable");
    }
    const items = expr.kind === "matrix" ? this.all(expr.items, needs) : this.entries(expr, needs);
    if (!items || !expr.index) return items && listOf(items);
    const keys = this.indexKeys(expr.index, items.length);
    return keys?.length === items.length ? { keys, items } : undefined;
  }

  private indexKeys(index: Domain, length: number): number[] | undefined {
    const [range] = (index.kind === "int" && index.ranges) || [];
    // The checker ends `int(0..)` with the comprehension's own length.
    if (range?.kind === "interval" && range.high && this.isSymbolic(range.high)) {
      const low = evaluate(range.low!, this.environment);
      return low === undefined ? low : Array.from({ length }, (_, at) => Number(low) + at);
    }
    const domain = ground(index, this.environment);
    return domain && valuesOf(domain).map(Number);
  }

  private all(exprs: readonly Expr[], needs: Term[]): Symbolic[] | undefined {
    const values = exprs.map((each) => this.value(each, needs));
    return values.includes(undefined) ? undefined : (values as Symbolic[]);
  }

  private entries({ qualifiers, body }: Comprehension, needs: Term[]): Symbolic[] | undefined {
    const { environment } = this;
    const items: Symbolic[] = [];
    const from = (at: number): boolean => {
      const qualifier = qualifiers[at];
      if (!qualifier) {
        const item = this.value(body, needs);
        return item !== undefined && items.push(item) > 0;
      }
      if (qualifier.kind === "if") return !evaluate(qualifier.test, environment) || from(at + 1);
      const { name } = boundNames(qualifier)[0] as Name;
      const each = (values: readonly Value[] | undefined) =>
        values?.every((value) => (environment.set(name, value), from(at + 1))) ?? false;
      if (qualifier.kind === "over") {
        const domain = ground(qualifier.domain, environment);
        return each(domain && valuesOf(domain));
      }
      // Slices and `flatten` reach here as generators over a matrix.
      if (qualifier.kind !== "from") throw new NotPrime("a comprehension has a letting");
      const source = this.value(qualifier.source, needs) as Grid | undefined;
      return source?.items.every((item) => (this.define(name, item), from(at + 1))) ?? false;
    };
    return from(0) ? items : undefined;
  }

  private entry(target: Symbolic, indices: readonly Term[], needs: Term[]): Symbolic | undefined {
    const [index, ...rest] = indices;
    if (!index) return target;
    const { keys, items } = target as Grid;
    if (index.kind === "constant") {
      const item = items[keys.indexOf(index.low)];
      return item && this.entry(item, rest, needs);
    }
    if (keys.length === 0) return undefined;
    const defined: Term[] = [];
    const entries = items.map((item) => {
      const own: Term[] = [];
      const entry = this.entry(item, rest, own);
      defined.push(entry ? and(own) : FALSE);
      return entry ?? FALSE;
    });
    needs.push(among(index, keys), element(index, keys, defined));
    return select(index, keys, entries);
  }

  private operation(expr: Operation, needs: Term[]): Symbolic | undefined {
    const { op, args } = expr;
    if (op === "index") {
      const path: Expr[] = [];
      let target: Expr = expr;
      for (; isOp(target, "index"); target = target.args[0]!) path.unshift(target.args[1]!);
      const [grid, indices] = [this.value(target, needs), this.all(path, needs)];
      return grid && indices && this.entry(grid, indices as Term[], needs);
    }
    if (op === "catchUndef") {
      const [own, others]: [Term[], Term[]] = [[], []];
      const [value, fallback] = [this.value(args[0]!, own), this.value(args[1]!, others)];
      if (!value || !fallback) return (needs.push(...(value ? own : others)), value ?? fallback);
      if (!(value instanceof Term)) throw new NotPrime("catchUndef is applied to a matrix");
      needs.push(or([and(own), and(others)]));
      return element(and(own), [0, 1], [fallback as Term, value]);
    }
    if (op === "in" && args[1]!.kind === "domain") {
      const [value, domain] = [
        this.value(args[0]!, needs),
        ground(args[1]!.domain, this.environment),
      ];
      if (!value || domain?.kind !== "int") return value && domain && TRUE;
      return within(value as Term, domain.intervals as [number, number][]);
    }
    const operands = this.all(args, needs);
    return operands && apply(expr, operands, needs);
  }
}

function apply(expr: Operation, operands: Symbolic[], needs: Term[]): Symbolic | undefined {
  const op = expr.global?.data.name ?? expr.op;
  const terms = operands as Term[];
  const [a, b] = terms as [Term, Term];
  const grid = operands[0] as Grid;
  const scalars = operands.every((operand) => operand instanceof Term);
  const [xs = [], ys = [], zs = []] = scalars ? [] : operands.map(leaves);
  const pairs = (test: (x: Term, y: Term) => Term) =>
    and(xs.flatMap((x, at) => xs.slice(at + 1).map((y) => test(x, y))));
  const paired = (test: (y: Term, z: Term) => Term) =>
    ys.length === zs.length ? and(ys.map((y, at) => test(y, zs[at]!))) : FALSE;
  switch (op) {
    case "/\\":
      return and(terms);
    case "\\/":
      return or(terms);
    case "->":
      return or([not(a), b]);
    case "!":
      return not(a);
    case "<->":
    case "=":
      return equal(a, b);
    case "!=":
      return not(equal(a, b));
    case "<":
      return less(a, b);
    case ">":
      return less(b, a);
    case "<=":
      return not(less(b, a));
    case ">=":
      return not(less(a, b));
    case "<lex":
    case "<=lex":
      return lex(xs, ys, op === "<lex");
    case ">lex":
    case ">=lex":
      return lex(ys, xs, op === ">lex");
    case "in":
      return or(ys.map((y) => equal(a, y)));
    case "+":
      return sum(terms);
    case "-":
      return sum([a, negative(b)]);
    case "negate":
      return negative(a);
    case "*":
      return terms.reduce(times);
    case "/":
      needs.push(not(equal(b, FALSE)));
      return tabulated(a, b, (x, y) => y && Math.floor(x / y));
    case "%":
      needs.push(not(equal(b, FALSE)));
      return tabulated(a, b, (x, y) => y && x - y * Math.floor(x / y));
    case "**":
      needs.push(not(less(b, FALSE)), not(and([equal(a, FALSE), equal(b, FALSE)])));
      return tabulated(a, b, (x, y) => (y < 0 ? 0 : x ** y));
    case "factorial":
      needs.push(not(less(a, FALSE)));
      return tabulated(a, FALSE, factorial);
    case "size":
      return max([a, negative(a)]);
    case "toInt":
      return a;
    case "and":
      return and(xs);
    case "or":
      return or(xs);
    case "sum":
      return sum(xs);
    case "product":
      return xs.reduce(times, TRUE);
    case "min":
    case "max":
      return xs.length > 0 ? (op === "min" ? min : max)(xs) : undefined;
    case "allDiff":
      return pairs((x, y) => not(equal(x, y)));
    case "alldifferent_except":
      return pairs((x, y) => or([not(equal(x, y)), equal(x, b)]));
    case "gcc":
      return paired((value, times) => equal(count(xs, value), times));
    case "atleast":
      return paired((times, value) => not(less(count(xs, value), times)));
    case "atmost":
      return paired((times, value) => not(less(times, count(xs, value))));
    case "inverse": {
      const other = operands[1] as Grid;
      const leads = (from: Grid, to: Grid) =>
        from.keys.map((key, at) => {
          const next = from.items[at] as Term;
          const back = to.keys.map((each, place) =>
            and([equal(next, constant(each)), equal(to.items[place] as Term, constant(key))]),
          );
          return or(back);
        });
      return and([...leads(grid, other), ...leads(other, grid)]);
    }
    case "diffn": {
      const heights = leaves(operands[3]!);
      const before = (at: Term[], sizes: Term[], i: number, j: number) =>
        not(less(at[j]!, sum([at[i]!, sizes[i]!])));
      const apart = (i: number, j: number) =>
        or([
          before(xs, zs, i, j),
          before(xs, zs, j, i),
          before(ys, heights, i, j),
          before(ys, heights, j, i),
        ]);
      return and(xs.flatMap((_, j) => xs.slice(0, j).map((_, i) => apart(i, j))));
    }
    case "circuit":
      return circuit(grid.keys, xs);
    case "cumulative":
      return cumulative(xs, ys, zs, terms[3]!);
    case "disjunctive":
      return cumulative(
        xs,
        ys,
        xs.map(() => TRUE),
        TRUE,
      );
    case "table": {
      const rows = (operands[1] as Grid).items
        .map(leaves)
        .filter((row) => row.length === xs.length);
      return or(rows.map((row) => and(row.map((cell, at) => equal(xs[at]!, cell)))));
    }
    case "concat":
      return listOf(grid.items.flatMap((row) => (row as Grid).items));
    case "sameIndex":
      return { keys: grid.keys, items: (operands[1] as Grid).items };
    case "indexSet":
      return listOf(grid.keys.map(constant));
    case "slice": {
      const [low, high] = [ys[0]!.low, zs[0]!.low];
      if (low <= high && !(low >= grid.keys[0]! && high <= grid.keys.at(-1)!)) return undefined;
      const kept = (_: unknown, at: number) => low <= grid.keys[at]! && grid.keys[at]! <= high;
      return { keys: grid.keys.filter(kept), items: grid.items.filter(kept) };
    }
    default:
      throw new NotPrime(`'${op}' is applied to a decision variable`);
  }
}
