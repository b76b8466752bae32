/**
 * One phrasing for the many ways to write a loop, so that one pattern matches them all. The result is
 * core Essence with the same value and definedness, in which:
 *
 * - a generator binds one name, no tuple domain is looped over, and no `letting` is left;
 * - `forAll x . a -> b` has `a` as a condition, as has `sum x . toInt(a)`, and nested ones are one loop;
 * - the size of a projection, as in `|r(a, _)|`, is a sum of 1;
 * - `>` and `>=` are turned round, and a sequence that is not empty has `0 < |s|`.
 */
import { ascending, isValue } from "../../algebra/scalars.js";
import { component, core } from "../../check/expressions.js";
import {
  comprehension,
  freshVariable,
  integer,
  isOp,
  operation,
  tupleOf,
  typeOf,
} from "../../syntax/build.js";
import { cached, zip } from "../../syntax/containers.js";
import { OPERATORS, type Operator } from "../../syntax/operators.js";
import { mapChildren, mapDomain } from "../../syntax/traverse.js";
import type {
  Comprehension,
  Domain,
  Expr,
  Operation,
  Pattern,
  Qualifier,
} from "../../syntax/tree.js";
import { BOOL, INT, memberType, type Type } from "../../syntax/types.js";

type Values = Map<string, Expr>;

/** The names that this module's generators bind. Unlike a letting's, they always have a value. */
const generated = new WeakSet<Expr>();

function generatorName(pattern: Pattern | undefined, type: Type): Expr {
  const name = freshVariable(pattern?.kind === "name" ? pattern.name : "i", type);
  generated.add(name);
  return name;
}

/** Another module's loop variable always has a value too. */
export const noteGenerated = (name: Expr): void => void generated.add(name);

export function isAlwaysDefined(expr: Expr): boolean {
  if (expr.kind === "matrix") return !expr.index && expr.items.every(isAlwaysDefined);
  if (isOp(expr, "index"))
    return typeOf(expr.args[0]).kind === "tuple" && isAlwaysDefined(expr.args[0]);
  if (isOp(expr, "tuple") || isOp(expr, "toSet")) return expr.args.every(isAlwaysDefined);
  return expr.kind === "int" || expr.kind === "bool" || generated.has(expr);
}

/** A component of a tuple, counted from 0. */
export const partOf = (tuple: Expr, at: number): Expr =>
  (isOp(tuple, "tuple") && isAlwaysDefined(tuple) && tuple.args[at]) || component(tuple, at + 1);

/** A tuple is written out by its components. */
function spreadOut(value: Expr): Expr {
  const type = typeOf(value);
  if (type.kind !== "tuple") return value;
  return tupleOf(type.items.map((_, at) => spreadOut(component(value, at + 1))));
}

export function bindPattern(pattern: Pattern, value: Expr, values: Values): void {
  if (pattern.kind === "name") values.set(pattern.name, value);
  if (pattern.kind === "op")
    pattern.args.forEach((part, at) => bindPattern(part, partOf(value, at), values));
}

function conditionsOf(test: Expr): Qualifier[] {
  if (isOp(test, "/\\")) return test.args.flatMap(conditionsOf);
  const [a, b] = isOp(test, "=") ? test.args : [];
  if (isOp(a, "tuple") && isOp(b, "tuple"))
    return zip(a.args, b.args).flatMap((pair) => conditionsOf(operation("=", pair, BOOL)));
  return [{ kind: "if", test }];
}

/** The same members, without a conversion that changes nothing. */
function unwrapped(collection: Expr): Expr {
  const inner = isOp(collection, "toSet") ? collection.args[0] : undefined;
  return inner && ["set", "relation", "function"].includes(typeOf(inner).kind) ? inner : collection;
}

/** The loop that lists the members, if they come from one. */
function listingOf(collection: Expr): Comprehension | undefined {
  const list = isOp(collection, "collect") ? collection.args[0] : collection;
  const plain = list.kind === "comprehension" && !list.index && isAlwaysDefined(list.body);
  return plain ? list : undefined;
}

function phraseLoops(list: Comprehension, outer: Values, unordered: boolean): Comprehension {
  const values: Values = new Map(outer);
  const qualifiers: Qualifier[] = [];
  const inner = (expr: Expr): Expr => phrase(expr, values);

  const over = (pattern: Pattern | undefined, domain: Domain): Expr => {
    if (domain.kind === "tuple")
      return tupleOf(
        domain.items.map((item, at) =>
          over(isOp(pattern, "tuple") ? pattern.args[at] : pattern, item),
        ),
      );
    const name = generatorName(pattern, typeOf(domain));
    qualifiers.push({ kind: "over", pattern: name, domain });
    return name;
  };

  const from = (pattern: Pattern, whole: Expr): Expr => {
    if (whole.kind === "domain" && unordered) return over(pattern, whole.domain);
    // Phrased again, so that the loop's names are its own even if a letting has shared it.
    const listing = unordered && listingOf(whole) && listingOf(phrase(whole, new Map()));
    if (listing) {
      qualifiers.push(...listing.qualifiers);
      return listing.body;
    }
    const source = typeOf(whole).kind === "partition" ? core("parts", whole) : whole;
    const name = generatorName(pattern, memberType(typeOf(source)) ?? typeOf(pattern));
    qualifiers.push({ kind: "from", pattern: name, source });
    return spreadOut(name);
  };

  for (const each of list.qualifiers) {
    if (each.kind === "if") qualifiers.push(...conditionsOf(inner(each.test)));
    if (each.kind === "let") bindPattern(each.pattern, inner(each.value), values);
    if (each.kind === "over")
      bindPattern(each.pattern, over(each.pattern, mapDomain(each.domain, inner)), values);
    if (each.kind === "from")
      bindPattern(each.pattern, from(each.pattern, unwrapped(inner(each.source))), values);
  }
  const index = list.index && mapDomain(list.index, (end) => phrase(end, outer));
  return { ...list, qualifiers, body: inner(list.body), index, quantified: undefined };
}

