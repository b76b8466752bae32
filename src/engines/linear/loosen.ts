/**
 * A flag that only costs something need not be kept from being set: the objective does that. So of
 * `y <-> x /\ !a /\ !b` the clause `x /\ !a /\ !b -> y` is enough. The other half is a chain of implications,
 * and HiGHS spends longer on probing those than on all the rest.
 *
 * What is left is a relaxation. Clearing the flags that are set for nothing makes one of its solutions a true
 * one, and no worse.
 */
import type { Constraint } from "../../flat/constraints.js";
import { forEachVariable } from "../../flat/facts.js";
import type { FlatModel } from "../../flat/model.js";
import { hull } from "../../flat/ranges.js";
import { boundsOfTerms, isOpen, type Variable } from "../../flat/variables.js";
import { zip } from "../../syntax/containers.js";

type Values = readonly number[];

export interface Loosened {
  readonly model: FlatModel;
  /** From the outputs of one of its solutions to those of a solution of the original. */
  readonly repair: (values: Values) => Values;
}

/** An output that holds just where a clause does not. */
interface Denial {
  readonly flag: Variable;
  readonly tie: Constraint;
  readonly clause: Constraint<"clause">;
}

function denialsIn({ constraints, outputs }: FlatModel): Denial[] {
  const isOutput = new Set(outputs);
  const definitions = new Map(constraints.map((each) => [each.defines, each]));
  return constraints.flatMap((tie) => {
    if (tie.kind !== "opposite" || tie.defines) return [];
    const flag = isOutput.has(tie.left) ? tie.left : tie.right;
    const truth = flag === tie.left ? tie.right : tie.left;
    const clause = definitions.get(truth);
    if (clause?.kind !== "clause" || ![flag, truth].every(isOpen)) return [];
    const isPlain = [flag, ...clause.positive, ...clause.negative].every((each) =>
      isOutput.has(each),
    );
    return isPlain ? [{ flag, tie, clause }] : [];
  });
}

/** What setting each Boolean adds to the goal. Nothing unless the goal is a sum that may be as good as its terms allow. */
function weightsOf(
  sum: Constraint | undefined,
  { goal }: FlatModel,
): Map<Variable, bigint> | undefined {
  if (!goal || sum?.kind !== "linear") return undefined;
  const terms = sum.terms.filter(([, variable]) => variable !== goal.variable);
  if (!sum.terms.some(([weight, variable]) => variable === goal.variable && weight === -1n))
    return undefined;
  const [least, most] = boundsOfTerms(terms, -sum.total);
  const [low, high] = hull(goal.variable.domain);
  const isFree = goal.variable.domain.length === 1 && (goal.minimise ? low <= least : high >= most);
  return isFree ? new Map(terms.map(([weight, each]) => [each.flag ?? each, weight])) : undefined;
}

/** Whether nothing but the goal's sum, and later denials' clauses, would notice a flag being cleared. */
function areOnlyCosts(
  denials: readonly Denial[],
  sum: Constraint | undefined,
  flat: FlatModel,
): boolean {
  const pending = new Set(denials.map(({ flag }) => flag));
  const flags = new Set(pending);
  for (const { flag, clause } of denials) {
    const readsLater = clause.negative.some((each) => pending.has(each));
    if (readsLater || clause.positive.some((each) => flags.has(each))) return false;
    if (!pending.delete(flag)) return false;
  }
  const truths = new Set(denials.map(({ clause }) => clause.truth));
  const touched = new Set([...flags, flat.goal?.variable, ...truths]);
  const own = new Set([sum, ...denials.flatMap(({ tie, clause }) => [tie, clause])]);
  let isNoticed = flat.search.some((each) => truths.has(each));
  for (const constraint of flat.constraints) {
    const isView = constraint.kind === "view" && flags.has(constraint.flag);
    if (!own.has(constraint) && !isView)
      forEachVariable(constraint, (each) => (isNoticed ||= touched.has(each.flag ?? each)));
  }
  return !isNoticed;
}

export function loosened(flat: FlatModel): Loosened {
  const { constraints, outputs, goal } = flat;
  const same: Loosened = { model: flat, repair: (values) => values };
  const denials = goal ? denialsIn(flat) : [];
  if (!goal || denials.length === 0) return same;
  const sum = constraints.find(({ defines }) => defines === goal.variable);
  const weights = weightsOf(sum, flat);
  if (!weights || !areOnlyCosts(denials, sum, flat)) return same;
  if (denials.some(({ clause }) => clause.truth && weights.has(clause.truth))) return same;
  const weightOf = (flag: Variable): number => Number(weights.get(flag) ?? 0n);
  if (denials.some(({ flag }) => (goal.minimise ? weightOf(flag) < 0 : weightOf(flag) > 0)))
    return same;

  const dropped = new Set(denials.flatMap(({ tie, clause }) => [tie, clause]));
  const truths = new Set(denials.map(({ clause }) => clause.truth));
  const halves = denials.map(({ flag, clause }): Constraint => ({
    kind: "clause",
    positive: [...clause.positive, flag],
    negative: clause.negative,
    span: clause.span,
  }));
  const model = {
    ...flat,
    variables: flat.variables.filter((each) => !truths.has(each)),
    constraints: [...constraints.filter((each) => !dropped.has(each)), ...halves],
  };
  const repair = (values: Values): Values => {
    const known = new Map(zip(outputs, values));
    const isSet = (flag: Variable): boolean => known.get(flag) === 1;
    let score = known.get(goal.variable) ?? 0;
    for (const { flag, clause } of denials) {
      const isNeeded = clause.negative.every(isSet) && !clause.positive.some(isSet);
      if (isNeeded || !isSet(flag)) continue;
      known.set(flag, 0);
      score -= weightOf(flag);
    }
    return [...known.set(goal.variable, score).values()];
  };
  return { model, repair };
}
