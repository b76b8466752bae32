/**
 * Where a function has a flag for each result, what is looked up at a result is written as a case for each
 * flag: `cost[f(a)]` is a sum of flags, and `open[f(a)]` a clause for each. Both are linear.
 */
import { core } from "../../check/expressions.js";
import { comprehension, freshVariable, isOp, operation, typeOf } from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import { OPERATORS, PRECEDENCE } from "../../syntax/operators.js";
import { isStatic, mapChildren } from "../../syntax/traverse.js";
import type { Applied, Expr, Operation, Qualifier } from "../../syntax/tree.js";
import { BOOL, compound, eraseType, INT, isScalar } from "../../syntax/types.js";
import { lookUp, type Scope } from "../scope.js";
import { representationOf } from "../templates.js";

const isLookup = (expr: Expr): expr is Applied<"index" | "apply" | "in"> =>
  isOp(expr, "index") || isOp(expr, "apply") || isOp(expr, "in");

/** The members of enumerated and unnamed types become integers too. */
const isNumber = (expr: Expr): boolean => eraseType(typeOf(expr)).kind === "int";

function isResult(expr: Expr, scope: Scope): expr is Applied<"apply"> {
  if (!isOp(expr, "apply") || expr.args[0].kind !== "name" || !isNumber(expr)) return false;
  const binding = lookUp(expr.args[0].name, scope);
  const value = binding && "value" in binding ? binding.value : undefined;
  return value?.kind === "refined" && representationOf(value, scope).data.cases === true;
}

/** The results that a lookup is made at. Each leaves it undefined wherever it is itself. */
function resultsIn({ args }: Operation, scope: Scope): Applied<"apply">[] {
  return args.flatMap((arg) => {
    if (isResult(arg, scope)) return [arg];
    const isPart = isOp(arg, "tuple") || (isLookup(arg) && typeOf(arg).kind !== "bool");
    return isPart ? resultsIn(arg, scope) : [];
  });
}

/** A comparison has cases only for an entry of a matrix of variables, which a sum of flags cannot stand for. */
function lookupsOf(expr: Operation): Operation[] {
  if (isLookup(expr)) return isScalar(typeOf(expr)) ? [expr] : [];
  if (OPERATORS[expr.op].precedence !== PRECEDENCE.comparison) return [];
  return expr.args.filter(isLookup).filter((arg) => isNumber(arg) && !isStatic(arg.args[0]));
}

/** A core expression with the same value and definedness. Nothing unless it looks up just one result. */
export function byCases(expr: Operation, scope: Scope): Expr | undefined {
  const result = onlyOf(lookupsOf(expr).flatMap((lookup) => resultsIn(lookup, scope)));
  const [fn, argument] = result?.args ?? [];
  if (!result || !fn || !argument || !isStatic(argument)) return undefined;
  const value = freshVariable("j", typeOf(result));
  const replaced = (each: Expr): Expr => (each === result ? value : mapChildren(each, replaced));
  const body = replaced(expr);
  // A matrix's function has integers for arguments, where the argument may still have its named type.
  const source = operation("imageSet", [fn, argument], compound("set", typeOf(result)));
  const loop: Qualifier = { kind: "from", pattern: value, source };
  const cases = comprehension([loop], body);
  const isDefined = operation("in", [argument, core("defined", fn)], BOOL);
  if (typeOf(expr).kind === "bool")
    return operation("/\\", [isDefined, operation("and", [cases], BOOL)], BOOL);
  if (typeOf(expr).kind !== "int" || !isStatic(body)) return undefined;
  return operation("provided", [isDefined, operation("sum", [cases], INT)], INT);
}
