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

/** A model's constraints, on copies of its variables in a store that a pass may change. */
interface Draft {
  readonly store: Store;
  readonly copies: readonly Constraint[];
  /** The model with these constraints. Of the new variables, it has those that they need, and `alsoKept`. */
  finish(constraints: readonly Constraint[], alsoKept?: readonly Variable[]): FlatModel;
}

function draftOf(flat: FlatModel): Draft {
  const store = new Store();
  const copyOf = store.adopt(flat.variables);
  const { goal } = flat;
  return {
    store,
    copies: flat.constraints.map((constraint) => renamed(constraint, copyOf)),
    finish: (constraints, alsoKept = []) => ({
      ...flat,
      // The model's own variables all stay, since a run may mention any of them.
      ...pruned(store, withoutRepeats(constraints), [...flat.variables.map(copyOf), ...alsoKept]),
      branching: flat.branching.map((item) => item.map(copyOf)),
      search: flat.search.map(copyOf),
      outputs: flat.outputs.map(copyOf),
      goal: goal && { ...goal, variable: copyOf(goal.variable) },
    }),
  };
}

function revised(
  flat: FlatModel,
  change: (store: Store, constraints: readonly Constraint[]) => readonly Constraint[],
): FlatModel {
  const draft = draftOf(flat);
  const { store, copies } = draft;
  return draft.finish(store.locating(() => change(store, copies)));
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
  const draft = draftOf(flat);
  const { store, copies } = draft;
  const steps = store.locating(() => {
    store.share(copies);
    const terms = copies.filter(hasSearchSteps).flatMap((each) => branchesFor(store, each));
    return terms.flatMap((term) => variablesIn(store, term)).filter(isOpen);
  });
  if (steps.length === 0) return flat;
  const own = draft.finish([...copies, ...store.takeConstraints()], steps);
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
