/**
 * Matches a rule's pattern against an expression. The engine, the search for loops and the reading of
 * constraints as attributes all use it, so they agree on what a rule matches.
 */
import { isBlank, isOp, typeOf } from "../syntax/build.js";
import { zip } from "../syntax/containers.js";
import { OPERATORS } from "../syntax/operators.js";
import { same } from "../syntax/traverse.js";
import type { Expr, Operation } from "../syntax/tree.js";
import { isMetavariable } from "./snippets.js";
import type { Bindings } from "./templates.js";

/** Whether a metavariable may stand for the value. */
export type Accepts = (metavariable: string, value: Expr) => boolean;

/** The bindings, extended by those of the pattern, or nothing if it does not match. */
export function matchPattern(
  pattern: Expr,
  value: Expr,
  bindings: Bindings,
  accepts?: Accepts,
): Bindings | undefined {
  if (isMetavariable(pattern)) {
    const earlier = bindings.get(pattern.name);
    if ((earlier && !same(earlier, value)) || accepts?.(pattern.name, value) === false)
      return undefined;
    return new Map(bindings).set(pattern.name, value);
  }
  if (pattern.kind === "matrix") {
    const plain = value.kind === "matrix" && !value.index;
    return plain ? matchEach(pattern.items, value.items, bindings, accepts) : undefined;
  }
  if (pattern.kind !== "op")
    return isBlank(pattern) || (pattern.kind !== "name" && same(pattern, value))
      ? bindings
      : undefined;
  // A constant set is held without its repeats, but is still a literal.
  const listed = pattern.op === "toSet" && isOp(value, "collect") && typeOf(value).kind === "set";
  if (value.kind !== "op" || (pattern.op !== value.op && !listed)) return undefined;
  if (pattern.global?.data.name !== value.global?.data.name) return undefined;
  for (const operands of ordersOf(value)) {
    const found = matchEach(pattern.args, operands, bindings, accepts);
    if (found) return found;
  }
  return undefined;
}

export function matchEach(
  patterns: readonly Expr[],
  values: readonly Expr[],
  bindings: Bindings,
  accepts?: Accepts,
): Bindings | undefined {
  let found = patterns.length === values.length ? bindings : undefined;
  for (const [pattern, value] of zip(patterns, values))
    found &&= matchPattern(pattern, value, found, accepts);
  return found;
}

/** The operands as written, and then the other way round if the operator commutes. */
export const ordersOf = ({ op, args }: Operation): (readonly Expr[])[] =>
  OPERATORS[op].commutes ? [args, args.toReversed()] : [args];
