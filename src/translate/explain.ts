/** Says why a condition is false, a value undefined, or a value outside its domain. */
import { countValues } from "../evaluate/enumerate.js";
import { evaluate, forEachBinding, holds, type Environment } from "../evaluate/evaluate.js";
import { planned } from "../evaluate/loops/plan.js";
import type { Ground } from "../evaluate/ground.js";
import { showValue, type EnumMembers } from "../evaluate/literal.js";
import type { Violation } from "../evaluate/membership.js";
import {
  first,
  indexAt,
  indexValues,
  isTuple,
  second,
  type Collection,
  type Matrix,
  type Value,
  type Variant,
} from "../evaluate/values.js";
import { takesValue } from "../syntax/attributes.js";
import { displayName, isOp, typeOf } from "../syntax/build.js";
import type { Span } from "../syntax/diagnostic.js";
import { boundNames, freeNames, visit } from "../syntax/traverse.js";
import type { Expr, Int } from "../syntax/tree.js";
import { fieldsOf, INT, itemType, type Type } from "../syntax/types.js";

export const clip = (text: string, most = 100): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;

const textOf = ({ source, start, end }: Span): string =>
  clip(source.text.slice(start, end).replace(/\$.*/g, "").replace(/\s+/g, " "), 60);

const shown = (value: Value | undefined, type: Type, enums: EnumMembers): string =>
  value === undefined ? "undefined" : clip(showValue(value, type, enums));

export interface Failure {
  /** The innermost part that is false. */
  readonly span?: Span;
  /** " for i = 1, j = 2", or empty. */
  readonly bindings: string;
  /** The values of that part's operands and names. */
  readonly values?: string;
}

export function whyFalse(whole: Expr, environment: Environment, enums: EnumMembers): Failure {
  let expr: Expr = planned(whole);
  const bound = new Map<string, string>();
  let { span } = expr;
  for (let inner: Expr | undefined = expr; inner;) {
    expr = inner;
    span = inner.span ?? span;
    inner = undefined;
    const list = isOp(expr, "and") ? expr.args[0] : undefined;
    const parts: readonly Expr[] = isOp(expr, "/\\")
      ? expr.args
      : list?.kind === "matrix"
        ? list.items
        : [];
    if (isOp(expr, "->")) inner = expr.args[1];
    else if (list?.kind !== "comprehension")
      inner = parts.find((each) => !holds(each, environment));
    else {
      // Stopping at the counterexample leaves its bindings in the environment.
      forEachBinding(
        list,
        environment,
        () => holds(list.body, environment) || !(inner = list.body),
      );
      for (const each of inner ? list.qualifiers.flatMap(boundNames) : []) {
        const value = shown(environment.get(each.name), typeOf(each), enums);
        // A set pattern or a filtered generator binds the user's names after those of the checker's own loop.
        bound.set(each.name, each.span ? `${displayName(each.name)} = ${value}` : "");
      }
    }
  }
  const values = new Map<string, string>();
  const note = (label: string, each: Expr): void => {
    if (!values.has(label))
      values.set(label, shown(evaluate(each, environment), typeOf(each), enums));
  };
  for (const operand of expr.kind === "op" ? expr.args : []) {
    if (operand.kind === "op" && operand.span) note(textOf(operand.span), operand);
  }
  const free = freeNames(expr);
  visit(expr, (each) => {
    if (each.kind !== "name" || !free.has(each.name) || bound.has(each.name)) return;
    if (values.size < 8) note(displayName(each.name), each);
  });
  const listed = [...values].filter(([label, value]) => label !== value);
  const bindings = [...bound.values()].filter(Boolean).join(", ");
  return {
    span,
    bindings: bindings && ` for ${bindings}`,
    values: listed.map(([label, value]) => `${label} is ${value}`).join("; ") || undefined,
  };
}

export const REASONS: Readonly<Record<string, string>> = {
  "/": "this divides by zero",
  "%": "this divides by zero",
  "**": "the exponent is negative, or this is 0**0",
  index: "the index is out of range",
  apply: "the function is not defined there",
  min: "there is nothing to take the least of",
  max: "there is nothing to take the greatest of",
  toFunction: "this function maps an argument to two results",
  toPartition: "the parts of a partition must be disjoint, and none empty",
  toPermutation: "a point occurs twice in these cycles",
};

