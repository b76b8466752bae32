/** Leaves out what says nothing: definitions that nothing uses, and constraints that come twice. */
import type { Draft } from "../build/draft.js";
import type { Constraint } from "../constraints.js";
import { ConstraintSet } from "../equality.js";
import { forEachVariable } from "../facts.js";
import type { FlatModel } from "../model.js";
import type { Variable } from "../variables.js";

/** The constraints that matter, with their variables and the `wanted` ones. */
export function pruned(
  { narrowed, size }: Draft,
  constraints: readonly Constraint[],
  wanted: readonly Variable[],
): Pick<FlatModel, "variables" | "constraints"> {
  const used = new Array<Variable | undefined>(size);
  const use = (variable: Variable): void => {
    used[variable.id] = variable;
    if (variable.flag) use(variable.flag);
  };
  wanted.forEach(use);
  for (const constraint of constraints) if (!constraint.defines) forEachVariable(constraint, use);
  const matters = ({ defines }: Constraint): boolean =>
    !defines || used[defines.id] !== undefined || narrowed.has(defines);
  // A definition mentions only earlier variables.
  for (const constraint of constraints.toReversed())
    if (constraint.defines && matters(constraint)) forEachVariable(constraint, use);
  return {
    variables: used.filter((variable) => variable !== undefined),
    constraints: constraints.filter(matters),
  };
}

/** Equal definitions already share one variable. */
export function withoutRepeats(constraints: readonly Constraint[]): Constraint[] {
  const seen = new ConstraintSet();
  return constraints.filter((constraint) => constraint.defines || !seen.add(constraint));
}
