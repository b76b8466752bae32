/** Tries streamlined models first, and then the complete one, which alone can prove anything. */
import { hasObjective, type Specification } from "../check/specification.js";
import { InputError, type Source } from "../syntax/diagnostic.js";
import type { Instance } from "../translate/instance.js";
import { SolverError, type Statistics } from "../engines/backend.js";
import { solveRacing, type RaceOptions } from "./race/race.js";
import { together } from "./run.js";
import { isBetter, solveModel, type Solution, type SolveResult } from "./solve.js";
import { deadlineAfter, secondsUntil } from "../engines/time-limit.js";

export interface Streamlined {
  /** Its streamliners, as in `1,4`. */
  readonly numbers: string;
  readonly source: Source;
}

export interface AheadOptions extends RaceOptions {
  /** Seconds for each streamlined model, in place of its share of the time limit. */
  readonly streamlinerTime?: number;
}

/** The part of a time limit that the streamlined models share, and what each gets without one. */
const SHARE = 0.5;
const DEFAULT_SECONDS = 60;

interface Found {
  readonly numbers: string;
  readonly result: SolveResult;
  readonly solution: Solution;
}

/** With no streamlined model, this is `solveRacing`. With any, it finds at most one solution. */
export async function solveAhead(
  spec: Specification,
  instance: Instance,
  streamlined: readonly Streamlined[],
  complete: Source,
  options: AheadOptions,
): Promise<SolveResult> {
  const isAnswered = options.start && !hasObjective(spec);
  if (streamlined.length === 0 || isAnswered) return solveRacing(spec, instance, complete, options);
  const { timeLimit = Infinity, streamlinerTime, signal } = options;
  const deadline = deadlineAfter(timeLimit);
  const shared = deadlineAfter(timeLimit * SHARE);
  const quiet = { ...options, onSolution: undefined, onParameters: undefined };
  let spent: Statistics = { buildSeconds: 0, searchSeconds: 0 };
  let best: Found | undefined;

  const tryOne = async ({ numbers, source }: Streamlined, left: number): Promise<void> => {
    const share = timeLimit < Infinity ? secondsUntil(shared) / left : DEFAULT_SECONDS;
    const own = Math.min(streamlinerTime ?? share, secondsUntil(deadline));
    try {
      const result = await solveModel(spec, instance, source, { ...quiet, timeLimit: own });
      const [solution] = result.solutions;
      spent = together(result.statistics, spent);
      // One that there was no time to validate is passed over.
      if (solution?.faults && isBetter(spec, solution.objective, best?.solution.objective))
        best = { numbers, result, solution };
    } catch (error) {
      if (!(error instanceof SolverError || error instanceof InputError)) throw error;
      options.onWarning?.(`streamliners ${numbers} are passed over: ${error.message}`);
    }
  };
  const answer = (result: SolveResult, solution: Solution | undefined): SolveResult => {
    if (solution) options.onSolution?.(solution);
    const solutions = solution && !options.onSolution ? [solution] : [];
    return { ...result, statistics: spent, solutions };
  };
  const answerWith = (found: Found, stopped: SolveResult["stopped"]): SolveResult => {
    const by = [found.result.credit?.found, `streamliners ${found.numbers}`].filter(Boolean);
    return answer(
      { ...found.result, stopped, credit: { found: by.join(" with ") } },
      found.solution,
    );
  };

  for (const [at, each] of streamlined.entries()) {
    if (signal?.aborted) break;
    await tryOne(each, streamlined.length - at);
    if (best && !hasObjective(spec)) return answerWith(best, undefined);
  }
  const last = { ...options, onSolution: undefined, timeLimit: secondsUntil(deadline) };
  const result = await solveRacing(spec, instance, complete, last).catch((error: unknown) => {
    // As with any model, the best so far is reported even if the solver then fails.
    if (best) options.onSolution?.(best.solution);
    throw error;
  });
  spent = together(result.statistics, spent);
  const [solution] = result.solutions;
  return best && isBetter(spec, best.solution.objective, solution?.objective)
    ? answerWith(best, result.stopped)
    : answer(result, solution);
}