/** The loop of `op([… | …])`. */
export function loopUnder(expr: Expr, op: Operator): Comprehension | undefined {
  const list = isOp(expr, op) ? expr.args[0] : undefined;
  return list?.kind === "comprehension" && !list.index ? list : undefined;
}

/** A `forAll` or `sum`, which takes in what its body starts with. */
export function folded(op: "and" | "sum", qualifiers: readonly Qualifier[], body: Expr): Expr {
  const inner = loopUnder(body, op);
  if (inner) return folded(op, [...qualifiers, ...inner.qualifiers], inner.body);
  if (isOp(body, "->") && op === "and")
    return folded(op, [...qualifiers, ...conditionsOf(body.args[0])], body.args[1]);
  if (isOp(body, "toInt"))
    return folded(op, [...qualifiers, ...conditionsOf(body.args[0])], integer(1));
  return operation(op, [comprehension(qualifiers, body)], op === "and" ? BOOL : INT);
}

function isEmptySet(expr: Expr): boolean {
  const list = isOp(expr, "toSet") ? expr.args[0] : undefined;
  return list?.kind === "matrix" && list.items.length === 0;
}

/** The length in `|s| >= 1` or `|s| != 0`, either way round, where `s` is a sequence. */
function lengthSaidPositive({ op, args }: Operation): Expr | undefined {
  if (op !== "!=" && op !== "<=" && op !== ">=") return undefined;
  const isTurned = op === "!=" ? args[0]?.kind === "int" : op === "<=";
  const [length, limit] = isTurned ? args.toReversed() : args;
  const isLength = isOp(length, "size") && typeOf(length.args[0]).kind === "sequence";
  return isLength && limit && isValue(limit, op === "!=" ? 0 : 1) ? length : undefined;
}

/** An operation whose operands are phrased. */
function rephrased(expr: Operation): Expr {
  const { op, args } = expr;
  const [first, second] = args;
  const inhabited = lengthSaidPositive(expr);
  if (inhabited) return operation("<", [integer(0), inhabited], BOOL);
  if (op === ">" || op === ">=") return ascending(expr);
  if (!first) return expr;
  switch (op) {
    case "index":
      return isOp(first, "tuple") && second?.kind === "int"
        ? partOf(first, Number(second.value) - 1)
        : expr;
    case "provided":
      return second && isOp(first, "isDefined") && isAlwaysDefined(first.args[0]) ? second : expr;
    case "size": {
      const listing = listingOf(unwrapped(first));
      if (listing) return folded("sum", listing.qualifiers, integer(1));
      return { ...expr, args: [unwrapped(first)] };
    }
    case "=": {
      const set = args.some(isEmptySet) && args.find((arg) => !isEmptySet(arg));
      return set ? { ...expr, args: [rephrased(operation("size", [set], INT)), integer(0)] } : expr;
    }
    case "concat": {
      const outer = loopUnder(expr, op);
      if (outer?.body.kind !== "comprehension" || outer.body.index) return expr;
      return comprehension([...outer.qualifiers, ...outer.body.qualifiers], outer.body.body);
    }
    case "and":
    case "sum": {
      const list = loopUnder(expr, op);
      return list ? folded(op, list.qualifiers, list.body) : expr;
    }
    default:
      return expr;
  }
}

function phrase(expr: Expr, values: Values, unordered = false): Expr {
  if (expr.kind === "name") return values.get(expr.name) ?? expr;
  if (expr.kind === "comprehension") return phraseLoops(expr, values, unordered && !expr.index);
  if (expr.kind !== "op") return mapChildren(expr, (child) => phrase(child, values));
  const args = expr.args.map((arg, at) => phrase(arg, values, ignoresOrder(expr.op, at)));
  return rephrased({ ...expr, args });
}

/** Whether the operator's result is the same in whatever order this operand lists its items. */
export const ignoresOrder = (op: Operator, at: number): boolean =>
  OPERATORS[op].sees !== undefined && at === (op === "in" ? 1 : 0);

const known = new WeakMap<Expr, Expr>();

export const phrased = (expr: Expr): Expr => cached(known, expr, () => phrase(expr, new Map()));

/** The operators at the root of a constraint and inside its quantifiers, which phrasing keeps. */
export function shapeOf(constraint: Expr): string {
  const inside = (expr: Expr): Expr => {
    const body = isOp(expr, "->") ? expr.args[1] : loopUnder(expr, "and")?.body;
    return body ? inside(body) : expr;
  };
  const quantified = loopUnder(constraint, "and") !== undefined;
  const core = ascending(quantified ? inside(constraint) : constraint);
  // The checker writes a relation's application, and `injective(f)`, with `in`.
  const op = core.kind === "op" ? (core.op === "apply" ? "in" : core.op) : "";
  return quantified ? `forAll ${op}` : op;
}
