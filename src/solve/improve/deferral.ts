/**
 * Some variables only follow from the choices, as a tour's order does from its successors, and yet make up
 * most of a round. So rounds leave them out on trust, and they are worked out once for each new best solution.
 * Where that fails, their constraints did matter, and fewer are left out from then on.
 */
import { forEachVariable } from "../../flat/facts.js";
import { nextId, variablesOf, type FlatModel } from "../../flat/model.js";
import { isOpen, type Variable } from "../../flat/variables.js";

export interface Deferral {
  /** The variables of each `find` that is left out, in the order declared. */
  readonly finds: readonly (readonly Variable[])[];
  readonly ids: ReadonlySet<number>;
  /** The model with no constraint on them. */
  readonly flat: FlatModel;
  /** The part of the model that this leaves out, by the variables that its constraints mention. */
  readonly saving: number;
}

/** By id, whether the goal is defined in terms of the variable. */
function reachOfGoal(flat: FlatModel): Uint8Array {
  const reached = new Uint8Array(nextId(flat));
  if (flat.goal) reached[flat.goal.variable.id] = 1;
  for (const constraint of flat.constraints.toReversed()) {
    if (constraint.defines && reached[constraint.defines.id])
      forEachVariable(constraint, ({ id }) => (reached[id] = 1));
  }
  return reached;
}

export function deferring(flat: FlatModel, finds: Deferral["finds"]): Deferral {
  const ids = new Set(finds.flat().map(({ id }) => id));
  if (ids.size === 0) return { finds, ids, flat, saving: 0 };
  const isGone = new Uint8Array(nextId(flat));
  for (const id of ids) isGone[id] = 1;
  let whole = 1;
  let saved = 0;
  const constraints = flat.constraints.filter((constraint) => {
    let size = 0;
    let mentions = false;
    forEachVariable(constraint, ({ id }) => {
      size++;
      mentions ||= isGone[id] === 1;
    });
    whole += size;
    if (mentions) saved += size;
    if (mentions && constraint.defines) isGone[constraint.defines.id] = 1;
    return !mentions;
  });
  return { finds, ids, flat: { ...flat, constraints }, saving: saved / whole };
}

/** It starts with each `find` that has no choice in it, and that the goal does not read. */
export function firstDeferral(flat: FlatModel, choices: ReadonlySet<Variable>): Deferral {
  const reached = reachOfGoal(flat);
  const isIdle = (variable: Variable): boolean => !choices.has(variable) && !reached[variable.id];
  const finds = [...flat.finds.values()].map((declared) => variablesOf(declared).filter(isOpen));
  return deferring(
    flat,
    finds.filter((own) => own.length > 1 && own.every(isIdle)),
  );
}
