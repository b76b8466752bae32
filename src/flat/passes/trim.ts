/**
 * Restates constraints in the light of their variables' domains: those that have to hold go, and the
 * rest lose their fixed variables and their idle constants. The solutions stay the same.
 */
import { withLeastCoefficients } from "../build/slack.js";
import type { Store } from "../build/store.js";
import { add } from "../build/terms.js";
import { negation, type Constraint } from "../constraints.js";
import { forEachAtom, forEachVariable } from "../facts.js";
import { hull, includes, intersect, isSame, magnitude, NARROWEST_RANGE } from "../ranges.js";
import { domainOfAtom, isFixed, isOpen, truthOf, type Atom } from "../variables.js";
import { narrowingIn, revise, setOfTruth, verdictOn, type Narrow } from "./bounds.js";

/** Lookups share their lists, so an option that cannot be chosen stays unless a solver could refuse it. */
const isLarge = (atom: Atom): boolean =>
  typeof atom === "bigint" && magnitude(atom) > NARROWEST_RANGE;

/** Its coefficients may be larger than they need be. */
const isWeighted = (constraint: Constraint): boolean =>
  constraint.kind === "linear" &&
  constraint.relation === "le" &&
  constraint.terms.some(([coefficient]) => magnitude(coefficient) > 1n);

function linear(written: Constraint<"linear">, narrow: Narrow): Constraint | undefined {
  const holds = written.truth && truthOf(written.truth);
  const posted = { ...written, truth: undefined, defines: undefined };
  const stated = holds === undefined ? written : holds ? posted : negation(posted);
  let sum = add([{ kind: "sum", terms: stated.terms, constant: -stated.total }]);
  if (isWeighted(stated)) sum = withLeastCoefficients(sum);
  // An equation whose result is fixed is a constraint on the others.
  const defines = stated.defines && isOpen(stated.defines) ? stated.defines : undefined;
  const constraint = { ...stated, terms: sum.terms, total: -sum.constant, defines };

  const verdict = verdictOn(constraint);
  if (verdict !== undefined) narrow(constraint.truth ?? true, setOfTruth(verdict));
  else if (constraint.truth || sum.terms.length > 1) return constraint;
  else revise(constraint, narrow);
  return undefined;
}

function clause(constraint: Constraint<"clause">): Constraint | undefined {
  const { positive, negative, truth } = constraint;
  if (positive.every(isOpen) && negative.every(isOpen) && (!truth || isOpen(truth)))
    return constraint;
  if (truth && truthOf(truth) === false) return undefined;
  if (positive.some(truthOf) || negative.some((each) => truthOf(each) === false)) return undefined;
  const open = {
    ...constraint,
    positive: positive.filter(isOpen),
    negative: negative.filter(isOpen),
  };
  return truth && isFixed(truth) ? { ...open, truth: undefined, defines: undefined } : open;
}

function all(constraint: Constraint<"all">): Constraint | undefined {
  const { operands, truth, span } = constraint;
  if (truthOf(truth) || operands.some((each) => truthOf(each) === false)) return undefined;
  const open = operands.filter(isOpen);
  if (isFixed(truth)) return { kind: "clause", positive: [], negative: open, span };
  return { ...constraint, operands: open };
}

function element(constraint: Constraint<"element">): Constraint | undefined {
  const { index, options, result } = constraint;
  const positions = domainOfAtom(index);
  const [first, last] = hull(positions);
  const only = first === last ? options[Number(first) - 1] : undefined;
  if (only !== undefined && isFixed(result) && isSame(domainOfAtom(only), result.domain))
    return undefined;
  let hasLarge = false;
  forEachAtom(constraint, (atom) => (hasLarge ||= isLarge(atom)));
  if (!hasLarge) return constraint;
  const [filler] = hull(result.domain);
  const reachable = options.map((option, at) =>
    isLarge(option) && !includes(positions, BigInt(at + 1)) ? filler : option,
  );
  return { ...constraint, options: reachable };
}

/** Nothing if the domains alone say it all. The constraint has just been revised. */
function restated(constraint: Constraint, narrow: Narrow): Constraint | undefined {
  switch (constraint.kind) {
    case "linear":
      return linear(constraint, narrow);
    case "test":
      return isFixed(constraint.truth) ? undefined : constraint;
    case "within": {
      const set = intersect(constraint.set, constraint.operand.domain);
      return isFixed(constraint.truth) ? undefined : { ...constraint, set };
    }
    case "clause":
      return clause(constraint);
    case "all":
      return all(constraint);
    case "same":
    case "opposite":
      return isFixed(constraint.left) && isFixed(constraint.right) ? undefined : constraint;
    case "view":
      return isFixed(constraint.flag) ? undefined : constraint;
    case "element":
      return element(constraint);
    default:
      return constraint;
  }
}

/** It may narrow domains in the store further. Throws `Unsatisfiable`. */
export function trimmed(store: Store, constraints: readonly Constraint[]): Constraint[] {
  const narrow = narrowingIn(store);
  const kept: Constraint[] = [];
  for (const constraint of constraints) {
    let touched = false;
    forEachVariable(constraint, (variable) => {
      touched ||= isFixed(variable) || store.narrowed.has(variable);
    });
    // Tightening may have stopped short, and what follows relies on each constraint's own consequences.
    if (touched) revise(constraint, narrow);
    const plainer = touched || isWeighted(constraint) ? restated(constraint, narrow) : constraint;
    if (plainer) kept.push(plainer);
  }
  return kept;
}
