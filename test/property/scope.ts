/** What an expression may mention where it is being written. */
import type { Materials } from "./domains.js";
import type { Shape } from "./shapes.js";

export interface Term {
  readonly text: string;
  readonly shape: Shape;
}

export interface Variable extends Term {
  /** How likely it is to be used. */
  readonly weight: number;
}

export interface Scope extends Materials {
  readonly variables: readonly Variable[];
  /** How many more levels of operators may follow. */
  readonly depth: number;
  /** About how often the enclosing binders evaluate this place. */
  readonly fan: number;
  /** The text of a value of the shape, if the specification can write one. */
  readonly sample: (shape: Shape) => string | undefined;
}

export const deeper = (scope: Scope): Scope => ({ ...scope, depth: scope.depth - 1 });
