/** A solver would clip or wrap an integer past its range, and so give wrong answers. */
import { zip } from "../../syntax/containers.js";
import { InputError, type Span } from "../../syntax/diagnostic.js";
import { decomposed, unlessRefuted, type FlatModel } from "../model.js";
import { hull, magnitude, NARROWEST_RANGE, reachOf } from "../ranges.js";
import { isList, type Call, type Variable } from "../build/terms.js";
import { tightened } from "./tighten.js";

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
  for (const { predicate, args, span } of constraints) {
    for (const arg of args) {
      const atoms = isList(arg)
        ? arg
        : typeof arg === "object" && "set" in arg
          ? hull(arg.set)
          : [arg];
      for (const atom of atoms) if (typeof atom === "bigint") test(atom, span);
    }
    if (!predicate.startsWith("int_lin")) continue;
    const [coefficients, operands] = args as [bigint[], Variable[]];
    let [reach, counted] = [0n, 0n];
    zip(coefficients, operands).forEach(([coefficient, { domain, flag }]) => {
      reach += magnitude(coefficient) * reachOf(hull(domain));
      if (flag) counted += magnitude(coefficient);
    });
    test(reach, span, range.sumLimit);
    // Sums of Booleans have propagators of their own, in plain machine integers.
    test(counted, span);
  }
  return found;
}

/** The model, with its bounds tightened if it needs that. Nothing if it then has no solution. */
export function withinRange(flat: FlatModel, range: IntegerRange): FlatModel | undefined {
  if (!excess(flat, range)) return flat;
  // A decomposition leaves out a constant that is beyond the reach of its variables.
  const isOversized = (call: Call): boolean =>
    !!call.decompose && !!excess({ variables: [], constraints: [call] }, range);
  const tight = unlessRefuted(flat.store, () => decomposed(tightened(flat), isOversized));
  const error = tight && excess(tight, range);
  if (error) throw error;
  return tight;
}
