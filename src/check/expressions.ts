/**
 * Checks an expression and returns it in core form:
 *
 * - every node has a type, and bound names are unique;
 * - enum members are integers, and records are tuples;
 * - `index` takes one index, and `apply` one argument; on a tuple the index is a literal;
 * - collection literals are conversions of a list, as in `toSet([a, b])`;
 * - slices, projections, `flatten`, `pred` and the like are written with the other operators.
 */
import {
  comprehension,
  domainAsSet,
  freshVariable,
  integer,
  operation,
  typeOf,
} from "../syntax/build.js";
import type { Span } from "../syntax/diagnostic.js";
import { builtInGlobals, wordsOf } from "../syntax/globals.js";
import { CALLS, OPERATORS, PRECEDENCE, type Operator } from "../syntax/operators.js";
import type { Expr, Name } from "../syntax/tree.js";
import {
  ANY,
  BOOL,
  INT,
  isScalar,
  itemType,
  memberType,
  mentionsType,
  showType,
  tagged,
  unify,
  type Type,
} from "../syntax/types.js";
import { checkComprehension } from "./comprehensions.js";
import {
  FAULTY,
  ownGlobals,
  pairHint,
  report,
  reportUnknown,
  use,
  type Context,
} from "./context.js";
import { UNSUPPORTED } from "./derived.js";
import { checkDomain } from "./domains.js";
import { checkMatrixLiteral } from "./literals.js";
import { checkOperation } from "./operations.js";
import { mismatch, resultType } from "./signatures.js";
import { overgrown } from "./type-size.js";

export function checkExpr(expr: Expr, context: Context): Expr {
  const checked = checkBare(expr, context);
  const repeats = expr.kind === "comprehension" || (expr.kind === "op" && expr.op !== "tuple");
  const excess = repeats && overgrown(checked, expr.span);
  if (excess) return report(context, excess, expr.span);
  return checked === FAULTY || checked.span === expr.span
    ? checked
    : { ...checked, span: expr.span };
}

function checkBare(expr: Expr, context: Context): Expr {
  switch (expr.kind) {
    case "int":
      if (expr.value >= 2n ** 63n)
        report(context, "this integer does not fit in 64 bits", expr.span);
      return expr.tag ? { ...integer(expr.value), type: tagged(expr.tag) } : { ...expr, type: INT };
    case "bool":
      return { ...expr, type: BOOL };
    case "name":
      return checkName(expr, context);
    case "op":
      return checkOperation(expr, context);
    case "matrix":
      return checkMatrixLiteral(expr, context);
    case "comprehension":
      return checkComprehension(expr, context);
    case "domain":
      return domainAsSet(checkDomain(expr.domain, context));
    case "refined":
      return expr;
  }
}

function checkName({ name, span }: Name, context: Context): Expr {
  const entity = use(context, name, span);
  if (entity) return entity.kind === "value" ? entity.expr : domainAsSet(entity.domain);
  if (name === "_") return report(context, "'_' stands only in a pattern or a projection", span);
  if (UNSUPPORTED.has(name)) return report(context, `'${name}' is not supported`, span);
  if (name === "abs") return report(context, "'abs' is not declared", span, "write |x| for abs(x)");
  const words = [...CALLS].filter(([, op]) => !OPERATORS[op].internal).map(([word]) => word);
  const globals = [...ownGlobals(context.scope), ...builtInGlobals()];
  words.push(...globals.flatMap(({ data }) => wordsOf(data)));
  return reportUnknown(context, name, span, [...words, "forAll", "exists", "true", "false"]);
}

const TO_INT = "there is no conversion from bool to int: write toInt(…)";

export const checkAs = (expr: Expr, type: Type, context: Context): Expr =>
  conform(checkExpr(expr, context), type, context);

/** The checked expression, if it has the type. */
export function conform(expr: Expr, type: Type, context: Context): Expr {
  if (unify(typeOf(expr), type)) return expr;
  const numeric = unify(typeOf(asNumbers(expr)), type);
  if (numeric && context.dialect === "prime") return asNumbers(expr);
  const message = `expected ${showType(type)}, found ${showType(typeOf(expr))}`;
  return report(context, message, expr.span, numeric ? TO_INT : pairHint([expr], context));
}

/** `[body(x) | x <- list]`. */
export function mapList(list: Expr, body: (member: Expr) => Expr): Expr {
  const pattern = freshVariable("i", memberType(typeOf(list)) ?? ANY);
  return comprehension([{ kind: "from", pattern, source: list }], body(pattern));
}

/** An operation whose operands are known to fit. */
export function core(op: Operator, ...args: Expr[]): Expr {
  return operation(op, args, resultType(op, args.map(typeOf)) ?? ANY);
}

export function component(tuple: Expr, position: number): Expr {
  return operation("index", [tuple, integer(position)], itemType(typeOf(tuple), position - 1));
}

/** Booleans as 0 and 1, as Essence′ reads them where it needs integers. */
export function asNumbers(expr: Expr): Expr {
  const type = typeOf(expr);
  if (type.kind === "bool") return { ...core("toInt", expr), span: expr.span };
  if (type.kind !== "matrix" || !mentionsType(itemType(type, 1), (t) => t.kind === "bool"))
    return expr;
  if (expr.kind === "comprehension" && isScalar(itemType(type, 1))) {
    return { ...expr, ...comprehension(expr.qualifiers, asNumbers(expr.body)) };
  }
  return core("sameIndex", expr, mapList(expr, asNumbers));
}

/** Applies an operator to checked operands, and reports it if they fit no signature. */
export function applyOperator(
  op: Operator,
  args: readonly Expr[],
  context: Context,
  span?: Span,
  word: string = op,
): Expr {
  const type = resultType(op, args.map(typeOf));
  if (type) return operation(op, args, type);
  const keepsFirst = op === "index";
  const numbers = args.map((arg, at) => (keepsFirst && at === 0 ? arg : asNumbers(arg)));
  const numeric = resultType(op, numbers.map(typeOf));
  if (numeric && context.dialect === "prime") return operation(op, numbers, numeric);
  if (args.includes(FAULTY)) return FAULTY;
  const [message, hint] = mismatch(op, word, args.map(typeOf));
  const compares = (each?: Operator): boolean =>
    each !== undefined && OPERATORS[each].precedence === PRECEDENCE.comparison;
  const [left] = args;
  // An operand in brackets starts at its bracket.
  const bare = left?.kind === "op" && left.args[0]?.span?.start === left.span?.start;
  if (bare && compares(op) && compares(left.op)) {
    return report(context, message, span, "comparisons do not chain: write a < b /\\ b < c");
  }
  return report(context, message, span, numeric ? TO_INT : (pairHint(args, context) ?? hint));
}
