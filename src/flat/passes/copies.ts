/** Passes on a finished model that narrow domains or add variables. Each works on a copy. */
import { decompositionOf } from "../build/globals/decompositions.js";
import { Store } from "../build/store.js";
import type { Formula } from "../build/terms.js";
import type { Constraint } from "../constraints.js";
import { renamed } from "../facts.js";
import type { FlatModel } from "../model.js";
import { pruned, withoutRepeats } from "./prune.js";
import { tighten } from "./tighten.js";
import { trimmed } from "./trim.js";

function revised(
  flat: FlatModel,
  change: (store: Store, constraints: readonly Constraint[]) => readonly Constraint[],
): FlatModel {
  const store = new Store();
  const copyOf = store.adopt(flat.variables);
  const copies = flat.constraints.map((constraint) => renamed(constraint, copyOf));
  const constraints = withoutRepeats(store.locating(() => change(store, copies)));
  const { goal } = flat;
  return {
    ...flat,
    // The model's own variables all stay, since a run may mention any of them.
    ...pruned(store, constraints, flat.variables.map(copyOf)),
    search: flat.search.map(copyOf),
    outputs: flat.outputs.map(copyOf),
    goal: goal && { ...goal, variable: copyOf(goal.variable) },
  };
}

/** What stands for a constraint. Nothing if it stays as it is. */
export type Restating = (constraint: Constraint) => ((store: Store) => Formula) | undefined;

/** The model with some constraints restated, also where a restatement has one. Throws `Unsatisfiable`. */
export function restated(flat: FlatModel, restating: Restating): FlatModel {
  if (!flat.constraints.some(restating)) return flat;
  return revised(flat, (store, constraints) => {
    const kept: Constraint[] = [];
    store.share(constraints.filter((constraint) => !restating(constraint)));
    for (let due = constraints; due.length > 0; due = store.takeConstraints()) {
      for (const constraint of due) {
        const formula = restating(constraint);
        store.span = constraint.span;
        if (formula) store.post(formula(store));
        else kept.push(constraint);
      }
    }
    return kept;
  });
}

export const decomposing =
  (isLacking: (constraint: Constraint) => boolean): Restating =>
  (constraint) =>
    isLacking(constraint) ? (store) => decompositionOf(store, constraint) : undefined;

/** The model with these constraints decomposed. Throws `Unsatisfiable`. */
export const decomposed = (
  flat: FlatModel,
  isLacking: (constraint: Constraint) => boolean,
): FlatModel => restated(flat, decomposing(isLacking));

/** The model with tighter bounds, after constraints have been added to it. Throws `Unsatisfiable`. */
export const tightened = (flat: FlatModel): FlatModel =>
  revised(flat, (store, constraints) => {
    tighten(store, constraints);
    return trimmed(store, constraints);
  });
