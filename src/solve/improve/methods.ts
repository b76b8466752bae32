/**
 * The ways in which an engine searches what a round has left free. Chuffed is not among them, since it needs
 * a new worker for each run, which takes as long as ten rounds.
 */
import type { Ordering } from "../../engines/backend.js";
import { dynamically, modelOrder } from "../../engines/flatzinc/orders.js";
import type { EngineName, Run } from "../../engines/minizinc/engines.js";
import { pick, shuffled, type Random } from "../../evaluate/random.js";
import type { Constraint } from "../../flat/constraints.js";
import { hasVariables, isLinear } from "../../flat/facts.js";
import type { FlatModel } from "../../flat/model.js";
import { isOpen, type Variable } from "../../flat/variables.js";

interface Situation {
  /** What is left of the model. */
  readonly flat: FlatModel;
  /** Those of its variables that the neighbourhood has freed. */
  readonly freed: readonly Variable[];
  readonly ordering: Ordering;
  readonly random: Random;
}

export interface Method {
  readonly name: string;
  readonly engine: EngineName;
  /** How long a round should take. Its search is ended after twice as long. */
  readonly milliseconds: number;
  /** How much is freed at first: the logarithm of its assignments, to base 2. */
  readonly bits: number;
  suits(flat: FlatModel): boolean;
  search(situation: Situation): Pick<Run, "phases" | "flags">;
}

/** So many take about as long as MiniZinc needs to start a run. */
const FAILURES = ["--fail", "300"];

export const IN_ORDER: Method = {
  name: "in the model's order",
  engine: "gecode",
  milliseconds: 100,
  bits: 70,
  suits: () => true,
  search: ({ flat, ordering, random }) => ({
    phases: modelOrder(flat, ordering, random),
    flags: FAILURES,
  }),
};

const VALUES = ["indomain_min", "indomain_min", "indomain_random", "indomain_max"];

const BY_FAILURES: Method = {
  ...IN_ORDER,
  name: "by failures",
  search({ flat, freed, ordering, random }) {
    const first = dynamically(shuffled(freed, random), "dom_w_deg", pick(VALUES, random));
    return { phases: [...first, ...modelOrder(flat, ordering, random)], flags: FAILURES };
  },
};

/** The terms that add to the cost, if the goal is a sum, but for those that are mere flags. */
function costsIn({ constraints, goal }: FlatModel): Variable[] {
  const sum = goal && constraints.find(({ defines }) => defines === goal.variable);
  if (!goal || sum?.kind !== "linear") return [];
  return sum.terms.flatMap(([coefficient, variable]) =>
    coefficient > 0n && variable !== goal.variable && isOpen(variable) && !variable.flag
      ? variable
      : [],
  );
}

/** It settles first the cost that would lose most by missing its best value. */
const BY_REGRET: Method = {
  ...IN_ORDER,
  name: "by regret",
  suits: (flat) => costsIn(flat).length > 1,
  search({ flat, ordering, random }) {
    const costs = shuffled(costsIn(flat), random);
    const first = flat.goal?.minimise
      ? dynamically(costs, "max_regret")
      : dynamically(costs, "largest", "indomain_max");
    return { phases: [...first, ...modelOrder(flat, ordering, random)], flags: FAILURES };
  },
};

/** Its linear form is large, and has a weak relaxation. */
const isFarFromLinear = (constraint: Constraint): boolean =>
  constraint.kind === "global" ||
  (constraint.kind === "element" && hasVariables(constraint.options));

const LINEAR: Method = {
  name: "as a linear program",
  engine: "highs",
  milliseconds: 400,
  bits: 200,
  suits: ({ constraints }) =>
    !constraints.some(isFarFromLinear) &&
    4 * constraints.filter(isLinear).length >= constraints.length,
  search: () => ({ phases: [] }),
};

export const METHODS: readonly Method[] = [IN_ORDER, BY_FAILURES, BY_REGRET, LINEAR];
