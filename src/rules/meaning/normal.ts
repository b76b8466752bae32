/**
 * Puts a constraint in the normal form that formulas.ts describes. Logic, arithmetic and loops are done
 * here, as they have any number of operands. What a collection's operators mean is in the `normalisations`.
 *
 * A count that is compared with 0, 1 or all of its cases becomes a quantifier. So "at most one" is always
 * "no two", whether it was written with a sum, with `allDiff`, or with pairs.
 */
import { canonical } from "../../algebra/canonical.js";
import { isFalse } from "../../algebra/scalars.js";
import { component, core } from "../../check/expressions.js";
import { FALSE, isOp, operation, TRUE, typeOf } from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import { isStatic } from "../../syntax/traverse.js";
import type { Applied, Expr, Operation } from "../../syntax/tree.js";
import { BOOL } from "../../syntax/types.js";
import { byCases } from "./cases.js";
import { allDefined, definedness, hasResult, within } from "./definedness.js";
import {
  allOf,
  anyOf,
  atMostZero,
  comparedSum,
  isNumber,
  isZero,
  negated,
  opaque,
  operandsOf,
} from "./formulas.js";
import { added, atomSum, scaled, shifted, type Sum } from "./inequalities.js";
import { opened, someOf, someTwo } from "./loops.js";
import { rewritten } from "./rewriting.js";
import { assuming, entering, lengthOf, spend, type Setting } from "./setting.js";
import {
  atomOf,
  linear,
  monomialOf,
  plainValue,
  selected,
  withPlainOperands,
  type Monomial,
} from "./terms.js";

/** Both hold. The second is made where the first is known to. */
export function inTurn(first: Expr, setting: Setting, second: (setting: Setting) => Expr): Expr {
  const known = unlessKnown(first, setting);
  return isFalse(known) ? known : allOf([known, second(assuming(setting, known))]);
}

function unlessKnown(normal: Expr, { truths }: Setting): Expr {
  if (truths.size === 0 || normal.kind === "bool") return normal;
  if (truths.has(canonical(negated(normal)))) return FALSE;
  return allOf(operandsOf("/\\", normal).filter((each) => !truths.has(canonical(each))));
}

/** Such a count is a resource's load, whatever its limit, and so it stays a count. */
const isOfRunning = ({ test }: Monomial): boolean =>
  operandsOf("/\\", test).filter((each) => isOp(each, "<=") && !isStatic(each)).length > 1;

function countAtMost(count: Monomial, most: number, setting: Setting): Expr | undefined {
  if (most < 0) return FALSE;
  if (most === 0) return negated(someOf(count.loops, count.test, setting));
  if (count.loops.length === 0) return TRUE;
  const two = most === 1 && !isOfRunning(count) ? someTwo(count, () => TRUE, setting) : undefined;
  return two && negated(two);
}

/** `factor * count + constant <= 0`, if that says none, some, at most one or several. */
function countBounded(
  count: Monomial,
  factor: number,
  constant: number,
  setting: Setting,
): Expr | undefined {
  if (factor > 0) return countAtMost(count, Math.floor(-constant / factor), setting);
  const fewer = countAtMost(count, Math.ceil(constant / -factor) - 1, setting);
  return fewer && negated(fewer);
}

/** The same bound, as one on the cases that fail the count's test. */
function failuresBounded(
  count: Monomial,
  factor: number,
  rest: Sum,
  setting: Setting,
): Expr | undefined {
  const tests = operandsOf("/\\", count.test);
  const loop = onlyOf(count.loops);
  // An empty range has no failures, and no count is below its length.
  const length = loop?.kind === "over" && factor === -1 && lengthOf(loop.domain);
  const excess = length && added(rest, length, -1);
  if (excess && excess.terms.size === 0 && excess.constant === 0)
    return countAtMost({ ...count, test: negated(count.test) }, 0, setting);
  for (const filter of new Set([TRUE, allOf(tests.filter(isStatic))])) {
    const cases = linear(atomOf({ ...count, test: filter }), setting);
    const { constant, terms } = added(rest, cases, factor);
    if (terms.size > 0) continue;
    const others = allOf(filter === TRUE ? tests : tests.filter((each) => !isStatic(each)));
    const test = formula(allOf([filter, core("!", others)]), count.loops.reduce(entering, setting));
    return countBounded({ ...count, test }, -factor, constant, setting);
  }
  return undefined;
}

