/** What `solve` says about a run, while it goes on and once it has ended. */
import { gapOf, showObjective } from "../evaluate/objective.js";
import { SolverError } from "../engines/backend.js";
import type { Outcome, Progress } from "../solve/run.js";
import type { RivalModel, SolveResult } from "../solve/solve.js";
import { isFancy, showStatus } from "./terminal.js";

/** Which engines and models gave the answer, where there were several to choose from. */
export function credits(run: string, { credit = {}, authors = {} }: SolveResult): string[] {
  const by = (engine: string | undefined, rival: RivalModel | undefined): string =>
    [engine, rival && `${run}.${rival.name}`].filter(Boolean).join(" on ");
  const proved = by(credit.proved, authors.proved);
  const rivals = [...new Set([authors.found, authors.proved])].flatMap((rival) =>
    typeof rival === "object" ? `${run}.${rival.name} is ${rival.label}` : [],
  );
  if (authors.found === "start")
    return [
      ...rivals,
      `this is the solution that the search started from${proved && `, proved by ${proved}`}`,
    ];
  const found = by(credit.found, authors.found);
  if (found && proved && found !== proved)
    return [...rivals, `found by ${found}, proved by ${proved}`];
  return found || proved ? [...rivals, `answered by ${found || proved}`] : [];
}

/** The best objective that is still conceivable, and how far away it is. */
export function showBound({ objective, bound }: Pick<Progress, "objective" | "bound">): string {
  const gap = gapOf(objective, bound);
  return gap === undefined ? "" : `bound ${bound}, gap ${(100 * gap).toPrecision(3)}%`;
}

/** Where the time went, and what to try. */
export function timeAdvice({ buildSeconds, searchSeconds }: Outcome["statistics"]): string {
  if (searchSeconds === 0)
    return "building the model used all the time: raise --limit-time, or try a smaller model from --portfolio 4";
  const spent = `building took ${buildSeconds.toFixed(1)} s and searching ${searchSeconds.toFixed(1)} s`;
  return buildSeconds > searchSeconds
    ? `${spent}: raise --limit-time, or try a smaller model from --portfolio 4`
    : `${spent}: raise --limit-time, try another --seed, or let 'tincture compare' find a better model`;
}

export const outOfTimeEarly = (path: string): SolverError =>
  new SolverError(
    `${path}: time ran out with no answer`,
    "reading it used all the time: raise --limit-time",
  );

export function noAnswer(run: string, { stopped, doubt, statistics }: Outcome): SolverError {
  if (doubt)
    return new SolverError(
      `${run}: no solution was found, but there may be one: ${doubt}`,
      "use an exact solver, such as auto, gecode or chuffed",
    );
  if (stopped === "streamliners")
    return new SolverError(
      `${run}: the streamliners removed every solution that there may be`,
      "try others, or solve without them",
    );
  return stopped === "solver"
    ? new SolverError(
        `${run}: the solver stopped with no answer`,
        "look for a limit in --solver-options",
      )
    : new SolverError(`${run}: time ran out with no answer`, timeAdvice(statistics));
}

const REFRESH_MILLISECONDS = 100;

/** On a terminal, a line with the time, the best objective and the engines at work. */
export class LiveLine {
  private progress?: Progress;
  private started = 0;
  private timer?: NodeJS.Timeout;

  /** `solver` is shown where there is only one engine. */
  constructor(private readonly solver = "") {}

  readonly update = (progress: Progress): void => {
    if (!isFancy(process.stderr)) return;
    this.progress = progress;
    if (this.timer) return;
    this.started = performance.now();
    this.timer = setInterval(() => this.draw(), REFRESH_MILLISECONDS).unref();
    // Building blocks the thread, and so the timer.
    this.draw();
  };

  end(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    showStatus([]);
  }

  private draw(): void {
    if (!this.progress) return;
    const { searching, solutions, objective, engines } = this.progress;
    const time = `${((performance.now() - this.started) / 1000).toFixed(1)} s`;
    const found =
      objective === undefined ? `${solutions} found` : `best ${showObjective(objective)}`;
    const state = solutions > 0 ? found : searching ? "searching" : "building";
    showStatus(
      [time, state, showBound(this.progress), engines.join(", ") || this.solver].filter(Boolean),
    );
  }
}
