/** Passes on a finished model that narrow domains or add variables. Each works on a copy. */
import { decompositionOf } from "../build/globals/decompositions.js";
import { branchesFor, hasSearchSteps } from "../build/globals/forms.js";
import { variablesIn } from "../build/statements.js";
import { Store } from "../build/store.js";
import type { Formula } from "../build/terms.js";
import type { Constraint } from "../constraints.js";
import { renamed } from "../facts.js";
import { searchOn, type FlatModel } from "../model.js";
import { isOpen, type Variable } from "../variables.js";
import { pruned, withoutRepeats } from "./prune.js";
import { tighten } from "./tighten.js";
import { trimmed } from "./trim.js";

function revised(
  flat: FlatModel,
  change: (store: Store, constraints: readonly Constraint[]) => readonly Constraint[],
  alsoKept: () => readonly Variable[] = () => [],
): FlatModel {
  const store = new Store();
  const copyOf = store.adopt(flat.variables);
  const copies = flat.constraints.map((constraint) => renamed(constraint, copyOf));
  const constraints = withoutRepeats(store.locating(() => change(store, copies)));
  const { goal } = flat;
  return {
    ...flat,
    // The model's own variables all stay, since a run may mention any of them.
    ...pruned(store, constraints, [...flat.variables.map(copyOf), ...alsoKept()]),
    branching: flat.branching.map((item) => item.map(copyOf)),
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

/**
 * The model with the steps of the globals' searches that have helpers, in place of one item of `branching on`.
 * They are unrolled last, when most of what they choose among has been ruled out.
 */
export function withSearchSteps(flat: FlatModel, item: number): FlatModel {
  if (!flat.branching[item] || !flat.constraints.some(hasSearchSteps)) return flat;
  let steps: Variable[] = [];
  const added = (store: Store, constraints: readonly Constraint[]): Constraint[] => {
    store.share(constraints);
    const terms = constraints.filter(hasSearchSteps).flatMap((each) => branchesFor(store, each));
    steps = terms.flatMap((term) => variablesIn(store, term)).filter(isOpen);
    return [...constraints, ...store.takeConstraints()];
  };
  const own = revised(flat, added, () => steps);
  if (steps.length === 0) return flat;
  return { ...own, ...searchOn(own.branching.with(item, steps), own.search) };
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

/**
 * The model with tighter bounds, after constraints have been added to it. With `isNarrowed`, its variables'
 * domains may also have shrunk since their definitions were made. Throws `Unsatisfiable`.
 */
export const tightened = (flat: FlatModel, isNarrowed = false): FlatModel =>
  revised(flat, (store, constraints) => {
    for (const { defines } of isNarrowed ? constraints : [])
      if (defines) store.narrowed.add(defines);
    tighten(store, constraints);
    return trimmed(store, constraints);
  });
