/**
 * What is left of a flat model once most of a solution is kept. An engine takes far longer to read a
 * constraint than it takes here to drop one, so this is what makes a round cheap.
 */
import type { Constraint } from "../../../flat/constraints.js";
import { unlessRefuted, Unsatisfiable } from "../../../flat/errors.js";
import { forEachVariable, renamed, renamingBy } from "../../../flat/facts.js";
import { nextId, searchOn, type FlatModel } from "../../../flat/model.js";
import { tightened } from "../../../flat/passes/copies.js";
import { between, intersect, type Ranges } from "../../../flat/ranges.js";
import { isFixed, isOpen, type Variable } from "../../../flat/variables.js";
import { hasFirst, zip } from "../../../syntax/containers.js";
import { withoutChains } from "./chains.js";
import { Constants } from "./constants.js";
import { isKnown, settle, valueIn, type Known } from "./settle.js";

/** A value for each output of the whole model. */
export type Values = readonly number[];

export interface Request {
  readonly kept: Iterable<readonly [Variable, number]>;
  /** Whether those values are known to belong to one solution. If not, every constraint on them is checked. */
  readonly isSolution: boolean;
  /** By id, the values that some other variables may take. */
  readonly limits: ReadonlyMap<number, Ranges>;
}

export interface Residual {
  readonly flat: FlatModel;
  /** Its variable for one of the whole model, if that is still open. */
  readonly variableFor: (variable: Variable) => Variable | undefined;
  /** From its outputs to the whole model's. */
  readonly whole: (values: Values) => Values;
}

function knownIn(flat: FlatModel): Known {
  const known = new Float64Array(nextId(flat)).fill(NaN);
  for (const variable of flat.variables)
    if (isFixed(variable)) known[variable.id] = Number(variable.domain[0][0]);
  return known;
}

/** The model with only these constraints, and with no other variables than theirs and the open outputs. */
function restricted(flat: FlatModel, constraints: readonly Constraint[], known: Known): FlatModel {
  const constants = new Constants(known);
  const own = constraints.map((constraint) => constants.into(constraint));
  const isWanted = (variable: Variable): boolean => !isKnown(known, variable);
  const outputs = flat.outputs.filter((each) => isWanted(each) || each === flat.goal?.variable);
  const used = new Uint8Array(known.length);
  const use = ({ id, flag }: Variable): void => {
    used[id] = 1;
    if (flag) used[flag.id] = 1;
  };
  outputs.forEach(use);
  for (const constraint of own) forEachVariable(constraint, use);
  const isSearched = (variable: Variable): boolean => used[variable.id] === 1 && isWanted(variable);
  return {
    ...flat,
    ...searchOn(
      flat.branching.map((item) => item.filter(isSearched)),
      flat.search.filter(isSearched),
    ),
    variables: flat.variables.filter(({ id }) => used[id]),
    constraints: own,
    outputs,
  };
}

/** The model with its variables numbered from 0, in their order, and narrowed. Throws `Unsatisfiable`. */
function renumbered(
  flat: FlatModel,
  narrowed: (variable: Variable) => Ranges,
): { flat: FlatModel; ids: ReadonlyMap<number, Variable> } {
  const ids = new Map<number, Variable>();
  const copyOf = renamingBy((variable) => ids.get(variable.id) ?? variable);
  for (const variable of flat.variables) {
    const { sort, span, flag } = variable;
    const domain = narrowed(variable);
    if (!hasFirst(domain)) throw new Unsatisfiable();
    ids.set(variable.id, { id: ids.size, sort, domain, span, flag: copyOf(flag) });
  }
  const { goal } = flat;
  const own: FlatModel = {
    ...flat,
    variables: [...ids.values()],
    constraints: flat.constraints.map((constraint) => renamed(constraint, copyOf)),
    branching: flat.branching.map((item) => item.map(copyOf)),
    search: flat.search.map(copyOf),
    outputs: flat.outputs.map(copyOf),
    goal: goal && { ...goal, variable: copyOf(goal.variable) },
    finds: new Map(),
  };
  return { flat: own, ids };
}

/** Nothing if it plainly has no solution. */
export function residualOf(
  flat: FlatModel,
  { kept, isSolution, limits }: Request,
): Residual | undefined {
  const known = knownIn(flat);
  for (const [{ id }, value] of kept) known[id] = value;
  const left = settle(flat, known, isSolution);
  const narrowed = (variable: Variable): Ranges => {
    const value = valueIn(known, variable);
    const domain = Number.isNaN(value) ? variable.domain : between(BigInt(value), BigInt(value));
    const limit = limits.get(variable.id);
    return limit ? intersect(domain, limit) : domain;
  };
  return unlessRefuted(() => {
    const { flat: rough, ids } = renumbered(restricted(flat, left, known), narrowed);
    const tight = tightened(rough, true);
    const settled = knownIn(tight);
    const { flat: own, lost } = withoutChains(restricted(tight, tight.constraints, settled));
    const open = new Map(own.variables.filter(isOpen).map((variable) => [variable.id, variable]));
    return {
      flat: own,
      variableFor(variable) {
        const id = ids.get(variable.id)?.id ?? -1;
        return open.get(id) ?? lost.get(id)?.base;
      },
      whole(values) {
        const found = settled.slice();
        for (const [{ id }, value] of zip(own.outputs, values)) found[id] = value;
        for (const [id, { base, more }] of lost) found[id] = valueIn(found, base) + Number(more);
        return flat.outputs.map((output) => {
          const copy = ids.get(output.id);
          return copy ? valueIn(found, copy) : valueIn(known, output);
        });
      },
    };
  });
}
