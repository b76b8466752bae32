/**
 * MiniZinc keeps some memory for every solution that it prints. So a long enumeration in a fixed order
 * is cut into runs, each in a fresh worker, and each starting after the last one's last solution.
 */
import { zip } from "../../syntax/containers.js";
import type { Statistics } from "../backend.js";
import type { FlatModel } from "../../flat/model.js";
import { after } from "../flatzinc/additions.js";
import type { Run } from "./engines.js";

/** Measured roughly: what MiniZinc keeps for a solution and for each of its values. */
const BYTES_EACH = 600;
const BYTES_A_VALUE = 8;
const BYTES_A_RUN = 30_000_000;

const batchSize = ({ outputs }: FlatModel): number =>
  Math.ceil(BYTES_A_RUN / (BYTES_EACH + BYTES_A_VALUE * outputs.length));

export const needsBatches = (flat: FlatModel, { wanted, phases }: Run): boolean =>
  !flat.goal &&
  wanted > batchSize(flat) &&
  phases.every(({ choice, value }) => choice === "input_order" && value === "indomain_min");

/** `runOn` gives a way to make runs of a model. A run that it `spends` leaves its worker for a new one. */
export async function inBatches(
  flat: FlatModel,
  run: Run,
  runOn: (flat: FlatModel) => (run: Run, spends: boolean) => Promise<boolean>,
): Promise<boolean> {
  const order = run.phases.flatMap(({ variables }) => variables);
  const known = new Set(flat.outputs.map(({ id }) => id));
  const outputs = [...flat.outputs, ...order.filter(({ id }) => !known.has(id))];
  const once = runOn({ ...flat, outputs });
  const earlier = { nodes: 0, failures: 0 };
  let last: readonly number[] | undefined;
  for (let left = run.wanted; ;) {
    const values = new Map(
      zip(
        outputs.map(({ id }) => id),
        last ?? [],
      ),
    );
    const start = last && after(order.map((variable) => [variable, values.get(variable.id) ?? 0]));
    const wanted = Math.min(left, batchSize(flat));
    const statistics: Partial<Statistics> = {};
    let found = 0;
    const onValues = (all: readonly number[]): void => {
      found++;
      last = all;
      run.onValues(all.slice(0, flat.outputs.length));
    };
    const complete = await once(
      { ...run, ...start, wanted, statistics, onValues },
      start !== undefined,
    );
    earlier.nodes += statistics.nodes ?? 0;
    earlier.failures += statistics.failures ?? 0;
    if (statistics.nodes !== undefined) Object.assign(run.statistics ?? {}, earlier);
    left -= found;
    if (complete || found < wanted || left === 0) return complete;
  }
}
