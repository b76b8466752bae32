/** Passes on a finished model that narrow domains or add variables. Each works on a copy. */
import { decompositionOf } from "../build/globals/decompositions.js";
import { Store } from "../build/store.js";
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

/** The model with these constraints decomposed, also where a decomposition has one. Throws `Unsatisfiable`. */
export function decomposed(
  flat: FlatModel,
  isLacking: (constraint: Constraint) => boolean,
): FlatModel {
  if (!flat.constraints.some(isLacking)) return flat;
  const plainer = revised(flat, (store, constraints) => {
    const lacking = new Set(constraints.filter(isLacking));
    const kept = constraints.filter((constraint) => !lacking.has(constraint));
    store.share(kept);
    for (const constraint of lacking) {
      store.span = constraint.span;
      store.post(decompositionOf(store, constraint));
    }
    return kept.concat(store.takeConstraints());
  });
  return decomposed(plainer, isLacking);
}

/** The model with tighter bounds, after constraints have been added to it. Throws `Unsatisfiable`. */
export const tightened = (flat: FlatModel): FlatModel =>
  revised(flat, (store, constraints) => {
    tighten(store, constraints);
    return trimmed(store, constraints);
  });
