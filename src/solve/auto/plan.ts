/** Which strategies suit a flat model, and what share of the cores each gets. */
import { excess } from "../../flat/passes/limits.js";
import type { FlatModel } from "../../flat/model.js";
import { sidesOf, type Constraint } from "../../flat/constraints.js";
import { isLinear, MOST_LISTED } from "../../flat/facts.js";
import { sizeOf } from "../../flat/ranges.js";
import { hasCostlyDecomposition } from "../../engines/flatzinc/wide.js";
import { isNarrowEnough } from "../../engines/linear/search.js";
import { ENGINES } from "../../engines/minizinc/engines.js";
import { cached } from "../../syntax/containers.js";
import { hasParts } from "./parts.js";
import {
  BY_ACTIVITY,
  FREE_SEARCH,
  FROM_THE_BOUND,
  HOPEFUL,
  LINEAR,
  LINEAR_AFRESH,
  RESTARTING,
  WITHIN_RESTARTS,
  type Strategy,
} from "./strategies.js";

export interface Entry {
  readonly strategy: Strategy;
  readonly share: number;
  /** Milliseconds on a core that its first run has before it must share. */
  readonly reserved?: number;
  /** The same, for as long as no engine has a solution. */
  readonly dive?: number;
  /** Milliseconds on a core that its first run goes on with a bound that another has beaten. */
  readonly patience?: number;
}

/** HiGHS needs about this long for its presolve and first relaxation of a model that suits it. */
const RELAXATION_MILLISECONDS = 3000;

/** The share of HiGHS where nearly all is linear. */
const SUITED = 4;

/** Its share of an integer programme: more than all others have together, so that it keeps one of two cores. */
const AT_HOME = 16;

/** There its first good solution comes after its cuts at the root, which a new run would have to find again. */
const CUTS_MILLISECONDS = 15_000;

/** Each score that cannot be reached takes a search of its own. */
const FEW_SCORES = 100n;

/** With more variables to search than this, Chuffed's way down is long, and it cannot be paused on it. */
const DEEP = 1000;

/** Past this many constraints, HiGHS would spend its turns on presolving. */
const MOST_FOR_HIGHS = 20_000;

/** The terms of its row, if that is a real sum. */
function lengthOf(constraint: Constraint): number {
  const { kind } = constraint;
  const terms = kind === "linear" ? constraint.terms : kind === "clause" ? constraint.positive : [];
  return terms.length > 2 ? terms.length : 0;
}

/** Whether the objective adds up costs: several different weights, or entries of tables. */
function isPriced({ constraints, goal }: FlatModel): boolean {
  const sum = goal && constraints.find(({ defines }) => defines === goal.variable);
  if (sum?.kind !== "linear") return false;
  const entries = new Set(constraints.map((each) => each.kind === "element" && each.result));
  const weights = sum.terms.map(([weight, variable]) =>
    entries.has(variable) ? variable : weight,
  );
  return new Set(weights).size > 3;
}

/** A clause, a choice among flags, or a limit on a sum under a flag. Costs pull their relaxation towards whole numbers. */
function isSwitch(constraint: Constraint): boolean {
  const { kind } = constraint;
  if (kind === "element")
    return sizeOf(constraint.result.domain) <= 2n && constraint.options.length <= MOST_LISTED;
  if (kind === "linear") return constraint.relation === "le" && lengthOf(constraint) > 0;
  return kind === "clause" || kind === "all";
}

const isCover = (constraint: Constraint): boolean =>
  constraint.kind === "clause" && constraint.negative.length === 0;

/** An optimisation with nothing but sums and clauses, which has costs or else only flags. */
function isIntegerProgramme(flat: FlatModel): boolean {
  const { constraints, goal, outputs } = flat;
  if (isPriced(flat)) return constraints.every((each) => isLinear(each) || isSwitch(each));
  return (
    goal !== undefined &&
    outputs.every((each) => each === goal.variable || sizeOf(each.domain) <= 2n) &&
    constraints.every((each) => isLinear(each) || isCover(each))
  );
}