/** The one term of a sum that depends on the solution, or its only term, if that is a count. */
function countIn(sum: Sum): { count: Monomial; factor: number; rest: Sum } | undefined {
  const terms = [...sum.terms.values()];
  const term = onlyOf(terms) ?? onlyOf(terms.filter(({ atom }) => !isStatic(atom)));
  const count = term && monomialOf(term.atom);
  if (!count || count.atoms.length > 0) return undefined;
  return { count, factor: term.factor, rest: added(sum, atomSum(term.atom), -term.factor) };
}

function atMost(sum: Sum, setting: Setting): Expr {
  const cases = byCases(sum);
  if (cases) return formula(cases, setting);
  const found = countIn(sum);
  if (!found) return atMostZero(sum);
  const { count, factor, rest } = found;
  const direct =
    rest.terms.size === 0 ? countBounded(count, factor, rest.constant, setting) : undefined;
  return direct ?? failuresBounded(count, factor, rest, setting) ?? atMostZero(sum);
}

/** Whether `sum = 0` is written as two bounds, since each may become a quantifier or meet a premise. */
const isSplit = (sum: Sum): boolean =>
  [...sum.terms.values()].some(({ atom }) => monomialOf(atom).loops.length > 0) ||
  (sum.terms.size === 1 && countIn(sum) !== undefined) ||
  isOp(onlyOf([...sum.terms.values()])?.atom, "max");

function equal(a: Expr, b: Expr, setting: Setting): Expr {
  const type = typeOf(a);
  if (type.kind === "bool" && typeOf(b).kind === "bool")
    return formula(operation("<->", [a, b], BOOL), setting);
  if (type.kind === "tuple" && typeOf(b).kind === "tuple")
    return allOf(
      type.items.map((_, at) =>
        equal(selected(component(a, at + 1)), selected(component(b, at + 1)), setting),
      ),
    );
  if (!isNumber(a) || !isNumber(b)) {
    const test = operation("=", [plainValue(a, setting), plainValue(b, setting)], BOOL);
    const result = rewritten(test, setting);
    if (result) return formula(result, setting);
    return new Set(test.args.map(canonical)).size === 1 ? TRUE : test;
  }
  const sum = added(linear(a, setting), linear(b, setting), -1);
  return isSplit(sum)
    ? allOf([atMost(sum, setting), atMost(scaled(sum, -1), setting)])
    : isZero(sum);
}

function less(a: Expr, b: Expr, isStrict: boolean, setting: Setting): Expr {
  if (isNumber(a) && isNumber(b)) {
    const sum = added(linear(a, setting), linear(b, setting), -1);
    return atMost(isStrict ? shifted(sum, 1) : sum, setting);
  }
  const left = plainValue(a, setting);
  const right = plainValue(b, setting);
  return isStrict
    ? operation(".<", [left, right], BOOL)
    : negated(operation(".<", [right, left], BOOL));
}

function quantified(op: "and" | "or", list: Expr, setting: Setting): Expr | undefined {
  if (list.kind === "matrix" && !list.index)
    return formula(operation(op === "and" ? "/\\" : "\\/", list.items, BOOL), setting);
  const inside = opened(list, "values", setting);
  if (!inside) return undefined;
  const body = formula(inside.body, inside.setting);
  const some = someOf(
    inside.loops,
    allOf([inside.test, op === "or" ? body : negated(body)]),
    setting,
  );
  return op === "or" ? some : negated(some);
}

