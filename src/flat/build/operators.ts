/** Essence′'s operators on defined operands, some of which depend on decision variables. */
import { MEANINGS } from "../../evaluate/meanings.js";
import { list } from "../../evaluate/values.js";
import { normalInt } from "../../syntax/build.js";
import { fail } from "../../syntax/diagnostic.js";
import type { Operation } from "../../syntax/tree.js";
import { greatest, least, rangesOf, unite, valuesIn } from "../ranges.js";
import { absolute, divide, factorial, power, product } from "./arithmetic.js";
import { asSum, extreme, type Require } from "./element.js";
import { allDifferent, lexical } from "./lists.js";
import { all, any, equal, not, same } from "./logic.js";
import { bounded } from "./slack.js";
import type { Store } from "./store.js";
import {
  add,
  boundsOf,
  domainOf,
  isFormula,
  isGrid,
  leavesOf,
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
  const [a, b, c] = operands as [Term, Term, Term];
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

    case "lowest":
    case "highest": {
      const bounds = leavesOf(a).flatMap((leaf) => boundsOf(int(leaf)));
      if (bounds.length === 0) return 0;
      return normalInt((expr.op === "lowest" ? least : greatest)(bounds));
    }
    case "possible":
      return list(valuesIn(unite(ints(a).flatMap(domainOf))).map(normalInt)) as Grid;
    case "settled":
      return leavesOf(a).every((leaf) =>
        isFormula(leaf) ? typeof leaf === "boolean" : valueOf(int(leaf)) !== undefined,
      );
    case "unshared": {
      const variables = ints(a).flatMap(({ terms }) => terms.map(([, each]) => each));
      return new Set(variables).size === variables.length;
    }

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
