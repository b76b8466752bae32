/** The ways in which an engine searches what a round has left free. */
import type { Ordering } from "../../engines/backend.js";
import { dynamically, modelOrder } from "../../engines/flatzinc/orders.js";
import type { EngineName, Run } from "../../engines/minizinc/engines.js";
import { pick, shuffled, type Random } from "../../evaluate/random.js";
import { isLinear } from "../../flat/facts.js";
import type { FlatModel } from "../../flat/model.js";
import type { Variable } from "../../flat/variables.js";

export interface Method {
  readonly name: string;
  readonly engine: EngineName;
  /** How long a round should take. Its search is ended after twice as long. */
  readonly milliseconds: number;
  /** How much is freed at first: the logarithm of its assignments, to base 2. */
  readonly bits: number;
  suits(flat: FlatModel): boolean;
  /** `freed` are the residual model's variables that the neighbourhood has freed. */
  search(
    flat: FlatModel,
    freed: readonly Variable[],
    ordering: Ordering,
    random: Random,
  ): Pick<Run, "phases" | "flags">;
}

const FAILURES = ["--fail", "300"];

export const IN_ORDER: Method = {
  name: "in the model's order",
  engine: "gecode",
  milliseconds: 100,
  bits: 90,
  suits: () => true,
  search: (flat, _, ordering, random) => ({
    phases: modelOrder(flat, ordering, random),
    flags: FAILURES,
  }),
};

const BY_FAILURES: Method = {
  ...IN_ORDER,
  name: "by failures",
  search(flat, freed, ordering, random) {
    const value = pick(["indomain_min", "indomain_min", "indomain_random", "indomain_max"], random);
    const first = dynamically(shuffled(freed, random), "dom_w_deg", value);
    return { phases: [...first, ...modelOrder(flat, ordering, random)], flags: FAILURES };
  },
};

const LEARNING: Method = {
  name: "with learning",
  engine: "chuffed",
  milliseconds: 400,
  bits: 200,
  suits: () => true,
  search: (flat, _, ordering, random) => ({
    phases: modelOrder(flat, ordering, random, false),
    flags: ["-f", "--sbps"],
  }),
};

const LINEAR: Method = {
  name: "as a linear program",
  engine: "highs",
  milliseconds: 600,
  bits: 250,
  suits: ({ constraints }) =>
    constraints.every(({ kind }) => kind !== "global") &&
    3 * constraints.filter(isLinear).length >= constraints.length,
  search: () => ({ phases: [] }),
};

export const METHODS: readonly Method[] = [IN_ORDER, BY_FAILURES, LEARNING, LINEAR];
