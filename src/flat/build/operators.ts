/** Essence′'s operators on defined operands, some of which depend on decision variables. */
import { MEANINGS } from "../../evaluate/meanings.js";
import { indexValues, type Matrix } from "../../evaluate/values.js";
import { zip } from "../../syntax/containers.js";
import { fail } from "../../syntax/diagnostic.js";
import type { Int, Operation } from "../../syntax/tree.js";
import { absolute, divide, factorial, power, product } from "./arithmetic.js";
import { circuit } from "./globals/circuit.js";
import { cumulative } from "./globals/cumulative.js";
import { asSum, extreme, type Require } from "./element.js";
import {
  allDifferent,
  allDifferentExcept,
  cardinality,
  lexical,
  occursWithin,
  table,
} from "./globals/lists.js";
import { all, any, equal, not, same } from "./logic.js";
import { rangesOf } from "../ranges.js";
import { bounded } from "./slack.js";
import type { Store } from "./store.js";
import {
  add,
  constant,
  isFormula,
  isGrid,
  scale,
  shift,
  subtract,
  valueOf,
  type Formula,
  type Grid,
  type Sum,
  type Term,
} from "./terms.js";

/** The result, or `undefined` if it is never defined. */
export function operate(
  store: Store,
  expr: Operation,
  operands: readonly Term[],
  require: Require,
): Term | undefined {
  const [a, b, c, d] = operands as [Term, Term, Term, Term];
  const unsupported = (what = ""): never =>
    fail(`Essence′ has no '${expr.spelling ?? expr.op}' ${what}on decision variables`, store.span);
  const int = (term: Term): Sum =>
    isGrid(term) ? unsupported("of matrices ") : asSum(store, term);
  const items = (term: Term): readonly Term[] => (term as Grid).items;
  const ints = (term: Term): Sum[] => items(term).map(int);
  const bools = (term: Term) => items(term) as readonly Formula[];
  const alike = (x: Term, y: Term): Formula =>
    isFormula(x) && isFormula(y) ? same(x, y) : equal(int(x), int(y));
  const ordered = (x: Term, y: Term, strict: boolean): Formula =>
    isFormula(x) && isFormula(y)
      ? (strict ? all : any)([not(x), y])
      : bounded(store, shift(int(x), strict ? 1n : 0n), int(y));

  switch (expr.op) {
    case "!":
      return not(a as Formula);
    case "and":
      return all(bools(a));
    case "or":
      return any(bools(a));
    case "xor":
      return bools(a).reduce((odd, each) => store.named(not(same(odd, each))), false);
    case "=":
    case "<->":
      return alike(a, b);
    case "!=":
      return not(alike(a, b));
    case "<":
    case "<=":
      return ordered(a, b, expr.op === "<");
    case ">":
    case ">=":
      return ordered(b, a, expr.op === ">");
    case "<lex":
    case "<=lex":
      return lexical(store, ints(a), ints(b), expr.op === "<lex");
    case ">lex":
    case ">=lex":
      return lexical(store, ints(b), ints(a), expr.op === ">lex");
    case "in": {
      const values = ints(b).map(valueOf);
      if (values.every((value) => value !== undefined))
        return store.within(int(a), rangesOf(values));
      return any(items(b).map((item) => alike(a, item)));
    }

    case "freq":
      return add(items(a).map((item) => int(alike(item, b))));
    case "toInt":
      return int(a);
    case "negate":
      return scale(int(a), -1n);
    case "+":
      return add(operands.map(int));
    case "sum":
      return add(ints(a));
    case "-":
      return subtract(int(a), int(b));
    case "*":
      return product(store, operands.map(int));
    case "product":
      return product(store, ints(a));
    case "/":
    case "%":
      return divide(store, expr.op, int(a), int(b), require);
    case "**":
      return power(store, int(a), int(b), require);
    case "factorial":
      return factorial(store, int(a), require);
    case "size":
      if (expr.args[0]?.type?.kind === "set") return unsupported();
      return isGrid(a) ? a.items.length : absolute(store, int(a));
    case "min":
    case "max":
      if (items(a).length === 0) return undefined;
      if (expr.type?.kind === "bool") return (expr.op === "min" ? all : any)(bools(a));
      return extreme(store, expr.op, ints(a));

    case "allDiff":
      return allDifferent(store, ints(a));
    case "alldifferent_except":
      return allDifferentExcept(store, ints(a), int(b));
    case "gcc":
      return cardinality(store, ints(a), ints(b), ints(c));
    case "atleast":
    case "atmost": {
      const sums = ints(a);
      const counts = ints(b);
      const values = ints(c);
      const bound = expr.op === "atmost" ? "atMost" : "atLeast";
      const holds = ([value, count]: [Sum, Sum]) => occursWithin(store, bound, sums, value, count);
      return counts.length === values.length && all(zip(values, counts).map(holds));
    }
    case "circuit": {
      const keys = indexValues(a as Matrix) as (Int | boolean)[];
      return circuit(store, keys.map(BigInt), ints(a));
    }
    case "cumulative":
    case "disjunctive": {
      const starts = ints(a);
      const durations = ints(b);
      const needs = expr.op === "cumulative" ? ints(c) : starts.map(() => constant(1));
      const capacity = expr.op === "cumulative" ? int(d) : constant(1);
      if (durations.length !== starts.length || needs.length !== starts.length) return false;
      const tasks = zip(zip(starts, durations), needs).map(([[start, duration], need]) => ({
        start,
        duration,
        need,
      }));
      return cumulative(store, tasks, capacity);
    }
    case "table":
      return table(store, ints(a), items(b).map(ints));

    // These look only at a matrix's shape, so the evaluator's meanings serve.
    case "concat":
    case "indexSet":
    case "sameIndex":
      return MEANINGS[expr.op](operands as never, expr) as Term | undefined;
    case "slice":
      if (typeof b === "object" || typeof c === "object") {
        return fail("the ends of a slice cannot depend on a decision variable", store.span);
      }
      return MEANINGS.slice(operands as never, expr) as Term | undefined;
    default:
      return unsupported();
  }
}
