/**
 * Equivalent forms for what Savile Row 1.11 gets wrong when it writes FlatZinc. Each changes a model
 * only where the fault could strike.
 */
import { boundOf } from "../refine/bounds.js";
import {
  absolute,
  compareInts,
  conjuncts,
  extreme,
  minus,
  negate,
  ONE,
  plus,
  times,
  toInt,
  ZERO,
} from "../refine/scalars.js";
import { applyOperator } from "../refine/rewrite.js";
import { unchecked, type Scope } from "../refine/scope.js";
import { freshName, integer, interval, isOp, operation, reference } from "../syntax/build.js";
import { contains, isStatic } from "../syntax/traverse.js";
import type { Domain, Expr, Name, Operation } from "../syntax/tree.js";
import { BOOL, INT } from "../syntax/types.js";

/**
 * It hands `/` and `%` to the solver as they are, and FlatZinc rounds towards zero. So both operands
 * are kept from being negative, in ways that make no value much larger.
 */
export function withoutNegatives(
  { op, args }: Operation,
  scope: Scope,
  finish: (expr: Expr) => Expr,
): Expr {
  const [a, b] = args as [Expr, Expr];
  const isNegative = (expr: Expr): Expr => toInt(compareInts("<", expr, ZERO, scope));
  const signOf = (negative: Expr): Expr => minus(ONE, times([integer(2), negative]));
  const [dividend, divisor] = [times([signOf(isNegative(b)), a]), absolute(b, scope)];
  const divided = (expr: Expr): Expr => operation(op, [finish(expr), finish(divisor)], INT);
  let result: Expr;
  if (isStatic(b)) {
    // A multiple of the divisor lifts the dividend.
    const depth = extreme("max", [ZERO, negate(boundOf(dividend, "low", scope))], scope);
    const lift = applyOperator(
      "/",
      [plus([depth, divisor, integer(-1)]), divisor],
      unchecked(scope),
    );
    result = minus(
      divided(plus([dividend, times([lift, divisor])])),
      op === "/" ? finish(lift) : ZERO,
    );
  } else {
    // Below zero, the results for n mirror those for -n - 1.
    const negative = isNegative(dividend);
    const mirrored = times([
      finish(signOf(negative)),
      divided(minus(absolute(a, scope), negative)),
    ]);
    result = plus([
      mirrored,
      finish(op === "/" ? negate(negative) : times([negative, minus(divisor, ONE)])),
    ]);
  }
  return op === "/" ? result : times([finish(signOf(isNegative(b))), result]);
}

const isVariable = (expr: Expr): boolean =>
  expr.kind === "name" ||
  (isOp(expr, "index") && expr.args[0]!.kind === "name" && expr.args.slice(1).every(isStatic));

const UNREIFIABLE = new Set(["allDiff", "<lex", "<=lex", "gcc", "atleast", "atmost"]);

/**
 * At -O0, an objective that is not a variable makes it reify every constraint, and Gecode has no
 * reified form of some globals. A variable that equals the objective avoids that.
 */
export function objectiveVariable(
  objective: Expr,
  constraints: readonly Expr[],
  scope: Scope,
): { name: Name; domain: Domain; definition: Expr } | undefined {
  const hasGlobal = (constraint: Expr): boolean =>
    contains(constraint, (each) => each.kind === "op" && UNREIFIABLE.has(each.op));
  if (isVariable(objective) || isStatic(objective) || !constraints.some(hasGlobal))
    return undefined;
  const name = reference(freshName("objective"), INT, true);
  const domain = interval(boundOf(objective, "low", scope), boundOf(objective, "high", scope));
  return { name, domain, definition: operation("=", [name, objective], BOOL) };
}

/** Whether some instance may simplify the constraint to one Boolean variable. */
function mayBeLiteral(expr: Expr): boolean {
  if (isStatic(expr) || isVariable(expr)) return true;
  if (expr.kind === "comprehension") return mayBeLiteral(expr.body);
  if (expr.kind !== "op") return false;
  const varying = expr.args.filter((arg) => !isStatic(arg));
  // Under two quantifiers it would take an instance in which both ranges have a single value.
  if (
    contains(
      expr,
      (each) => each !== expr && (isOp(each, "and") || isOp(each, "or")) && !isStatic(each),
    )
  )
    return false;
  if (["and", "or", "/\\"].includes(expr.op)) return varying.every(mayBeLiteral);
  return (
    ["\\/", "->", "<->"].includes(expr.op) && varying.length === 1 && mayBeLiteral(varying[0]!)
  );
}

/** Whether the constraint is of a kind that the variables' bounds hardly ever settle. */
function survives(expr: Expr): boolean {
  if (expr.kind !== "op" || isStatic(expr)) return false;
  if (expr.op === "/\\") return expr.args.some(survives);
  return expr.op === "!"
    ? isVariable(expr.args[0]!)
    : ["=", "!=", "allDiff", "<lex", "<=lex"].includes(expr.op);
}

/** If all that is left of a model is one Boolean variable, it writes no valid FlatZinc. A comparison survives. */
export function guardingLiterals(constraints: readonly Expr[]): (constraint: Expr) => Expr {
  const literals = constraints
    .flatMap(conjuncts)
    .filter((each) => !isStatic(each) && mayBeLiteral(each));
  const safe = constraints.some(survives) || literals.length > 2;
  return (constraint) =>
    safe || isStatic(constraint) || !mayBeLiteral(constraint)
      ? constraint
      : operation(">", [toInt(constraint), ZERO], BOOL);
}
