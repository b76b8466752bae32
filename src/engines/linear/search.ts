/** Searching with a solver that works in floating point: its answers are checked, and its proofs weighed. */
import { zip } from "../../syntax/containers.js";
import { objectiveOf, validateSolution } from "../../translate/validate.js";
import { SolverError, type Job } from "../backend.js";
import { excess, type IntegerRange } from "../../flat/passes/limits.js";
import { unlessRefuted } from "../../flat/errors.js";
import { decoderOf, type FlatModel } from "../../flat/model.js";
import { halved } from "../../flat/passes/halve.js";
import { hull } from "../../flat/ranges.js";
import { tightened } from "../../flat/passes/copies.js";
import { betterThan, extended, type Addition } from "../flatzinc/additions.js";
import { withinTime } from "../time-limit.js";
import { enumerate } from "./enumerate.js";
import { linearised, type LinearModel } from "./linearise.js";
import { loosened } from "./loosen.js";
import { doubtOfFlags, doubtOfModel } from "./tolerances.js";

type Values = readonly number[];

/** Past these, much of what HiGHS finds would be no solution. */
const RANGE: IntegerRange = { solver: "HiGHS", limit: 10n ** 7n, sumLimit: 10n ** 9n };

/** Whether each variable could be moved into that range. */
export const isNarrowEnough = (variables: FlatModel["variables"]): boolean =>
  variables.every(({ domain }) => {
    const [low, high] = hull(domain);
    return high - low <= 2n * RANGE.limit;
  });

interface Request extends Partial<Addition> {
  readonly wanted: number;
  readonly flags?: readonly string[];
  readonly isChecked?: boolean;
  readonly onValues: (values: Values) => void;
  readonly onBound?: (score: number) => void;
  readonly onDoubt?: Job["onDoubt"];
}

/** Runs the solver once, and is true if that says that its search has ended. */
type Launch = (
  program: LinearModel,
  listener: Pick<Request, "onValues" | "onBound">,
) => Promise<boolean>;

/** Throws `SolverError` unless these values of the outputs are a solution of the job's model. */
export function checkAnswer(solver: string, job: Job, flat: FlatModel, values: Values): void {
  const { model, instance, deadline } = job;
  const solution = decoderOf(flat)(values);
  const sound = withinTime(
    deadline + 1000,
    () =>
      validateSolution(model, instance, solution.values).length === 0 &&
      objectiveOf(model, instance, solution.values) === solution.objective,
  );
  if (!sound)
    throw new SolverError(`${solver} gave an answer that is not a solution`, "use another solver");
}

/** The linear form, with bounds as tight as the additions make them. Nothing if there is plainly no solution. */
function programFor(
  flat: FlatModel,
  additions: readonly Partial<Addition>[],
): LinearModel | undefined {
  const program = unlessRefuted(() => {
    const addsNothing = additions.every(({ constraints = [] }) => constraints.length === 0);
    const whole = addsNothing ? flat : tightened(extended(flat, additions));
    // The outputs alone tell HiGHS's solutions apart, so free Booleans repeat none.
    return linearised(halved(whole));
  });
  const error = program && excess(program, RANGE);
  if (error) throw error;
  return program;
}

/** The goal is a whole number, so a bound can be rounded towards it, unless that is within the solver's error. */
function wholeBound(bound: number, minimise = true): number {
  const error = 0.001 + 1e-6 * Math.abs(bound);
  return minimise ? Math.ceil(bound - error) : Math.floor(bound + error);
}

/** True if the whole space has been explored, on evidence that the solver's tolerances cannot spoil. */
export async function searchLinear(
  job: Job,
  flat: FlatModel,
  request: Request,
  launch: Launch,
): Promise<boolean> {
  const { model, repair } = withinTime(job.deadline, () => loosened(flat));
  const build = (addition: Partial<Addition>): LinearModel | undefined =>
    withinTime(job.deadline, () => programFor(model, [request, addition]));
  const doubtOf = (program: LinearModel): string | undefined =>
    doubtOfFlags(request.flags ?? []) ?? doubtOfModel(program);
  const goalAt = flat.goal ? flat.outputs.indexOf(flat.goal.variable) : -1;
  const improves = (values: Values, earlier: Values): boolean =>
    ((values[goalAt] ?? 0) - (earlier[goalAt] ?? 0)) * (flat.goal?.minimise ? 1 : -1) < 0;
  const solve = async (
    program: LinearModel,
    isBounding = false,
  ): Promise<{ ended: boolean; last?: Values }> => {
    let last: Values | undefined;
    const onValues = (columns: Values): void => {
      const values = repair(zip(columns, program.origins).map(([value, origin]) => value + origin));
      if (!request.isChecked) checkAnswer("highs", job, flat, values);
      // Repairing may have made an earlier solution the better one.
      if (last && model !== flat && !improves(values, last)) return;
      last = values;
      request.onValues(last);
    };
    const onBound = (column: number): void => {
      const score = wholeBound(column, flat.goal?.minimise) + (program.origins[goalAt] ?? 0);
      if (isBounding && Number.isSafeInteger(score)) request.onBound?.(score);
    };
    const ended = await launch(program, { onValues, onBound });
    return { ended, last };
  };

  let doubt: string | undefined;
  const optimise = async (score?: number): Promise<boolean> => {
    const program = build({ constraints: betterThan(flat, score) });
    doubt = program && doubtOf(program);
    if (!program || (doubt && score !== undefined)) return true;
    const { ended, last } = await solve(program, !doubt && score === undefined);
    // The best score may bound the variables so well that a second run can be believed.
    return ended && doubt && last ? optimise(last[goalAt]) : ended;
  };
  const satisfy = async (addition: Addition): Promise<Values | boolean> => {
    const program = build(addition);
    if (!program) return true;
    const { ended, last } = await solve(program);
    if (!last) doubt ??= doubtOf(program);
    return last ?? ended;
  };
  const ended = await (flat.goal ? optimise() : enumerate(flat, request.wanted, satisfy));
  if (ended && doubt) request.onDoubt?.(doubt);
  return ended && !doubt;
}