function membership(expr: Applied<"in">, setting: Setting): Expr {
  const [value] = expr.args;
  const source = selected(expr.args[1]);
  if (source.kind === "domain") return within(value, source.domain, setting);
  if (source.kind === "matrix")
    return anyOf(source.items.map((item) => equal(value, item, setting)));
  if (isOp(source, "defined") && typeOf(source.args[0]).kind !== "permutation")
    return hasResult(source.args[0], value, setting);
  const isList = typeOf(source).kind === "matrix" || isOp(source, "collect");
  const inside = isList && opened(source, "values", setting);
  if (!inside) return withPlainOperands(expr, setting);
  return someOf(
    inside.loops,
    allOf([inside.test, equal(value, inside.body, inside.setting)]),
    setting,
  );
}

function allDifferent(list: Expr, setting: Setting): Expr | undefined {
  const inside = opened(list, "counts", setting);
  const clash =
    inside && someTwo(inside, (other) => core("=", inside.body, other(inside.body)), setting);
  return clash && negated(clash);
}

/** An operation on values, which are all defined. */
function relation(expr: Operation, setting: Setting): Expr {
  const result = expr.op === "=" ? undefined : rewritten(expr, setting);
  if (result) return formula(result, setting);
  const [a = expr, b = expr] = expr.args;
  if (isOp(expr, "in")) return membership(expr, setting);
  switch (expr.op) {
    case "=":
      return equal(a, b, setting);
    case "!=":
      return negated(equal(a, b, setting));
    case "<":
    case ".<":
      return less(a, b, true, setting);
    case "<=":
    case ".<=":
      return less(a, b, false, setting);
    case ">":
      return less(b, a, true, setting);
    case ">=":
      return less(b, a, false, setting);
    case "allDiff":
      return allDifferent(a, setting) ?? expr;
    default: {
      const part = selected(expr);
      return part === expr ? withPlainOperands(expr, setting) : formula(part, setting);
    }
  }
}

/** Two opposite bounds are an equation. Totals stay as bounds, as `equal` leaves them. */
function withEquations(conjunction: Expr): Expr {
  const operands = operandsOf("/\\", conjunction);
  const texts = new Set(operands.map(canonical));
  return allOf(
    operands.map((each) => {
      const sum = operands.length > 1 && comparedSum(each, "<=");
      return sum && !isSplit(sum) && texts.has(canonical(atMostZero(scaled(sum, -1))))
        ? isZero(sum)
        : each;
    }),
  );
}

/** Each operand may assume the earlier ones. */
function conjunction(
  operands: readonly Expr[],
  each: (operand: Expr, setting: Setting) => Expr,
  outer: Setting,
): Expr {
  let setting = outer;
  const results = operands.map((operand) => {
    const result = each(operand, setting);
    setting = assuming(setting, result);
    return result;
  });
  return withEquations(allOf(results));
}

const denial = (expr: Expr, setting: Setting): Expr => negated(formula(expr, setting));

export function formula(expr: Expr, setting: Setting): Expr {
  spend(setting);
  if (expr.kind !== "op") return expr;
  const [a = expr, b = expr] = expr.args;
  switch (expr.op) {
    case "!":
      return denial(a, setting);
    case "/\\":
    case "provided":
      return conjunction(expr.args, formula, setting);
    case "\\/":
      return negated(conjunction(expr.args, denial, setting));
    case "->":
      return negated(inTurn(formula(a, setting), setting, (inner) => denial(b, inner)));
    case "<->": {
      const left = formula(a, setting);
      const right = formula(b, setting);
      return allOf([anyOf([negated(left), right]), anyOf([left, negated(right)])]);
    }
    case "and":
    case "or":
      return quantified(expr.op, a, setting) ?? opaque(expr);
    case "isDefined":
      return unlessKnown(definedness(a, setting), setting);
    case "catchUndef":
      return formula(a, setting);
    default:
      return inTurn(allDefined(expr.args, setting), setting, (inner) =>
        unlessKnown(relation(expr, inner), inner),
      );
  }
}

/** What follows from `count >= 2` about the count's cases, for a sum that is at most 0. */
export function twoCounted(sum: Sum, setting: Setting): Expr {
  const found = sum.terms.size === 1 ? countIn(sum) : undefined;
  const isSeveral = found && found.factor < 0 && found.rest.constant > -found.factor;
  return (isSeveral && someTwo(found.count, () => TRUE, setting)) || TRUE;
}
