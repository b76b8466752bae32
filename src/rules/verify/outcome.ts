/** What checking one representation, rewrite or attribute rule finds, and the bounds of the search. */
import { showValue } from "../../evaluate/literal.js";
import { hasItems, isTuple, type Value } from "../../evaluate/values.js";
import { InputError, type Diagnostic, type Span } from "../../syntax/diagnostic.js";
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

export interface Failure extends Diagnostic {
  /** One fact a line. */
  readonly counterexample: readonly string[];
}

/** Each instance is searched exhaustively, or not at all. */
export interface Tally {
  instances: number;
  cases: number;
  tooLarge: number;
}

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
