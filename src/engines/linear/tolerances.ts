/**
 * When a floating-point solver's "optimal" or "infeasible" is evidence. Each function gives the reason
 * for doubt, if there is one. The limits on coefficients and sums follow from the tolerances. The others
 * are a margin found by experiment, which test/solve-differential.test.ts keeps checking.
 */
import type { Constraint } from "../../flat/constraints.js";
import { forEachAtom } from "../../flat/facts.js";
import type { FlatModel } from "../../flat/model.js";
import { magnitude, reachOf } from "../../flat/ranges.js";
import { boundsOfAtom, boundsOfTerms, type Atom, type Variable } from "../../flat/variables.js";

type Model = Pick<FlatModel, "variables" | "constraints">;

/**
 * The limits below rest on these. MiniZinc's own integrality tolerance of 10⁻⁸ is less than the rounding
 * error in a sum of a few million, and HiGHS then cuts off a solution that is better by one.
 */
export const TOLERANCE_FLAGS = ["--relGap", "0", "--absGap", "1e-6", "--intTol", "1e-7"];

/** A row is met to within 10⁻⁷ once it is scaled by its largest coefficient. */
const MOST_COEFFICIENT = 10n ** 6n;

/** Each of a row's integers may be off by 10⁻⁷. */
const MOST_SUM = 5n * 10n ** 6n;

/**
 * For a big-M, and for an integer that the search has to choose. Their errors grow from row to row. This is
 * the range that MiniZinc's handbook advises, and a tenth of that at which wrong optima have been seen.
 */
const MOST_CHOSEN = 10n ** 4n;

const reachOfAtom = (atom: Atom): bigint => reachOf(boundsOfAtom(atom));

const isWide = (variable: Variable): boolean => reachOfAtom(variable) > MOST_CHOSEN;

const isRow = (constraint: Constraint): constraint is Constraint<"linear"> =>
  constraint.kind === "linear" && constraint.relation !== "ne" && !constraint.truth;

function excessOfRow({ relation, terms }: Constraint<"linear">): bigint | undefined {
  const reach = reachOf(boundsOfTerms(terms));
  if (reach > MOST_SUM) return reach;
  const isBinary = (variable: Variable): boolean => reachOfAtom(variable) <= 1n;
  const linksIntegers = relation !== "eq" && terms.filter(([, each]) => !isBinary(each)).length > 1;
  for (const [coefficient, variable] of terms) {
    const most = linksIntegers && isBinary(variable) ? MOST_CHOSEN : MOST_COEFFICIENT;
    if (magnitude(coefficient) > most) return magnitude(coefficient);
  }
  return undefined;
}

/** MiniZinc's compiler will make rows of it, with big-Ms as large as its numbers. */
function excessOfOther(constraint: Constraint): bigint | undefined {
  const sizes: bigint[] = [];
  if (constraint.kind === "linear") sizes.push(reachOf(boundsOfTerms(constraint.terms)));
  else forEachAtom(constraint, (atom) => sizes.push(reachOfAtom(atom)));
  return sizes.find((size) => size > MOST_CHOSEN);
}

/** A wide variable is not chosen if an equation gives it from those that are not. */
function wideChoice({ variables, constraints }: Model): Variable | undefined {
  const open = new Set(variables.filter(isWide));
  const equations = constraints
    .filter(isRow)
    .filter(({ relation }) => relation === "eq")
    .map(({ terms }) => terms.map(([, variable]) => variable));
  for (let before = Infinity; open.size > 0 && open.size < before;) {
    before = open.size;
    for (const equation of equations) {
      const [unknown, other] = equation.filter((variable) => open.has(variable));
      if (unknown && !other) open.delete(unknown);
    }
  }
  return [...open][0];
}

export function doubtOfModel(flat: Model): string | undefined {
  const wide = wideChoice(flat);
  let excess = wide && reachOfAtom(wide);
  for (const constraint of flat.constraints)
    excess ??= isRow(constraint) ? excessOfRow(constraint) : excessOfOther(constraint);
  if (excess === undefined) return undefined;
  return `with numbers as large as ${excess}, floating-point tolerances could hide a whole unit`;
}

/** With a gap or tolerance of the user's, the solver may call a worse solution optimal. */
export function doubtOfFlags(flags: readonly string[]): string | undefined {
  const loose = flags.find((flag) => /^-.*(?:gap|tol|objective|objdiff|cutoff|param)/i.test(flag));
  return loose && `${loose} may let the solver stop short of a proof`;
}
