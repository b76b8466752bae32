/** Normal forms that need no loop: values written out, and variants. */
import { EMPTY } from "../algebra/lists.js";
import { ZERO } from "../algebra/scalars.js";
import { evaluate } from "../evaluate/evaluate.js";
import {
  indexValues,
  isInt,
  isTuple,
  second,
  sortedDistinct,
  type Matrix,
  type Value,
} from "../evaluate/values.js";
import {
  BOOL_DOMAIN,
  boolean,
  FALSE,
  integer,
  isOp,
  listLiteral,
  operation,
  TRUE,
  tupleDomain,
  tupleOf,
} from "../syntax/build.js";
import { zip } from "../syntax/containers.js";
import { domainContains } from "../syntax/traverse.js";
import type { Domain, Expr, Int, Range } from "../syntax/tree.js";
import { ANY, fieldType, INT, itemType, memberType, type Type } from "../syntax/types.js";

export interface Field {
  readonly name: string;
  readonly active: Expr;
  readonly value: Expr;
}

/** A variant in normal form holds, for each field that it may have, whether it has it and its value. */
export const variantOf = (fields: readonly Field[], type: Type): Expr => ({
  ...operation(
    "variant",
    fields.flatMap(({ active, value }) => [active, value]),
    type,
  ),
  fields: fields.map(({ name }) => name),
});

export function variantFields(variant: Expr): Field[] {
  if (!isOp(variant, "variant")) return [];
  const { args, fields = [] } = variant;
  const pairs = zip(args, args.slice(1)).filter((_, at) => at % 2 === 0);
  return zip(fields, pairs).map(([name, [active, value]]) => ({ name, active, value }));
}

export function fieldOf(variant: Expr, name: string, type: Type): Field {
  return (
    variantFields(variant).find((field) => field.name === name) ?? {
      name,
      active: FALSE,
      value: arbitrary(type),
    }
  );
}

/** Some value of the type, to stand where the expression is undefined. */
export function arbitrary(type: Type): Expr {
  if (type.kind === "bool") return FALSE;
  if (!("items" in type)) return type.kind === "any" ? { ...ZERO, type } : ZERO;
  if (type.kind === "tuple" || type.kind === "record") return tupleOf(type.items.map(arbitrary));
  if (type.kind === "variant") return variantOf([], type);
  return type.kind === "matrix" ? { ...EMPTY, type } : operation("collect", [EMPTY], type);
}

/** Whether a normal form is a value written out, which the evaluator can read. */
export function isLiteral(expr: Expr): boolean {
  if (expr.kind === "matrix") {
    const open = expr.index && domainContains(expr.index, (each) => each.kind === "name");
    return !open && expr.items.every(isLiteral);
  }
  if (expr.kind !== "op") return expr.kind === "int" || expr.kind === "bool";
  return (
    (expr.op === "tuple" || expr.op === "collect" || expr.op === "toSequence") &&
    expr.args.every(isLiteral)
  );
}

export const valueOfLiteral = (expr: Expr): Value | undefined => evaluate(expr, new Map());

export function literalOf(value: Value, type: Type): Expr {
  if (value === null) return arbitrary(type);
  if (typeof value !== "object")
    return typeof value === "boolean" ? boolean(value) : integer(value);
  if (isTuple(value)) return tupleOf(value.map((item, at) => literalOf(item, itemType(type, at))));
  if (value.kind === "variant") {
    const inner = literalOf(value.value, fieldType(type, value.field) ?? ANY);
    return variantOf([{ name: value.field, active: TRUE, value: inner }], type);
  }
  const listed = (items: readonly Value[], of: Type) =>
    listLiteral(
      items.map((item) => literalOf(item, of)),
      of,
    );
  if (value.kind === "sequence")
    return operation("toSequence", [listed(value.items.map(second), itemType(type, 0))], type);
  const members = listed(value.items, memberType(type) ?? ANY);
  if (value.kind !== "matrix") return operation("collect", [members], type);
  return { ...members, index: value.index === 1 ? undefined : indexDomainOfValue(value), type };
}

export const indexDomainOfValue = (matrix: Matrix): Domain => productOf(indexValues(matrix));

/** The least product of scalar domains that holds the values. */
export function productOf(values: readonly Value[]): Domain {
  const [sample] = values;
  if (typeof sample === "boolean") return BOOL_DOMAIN;
  if (isTuple(sample)) {
    return tupleDomain(
      sample.map((_, at) => productOf(values.map((each) => (isTuple(each) ? each[at]! : each)))),
    );
  }
  const runs: [Int, Int][] = [];
  for (const value of sortedDistinct(values).filter(isInt)) {
    const last = runs.at(-1);
    if (last && BigInt(last[1]) + 1n === BigInt(value)) last[1] = value;
    else runs.push([value, value]);
  }
  const ranges = runs.map(([low, high]): Range =>
    low === high
      ? { kind: "single", value: integer(low) }
      : { kind: "interval", low: integer(low), high: integer(high) },
  );
  return { kind: "int", ranges, type: INT };
}
