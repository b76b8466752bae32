/** What checking one representation, rewrite or attribute rule finds, and the bounds of the search. */
import { showValue } from "../../evaluate/literal.js";
import { hasItems, isTuple, type Value } from "../../evaluate/values.js";
import { InputError, type Diagnostic, type Span } from "../../syntax/diagnostic.js";
import type { Domain } from "../../syntax/tree.js";
import type { Type } from "../../syntax/types.js";
import { spanOfSnippet } from "../snippets.js";
import type { Template } from "../templates.js";

export const BOUNDS = {
  /** The greatest value of an attribute such as `size`. */
  attribute: 3,
  /** The most assignments to a representation's parts, and values of a domain, that are listed. */
  assignments: 2500,
  /** The most combinations of operands for one choice of types or one domain. */
  cases: 2500,
  /** About this many samples of functions, such as `?f(i)`, are shared among the values of one domain. */
  samples: 120,
} as const;

/** What the user's specification and parameters add to the instances. */
export interface Own {
  /** Finite, and with numbers in place of parameters. */
  readonly domains: readonly Domain[];
  /** Some of the integers in the parameters and the constraints. */
  readonly numbers: readonly number[];
}

/** The bounds that the user may raise. */
export interface Reach {
  /** The most elements of a sampled domain, unless a rule's constant calls for more. */
  readonly size: number;
  /** Multiplies the number of sampled instances, and the work that a large one may take. */
  readonly effort: number;
  /** In place of `BOUNDS.assignments`. */
  readonly assignments: number;
  readonly own?: Own;
}

export const USUAL_REACH: Reach = { size: 9, effort: 1, assignments: BOUNDS.assignments };

/** As the command's flags and the library's options give them. */
export interface Raised {
  readonly maxSize?: number;
  readonly maxAssignments?: number;
  readonly effort?: number;
}

/** The built-in rules are many, and get the usual effort. The user's own get this. */
export const EFFORT_ON_OWN_RULES = 4;

export function reachOf(raised: Raised, areBuiltIn: boolean, own?: Own): Reach {
  return {
    size: raised.maxSize ?? USUAL_REACH.size,
    effort: raised.effort ?? (areBuiltIn ? USUAL_REACH.effort : EFFORT_ON_OWN_RULES),
    assignments: raised.maxAssignments ?? USUAL_REACH.assignments,
    own,
  };
}

export interface Failure extends Diagnostic {
  /** One fact a line. */
  readonly counterexample: readonly string[];
}

export interface Tally {
  /** Those that were searched in full. */
  instances: number;
  /** Larger instances, of which some cases were tried. */
  sampled: number;
  /** Of the sampled instances, those from the user's specification. */
  own: number;
  cases: number;
  /** The cases that show next to nothing: every collection is empty, or the left side is undefined. */
  trivial: number;
  tooLarge: number;
  /** Where the rule ought to be checked but is too large to be, as in "past its constant 500". */
  readonly unchecked: string[];
}

/** Nothing was found against the rule, but some of it went untried. */
export class Untried extends Error {
  constructor(
    message: string,
    readonly span: Span,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export const isEmpty = (value: Value | undefined): boolean =>
  hasItems(value) && value.items.length === 0;

export class Refuted extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export const placeOf = ({ file, snippet }: Template): Span => spanOfSnippet(file, snippet);

export function refute(
  message: string,
  span: Span,
  counterexample: readonly string[],
  hint?: string,
): never {
  throw new Refuted({ severity: "error", message, span, hint, counterexample });
}

/** A located error that arises for one instance refutes the rule, with that instance to show. */
export function onInstance<T>(describe: () => readonly string[], step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new Refuted({ ...error.diagnostics[0]!, counterexample: describe() });
  }
}

/** The located errors that a step throws. */
export function faultsOf(step: () => void): readonly Diagnostic[] {
  try {
    step();
    return [];
  } catch (error) {
    if (error instanceof Refuted) return [error.failure];
    if (error instanceof InputError) return error.diagnostics;
    throw error;
  }
}

export const fact = (name: string, value: Value | undefined, type: Type): string =>
  value === undefined ? `${name} is undefined` : `${name} = ${showValue(value, type)}`;

/** How much there is to read in a value. Of two counterexamples, the lighter is shown. */
export function weight(value: Value | undefined): number {
  if (typeof value !== "object" || value === null) {
    return typeof value === "boolean" ? Number(value) : Math.abs(Number(value ?? 1) - 1.25);
  }
  if (isTuple(value)) return value.reduce<number>((sum, item) => sum + weight(item), 0);
  if (!hasItems(value)) return weight(value.value);
  const odd = value.kind === "matrix" && value.index !== 1;
  return 10 * value.items.length + weight(value.items) + Number(odd);
}

export function lightestFirst<T>(items: readonly T[], weigh: (item: T) => number): T[] {
  return items
    .map((item) => [weigh(item), item] as const)
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}
