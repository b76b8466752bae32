/** What every use of MiniZinc shares: the flat model of a job, and the flags that limit a run. */
import { withWholeGlobals } from "../../emit/decompositions.js";
import type { Job } from "../backend.js";
import { withSearchSteps } from "../../flat/passes/copies.js";
import { withinRange, type IntegerRange } from "../../flat/passes/limits.js";
import { withRankedPrices } from "../../flat/passes/prices.js";
import { flattenModel } from "../../flat/flatten.js";
import { decoderOf, objectiveAt, type FlatModel } from "../../flat/model.js";
import { hull } from "../../flat/ranges.js";
import { withinTime } from "../time-limit.js";
import type { Listener } from "./transcript.js";

/** The flag that tells the solver how long it has left. */
export const timeFlag = (deadline: number): string[] => {
  const left = Math.max(1, Math.ceil(deadline - performance.now()));
  return left < 2 ** 31 ? ["--time-limit", String(left)] : [];
};

export const countFlags = (wanted: number): string[] =>
  wanted === 1 ? [] : wanted < 2 ** 31 ? ["-n", String(wanted)] : ["-a"];

export function listenerFor(job: Job, flat: FlatModel): Listener {
  const decode = decoderOf(flat);
  return {
    stop: job.stop,
    statistics: job.statistics,
    onSearch: job.onSearch,
    onDoubt: job.onDoubt,
    onValues: (values) => job.onSolution(decode(values)),
  };
}

/** Reports solutions to the job, and is true if it explored the whole space. */
type FlatSolver = (job: Job, flat: FlatModel, wanted: number) => Promise<boolean>;

/** The job's model with all that its search needs. Nothing if it plainly has no solution. */
export function flatOf(job: Job, range: IntegerRange): FlatModel | undefined {
  return withinTime(job.deadline, () => {
    const built = flattenModel(job.model, job.instance.environment);
    const guided = job.ordering.heuristic ? undefined : job.ordering.guided;
    if (!built || !guided) return built && withinRange(built, range);
    const { standIn, leastFirst } = guided;
    const stepped = standIn === undefined ? built : withSearchSteps(built, standIn);
    const priced = leastFirst.filter((item) => item !== standIn);
    return withinRange(priced.reduce(withRankedPrices, stepped), range);
  });
}

/** Flattens the job's model, and gives it to the solver unless that has settled it. */
export async function runFlat(
  given: Job,
  range: IntegerRange,
  solve: FlatSolver,
): Promise<boolean> {
  const job = given.withHelpers ? given : { ...given, model: withWholeGlobals(given.model) };
  const { statistics } = job;
  const flat = flatOf(job, range);
  if (!flat || (flat.outputs.length === 0 && flat.constraints.length === 0)) {
    Object.assign(statistics, { variables: 0, constraints: 0, nodes: 0, failures: 0 });
    if (flat) job.onSolution(decoderOf(flat)([]));
    return true;
  }
  statistics.variables = flat.variables.length;
  statistics.constraints = flat.constraints.length;
  if (flat.goal) {
    const ideal = hull(flat.goal.variable.domain)[flat.goal.minimise ? 0 : 1];
    job.onBound(objectiveAt(flat, ideal));
  }
  if (flat.goal || !job.optimising) return solve(job, flat, flat.goal ? Infinity : job.solutions);

  // With a constant objective, any one solution is optimal.
  let found = false;
  const onSolution: Job["onSolution"] = (solution) => {
    found = true;
    job.onSolution(solution);
  };
  return (await solve({ ...job, onSolution }, flat, 1)) || found;
}
