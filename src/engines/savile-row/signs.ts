/** What can be told of an Essence′ expression as written, for one instance. Doubt counts as "no". */
import { statementsOf, type PrimeModel } from "../../check/specification.js";
import { ground, type Environment } from "../../evaluate/evaluate.js";
import type { Ground } from "../../evaluate/ground.js";
import { hasItems, isInt, type Value } from "../../evaluate/values.js";
import { OPERATORS, PRECEDENCE } from "../../syntax/operators.js";
import { boundNames, contains, isStatic } from "../../syntax/traverse.js";
import type { Comprehension, Domain, Expr } from "../../syntax/tree.js";

/** What is known of the names in scope. */
export interface Signs {
  /** Those whose values depend on the solution. */
  readonly varying: ReadonlySet<string>;
  /** Those whose values, or all of whose entries, are never negative. */
  readonly natural: ReadonlySet<string>;
}

const holdsNoNegative = (value: Value | undefined): boolean =>
  hasItems(value) ? value.items.every(holdsNoNegative) : !isInt(value) || value >= 0;

function admitsNoNegative(domain: Ground | undefined): boolean {
  if (domain?.kind === "matrix") return admitsNoNegative(domain.items[1]);
  if (domain?.kind === "int") return domain.intervals.every(([low]) => low >= 0);
  return domain?.kind === "bool";
}

export function signsOf(model: PrimeModel, environment: Environment): Signs {
  const varying = new Set<string>();
  const natural = new Set<string>();
  for (const statement of statementsOf(model, "given", "letting", "domain", "find")) {
    const { name } = statement;
    if (statement.kind === "letting" && !isStatic(statement.value)) varying.add(name);
    else if (statement.kind === "letting" || statement.kind === "given") {
      if (holdsNoNegative(environment.get(name))) natural.add(name);
    } else {
      if (statement.kind === "find") varying.add(name);
      if (admitsNoNegative(ground(statement.domain, environment))) natural.add(name);
    }
  }
  return { varying, natural };
}

export const varies = (expr: Expr, { varying }: Signs): boolean =>
  contains(expr, (each) => each.kind === "name" && varying.has(each.name));

function isNaturalDomain(domain: Domain | undefined, signs: Signs): boolean {
  if (domain?.kind === "named") return signs.natural.has(domain.name);
  if (domain?.kind === "matrix") return isNaturalDomain(domain.items[1], signs);
  if (domain?.kind !== "int" || !domain.ranges) return domain?.kind === "bool";
  return domain.ranges.every((range) => {
    const low = range.kind === "interval" ? range.low : range.value;
    return low !== undefined && isNatural(low, signs);
  });
}

/** The signs inside a comprehension, whose names hide those outside. */
export function within({ qualifiers }: Comprehension, outer: Signs): Signs {
  const signs = { varying: new Set(outer.varying), natural: new Set(outer.natural) };
  for (const qualifier of qualifiers) {
    const domain = qualifier.kind === "binder" ? qualifier.domain : undefined;
    const natural = isNaturalDomain(domain, signs);
    for (const { name } of boundNames(qualifier)) {
      if (natural) signs.natural.add(name);
      else signs.natural.delete(name);
      if (domain) signs.varying.delete(name);
      else signs.varying.add(name);
    }
  }
  return signs;
}

/** Whether the expression, or each entry of it, is never negative. */
export function isNatural(expr: Expr, signs: Signs): boolean {
  const natural = (operand: Expr | undefined): boolean => !!operand && isNatural(operand, signs);
  switch (expr.kind) {
    case "bool":
      return true;
    case "int":
      return expr.value >= 0;
    case "name":
      return signs.natural.has(expr.name);
    case "matrix":
      return expr.items.every(natural);
    case "comprehension":
      return isNatural(expr.body, within(expr, signs));
    case "op":
      break;
    default:
      return false;
  }
  const [first, second] = expr.args;
  switch (expr.op) {
    case "size":
    case "toInt":
    case "factorial":
      return true;
    case "index":
    case "**":
      return natural(first);
    case "%":
      return natural(second);
    case "max":
      return (first?.kind === "matrix" ? first.items : expr.args).some(natural);
    case "+":
    case "*":
    case "/":
    case "sum":
    case "product":
    case "min":
    case "flatten":
    case "catchUndef":
      return expr.args.every(natural);
    default:
      // A Boolean counts as 0 or 1.
      return (OPERATORS[expr.op].precedence ?? Infinity) < PRECEDENCE.additive;
  }
}
