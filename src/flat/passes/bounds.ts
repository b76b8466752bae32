/** What one constraint says of its variables' domains. It need not find all of that. */
import { onlyOf } from "../../syntax/containers.js";
import type { Draft } from "../build/draft.js";
import { differenceIn, negation, sidesOf, type Constraint } from "../constraints.js";
import { Unsatisfiable } from "../errors.js";
import {
  between,
  greatest,
  hull,
  includes,
  intersect,
  least,
  magnitude,
  NARROWEST_RANGE,
  rangesOf,
  reachOf,
  shifted,
  sizeOf,
  unite,
  without,
  type Range,
  type Ranges,
} from "../ranges.js";
import {
  boundsOfAtom,
  boundsOfTerms,
  domainOfAtom,
  isFixed,
  isVariable,
  truthOf,
  type Atom,
  type IntAtom,
  type Terms,
  type Variable,
} from "../variables.js";

/** Narrows an atom to a set. Throws `Unsatisfiable` if nothing is left. */
export type Narrow = (atom: Atom, set: Ranges) => void;

/** `hear` is told of each variable that changes. */
export const narrowingIn =
  (draft: Draft, hear?: (variable: Variable) => void): Narrow =>
  (atom, set) => {
    if (!isVariable(atom)) {
      if (!includes(set, BigInt(atom))) throw new Unsatisfiable();
    } else if (draft.restrict(atom, set)) hear?.(atom);
  };

const ZERO = between(0n, 0n);
const ONE = between(1n, 1n);

export const setOfTruth = (truth: boolean): Ranges => (truth ? ONE : ZERO);

export const upToSize = (limit: bigint): Ranges => between(-limit, limit);

function squareRoot(value: bigint): bigint {
  let root = value;
  while (root * root > value) root = (root + value / root) / 2n;
  return root;
}

/** Whether the comparison holds, if the bounds settle that. */
export function verdictOn({ relation, terms, total }: Constraint<"linear">): boolean | undefined {
  const [low, high] = boundsOfTerms(terms, -total);
  if (relation === "le") return low > 0n ? false : high <= 0n ? true : undefined;
  if (low > 0n || high < 0n) return relation === "ne";
  return low === high ? relation === "eq" : undefined;
}

/** The values of the operand for which the truth holds. */
function passingOf(test: Constraint<"test" | "within">): Ranges {
  if (test.kind === "within") return test.set;
  return between(test.relation === "eq" ? test.value : hull(test.operand.domain)[0], test.value);
}

/** `sign` times the sum is at most `sign` times the total. */
function atMost(terms: Terms, total: bigint, sign: 1n | -1n, narrow: Narrow): void {
  const [lowest, highest] = boundsOfTerms(terms, -total);
  const slack = sign > 0n ? -lowest : highest;
  if (slack < 0n) throw new Unsatisfiable();
  for (const [coefficient, variable] of terms) {
    const [low, high] = hull((variable.flag ?? variable).domain);
    const room = slack / magnitude(coefficient);
    if (room >= high - low) continue;
    const rises = coefficient > 0n === sign > 0n;
    narrow(variable, rises ? between(low, low + room) : between(high - room, high));
  }
}

function alike(a: Atom, b: Atom, narrow: Narrow): void {
  narrow(a, domainOfAtom(b));
  narrow(b, domainOfAtom(a));
}

function unequal({ terms, total }: Constraint<"linear">, narrow: Narrow): void {
  const [open, another] = terms.filter(([, variable]) => !isFixed(variable));
  if (another) return;
  const [coefficient, atom] = open ?? [1n, 0n];
  let rest = total;
  for (const [factor, other] of terms) if (other !== atom) rest -= factor * other.domain[0][0];
  if (rest % coefficient !== 0n) return;
  narrow(atom, without(domainOfAtom(atom), rangesOf([rest / coefficient])));
}

function linear(constraint: Constraint<"linear">, narrow: Narrow): void {
  const { truth } = constraint;
  const holds = truth ? truthOf(truth) : true;
  if (truth && holds === undefined) {
    const verdict = verdictOn(constraint);
    return verdict === undefined ? undefined : narrow(truth, setOfTruth(verdict));
  }
  const stated = holds ? constraint : negation(constraint);
  const { relation, terms, total } = stated;
  if (relation === "ne") return unequal(stated, narrow);
  const sides = relation === "eq" && sidesOf(stated);
  if (sides) return alike(...sides, narrow);
  const difference = stated.strong && differenceIn(stated);
  if (difference) {
    const [a, b, more] = difference;
    narrow(a, shifted(b.domain, more));
    return narrow(b, shifted(a.domain, -more));
  }
  atMost(terms, total, 1n, narrow);
  if (relation === "eq") atMost(terms, total, -1n, narrow);
}

function test(constraint: Constraint<"test" | "within">, narrow: Narrow): void {
  const { operand, truth } = constraint;
  const passing = intersect(operand.domain, passingOf(constraint));
  const holds = truthOf(truth);
  if (holds !== undefined) narrow(operand, holds ? passing : without(operand.domain, passing));
  else if (passing.length === 0) narrow(truth, ZERO);
  else if (sizeOf(passing) === sizeOf(operand.domain)) narrow(truth, ONE);
}

type Literal = readonly [variable: Variable, sign: boolean];

