/** The ways of searching that `auto` chooses among. Each goes on until it has a proof, or is stopped. */
import { shuffled, type Random } from "../../evaluate/random.js";
import { zip, type NonEmpty } from "../../syntax/containers.js";
import type { Ordering } from "../../engines/backend.js";
import type { FlatModel, Guide } from "../../flat/model.js";
import { hull } from "../../flat/ranges.js";
import type { Variable } from "../../flat/variables.js";
import { dynamically, inOrder, modelOrder } from "../../engines/flatzinc/orders.js";
import { keepingOnRestart } from "../../engines/flatzinc/restarts.js";
import { partsOf } from "./parts.js";
import type { EngineName, Run } from "../../engines/minizinc/engines.js";

export interface Situation {
  readonly flat: FlatModel;
  readonly ordering: Ordering;
  readonly random: Random;
  /** How many runs this strategy has had. */
  readonly round: number;
  /** More than one solution is wanted, and there is no objective. */
  readonly enumerating: boolean;
  /** The outputs of the best solution so far. */
  readonly best?: Guide;
}

export interface Strategy {
  /** As the user sees it. */
  readonly name: string;
  readonly engine: EngineName;
  /** It has nothing to do until there is a solution to improve. */
  readonly improves?: boolean;
  /** Its runs end at a limit of failures, and the next one follows. */
  readonly restarts?: boolean;
  /** It has nothing to do once there is a solution. */
  readonly pioneers?: boolean;
  /** The next run. No addition may rule out a solution, so that any run that ends is a proof. */
  readonly next: (situation: Situation) => Attempt;
}

interface Attempt extends Pick<Run, "phases" | "flags" | "variables" | "constraints"> {
  /** A score to beat, though no solution may. The run then proves something only if it finds one. */
  readonly guess?: number;
  /** It searches only a part of the space, so its end proves nothing. */
  readonly partial?: boolean;
  /** It does not have to beat the best solution so far. */
  readonly unbounded?: boolean;
}

/** Each run reads the model again, so it must fail this often to be worth its start. */
const FAILURES = 1000;

/** A small model fails quickly, so it can afford longer runs, which learn better weights. */
const failuresFor = ({ constraints }: FlatModel): number =>
  FAILURES * (constraints.length < 1000 ? 5 : 1);

const inTurn = <T>(options: NonEmpty<T>, round: number): T =>
  options[round % options.length] ?? options[0];

/** The outputs that have a value in the best solution. */
const valuesOf = ({ outputs }: FlatModel, best: Guide): [Variable, number][] =>
  zip(outputs, best).filter((pair): pair is [Variable, number] => pair[1] !== undefined);

/** 1, 1, 2, 1, 1, 2, 4, …: Luby's lengths for restarts, with `at` counted from 1. */
function luby(at: number): number {
  const power = 2 ** Math.floor(Math.log2(at + 1));
  return power === at + 1 ? power / 2 : luby(at - power + 1);
}

export const IN_ORDER: Strategy = {
  name: "gecode in the model's order",
  engine: "gecode",
  next: ({ flat, ordering, random }) => ({ phases: modelOrder(flat, ordering, random) }),
};

/**
 * A good score often takes away most of the work: with half the bins, each item is placed in a quarter
 * of the time. This starts an eighth of the way from the best conceivable score to the worst.
 */
export const HOPEFUL: Strategy = {
  name: "gecode with a guessed bound",
  engine: "gecode",
  pioneers: true,
  restarts: true,
  next({ flat, ordering, random, round }) {
    const bounds = hull(flat.goal?.variable.domain ?? [[0n, 0n]]);
    const low = Number(bounds[0]);
    const high = Number(bounds[1]);
    const slack = Math.ceil((high - low + 1) * Math.min(1, 2 ** round / 8));
    return {
      phases: modelOrder(flat, ordering, random),
      flags: ["--fail", String((FAILURES / 10) * 2 ** Math.min(round, 16))],
      guess: flat.goal?.minimise ? low + slack : high - slack,
    };
  },
};

/**
 * The best conceivable score first, and then each worse one. The tighter a bound, the more it prunes, so
 * an optimum may be far easier to find than the score just short of it. It suits a goal with few values.
 */
export const FROM_THE_BOUND: Strategy = {
  name: "gecode from the best bound",
  engine: "gecode",
  next: ({ flat: { goal, search } }) => ({
    phases: [
      ...inOrder(goal ? [goal.variable] : [], goal?.minimise ? "indomain_min" : "indomain_max"),
      ...dynamically(search, "dom_w_deg"),
    ],
  }),
};

/** The lengths of these two lists share no factor, so every pair comes up. */
const CHOICES = ["dom_w_deg", "afc_max", "dom_w_deg"] as const;
const VALUES = ["indomain_min", "indomain_median", "indomain_random", "indomain_max"] as const;

/** The embedded Gecode has neither restarts nor a seed, so each restart is a run in a new order. */
export const RESTARTING: Strategy = {
  name: "gecode with restarts",
  engine: "gecode",
  restarts: true,
  next({ flat, random, round, enumerating }) {
    const variables = round === 0 ? flat.search : shuffled(flat.search, random);
    return {
      phases: dynamically(
        variables,
        inTurn(CHOICES, round),
        inTurn(VALUES, round),
        flat.search[0]?.sort,
      ),
      flags: enumerating ? [] : ["--fail", String(failuresFor(flat) * luby(round + 1))],
    };
  },
};

const chuffed = (name: string, flags: readonly string[]): Strategy => ({
  name,
  engine: "chuffed",
  next: ({ flat, ordering, random }) => ({
    phases: modelOrder(flat, ordering, random, false),
    // With an objective, it tries each variable at its value in the best solution so far.
    flags: flat.goal ? [...flags, "--sbps"] : flags,
  }),
});

/** It alternates between the model's order and the variables most active in conflicts. */
export const FREE_SEARCH = chuffed("chuffed with free search", ["-f"]);

export const BY_ACTIVITY = chuffed(
  "chuffed by activity",
  "--vsids --restart luby --restart-scale 100".split(" "),
);

/** How many neighbourhoods one run draws from. It tries about a hundred each second. */
const DRAWN_FROM = 400;

/** One run goes through many small neighbourhoods, and keeps what it learns. It finds a first solution if need be. */
export const WITHIN_RESTARTS: Strategy = {
  name: "chuffed in large neighbourhoods",
  engine: "chuffed",
  next({ flat, ordering, random, best = [] }) {
    const parts = partsOf(flat);
    const freed = Array.from({ length: DRAWN_FROM }, () => parts?.draw(random) ?? []);
    return {
      ...keepingOnRestart(parts?.choices ?? [], freed, new Map(valuesOf(flat, best)), flat.goal),
      phases: modelOrder(flat, ordering, random, false),
      flags: "-f --restart constant --restart-scale 100".split(" "),
      partial: true,
    };
  },
};

export const LINEAR: Strategy = {
  name: "highs",
  engine: "highs",
  next: () => ({ phases: [] }),
};

/** HiGHS cannot be handed a solution, and its best heuristics improve one of its own. A bound would keep it from finding any. */
export const LINEAR_AFRESH: Strategy = {
  ...LINEAR,
  next: ({ round }) => ({ phases: [], unbounded: round === 0 }),
};
