/**
 * A set pattern `{a, b}` takes two members in the language's order. Where nothing else in the loop tells the
 * two apart, any order gives the same list but for its arrangement, so their places in the encoding will do.
 * That is `k < i` in place of a comparison of whole members, also where the slots are not sorted.
 */
import { isSymmetricIn, patternPair } from "../../algebra/set-patterns.js";
import { cached } from "../../syntax/containers.js";
import { same } from "../../syntax/traverse.js";
import type { Comprehension, Expr, Qualifier } from "../../syntax/tree.js";
import type { Scope } from "../scope.js";
import { positionBefore } from "./positions.js";

const freed = new WeakMap<Comprehension, readonly Qualifier[]>();

/** The qualifiers, marked if their set patterns may take the members in any order. */
export function withAnyOrder(expr: Comprehension): readonly Qualifier[] {
  return cached(freed, expr, () => {
    const pairs = expr.qualifiers.flatMap((each) => {
      const pair = patternPair(each);
      return pair ? [pair] : [];
    });
    if (pairs.length === 0 || !pairs.every((pair) => isSymmetricIn(pair, expr)))
      return expr.qualifiers;
    return expr.qualifiers.map((each) => (patternPair(each) ? { ...each, anyOrder: true } : each));
  });
}

/**
 * The order of a marked qualifier's two members by their places. That needs all members of the set to come from
 * one encoding, or the order would not be transitive.
 */
export function byPlace(
  qualifiers: readonly Qualifier[],
  qualifier: Qualifier,
  scope: Scope,
): Expr | undefined {
  const pair = qualifier.kind === "if" && qualifier.anyOrder ? patternPair(qualifier) : undefined;
  if (!pair) return undefined;
  const [a, b] = pair.map((each) => scope.rewriter.refine(each, scope).provenance);
  if (!a || !b || a.ascending || !same(a.source, b.source)) return undefined;
  const generator = qualifiers.find((each) => each.kind === "from" && same(each.pattern, pair[0]));
  const set = generator?.kind === "from" && scope.rewriter.refine(generator.source, scope);
  return set && same(set, a.source) ? positionBefore(a.position, b.position, scope) : undefined;
}
