/** Checks `e[…]` and `e(…)`: indexing, slicing, fields, application and projection. */
import {
  comprehension,
  freshVariable,
  isBlank,
  isOp,
  operation,
  tupleOf,
  typeOf,
} from "../syntax/build.js";
import { onlyOf } from "../syntax/containers.js";
import { didYouMean } from "../syntax/diagnostic.js";
import type { Expr, Qualifier } from "../syntax/tree.js";
import {
  compound,
  fieldsOf,
  fieldType,
  itemType,
  showType,
  type CompoundType,
} from "../syntax/types.js";
import { FAULTY, lookUp, pairHint, report, type Context } from "./context.js";
import { applyOperator, checkAs, checkExpr, component, core, mapList } from "./expressions.js";
import { resultType } from "./signatures.js";

/** The value of an integer expression of category constant, where typing depends on it. */
export function constantInteger(
  expr: Expr,
  context: Context,
  lettings = new Map<string, number | undefined>(),
): number | undefined {
  if (expr.kind === "int") return Number(expr.value);
  if (expr.kind === "name") {
    const entity = lookUp(context, expr.name);
    const definition = entity?.kind === "value" ? entity.definition : undefined;
    if (definition && !lettings.has(expr.name))
      lettings.set(expr.name, constantInteger(definition, context, lettings));
    return lettings.get(expr.name);
  }
  if (expr.kind !== "op") return undefined;
  const values = expr.args.map((arg) => constantInteger(arg, context, lettings) ?? NaN);
  const [a = NaN, b = NaN] = values;
  const results: Partial<Record<string, number>> = {
    "+": values.reduce((sum, value) => sum + value, 0),
    "*": values.reduce((product, value) => product * value, 1),
    "-": a - b,
    negate: -a,
    "/": Math.floor(a / b),
    "%": a - b * Math.floor(a / b),
  };
  return Number.isInteger(results[expr.op]) ? results[expr.op] : undefined;
}

export function fieldName(written: Expr, type: CompoundType, context: Context): string | undefined {
  const name = written.kind === "name" ? written.name : "";
  if (fieldsOf(type).includes(name)) return name;
  const hint = didYouMean(name, fieldsOf(type)) ?? `its fields are ${fieldsOf(type).join(", ")}`;
  report(context, `this is not a field of the ${type.kind}`, written.span, hint);
  return undefined;
}

export function checkIndex(target: Expr, indices: readonly Expr[], context: Context): Expr {
  const [written, ...rest] = indices;
  if (!written || target === FAULTY) return target;
  const type = typeOf(target);
  const next = (value: Expr): Expr => checkIndex(value, rest, context);
  switch (type.kind) {
    case "tuple": {
      const position = constantInteger(checkExpr(written, context), context) ?? 0;
      if (position >= 1 && position <= type.items.length) return next(component(target, position));
      const message = `a tuple's index must be a constant from 1 to ${type.items.length}`;
      return report(context, message, written.span);
    }
    case "record":
    case "variant": {
      const field = fieldName(written, type, context);
      if (!field) return FAULTY;
      if (type.kind === "record") return next(component(target, fieldsOf(type).indexOf(field) + 1));
      return next({ ...operation("field", [target], fieldType(type, field)), fields: [field] });
    }
    case "sequence":
      return next(checkApplication(target, [written], context));
    case "any":
    case "matrix": {
      if (isOp(written, "..")) return checkSlice(target, written.args, rest, context);
      if (type.kind === "any" && written.kind === "name" && !lookUp(context, written.name)) {
        return target;
      }
      const index = checkAs(written, itemType(type, 0), context);
      return next(operation("index", [target, index], itemType(type, 1)));
    }
    default: {
      const applies = ["function", "relation", "permutation"].includes(type.kind);
      const hint = applies ? "apply it with round brackets" : undefined;
      return report(context, `${showType(type)} cannot be indexed`, written.span, hint);
    }
  }
}

function checkSlice(
  matrix: Expr,
  ends: readonly Expr[],
  rest: readonly Expr[],
  context: Context,
): Expr {
  const end = (written: Expr | undefined, op: "min" | "max"): Expr =>
    !written || isBlank(written)
      ? core(op, core("indexSet", matrix))
      : checkAs(written, itemType(typeOf(matrix), 0), context);
  const rows = ends.every(isBlank)
    ? matrix
    : core("slice", matrix, end(ends[0], "min"), end(ends[1], "max"));
  const whole = rest.every((index) => isOp(index, "..") && index.args.every(isBlank));
  const entries = mapList(rows, (row) => checkIndex(row, rest, context));
  // A slice keeps its index values, in Essence′ too.
  return whole ? rows : core("sameIndex", rows, entries);
}

export function checkApplication(target: Expr, written: readonly Expr[], context: Context): Expr {
  const type = typeOf(target);
  if (type.kind === "tuple") return checkIndex(target, written, context);
  if (type.kind === "relation" && written.some(isBlank)) return project(target, written, context);
  const args = written.map((arg) =>
    isBlank(arg) && target === FAULTY ? FAULTY : checkExpr(arg, context),
  );
  if (target === FAULTY) return FAULTY;
  if (type.kind === "relation") {
    const takesWhole = itemType(type, 0).kind === "tuple" && arity(target) > 1;
    const tuple = (takesWhole && onlyOf(args)) || tupleOf(args);
    return applyOperator("in", [tuple, target], context, target.span, "a relation's application");
  }
  if (!["function", "sequence", "permutation", "any"].includes(type.kind)) {
    const hint = type.kind === "matrix" ? "index it with square brackets" : undefined;
    return report(context, `${showType(type)} cannot be applied to arguments`, target.span, hint);
  }
  const argument = onlyOf(args) ?? tupleOf(args);
  if (resultType("apply", [type, typeOf(argument)])) return core("apply", target, argument);
  const wanted = type.kind === "sequence" ? "a position" : showType(itemType(type, 0));
  const message = `this ${type.kind} takes ${wanted}, not ${showType(typeOf(argument))}`;
  return report(context, message, written[0]?.span ?? target.span, pairHint(args, context));
}

function arity(relation: Expr): number {
  const tuple = itemType(typeOf(relation), 0);
  return "items" in tuple ? tuple.items.length : 0;
}

/** `r(a, _)` is the relation of the second components of the tuples whose first is `a`. */
function project(relation: Expr, written: readonly Expr[], context: Context): Expr {
  if (written.length !== arity(relation)) {
    return report(context, `this relation takes ${arity(relation)} arguments`, relation.span);
  }
  const member = itemType(typeOf(relation), 0);
  const pattern = freshVariable("t", member);
  const qualifiers: Qualifier[] = [{ kind: "from", pattern, source: relation }];
  const kept: Expr[] = [];
  const fixed: Expr[] = [];
  written.forEach((arg, at) => {
    if (isBlank(arg)) return void kept.push(component(pattern, at + 1));
    const value = checkAs(arg, itemType(member, at), context);
    fixed.push(value);
    qualifiers.push({ kind: "if", test: core("=", component(pattern, at + 1), value) });
  });
  if (fixed.length === 0) return relation;
  const tuple = tupleOf(kept);
  const type = compound("relation", typeOf(tuple));
  const projection = operation("collect", [comprehension(qualifiers, tuple)], type);
  return core("provided", core("isDefined", tupleOf(fixed)), projection);
}
