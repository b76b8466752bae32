/**
 * Where each flag in `sum <= c` implies that a site is open, the sum is also at most `c * open`. That
 * rules out no solution, but without it a relaxation may use all of a site and pay for a fraction.
 */
import type { Constraint } from "../../flat/constraints.js";
import type { Variable } from "../../flat/variables.js";
import { cached, onlyOf } from "../../syntax/containers.js";

export interface Capacity {
  readonly limit: Constraint<"linear">;
  readonly open: Variable;
}

function implicationsIn(constraints: readonly Constraint[]): Map<Variable, Set<Variable>> {
  const implied = new Map<Variable, Set<Variable>>();
  for (const each of constraints) {
    if (each.kind !== "clause" || each.truth) continue;
    const premise = onlyOf(each.negative);
    const conclusion = onlyOf(each.positive);
    if (premise && conclusion) cached(implied, premise, () => new Set()).add(conclusion);
  }
  return implied;
}

export function capacitiesIn(constraints: readonly Constraint[]): Capacity[] {
  const implied = implicationsIn(constraints);
  const implies = (premise: Variable | undefined, conclusion: Variable): boolean =>
    premise !== undefined && (premise === conclusion || !!implied.get(premise)?.has(conclusion));
  return constraints.flatMap((limit) => {
    if (limit.kind !== "linear" || limit.relation !== "le" || limit.total <= 0n) return [];
    const { terms, truth } = limit;
    const first = terms[0]?.[1].flag;
    const open = [...((first && implied.get(first)) ?? [])].find(
      (each) =>
        (!truth || implies(each, truth)) && terms.every(([, { flag }]) => implies(flag, each)),
    );
    return open ? [{ limit, open }] : [];
  });
}
