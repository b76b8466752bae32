/**
 * Where a stretch of a route is kept, the loads along it differ by constants. One variable then stands for
 * them all, so that what is left of a model grows with what is free.
 */
import { differenceIn, type Constraint } from "../../../flat/constraints.js";
import { Unsatisfiable } from "../../../flat/errors.js";
import { forEachVariable, renamed, renamingBy } from "../../../flat/facts.js";
import { searchOn, type FlatModel } from "../../../flat/model.js";
import { intersect, shifted } from "../../../flat/ranges.js";
import type { Variable } from "../../../flat/variables.js";
import { cached, hasFirst } from "../../../syntax/containers.js";

/** A variable's value is that of `base`, and `more`. */
export interface Offset {
  readonly base: Variable;
  readonly more: bigint;
}

function equation(variable: Variable, { base, more }: Offset): Constraint {
  const terms = [
    [1n, variable],
    [-1n, base],
  ] as const;
  return {
    kind: "linear",
    relation: "eq",
    terms: terms.toSorted(([, a], [, b]) => a.id - b.id),
    total: more,
  };
}

/** Each linked variable's offset from the first that it is linked to. Throws `Unsatisfiable`. */
function offsetsIn(
  links: ReadonlyMap<Variable, Offset[]>,
  bases: readonly Variable[],
): Map<Variable, Offset> {
  const offsets = new Map<Variable, Offset>();
  for (const base of bases) {
    if (offsets.has(base)) continue;
    offsets.set(base, { base, more: 0n });
    const reached = [{ variable: base, more: 0n }];
    for (const { variable, more } of reached) {
      for (const link of links.get(variable) ?? []) {
        const own = more - link.more;
        const known = offsets.get(link.base);
        if (known && known.more !== own) throw new Unsatisfiable();
        if (known) continue;
        offsets.set(link.base, { base, more: own });
        reached.push({ variable: link.base, more: own });
      }
    }
  }
  return offsets;
}

/** By id, a copy of each base that leaves all of its chain in their domains. Throws `Unsatisfiable`. */
function narrowedBases(offsets: ReadonlyMap<Variable, Offset>): Map<number, Variable> {
  const bases = new Map<number, Variable>();
  for (const [variable, { base, more }] of offsets) {
    const allowed = shifted(variable.domain, -more);
    const domain = intersect((bases.get(base.id) ?? base).domain, allowed);
    if (!hasFirst(domain)) throw new Unsatisfiable();
    bases.set(base.id, { ...base, domain });
  }
  return bases;
}

/** An equal model, and the offset of each variable that it has lost. Throws `Unsatisfiable`. */
export function withoutChains(flat: FlatModel): {
  flat: FlatModel;
  lost: ReadonlyMap<number, Offset>;
} {
  const links = new Map<Variable, Offset[]>();
  const needed = new Set(flat.goal ? [flat.goal.variable] : []);
  const others = flat.constraints.filter((constraint) => {
    const difference =
      constraint.kind === "linear" && !constraint.truth && differenceIn(constraint);
    if (!difference) forEachVariable(constraint, (variable) => needed.add(variable));
    else {
      const [a, b, total] = difference;
      cached(links, a, () => []).push({ base: b, more: total });
      cached(links, b, () => []).push({ base: a, more: -total });
    }
    return !difference;
  });
  const offsets = offsetsIn(links, [
    ...[...needed].filter((each) => links.has(each)),
    ...links.keys(),
  ]);
  const bases = narrowedBases(offsets);
  const lost = new Map<number, Offset>();
  const equations: Constraint[] = [];
  for (const [variable, { base, more }] of offsets) {
    if (variable === base) continue;
    if (needed.has(variable)) equations.push(equation(variable, { base, more }));
    else lost.set(variable.id, { base: bases.get(base.id) ?? base, more });
  }
  const standIn = renamingBy(
    (variable) => lost.get(variable.id)?.base ?? bases.get(variable.id) ?? variable,
  );
  const { goal } = flat;
  const own: FlatModel = {
    ...flat,
    ...searchOn(
      flat.branching.map((item) => item.map(standIn)),
      flat.search.map(standIn),
    ),
    variables: flat.variables.filter(({ id }) => !lost.has(id)).map(standIn),
    constraints: [...others, ...equations].map((constraint) => renamed(constraint, standIn)),
    outputs: [...new Set(flat.outputs.map(standIn))],
    goal: goal && { ...goal, variable: standIn(goal.variable) },
  };
  return { flat: own, lost };
}
