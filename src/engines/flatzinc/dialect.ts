/** What a solver needs of a flat model, and how one is made to suit it. */
import { formFor } from "../../flat/build/globals/forms.js";
import type { Constraint } from "../../flat/constraints.js";
import { unlessRefuted } from "../../flat/errors.js";
import type { FlatModel } from "../../flat/model.js";
import { decomposing, restated, type Restating } from "../../flat/passes/copies.js";
import { halved, withImplications } from "../../flat/passes/halve.js";
import { isOversized, withinRange, type IntegerRange } from "../../flat/passes/limits.js";
import type { Target } from "../../syntax/globals.js";
import type { Spellings } from "./calls.js";

export interface Dialect {
  /** Whose native forms of the globals it takes. */
  readonly target: Target;
  /** The solver takes the text as it is, which spares MiniZinc's compiler. */
  readonly raw: boolean;
  /** Its global constraints, and those for which it has something better than the built-in predicate. */
  readonly spellings: Spellings;
  /** These have to be decomposed first. */
  readonly lacks: (constraint: Constraint) => boolean;
  /** It takes a comparison that a Boolean only implies: if that Boolean is one that it has anyway, or also a free one. */
  readonly halves?: "implications" | "free";
  /** Last of all, restates what the solver would fail on, or be slow with. */
  readonly amend?: (flat: FlatModel) => FlatModel;
}

/** Each global in the target's own form, unless its constants are past the range, and no constraint that it lacks. */
export const restatingFor =
  ({ target, lacks }: Pick<Dialect, "target" | "lacks">, range: IntegerRange): Restating =>
  (constraint) => {
    if (constraint.kind !== "global") return decomposing(lacks)(constraint);
    return (store) =>
      formFor(store, constraint, isOversized(constraint, range) ? undefined : target);
  };

/**
 * An equal model that the solver takes. Unless it is `counted`, the solver may find a solution of it
 * more than once. Nothing if it turns out to have no solution. Throws `OutOfRange`.
 */
export function adapted(
  flat: FlatModel,
  dialect: Dialect,
  range: IntegerRange,
  counted = true,
): FlatModel | undefined {
  const { halves, amend } = dialect;
  const plainer = unlessRefuted(() => restated(flat, restatingFor(dialect, range)));
  let own = plainer && withinRange(plainer, range);
  if (!own) return undefined;
  if (halves) own = withImplications(own);
  // A solver that learns clauses loses more than it saves if connectives are halved too.
  if (halves === "free" && !counted) own = halved(own, "comparisons");
  return amend ? amend(own) : own;
}
