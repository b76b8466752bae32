/** Finds global constraints in finished Essence′ that has to hold outright, by the `globals` rules. */
import { asAllDifferent, peel, within } from "../../algebra/cliques.js";
import { entering, hasVaryingLength, takesVariable } from "../../algebra/lists.js";
import { withoutMirrored } from "../../algebra/mirrors.js";
import { and, conjuncts } from "../../algebra/scalars.js";
import type { Abstraction } from "../../rules/patterns/loop-pattern.js";
import { matchLoops } from "../../rules/patterns/match-loops.js";
import { bindPattern, phrased, shapeOf } from "../../rules/patterns/phrasing.js";
import { isOp, operation } from "../../syntax/build.js";
import { zip } from "../../syntax/containers.js";
import { fail } from "../../syntax/diagnostic.js";
import { isGlobal } from "../../syntax/prime.js";
import { contains, isStatic, substitute } from "../../syntax/traverse.js";
import type { Expr, Qualifier } from "../../syntax/tree.js";
import { BOOL } from "../../syntax/types.js";
import { mayBeUndefined, total } from "../loops/partiality.js";
import { unchecked, type Scope } from "../scope.js";
import { fireOnLoops, loopPatternOf, matchingOperands } from "./loop-rules.js";

/** The body is a normal form already, so applying it is substitution. */
const callOf = ({ parameter, body }: Abstraction) => ({
  call(argument: Expr, scope: Scope): Expr {
    const values = new Map<string, Expr>();
    bindPattern(parameter, argument, values);
    if (![...values].every(([name, value]) => isStatic(value) || takesVariable(body, name)))
      fail(
        "a rule in 'globals' applies a function to a decision variable here, where only a parameter can stand",
        scope.span,
      );
    return substitute(body, values);
  },
  varies: !isStatic(body),
});

/** A rule's result counts only if it does hold a global constraint. */
function byRule(constraint: Expr, scope: Scope): Expr | undefined {
  // Phrasing moves conditions into the loops inside an operand too, which is then no longer Essence′.
  const normal = (operand: Expr): Expr | undefined =>
    contains(operand, hasVaryingLength) || mayBeUndefined(operand, scope) ? undefined : operand;
  const subject = phrased(constraint);
  for (const rule of scope.session.rules.globals()) {
    if (rule.data.shape !== shapeOf(subject)) continue;
    for (const match of matchLoops(loopPatternOf(rule), subject, matchingOperands(rule, normal))) {
      if ([...match.functions.values()].some(({ body }) => contains(body, hasVaryingLength)))
        continue;
      const result = fireOnLoops(rule, match, constraint, callOf, scope, "order");
      if (result && contains(result, isGlobal)) return result;
    }
  }
  return undefined;
}

/** The global constraint that the innermost few of the loops make, under the others. */
function recognised(qualifiers: readonly Qualifier[], body: Expr, scope: Scope): Expr | undefined {
  const clique = asAllDifferent(qualifiers, body);
  if (clique) {
    // A lone term is in no pair, and so may be undefined. Each pair has its conditions beside it.
    const terms = total(clique.terms, clique.outer.reduce(entering, scope));
    return within(clique.outer, operation("allDiff", [terms], BOOL));
  }
  const shapes = scope.session.rules.globals().map(({ data }) => data.shape);
  if (isStatic(body) || !shapes.includes(shapeOf(within(qualifiers, body)))) return undefined;
  const starts = [...qualifiers.keys()].filter((at) => qualifiers[at]?.kind === "over");
  for (const start of starts.slice(-MOST_LOOPS).reverse()) {
    const outer = qualifiers.slice(0, start);
    const inside = { ...outer.reduce(entering, unchecked(scope)), posted: true };
    const found = byRule(within(qualifiers.slice(start), body), inside);
    if (found) return within(outer, found);
  }
  return undefined;
}

/** No pattern is tried on a quantifier with more loops than this. */
const MOST_LOOPS = 3;

export function withGlobals(constraint: Expr, scope: Scope): Expr {
  if (isOp(constraint, "/\\")) return and(constraint.args.map((each) => withGlobals(each, scope)));
  const { qualifiers, body } = peel(constraint);
  if (qualifiers[0]?.kind !== "over") return constraint;
  const parts = conjuncts(body);
  const found = parts.map((part) => recognised(qualifiers, part, scope));
  const others = zip(parts, found).flatMap(([part, global]) => (global ? [] : part));
  const loops = withoutMirrored(qualifiers, and(others));
  if (others.length === parts.length && loops === qualifiers) return constraint;
  const rest = others.length > 0 ? [within(loops, and(others))] : [];
  return and([...found.filter((each) => each !== undefined), ...rest]);
}
