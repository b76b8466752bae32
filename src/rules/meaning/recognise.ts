/** Finds the instances of a pattern that say exactly what a constraint says, under some of its loops. */
import { isOp } from "../../syntax/build.js";
import { sizeOfExpr } from "../../syntax/size.js";
import { isStatic, mentions, visit } from "../../syntax/traverse.js";
import type { Expr, Qualifier } from "../../syntax/tree.js";
import { within } from "../../algebra/quantifiers.js";
import { filledIn, type LoopPattern } from "../patterns/loop-pattern.js";
import { NOTHING_BOUND, type LoopMatch } from "../patterns/match-loops.js";
import { entails } from "./entail.js";
import {
  allOf,
  negated,
  operandsOf,
  quantifiedBy,
  quantifier,
  readable,
  type Loop,
} from "./formulas.js";
import { rangeOf } from "./loops.js";
import { formula } from "./normal.js";
import { boundsIn, isAboutPairs, skeletonOf } from "./outline.js";
import { proposals } from "./propose.js";
import { attempt, type Setting } from "./setting.js";

export interface Recognised extends LoopMatch {
  /** The loops and static conditions around the instance. */
  readonly outer: readonly Qualifier[];
}

/** A fact with more loops than this keeps its first ones outside the pattern. */
const MOST_LOOPS = 4;

/** Each way to put some of a fact's loops outside the rest, the fewest first. */
function splitsOf(fact: Expr): { outer: Qualifier[]; inner: Expr }[] {
  const { loops, body } = quantifiedBy("or", negated(fact)) ?? { loops: [], body: fact };
  const free = loops.slice(-MOST_LOOPS);
  const subsets = free.reduce<Loop[][]>(
    (all, loop) => [...all, ...all.map((each) => [...each, loop])],
    [[]],
  );
  return subsets
    .filter((inner) => inner.length > 0)
    .sort((a, b) => b.length - a.length)
    .flatMap((inner) => {
      const isInner = (expr: Expr): boolean =>
        inner.some(({ pattern }) => mentions(expr, pattern.name));
      const outer = loops.filter((loop) => !inner.includes(loop));
      if (outer.some((loop) => isInner(rangeOf(loop)))) return [];
      const tests = operandsOf("/\\", body);
      const around = tests.filter((test) => isStatic(test) && !isInner(test));
      const rest = allOf(tests.filter((test) => !around.includes(test)));
      return {
        outer: [
          ...outer,
          ...around.map((test): Qualifier => ({ kind: "if", test: readable(test) })),
        ],
        inner: negated(quantifier("or", { loops: inner, body: rest })),
      };
    });
}

/** A guess and its mirror image are both right, and the one without minus signs reads better. */
function clumsiness({ functions }: LoopMatch): number {
  let total = 0;
  for (const { body } of functions.values()) {
    total += sizeOfExpr(body);
    visit(body, (each) => {
      const taken = isOp(each, "negate")
        ? each.args[0]
        : isOp(each, "-")
          ? each.args[1]
          : undefined;
      if (taken && !isStatic(taken)) total += 100;
    });
  }
  return total;
}

/**
 * `normal` is the pattern in normal form, and `subject` the constraint. Only the guesses that are
 * `wanted` are proved, as that costs most.
 */
export function* recognitions(
  pattern: LoopPattern,
  normal: Expr,
  subject: Expr,
  wanted: (guess: Recognised) => boolean,
  setting: Setting,
): Generator<Recognised> {
  const skeletons = operandsOf("/\\", normal).map(skeletonOf);
  const facts = operandsOf("/\\", subject);
  const isAlike = (fact: Expr): boolean => skeletons.includes(skeletonOf(fact));
  if (!isAboutPairs(boundsIn(pattern.expr)) && !facts.every(isAlike)) return;
  for (const { outer, inner } of facts.slice(0, 1).flatMap(splitsOf)) {
    const guesses =
      attempt(setting, (own) =>
        proposals({ ...pattern, expr: normal }, inner, NOTHING_BOUND, own),
      ) ?? [];
    for (const guess of guesses.sort((a, b) => clumsiness(a) - clumsiness(b))) {
      if (!wanted({ ...guess, outer })) continue;
      const instance = within(outer, filledIn(pattern.expr, guess.values, guess.functions));
      const stated = attempt(setting, (own) => formula(instance, own));
      if (stated && entails([subject], stated, setting) && entails([stated], subject, setting))
        yield { ...guess, outer };
    }
  }
}