/** `whole` holds just when some literal does, and without it some literal has to. */
function disjunction(
  literals: readonly Literal[],
  whole: Literal | undefined,
  narrow: Narrow,
): void {
  const valueOf = ([variable, sign]: Literal): boolean | undefined =>
    isFixed(variable) ? truthOf(variable) === sign : undefined;
  const set = ([variable, sign]: Literal, value: boolean): void =>
    narrow(variable, setOfTruth(value === sign));
  const holds = whole ? valueOf(whole) : true;
  if (holds === false) return literals.forEach((literal) => set(literal, false));
  const possible = literals.filter((literal) => valueOf(literal) !== false);
  const last = onlyOf(possible);
  if (holds && possible.length === 0) throw new Unsatisfiable();
  if (holds && last) set(last, true);
  if (whole && possible.length === 0) set(whole, false);
  if (whole && possible.some(valueOf)) set(whole, true);
}

const signed = (variables: readonly Variable[], sign: boolean): Literal[] =>
  variables.map((variable) => [variable, sign]);

/** An even number of the Booleans are true, or with `odd` an odd number. */
function parity(variables: readonly Variable[], odd: boolean, narrow: Narrow): void {
  const open = variables.filter((variable) => !isFixed(variable));
  const lacking = (variables.filter(truthOf).length % 2 === 1) !== odd;
  if (open.length === 0 && lacking) throw new Unsatisfiable();
  const last = onlyOf(open);
  if (last) narrow(last, setOfTruth(lacking));
}

function times({ left, right, result }: Constraint<"times">, narrow: Narrow): void {
  const most = reachOf(boundsOfAtom(result));
  const limit = (factor: IntAtom, other: IntAtom): void => {
    if (!includes(result.domain, 0n)) narrow(factor, without(domainOfAtom(factor), ZERO));
    const nearest = least(domainOfAtom(other).flat().map(magnitude));
    if (factor === other) narrow(factor, upToSize(squareRoot(most)));
    else if (!includes(domainOfAtom(other), 0n)) narrow(factor, upToSize(most / nearest));
  };
  limit(left, right);
  limit(right, left);
  const corners = boundsOfAtom(left).flatMap((x) => boundsOfAtom(right).map((y) => x * y));
  narrow(result, between(least(corners), greatest(corners)));
}

function quotient({ left, right, result }: Constraint<"quotient">, narrow: Narrow): void {
  const greatestOf = (atom: Atom): bigint => boundsOfAtom(atom)[1];
  narrow(left, between(0n, (greatestOf(result) + 1n) * greatestOf(right) - 1n));
  narrow(result, between(0n, greatestOf(left)));
}

/** A longer list is left to the solver, unless its entries are too large for one. */
const MOST_OPTIONS = 2000;

function element({ index, options, result }: Constraint<"element">, narrow: Narrow): void {
  if (options.length > MOST_OPTIONS && reachOf(hull(result.domain)) <= NARROWEST_RANGE) return;
  const [lowest, highest] = hull(result.domain);
  const possible = intersect(domainOfAtom(index), between(1n, BigInt(options.length)));
  const unfit: bigint[] = [];
  const reached: Range[] = [];
  let isCovered = false;
  let chosen: Atom | undefined;
  let fitting = 0;
  for (const [low, high] of possible) {
    for (let at = Number(low), last = Number(high); at <= last; at++) {
      const option = options[at - 1] ?? 0n;
      const domain = domainOfAtom(option);
      const [from, to] = domain[0] ?? [1n, 0n];
      // Long lists of variables mostly pass this test, which spares building their common values.
      const hasLowest = from <= lowest && lowest <= to;
      if (!hasLowest && intersect(domain, result.domain).length === 0) {
        unfit.push(BigInt(at));
        continue;
      }
      isCovered ||= hasLowest && highest <= to;
      if (!isCovered) for (const range of domain) reached.push(range);
      chosen = option;
      fitting++;
    }
  }
  narrow(index, without(possible, rangesOf(unfit)));
  if (!isCovered) narrow(result, unite(reached));
  if (chosen !== undefined && fitting === 1) narrow(chosen, result.domain);
}

function extreme({ which, operands, result }: Constraint<"extreme">, narrow: Narrow): void {
  const lows = operands.map((operand) => boundsOfAtom(operand)[0]);
  const highs = operands.map((operand) => boundsOfAtom(operand)[1]);
  const pick = which === "max" ? greatest : least;
  narrow(result, between(pick(lows), pick(highs)));
  const [low, high] = hull(result.domain);
  const allowed = which === "max" ? between(least(lows), high) : between(low, greatest(highs));
  for (const operand of operands) narrow(operand, allowed);
}

/** No truth may be a half one. */
export function revise(c: Constraint, narrow: Narrow): void {
  switch (c.kind) {
    case "linear":
      return linear(c, narrow);
    case "test":
    case "within":
      return test(c, narrow);
    case "clause": {
      const literals = [...signed(c.positive, true), ...signed(c.negative, false)];
      return disjunction(literals, c.truth && [c.truth, true], narrow);
    }
    case "all":
      return disjunction(signed(c.operands, false), [c.truth, false], narrow);
    case "same":
      return parity(c.truth ? [c.left, c.right, c.truth] : [c.left, c.right], !!c.truth, narrow);
    case "opposite":
      return parity([c.left, c.right], true, narrow);
    case "view":
      return alike(c.flag, c.result, narrow);
    case "times":
      return times(c, narrow);
    case "quotient":
      return quotient(c, narrow);
    case "absolute":
      narrow(c.operand, upToSize(boundsOfAtom(c.result)[1]));
      return narrow(c.result, upToSize(reachOf(boundsOfAtom(c.operand))));
    case "element":
      return element(c, narrow);
    case "extreme":
      return extreme(c, narrow);
    default:
    // The solver's own propagators see to the rest.
  }
}