/** The innermost undefined part of an undefined expression. */
export function whyUndefined(
  expr: Expr,
  environment: Environment,
): { span?: Span; reason?: string } {
  const parts = expr.kind === "op" ? expr.args : expr.kind === "matrix" ? expr.items : [];
  const part = parts.find((each) => evaluate(each, environment) === undefined);
  if (part) {
    const inner = whyUndefined(part, environment);
    return { ...inner, span: inner.span ?? expr.span };
  }
  const misfit = "the index domain does not have one value for each entry";
  const reason =
    expr.kind === "op" ? REASONS[expr.op] : expr.kind === "matrix" ? misfit : undefined;
  return { span: expr.span, reason };
}

export function showScalarDomain(domain: Ground, type: Type, enums: EnumMembers): string {
  if (domain.kind !== "int") return `a domain of ${countValues(domain)} values`;
  const end = (value: Int): string =>
    Number.isFinite(Number(value)) ? showValue(value, type, enums) : "";
  const ranges = domain.intervals
    .slice(0, 50)
    .map(([low, high]) => (low === high ? end(low) : `${end(low)}..${end(high)}`));
  return clip(`${"name" in type ? type.name : "int"}(${ranges.join(", ")})`);
}

/** Names the faulty element, as in "weight(2) is 12, which is outside int(1..9)". */
export function whyOutside(
  name: string,
  whole: Value,
  wholeType: Type,
  fault: Violation,
  enums: EnumMembers,
): string {
  let place = name;
  let value = whole;
  let type = wholeType;
  for (const [depth, { item, member = 0 }] of fault.path.entries()) {
    const owner = place.includes(" ") ? `(${place})` : place;
    const key = (each: Value): string =>
      shown(each, type.kind === "sequence" ? INT : itemType(type, 0), enums);
    if (isTuple(value)) {
      place = `${owner}[${type.kind === "record" ? fieldsOf(type)[item] : item + 1}]`;
      value = value[item]!;
    } else if (type.kind === "variant") {
      [place, value] = [`${owner}[${fieldsOf(type)[item]}]`, (value as Variant).value];
    } else if (type.kind === "matrix") {
      const index = key(indexAt(value as Matrix, member));
      const row = depth > 0 && fault.path[depth - 1]?.member !== undefined && owner.endsWith("]");
      place = row ? `${owner.slice(0, -1)}, ${index}]` : `${owner}[${index}]`;
      value = (value as Matrix).items[member]!;
    } else {
      const entry = (value as Collection).items[member]!;
      if (type.kind === "function" && item === 0) {
        [place, value] = [`an argument of ${place}`, first(entry)];
      } else if (["function", "sequence", "permutation"].includes(type.kind)) {
        [place, value] = [`${owner}(${key(first(entry))})`, second(entry)];
      } else if (type.kind === "partition") {
        // The path does not say which member of the part it goes through.
        [place, value] = [`a value within ${place}`, fault.value];
        type = fault.path
          .slice(depth)
          .reduce<Type>((outer, step) => itemType(outer, step.item), type);
        break;
      } else [place, value] = [`a member of ${place}`, entry];
    }
    type = itemType(type, item);
  }
  return `${place} ${describe(fault, type, enums)}`;
}

function describe(fault: Violation, type: Type, enums: EnumMembers): string {
  const { value, domain, attribute, missing } = fault;
  if (domain.kind === "matrix") {
    const wanted = showScalarDomain(domain.items[0], itemType(type, 0), enums);
    const keys = indexValues(value as Matrix);
    const [low, high] = [keys[0], keys.at(-1)].map((key) => shown(key, itemType(type, 0), enums));
    const counted = !domain.indefinite && countValues(domain.items[0]) !== keys.length;
    const found = counted
      ? `has ${keys.length} ${keys.length === 1 ? "entry" : "entries"}`
      : `is indexed from ${low} to ${high}`;
    return `${found}, but must be indexed by ${wanted}`;
  }
  if (!attribute || !("attributes" in domain)) {
    return `is ${shown(value, type, enums)}, which is outside ${showScalarDomain(domain, type, enums)}`;
  }
  const amount = takesValue(attribute) ? ` ${domain.attributes.get(attribute)}` : "";
  const last = "items" in type ? type.items.length - 1 : 0;
  const detail =
    missing === undefined
      ? `it is ${shown(value, type, enums)}`
      : `it leaves out ${shown(missing, itemType(type, attribute === "surjective" ? last : 0), enums)}`;
  return `does not meet the attribute '${attribute}${amount}': ${detail}`;
}
