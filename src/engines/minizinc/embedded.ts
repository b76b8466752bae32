/** One embedded engine on one core, searching in the model's order. It needs nothing installed. */
import { seeded } from "../../evaluate/random.js";
import type { Backend, Job } from "../backend.js";
import { objectiveAt, type FlatModel } from "../../flat/model.js";
import { constantGoal } from "../flatzinc/additions.js";
import { modelOrder } from "../flatzinc/orders.js";
import { Engine, ENGINES, MINIZINC_RELEASE, type EngineName } from "./engines.js";
import { execute, keepSpare } from "./pool.js";
import { listenerFor, runFlat } from "./run.js";
import { packageVersion } from "./thread.js";

const WARM_UP = `predicate int_lin_ne(array [int] of int: a, array [int] of var int: x, int: c);
var 1..3: x :: output_var; var 1..3: y; constraint int_lin_ne([1, 2], [x, y], 3);
solve :: int_search([x, y], input_order, indomain_min, complete) minimize x;`;

export async function prepareWorker(warm?: boolean): Promise<void> {
  if (keepSpare() || !warm) return;
  // A first run pays for compiling the solver's code.
  const flags = (): string[] => ["--solver", "gecode", "-a", "-s"];
  await execute({ text: WARM_UP, flags, hear: () => undefined });
}

export function identityOf(names: readonly EngineName[]): string {
  const engines = names.map((name) => `${name} ${ENGINES[name].version}`).join(", ");
  return `${engines} in MiniZinc ${MINIZINC_RELEASE} (${packageVersion()})`;
}

export function embedded(name: EngineName, flags: readonly string[]): Backend {
  const solve = (job: Job, flat: FlatModel, wanted: number): Promise<boolean> => {
    const engine = new Engine(name, job, flat);
    const phases = modelOrder(flat, job.ordering, seeded(job.seed ?? 0), name === "gecode");
    // This Gecode counts a whole search only if it optimises and keeps quiet until the end.
    const counted = name === "gecode" && job.measuring !== undefined;
    const quiet = counted && (flat.goal ? job.measuring === "counts" : wanted === 1);
    if (counted && !quiet) job.statistics.partialCounts = true;
    return engine.run({
      ...listenerFor(job, flat),
      ...(quiet && !flat.goal && constantGoal()),
      onBound: (score) => job.onBound(objectiveAt(flat, score)),
      phases,
      wanted: quiet ? 1 : wanted,
      seed: job.seed,
      flags,
    });
  };
  return {
    identity: () => [identityOf([name]), ...flags].join(" "),
    prepare: prepareWorker,
    run: (job) => runFlat(job, ENGINES[name].range, solve),
  };
}
