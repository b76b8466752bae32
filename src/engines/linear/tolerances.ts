/**
 * When a floating-point solver's "optimal" or "infeasible" is evidence. Each function gives the reason
 * for doubt, if there is one. docs/solvers.md derives the limits from the tolerances.
 */
import { zip } from "../../syntax/containers.js";
import type { FlatModel } from "../../flat/model.js";
import { hull, magnitude, reachOf } from "../../flat/ranges.js";
import {
  boundsOf,
  domainOfAtom,
  isList,
  variablesIn,
  type Atom,
  type Call,
  type Sum,
  type Variable,
} from "../../flat/build/terms.js";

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

const reachOfAtom = (atom: Atom): bigint => reachOf(hull(domainOfAtom(atom)));

const isWide = (variable: Variable): boolean => reachOfAtom(variable) > MOST_CHOSEN;

const sumOfTerms = (terms: Sum["terms"]): Sum => ({ kind: "sum", terms, constant: 0n });

/** The terms of a sum that the constraint compares with a number. */
function termsOf({ predicate, args }: Call): Sum["terms"] | undefined {
  if (predicate.startsWith("int_lin")) return zip(args[0] as bigint[], args[1] as Variable[]);
  if (!/^int_(?:eq|le|lt)$/.test(predicate)) return undefined;
  return args.flatMap(variablesIn).map((variable, at) => [at === 0 ? 1n : -1n, variable]);
}

const isRow = ({ predicate }: Call): boolean => /^int(?:_lin)?_(?:eq|le|lt)$/.test(predicate);

const isEquation = (call: Call): boolean => isRow(call) && call.predicate.endsWith("_eq");

function excessOfRow(call: Call): bigint | undefined {
  const terms = termsOf(call) ?? [];
  const reach = reachOf(boundsOf(sumOfTerms(terms)));
  if (reach > MOST_SUM) return reach;
  const isBinary = (variable: Variable): boolean => reachOfAtom(variable) <= 1n;
  const linksIntegers = !isEquation(call) && terms.filter(([, each]) => !isBinary(each)).length > 1;
  for (const [coefficient, variable] of terms) {
    const most = linksIntegers && isBinary(variable) ? MOST_CHOSEN : MOST_COEFFICIENT;
    if (magnitude(coefficient) > most) return magnitude(coefficient);
  }
  return undefined;
}

/** MiniZinc's compiler will make rows of it, with big-Ms as large as its numbers. */
function excessOfOther(call: Call): bigint | undefined {
  const terms = termsOf(call);
  const atoms = call.args.flatMap((arg) => {
    if (isList(arg)) return arg;
    return typeof arg === "object" && "set" in arg ? hull(arg.set) : [arg];
  });
  const sizes = terms ? [reachOf(boundsOf(sumOfTerms(terms)))] : atoms.map(reachOfAtom);
  return sizes.find((size) => size > MOST_CHOSEN);
}

/** A wide variable is not chosen if an equation gives it from those that are not. */
function wideChoice({ variables, constraints }: FlatModel): Variable | undefined {
  const open = new Set(variables.filter(isWide));
  const equations = constraints.filter(isEquation).map(({ args }) => args.flatMap(variablesIn));
  for (let before = Infinity; open.size > 0 && open.size < before;) {
    before = open.size;
    for (const equation of equations) {
      const [unknown, other] = equation.filter((variable) => open.has(variable));
      if (unknown && !other) open.delete(unknown);
    }
  }
  return [...open][0];
}

export function doubtOfModel(flat: FlatModel): string | undefined {
  const wide = wideChoice(flat);
  let excess = wide && reachOfAtom(wide);
  for (const call of flat.constraints)
    excess ??= isRow(call) ? excessOfRow(call) : excessOfOther(call);
  if (excess === undefined) return undefined;
  return `with numbers as large as ${excess}, floating-point tolerances could hide a whole unit`;
}

/** With a gap or tolerance of the user's, the solver may call a worse solution optimal. */
export function doubtOfFlags(flags: readonly string[]): string | undefined {
  const loose = flags.find((flag) => /^-.*(?:gap|tol|objective|objdiff|cutoff|param)/i.test(flag));
  return loose && `${loose} may let the solver stop short of a proof`;
}
