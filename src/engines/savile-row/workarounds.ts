/**
 * Restates what Savile Row 1.11 or one of its back ends would get wrong. The result has the same
 * solutions. Only the statements concerned are rewritten, and the rest of the text stays as it is.
 */
import { statementsOf, type PrimeModel } from "../../check/specification.js";
import { ground, type Environment } from "../../evaluate/evaluate.js";
import type { Ground } from "../../evaluate/ground.js";
import { isOp, reference } from "../../syntax/build.js";
import type { Operator } from "../../syntax/operators.js";
import { parse, parseExpression, wholeOf } from "../../syntax/parse/parser.js";
import { showExpr } from "../../syntax/print/printer.js";
import { contains, mapChildren, substitute } from "../../syntax/traverse.js";
import type { Expr, Operation, Statement } from "../../syntax/tree.js";
import { edited, insertion, moreConstraints, replacement, type Edit } from "../edits.js";
import { isNatural, signsOf, varies, within, type Signs } from "./signs.js";
import { isCalledRepeatedly, type Family } from "./targets.js";

/** An Essence′ formula, with expressions in place of its names. */
function formula(text: string, operands: Readonly<Record<string, Expr>>): Expr {
  const parsed = parseExpression(wholeOf({ name: "a workaround", text }), "prime");
  return substitute(parsed, new Map(Object.entries(operands)));
}

/** FlatZinc rounds towards zero. Below zero, the results for `a` mirror those for `-a - 1`. */
function flooredDivision(op: "/" | "%", a: Expr, b: Expr, signs: Signs): Expr {
  if (!isNatural(b, signs)) {
    const sign = formula("1 - 2 * toInt(b < 0)", { b });
    const turned = formula("sign * a", { sign, a });
    const result = flooredDivision(op, turned, formula("|b|", { b }), signs);
    return op === "/" ? result : formula("sign * result", { sign, result });
  }
  const correction = op === "/" ? "- below" : "+ below * (b - 1)";
  const below = formula("toInt(a < 0)", { a });
  return formula(`(1 - 2 * below) * ((|a| - below) ${op} b) ${correction}`, { a, b, below });
}

function restatedOperation(expr: Operation, family: Family, signs: Signs): Expr {
  const { op } = expr;
  const [a, b] = expr.args;
  // It mishandles a quantifier over matrices, but not the same loop in a comprehension.
  if (a?.kind === "comprehension" && a.quantified) {
    const overMatrices = a.qualifiers.some(
      (each) => each.kind === "binder" && each.domain?.kind === "matrix",
    );
    return overMatrices ? { ...expr, args: [{ ...a, quantified: false }] } : expr;
  }
  if (!a || !b) return expr;
  if ((op === "/" || op === "%") && family === "flatzinc" && varies(expr, signs))
    return isNatural(a, signs) && isNatural(b, signs) ? expr : flooredDivision(op, a, b, signs);
  // It can rule out a negative exponent even where the power may be undefined.
  if (op === "**" && varies(expr, signs) && !isNatural(b, signs))
    return formula("(a ** max([0, b])) / toInt(b >= 0)", { a, b });
  return expr;
}

function restated(expr: Expr, family: Family, signs: Signs): Expr {
  const inner = expr.kind === "comprehension" ? within(expr, signs) : signs;
  const result = mapChildren(expr, (child) => restated(child, family, inner));
  return result.kind === "op" ? restatedOperation(result, family, signs) : result;
}

const TOTAL: ReadonlySet<Operator> = new Set([
  ...(["+", "-", "*", "negate", "sum", "size", "toInt", "flatten", ".."] as const),
  ...(["=", "!=", "<", "<=", ">", ">=", "!", "/\\", "\\/"] as const),
]);

/** The list with 0 for each lookup among constants, such as a choice's cost, that is out of range. */
function withDefaults(expr: Expr, signs: Signs): Expr {
  if (expr.kind === "comprehension") return { ...expr, body: withDefaults(expr.body, signs) };
  if (expr.kind === "matrix")
    return { ...expr, items: expr.items.map((item) => withDefaults(item, signs)) };
  const isLookup = isOp(expr, "index") && !varies(expr.args[0], signs) && varies(expr, signs);
  const isSlice = contains(expr, (each) => isOp(each, ".."));
  return isLookup && !isSlice ? formula("catchUndef(cost + 0, 0)", { cost: expr }) : expr;
}

