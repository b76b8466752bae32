/** One round: an engine searches what is left of the model. */
import type { Job } from "../../engines/backend.js";
import { Engine } from "../../engines/minizinc/engines.js";
import type { Random } from "../../evaluate/random.js";
import type { FlatModel } from "../../flat/model.js";
import type { Variable } from "../../flat/variables.js";
import { zip } from "../../syntax/containers.js";
import { IN_ORDER, type Method } from "./methods.js";
import { residualOf, type Request, type Values } from "./residual/residual.js";

export interface Round extends Request {
  readonly method: Method;
  readonly freed: readonly Variable[];
  /** With more constraints left than this, the round is given up. */
  readonly most?: number;
}

/** What one player brings to each of its rounds. */
export interface Turn {
  readonly random: Random;
  readonly stop: AbortSignal;
}

export interface Result {
  /** The best solution that it found. */
  readonly values?: Values;
  /** It searched all that was free. */
  readonly isComplete: boolean;
}

/** About what an engine takes to read a constraint. */
const READING_MILLISECONDS = 0.1;

/** Ample for a new worker to start. */
const STARTING_MILLISECONDS = 1500;

/** Throws `SolverError`, `OutOfRange` and `OutOfTime`. */
export async function playRound(
  job: Job,
  flat: FlatModel,
  round: Round,
  turn: Turn,
): Promise<Result> {
  const { method } = round;
  const { random, stop } = turn;
  const residual = residualOf(flat, round);
  if (!residual || stop.aborted) return { isComplete: !residual };
  if (residual.flat.constraints.length > (round.most ?? Infinity)) return { isComplete: false };
  const freed = [...new Set(round.freed)].flatMap((each) => residual.variableFor(each) ?? []);
  const limit = READING_MILLISECONDS * residual.flat.constraints.length + 2 * method.milliseconds;
  // A bound on what is left says nothing of the whole.
  const own: Job = { ...job, onBound: () => undefined };
  const engine = new Engine(method.engine, own, residual.flat);
  // An engine that has used up its limit on reading the model may take that for no limit.
  const control = new AbortController();
  const end = (): void => control.abort();
  const timer = round.isSolution ? setTimeout(end, 2 * limit + STARTING_MILLISECONDS) : undefined;
  stop.addEventListener("abort", end);
  let found: Values | undefined;
  const isComplete = await engine
    .run({
      ...method.search({ flat: residual.flat, freed, ordering: job.ordering, random }),
      wanted: Infinity,
      milliseconds: round.isSolution ? limit : undefined,
      isChecked: true,
      seed: Math.floor(random() * 1_000_000),
      stop: control.signal,
      onSearch: () => undefined,
      onValues: (values) => (found = values),
    })
    .finally(() => {
      clearTimeout(timer);
      stop.removeEventListener("abort", end);
    });
  if (!found || method.engine !== "highs")
    return { values: found && residual.whole(found), isComplete };
  // What is found in floating point counts only once an exact engine has confirmed it.
  const kept = zip(residual.flat.outputs, found);
  const again = {
    method: IN_ORDER,
    kept,
    isSolution: false,
    limits: new Map(),
    freed: [],
  };
  const { values } = await playRound(job, residual.flat, again, turn);
  return { values: values && residual.whole(values), isComplete };
}
