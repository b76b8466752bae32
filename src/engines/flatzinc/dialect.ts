/** What a solver needs of a flat model, and how one is made to suit it. */
import type { Constraint } from "../../flat/constraints.js";
import { unlessRefuted } from "../../flat/errors.js";
import type { FlatModel } from "../../flat/model.js";
import { decomposed } from "../../flat/passes/copies.js";
import { halved, withImplications } from "../../flat/passes/halve.js";
import { withinRange, type IntegerRange } from "../../flat/passes/limits.js";
import type { Spellings } from "./calls.js";

export interface Dialect {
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

/**
 * An equal model that the solver takes. Unless it is `counted`, the solver may find a solution of it
 * more than once. Nothing if it turns out to have no solution. Throws `OutOfRange`.
 */
export function adapted(
  flat: FlatModel,
  { lacks, halves, amend }: Dialect,
  range: IntegerRange,
  counted = true,
): FlatModel | undefined {
  const plainer = unlessRefuted(() => decomposed(flat, lacks));
  let own = plainer && withinRange(plainer, range);
  if (!own) return undefined;
  if (halves) own = withImplications(own);
  // A solver that learns clauses loses more than it saves if connectives are halved too.
  if (halves === "free" && !counted) own = halved(own, "comparisons");
  return amend ? amend(own) : own;
}