/** Sums are what HiGHS is good at, so its share grows with their weight against all else. */
function weighSums(flat: FlatModel): number {
  const { constraints, goal } = flat;
  let terms = 0;
  let others = 0;
  let rows = 0;
  for (const constraint of constraints) {
    // These only give a column another name.
    if (!["view", "test", "opposite"].includes(constraint.kind)) rows++;
    if (!isLinear(constraint)) others++;
    else terms += lengthOf(constraint);
  }
  if (rows > MOST_FOR_HIGHS || terms === 0) return 0;
  if (isIntegerProgramme(flat)) return AT_HOME;
  if (terms < others) return 0;
  // With no objective to bound, a relaxation of tests and clauses prunes less than learning does.
  const isLogical = !goal && constraints.some(({ kind }) => kind === "test" || kind === "clause");
  return terms >= 10 * others && !isLogical ? SUITED : 1;
}

const linearShares = new WeakMap<FlatModel, number>();

const linearShare = (flat: FlatModel): number => cached(linearShares, flat, () => weighSums(flat));

/** The goal is the greatest of many values, as the number of colours or bins is, and has few itself. */
function hasFewScores({ constraints, goal }: FlatModel): boolean {
  if (!goal || sizeOf(goal.variable.domain) > FEW_SCORES) return false;
  const equals = constraints
    .flatMap((each) =>
      each.kind === "linear" && each.relation === "eq" && !each.truth ? [sidesOf(each)] : [],
    )
    .flatMap((sides) => (sides?.includes(goal.variable) ? sides : []));
  const names = new Set([goal.variable, ...equals]);
  return constraints.some((each) => each.kind === "extreme" && names.has(each.result));
}

/** How many of the cores may search neighbourhoods. On an integer programme, one is left to HiGHS. */
export const coresToImprove = (flat: FlatModel, cores: number): number =>
  linearShare(flat) === AT_HOME ? Math.max(1, cores - 1) : cores;

/** What joins Gecode in the model's order, whose share is 1. The earlier ones start first. */
export function planFor(flat: FlatModel, enumerating: boolean): Entry[] {
  // HiGHS would start again for each solution.
  const others = flat.variables.filter((each) => each !== flat.goal?.variable);
  const linear = enumerating || !isNarrowEnough(others) ? 0 : linearShare(flat);
  const isAtHome = linear === AT_HOME;
  const atOnce = isAtHome ? LINEAR_AFRESH : LINEAR;
  // A first solution may narrow the objective enough.
  const highs = isNarrowEnough(flat.variables) ? atOnce : { ...LINEAR, improves: true };
  const isLocal = hasParts(flat);
  const besideHighs = isAtHome ? 4 : linear === SUITED ? 2 : 12;
  // Its first run ends after a few failures. Until then it is on its way to a solution.
  const hopeful = { strategy: HOPEFUL, share: flat.goal ? 1 : 0, reserved: isLocal ? 0 : Infinity };
  const isDeep = flat.search.length > DEEP;
  const entries: Entry[] = [
    { strategy: highs, share: isAtHome ? linear : 0, patience: CUTS_MILLISECONDS },
    { strategy: WITHIN_RESTARTS, share: isLocal ? besideHighs : 0 },
    ...(isDeep ? [hopeful] : []),
    { strategy: FREE_SEARCH, share: 4 },
    ...(isDeep ? [] : [hopeful]),
    { strategy: FROM_THE_BOUND, share: hasFewScores(flat) ? 3 : 0 },
    {
      strategy: highs,
      share: isAtHome ? 0 : linear,
      reserved: linear === SUITED ? RELAXATION_MILLISECONDS : 0,
    },
    { strategy: BY_ACTIVITY, share: enumerating ? 0 : flat.goal ? 1 : 2 },
    { strategy: RESTARTING, share: flat.goal ? 1 : 2 },
  ];
  const suited = entries.filter(({ share }) => share > 0);
  const engines = new Set(suited.map(({ strategy }) => strategy.engine));
  if (hasCostlyDecomposition(flat)) {
    engines.delete("chuffed");
    if (!isAtHome) engines.delete("highs");
  }
  const fitting = [...engines].filter(
    (name) => name === "gecode" || !excess(flat, ENGINES[name].range),
  );
  return suited.filter(({ strategy }) => fitting.includes(strategy.engine));
}
