/** What the engines have found between them. Only what is new reaches the job. */
import type { Job } from "../../engines/backend.js";
import {
  decoderOf,
  objectiveAt,
  outputsOf,
  type FlatModel,
  type Guide,
  type PrimeSolution,
} from "../../flat/model.js";
import { includes } from "../../flat/ranges.js";

export class Findings {
  count = 0;
  /** The outputs of the best solution so far, and its goal. Absent without an objective. */
  best?: {
    readonly values: Guide;
    readonly score: number;
    /** Set unless it was found in this very model. */
    readonly from?: PrimeSolution;
  };
  /** Whether another engine could yet find a solution again, so that it has to be remembered. */
  remembering = true;
  private readonly seen = new Set<string>();
  private heard?: PrimeSolution;
  private readonly goalAt: number;
  private readonly decode: (values: readonly number[]) => PrimeSolution;

  constructor(
    private readonly job: Job,
    private readonly flat: FlatModel,
  ) {
    this.decode = decoderOf(flat);
    this.goalAt = flat.goal ? flat.outputs.indexOf(flat.goal.variable) : -1;
  }

  scoreOf(values: readonly number[]): number | undefined {
    return values[this.goalAt];
  }

  /** Whether the best solution is better than this score. No score is the worst of all. */
  beats(score: number | undefined): boolean {
    if (!this.best) return false;
    if (score === undefined) return true;
    return this.flat.goal?.minimise ? this.best.score < score : this.best.score > score;
  }

  /** Hears a run's bound. That run may have looked only for what beats the best solution. */
  bound(score: number): void {
    this.job.onBound(
      objectiveAt(this.flat, this.best && this.beats(score) ? this.best.score : score),
    );
  }

  /** Takes a solution of the specification as the best, if it is. It need not be one of this model. */
  private adopt(solution: PrimeSolution): boolean {
    const { goal, offset = 0n } = this.flat;
    if (!goal || solution.objective === undefined || typeof solution.objective === "object")
      return false;
    const exact = BigInt(solution.objective) - offset;
    const score = Number(exact);
    // Outside the goal's domain it may be too large for an engine.
    if (!includes(goal.variable.domain, exact)) return false;
    if (score === this.best?.score || this.beats(score)) return false;
    this.best = {
      values: outputsOf(this.flat, solution).with(this.goalAt, score),
      score,
      from: solution,
    };
    this.count++;
    return true;
  }

  /** The job is not told again of its own outside solution. */
  lookOutside(): void {
    const solution = this.job.outside?.();
    if (!solution || solution === this.heard) return;
    this.heard = solution;
    if (this.adopt(solution)) this.job.credit.found = undefined;
  }

  /** For a solution that the job has admitted. True if it is better. */
  offerAdmitted(engine: string, solution: PrimeSolution): boolean {
    if (!this.adopt(solution)) return false;
    this.job.credit.found = engine;
    this.job.onSolution(solution);
    return true;
  }

  /** True if the solution is new, or better. */
  offer(engine: string, values: readonly number[]): boolean {
    const score = this.scoreOf(values);
    if (score === undefined) {
      const key = values.join();
      if (this.seen.has(key)) return false;
      if (this.remembering) this.seen.add(key);
    } else {
      if (score === this.best?.score || this.beats(score)) return false;
      this.best = { values, score };
    }
    this.count++;
    this.job.credit.found = engine;
    this.job.onSolution(this.decode(values));
    return true;
  }
}
