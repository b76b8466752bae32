/**
 * A partial given brings a condition to each use, as in `(defined[i, x[i]] /\ a) \/ b`. Where the model
 * states that condition outright for every `i`, this takes it out of the disjunctions, whose shape then shows.
 * A representation's own condition on its members goes likewise, where its structure states that.
 */
import { alike, canonicalDomain } from "../../algebra/canonical.js";
import { domainOfName } from "../../algebra/facts.js";
import { entering, loopOf } from "../../algebra/lists.js";
import { peel } from "../../algebra/quantifiers.js";
import { and, conjuncts } from "../../algebra/scalars.js";
import { isOp, typeOf } from "../../syntax/build.js";
import { zip } from "../../syntax/containers.js";
import { contains, isStatic, mapChildren, same, substitute } from "../../syntax/traverse.js";
import type { Expr, Qualifier } from "../../syntax/tree.js";
import type { Scope } from "../scope.js";

/** A lookup that holds for every value of its loops. */
interface Stated {
  readonly loops: readonly Qualifier[];
  readonly lookup: Expr;
}

/** An entry of a given matrix of Booleans that the search picks. */
const isLookup = (expr: Expr): boolean =>
  isOp(expr, "index") && typeOf(expr).kind === "bool" && isStatic(expr.args[0]) && !isStatic(expr);

const isGuarded = (expr: Expr): boolean => isOp(expr, "/\\") && expr.args.some(isLookup);

export const hasGuardedCases = (constraint: Expr): boolean =>
  contains(constraint, (each) => isOp(each, "\\/") && each.args.some(isGuarded));

/** An equation such as `m[m[i]] = m[i]`, which a loop over the fixed points of `m` leaves behind. */
const isFixedPoint = (expr: Expr): boolean =>
  isOp(expr, "=") &&
  expr.args.some(
    (side) =>
      isOp(side, "index") &&
      side.args.some((key) => isOp(key, "index") && same(key.args[0], side.args[0])),
  );

export const testsFixedPoints = (constraint: Expr): boolean =>
  contains(constraint, (each) => isOp(each, "/\\") && each.args.some(isFixedPoint));

function statedIn(constraint: Expr, around: readonly Qualifier[] = []): Stated[] {
  return conjuncts(constraint).flatMap((conjunct) => {
    const { qualifiers, body } = peel(conjunct);
    if (qualifiers.length === 0)
      return isLookup(body) || isFixedPoint(body) ? { loops: around, lookup: body } : [];
    const isPlain = qualifiers.every(({ kind }) => kind === "over");
    return isPlain ? statedIn(body, [...around, ...qualifiers]) : [];
  });
}

/** Pairs each name in the pattern with the name that first stands in its place. */
function pairNames(pattern: Expr, subject: Expr, pairs: Map<string, Expr>): void {
  if (pattern.kind === "name" && subject.kind === "name" && !pairs.has(pattern.name))
    pairs.set(pattern.name, subject);
  if (pattern.kind !== "op" || subject.kind !== "op") return;
  if (pattern.args.length !== subject.args.length) return;
  for (const [a, b] of zip(pattern.args, subject.args)) pairNames(a, b, pairs);
}

function isInstance({ loops, lookup }: Stated, test: Expr, scope: Scope): boolean {
  const pairs = new Map<string, Expr>();
  pairNames(lookup, test, pairs);
  const values = new Map<string, Expr>();
  for (const { name, domain } of loops.map(loopOf)) {
    const value = pairs.get(name);
    const own = value?.kind === "name" ? domainOfName(value.name, scope) : undefined;
    if (!value || !own || canonicalDomain(own) !== canonicalDomain(domain)) return false;
    values.set(name, value);
  }
  return alike(substitute(lookup, values), test);
}

/** Rewrites from the operands up. `open` leaves out of a conjunction what the `others` state. */
function simplified(
  constraint: Expr,
  others: readonly Expr[],
  outer: Scope,
  rewrite: (expr: Expr, open: (conjunction: Expr) => Expr) => Expr,
): Expr {
  const stated = others.flatMap((each) => statedIn(each));
  const within = (expr: Expr, scope: Scope): Expr => {
    const inside = (expr.kind === "comprehension" ? expr.qualifiers : []).reduce(entering, scope);
    const isOpen = (test: Expr): boolean => !stated.some((each) => isInstance(each, test, scope));
    const own = mapChildren(expr, (child) => within(child, inside));
    return rewrite(own, (conjunction) => and(conjuncts(conjunction).filter(isOpen)));
  };
  return stated.length > 0 ? within(constraint, outer) : constraint;
}

/** `others` hold in every solution. Only a case of a disjunction changes, so they go on saying so. */
export const withoutSettled = (constraint: Expr, others: readonly Expr[], scope: Scope): Expr =>
  simplified(constraint, others, scope, (expr, open) =>
    isOp(expr, "\\/") ? mapChildren(expr, (each) => (isGuarded(each) ? open(each) : each)) : expr,
  );

/** `structure` is that of the encodings which the constraint uses. */
export const withoutStructure = (
  constraint: Expr,
  structure: readonly Expr[],
  scope: Scope,
): Expr =>
  simplified(constraint, structure, scope, (expr, open) => (isOp(expr, "/\\") ? open(expr) : expr));
