/** A solver would clip or wrap an integer past its range, and so give wrong answers. */
import { InputError, type Span } from "../../syntax/diagnostic.js";
import { hasDecomposition } from "../build/globals/decompositions.js";
import { sidesOf, type Constraint } from "../constraints.js";
import { unlessRefuted } from "../errors.js";
import { forEachAtom } from "../facts.js";
import type { FlatModel } from "../model.js";
import { hull, magnitude, NARROWEST_RANGE, reachOf } from "../ranges.js";
import { decomposed, tightened } from "./copies.js";

export interface IntegerRange {
  readonly solver: string;
  /** The greatest magnitude of a value or coefficient. */
  readonly limit: bigint;
  /** The greatest magnitude of a linear sum. */
  readonly sumLimit: bigint;
}

export const EXACT = BigInt(Number.MAX_SAFE_INTEGER);
const WORD = 2n ** 31n - 2n;

export function rangeOf(solver: string): IntegerRange {
  if (/gecode/i.test(solver)) return { solver: "Gecode", limit: WORD, sumLimit: EXACT };
  if (/chuffed/i.test(solver)) return { solver: "Chuffed", limit: NARROWEST_RANGE, sumLimit: WORD };
  if (/or-?tools|cp-?sat/i.test(solver)) return { solver, limit: EXACT, sumLimit: EXACT };
  return { solver, limit: WORD, sumLimit: WORD };
}

export class OutOfRange extends InputError {
  constructor(value: bigint, limit: bigint, solver: string, span?: Span) {
    const digits = String(magnitude(value)).length;
    const needed = digits > 24 ? `an integer of ${digits} digits` : `the integer ${value}`;
    const message = `this needs ${needed}, which is past ${solver}'s range of ±${limit}`;
    super([
      { severity: "error", message, span, hint: "narrow the domains, or scale the numbers down" },
    ]);
  }
}

/** The first integer that is past the range. */
export function excess(
  { variables, constraints }: Pick<FlatModel, "variables" | "constraints">,
  range: IntegerRange,
): OutOfRange | undefined {
  let found: OutOfRange | undefined;
  const test = (value: bigint, span: Span | undefined, limit = range.limit): void => {
    if (magnitude(value) > limit) found ??= new OutOfRange(value, limit, range.solver, span);
  };
  for (const { domain, span } of variables) for (const end of hull(domain)) test(end, span);
  for (const constraint of constraints) {
    const { span } = constraint;
    forEachAtom(constraint, (atom) => typeof atom === "bigint" && test(atom, span));
    if (constraint.kind !== "linear" || sidesOf(constraint)) continue;
    let reach = 0n;
    let counted = 0n;
    for (const [coefficient, { domain, flag }] of constraint.terms) {
      reach += magnitude(coefficient) * reachOf(hull(domain));
      if (flag) counted += magnitude(coefficient);
    }
    test(reach, span, range.sumLimit);
    // Sums of Booleans have propagators of their own, in plain machine integers.
    test(counted, span);
  }
  return found;
}

/** Whether it has a constant past the range. A decomposition leaves out one that is beyond the reach of its variables. */
export const isOversized = (constraint: Constraint, range: IntegerRange): boolean =>
  excess({ variables: [], constraints: [constraint] }, range) !== undefined;

/** An equal model within the range, or nothing if it has no solution. Throws `OutOfRange`. */
export function withinRange(flat: FlatModel, range: IntegerRange): FlatModel | undefined {
  if (!excess(flat, range)) return flat;
  const isLacking = (each: Constraint): boolean =>
    hasDecomposition(each) && isOversized(each, range);
  const tight = unlessRefuted(() => tightened(decomposed(flat, isLacking)));
  const error = tight && excess(tight, range);
  if (error) throw error;
  return tight;
}
