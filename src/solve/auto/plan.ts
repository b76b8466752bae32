/** Which strategies suit a flat model, and what share of the cores each gets. */
import { excess } from "../../flat/passes/limits.js";
import type { FlatModel } from "../../flat/model.js";
import type { Constraint } from "../../flat/constraints.js";
import { isLinear } from "../../flat/facts.js";
import { hasCostlyDecomposition } from "../../engines/flatzinc/wide.js";
import { isNarrowEnough } from "../../engines/linear/search.js";
import { ENGINES } from "../../engines/minizinc/engines.js";
import { hasParts } from "./parts.js";
import {
  BY_ACTIVITY,
  FREE_SEARCH,
  HOPEFUL,
  LINEAR,
  NEIGHBOURHOODS,
  RESTARTING,
  WITHIN_RESTARTS,
  type Strategy,
} from "./strategies.js";

export interface Entry {
  readonly strategy: Strategy;
  readonly share: number;
  /** Milliseconds on a core that its first run has before it must share. */
  readonly reserved?: number;
}

/** A first run that has met hardly a failure is on its way to a solution, so it keeps its core this long. */
const DIVE_MILLISECONDS = 6000;

/** HiGHS needs about this long for its presolve and first relaxation of a model that suits it. */
const RELAXATION_MILLISECONDS = 3000;

/** The share of HiGHS where nearly all is linear. */
const SUITED = 4;

/** Past this many constraints, HiGHS would spend its turns on presolving. */
const MOST_FOR_HIGHS = 20_000;

/** The terms of its row, if that is a real sum. */
function lengthOf(constraint: Constraint): number {
  const { kind } = constraint;
  const terms = kind === "linear" ? constraint.terms : kind === "clause" ? constraint.positive : [];
  return terms.length > 2 ? terms.length : 0;
}

/** Sums are what HiGHS is good at, so its share grows with their weight against all else. */
function linearShare({ constraints, goal }: FlatModel): number {
  let terms = 0;
  let others = 0;
  let rows = 0;
  for (const constraint of constraints) {
    // These only give a column another name.
    if (constraint.kind !== "view" && constraint.kind !== "test") rows++;
    if (!isLinear(constraint)) others++;
    else terms += lengthOf(constraint);
  }
  if (rows > MOST_FOR_HIGHS || terms === 0 || terms < others) return 0;
  // With no objective to bound, a relaxation of tests and clauses prunes less than learning does.
  const isLogical = !goal && constraints.some(({ kind }) => kind === "test" || kind === "clause");
  return terms >= 10 * others && !isLogical ? SUITED : 1;
}

/** What joins Gecode in the model's order, whose share is 1. The earlier ones start first. */
export function planFor(flat: FlatModel, enumerating: boolean): Entry[] {
  // HiGHS would start again for each solution.
  const linear = enumerating || !isNarrowEnough(flat) ? 0 : linearShare(flat);
  const isLocal = hasParts(flat);
  const entries: Entry[] = [
    { strategy: WITHIN_RESTARTS, share: !isLocal ? 0 : linear === SUITED ? 2 : 12 },
    { strategy: FREE_SEARCH, share: 4 },
    { strategy: HOPEFUL, share: flat.goal ? 1 : 0, reserved: isLocal ? 0 : DIVE_MILLISECONDS },
    { strategy: NEIGHBOURHOODS, share: flat.goal ? 2 : 0 },
    { strategy: LINEAR, share: linear, reserved: linear === SUITED ? RELAXATION_MILLISECONDS : 0 },
    { strategy: BY_ACTIVITY, share: enumerating ? 0 : flat.goal ? 1 : 2 },
    { strategy: RESTARTING, share: flat.goal ? 1 : 2 },
  ];
  const suited = entries.filter(({ share }) => share > 0);
  const engines = new Set(suited.map(({ strategy }) => strategy.engine));
  if (hasCostlyDecomposition(flat)) engines.delete("chuffed");
  const fitting = [...engines].filter(
    (name) => name === "gecode" || !excess(flat, ENGINES[name].range),
  );
  return suited.filter(({ strategy }) => fitting.includes(strategy.engine));
}
