/** The variables of a flat model, and the constants that may stand in their places. */
import type { NonEmpty } from "../syntax/containers.js";
import type { Span } from "../syntax/diagnostic.js";
import { hull, type Range, type Ranges } from "./ranges.js";

export interface Variable {
  /** The same in every model that a pass makes from this one. */
  readonly id: number;
  readonly sort: "int" | "bool";
  /** A Boolean's values are 0 and 1. */
  readonly domain: NonEmpty<Range>;
  readonly span?: Span;
  /** The Boolean variable of which this is the 0/1 view. */
  readonly flag?: Variable;
}

export type IntAtom = Variable | bigint;
export type Atom = IntAtom | boolean;

/** By ascending variable, each once, and no coefficient zero. */
export type Terms = readonly (readonly [coefficient: bigint, variable: Variable])[];

export const ZERO_ONE: NonEmpty<Range> = [[0n, 1n]];

export const isVariable = (atom: Atom): atom is Variable => typeof atom === "object";

export const domainOfAtom = (atom: Atom): Ranges =>
  isVariable(atom) ? atom.domain : [[BigInt(atom), BigInt(atom)]];

export const boundsOfAtom = (atom: Atom): Range => hull(domainOfAtom(atom));

export const isFixed = ({ domain }: Variable): boolean =>
  domain.length === 1 && domain[0][0] === domain[0][1];

export const isOpen = (variable: Variable): boolean => !isFixed(variable);

/** A Boolean variable's value, if it has only one. */
export const truthOf = (variable: Variable): boolean | undefined =>
  isFixed(variable) ? variable.domain[0][0] === 1n : undefined;

/** The least and greatest sum of the terms. */
export function boundsOfTerms(terms: Terms, constant = 0n): Range {
  let low = constant;
  let high = constant;
  for (const [coefficient, variable] of terms) {
    const bounds = hull((variable.flag ?? variable).domain);
    low += coefficient * bounds[coefficient > 0n ? 0 : 1];
    high += coefficient * bounds[coefficient > 0n ? 1 : 0];
  }
  return [low, high];
}
