/**
 * Where a loop's condition says what a decision is, data is looked up by that. So a load is linear however it is written:
 *
 *     sum (j, b) in f, b = a . use[j, b]    becomes    sum (j, b) in f, b = a . use[j, a]
 */
import { core } from "../../check/expressions.js";
import type { Specification } from "../../check/specification.js";
import { allConjuncts, isOp, typeOf } from "../../syntax/build.js";
import { boundNames, contains, isStatic, mapChildren, same } from "../../syntax/traverse.js";
import type { Comprehension, Expr, Qualifier } from "../../syntax/tree.js";
import { isScalar } from "../../syntax/types.js";
import { mapWithin, type Loops } from "./restate.js";

/** The pairs of values that are defined and equal wherever a qualifier lets a case through. */
function equalitiesOf(each: Qualifier): (readonly Expr[])[] {
  if (each.kind === "if")
    return allConjuncts(each.test).flatMap((test) =>
      isOp(test, "=") ? [test.args, test.args.toReversed()] : [],
    );
  if (each.kind !== "from" || each.pattern.kind !== "name" || !isOp(each.source, "preImage"))
    return [];
  const [owner, result = owner] = each.source.args;
  return [[core("apply", owner, each.pattern), result]];
}

const isLookup = (expr: Expr): boolean => isOp(expr, "index") || isOp(expr, "apply");

function withKey(expr: Expr, decision: Expr, key: Expr): Expr {
  const inner = mapChildren(expr, (child) => withKey(child, decision, key));
  if (inner.kind !== "op" || !(isLookup(inner) || inner.op === "tuple")) return inner;
  return mapChildren(inner, (arg) => (same(arg, decision) ? key : arg));
}

function bodyOf({ qualifiers, body }: Comprehension, loops: Loops): Expr {
  const chosen = qualifiers.flatMap((each) =>
    each.kind === "from" && !isStatic(each.source) ? boundNames(each) : [],
  );
  const varies = (expr: Expr): boolean =>
    expr.kind === "name" ? chosen.some(({ name }) => name === expr.name) : !isStatic(expr);
  return qualifiers.flatMap(equalitiesOf).reduce((expr, [decision, key]) => {
    const isKnown = key?.kind === "name" && loops.has(key.name) && isScalar(typeOf(key));
    return isKnown && decision && varies(decision) ? withKey(expr, decision, key) : expr;
  }, body);
}

function restated(expr: Expr, loops: Loops): Expr {
  const inner = mapWithin(expr, loops, restated);
  return inner.kind === "comprehension" ? { ...inner, body: bodyOf(inner, loops) } : inner;
}

/** A quick test. */
const mayKnowKey = (expr: Expr): boolean =>
  expr.kind === "comprehension" &&
  expr.qualifiers.some((each) => equalitiesOf(each).length > 0) &&
  contains(expr.body, isLookup);

export function withKnownKeys(spec: Specification): Specification {
  const statements = spec.statements.map((each) =>
    (each.kind === "constraint" || each.kind === "minimising" || each.kind === "maximising") &&
    contains(each.value, mayKnowKey)
      ? { ...each, value: restated(each.value, new Map()) }
      : each,
  );
  return { ...spec, statements };
}