function mayBeUndefined(expr: Expr, signs: Signs): boolean {
  if (isOp(expr, "catchUndef") && expr.args[1].kind === "int") return false;
  if (isOp(expr, "index")) {
    const [matrix, ...keys] = expr.args;
    return mayBeUndefined(matrix, signs) || keys.some((key) => varies(key, signs));
  }
  let found = expr.kind === "op" && !TOTAL.has(expr.op);
  mapChildren(expr, (child) => {
    found ||= mayBeUndefined(child, signs);
    return child;
  });
  return found;
}

/**
 * It tells solutions apart, and optimises, only by the variables that `branching on` lists, and it
 * rules out whatever leaves an item of that list undefined. Where the solver takes no order, the list
 * has to hold plain variables.
 */
function completeBranching(
  written: readonly Statement[],
  finds: readonly string[],
  family: Family,
  signs: Signs,
): Edit[] {
  return written.flatMap((statement) => {
    if (statement.kind !== "branching") return [];
    const kept = isCalledRepeatedly(family)
      ? []
      : statement.items
          .map((item) => (mayBeUndefined(item, signs) ? withDefaults(item, signs) : item))
          .filter((item) => !mayBeUndefined(item, signs));
    const listed = new Set(kept.map((item) => item.kind === "name" && item.name));
    const missing = finds.filter((name) => !listed.has(name)).map((name) => reference(name));
    const list = showExpr({ kind: "matrix", items: [...kept, ...missing] });
    const changed = missing.length > 0 || statement.items.some((item) => !kept.includes(item));
    return changed ? [replacement(statement.span, list)] : [];
  });
}

const showGround = (domain: Ground): string =>
  domain.kind === "int"
    ? `int(${domain.intervals.map(([low, high]) => `${low}..${high}`).join(", ")})`
    : "bool";

/** A Boolean for each scalar of the variable, which says whether that has its least value. */
function anchorFor(name: string, whole: Ground, anchor: string): [find: string, tie: string][] {
  const dimensions: Ground[] = [];
  let domain = whole;
  for (; domain.kind === "matrix"; domain = domain.items[1]) dimensions.push(domain.items[0]);
  if ([domain, ...dimensions].some((each) => each.kind === "int" && each.intervals.length === 0))
    return [];
  const least = domain.kind === "int" ? domain.intervals[0]?.[0] : "false";
  if (dimensions.length === 0) return [[`${anchor} : bool`, `${anchor} <-> ${name} = ${least}`]];
  const indices = dimensions.map((_, at) => `${anchor}_i${at}`);
  const loops = dimensions.map((each, at) => `forAll ${indices[at]} : ${showGround(each)} . `);
  const [entry, flag] = [name, anchor].map((matrix) => `${matrix}[${indices.join(", ")}]`);
  return [
    [
      `${anchor} : matrix indexed by [${dimensions.map(showGround).join(", ")}] of bool`,
      `${loops.join("")}${flag} <-> ${entry} = ${least}`,
    ],
  ];
}

/** It leaves a variable out of a SAT encoding if no constraint is left on it, and so lists one value of it. */
function anchorVariables(
  model: PrimeModel,
  written: readonly Statement[],
  environment: Environment,
): Edit[] {
  const { text } = model.source;
  let prefix = "anchor";
  while (text.includes(prefix)) prefix += "x";
  const anchors = statementsOf(model, "find").flatMap(({ name, domain }, at) => {
    const values = ground(domain, environment);
    return values ? anchorFor(name, values, `${prefix}${at}`) : [];
  });
  const lastFind = written.findLast(({ kind }) => kind === "find");
  if (!lastFind || anchors.length === 0) return [];
  return [
    insertion(lastFind.span.end, anchors.map(([find]) => ` find ${find}`).join("")),
    moreConstraints(
      model.source,
      written,
      anchors.map(([, tie]) => tie),
    ),
  ];
}

/** The text for Savile Row. `enumerating` says that more than one solution is wanted. */
export function textFor(
  model: PrimeModel,
  environment: Environment,
  family: Family,
  enumerating: boolean,
): string {
  const written = parse(model.source, "prime").statements;
  const signs = signsOf(model, environment);
  const finds = statementsOf(model, "find").map(({ name }) => name);
  const edits = written.flatMap((statement): Edit[] => {
    if (!("value" in statement) || !statement.value.span) return [];
    let value = restated(statement.value, family, signs);
    // It fails on a SAT objective that comes down to one Boolean. A constant moves no optimum.
    if (family === "sat" && (statement.kind === "minimising" || statement.kind === "maximising"))
      value = formula("value + 1000", { value });
    return value === statement.value ? [] : [replacement(statement.value.span, showExpr(value))];
  });
  edits.push(...completeBranching(written, finds, family, signs));
  if (enumerating && isCalledRepeatedly(family))
    edits.push(...anchorVariables(model, written, environment));
  return edited(model.source, edits).text;
}
