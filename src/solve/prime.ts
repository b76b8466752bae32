/** Solves an Essence′ model. It reads that text and its parameters, and nothing else. */
import { checkPrime, statementsOf } from "../check/specification.js";
import { typeOf } from "../syntax/build.js";
import type { Source } from "../syntax/diagnostic.js";
import { readInstance } from "../translate/instance.js";
import type { Backend } from "../engines/backend.js";
import { solveInStages } from "./lexicographic.js";
import { runBackend, timedOut, type Outcome, type PrimeOptions } from "./run.js";
import { openSolver } from "./solvers.js";
import { deadlineAfter, secondsSince, secondsUntil, unlessLate } from "../engines/time-limit.js";

/** Throws `InputError` for a faulty model or parameter, and `SolverError` if the solver fails. */
export async function solvePrime(
  source: Source,
  parameters: Source | undefined,
  options: PrimeOptions = {},
  backend: Backend = openSolver(options),
): Promise<Outcome> {
  // If it cannot start, the run says so.
  backend.prepare().catch(() => undefined);
  const started = performance.now();
  const deadline = deadlineAfter(options.timeLimit);
  const problem = unlessLate(deadline, () => {
    const model = checkPrime(source);
    return { model, instance: readInstance(model, parameters) };
  });
  if (!problem) return timedOut(secondsSince(started));
  const [objective] = statementsOf(problem.model, "minimising", "maximising");
  if (!objective || typeOf(objective.value).kind !== "matrix")
    return runBackend(backend, problem, options, started);
  return solveInStages(problem, options, (stage, own) =>
    solvePrime(stage, parameters, { ...own, timeLimit: secondsUntil(deadline) }, backend),
  );
}
