/**
 * The search in neighbourhoods, as one of the players on a model. It works on the model without its symmetry
 * breaking, which would tie the freed pieces to the kept ones, and reports only what the specification admits.
 */
import { mayHave } from "../../emit/manifest.js";
import { withoutSymmetryBreaking } from "../../emit/neighbourhoods.js";
import { SolverError, type Job } from "../../engines/backend.js";
import { ENGINES } from "../../engines/minizinc/engines.js";
import { flatOf } from "../../engines/minizinc/run.js";
import { carriedOver, decoderOf, outputsOf, type FlatModel } from "../../flat/model.js";
import type { Variable } from "../../flat/variables.js";
import { InputError } from "../../syntax/diagnostic.js";
import { openModel, type OpenedModel } from "../../translate/model.js";
import type { Findings } from "../auto/findings.js";
import { Improver } from "./improver.js";
import { Incumbent, type Point } from "./incumbent.js";
import { distinctMembers, neighbourhoodsOf } from "./drawing/neighbourhoods.js";
import { Pace } from "./pace.js";
import type { Turn } from "./round.js";

export const NAME = "neighbourhoods";

/** For so long before the deadline, each better solution is reported at once. */
const LAST_MILLISECONDS = 500;

/** The model that it searches. */
interface Ground {
  readonly flat: FlatModel;
  readonly goal: Variable;
  readonly incumbent: Incumbent;
  readonly improver: Improver;
  /** The best of all the players that it has taken up, and its own best that it has reported. */
  taken?: Findings["best"];
  reported?: Point;
}

export class NeighbourhoodSearch {
  /** When it last found a better solution, in milliseconds of its own play. */
  private improved = 0;
  private played = 0;
  private ground?: Ground;
  private isPioneering = false;
  private opened?: OpenedModel;
  private readonly reporting = new Pace();

  constructor(
    private readonly job: Job,
    private readonly exact: FlatModel,
    private readonly findings: Findings,
  ) {}

  /** How long it has played in vain. */
  get stalled(): number {
    return this.played - this.improved;
  }

  /** Whether it has yet to start, or has a solution to improve or to try. */
  get hasWork(): boolean {
    const { ground, findings } = this;
    return (
      !ground || this.isPioneering || !!ground.incumbent.best || ground.taken !== findings.best
    );
  }

  /** Whether more than one core can help. */
  get hasSolution(): boolean {
    return !!this.ground?.incumbent.confirmed;
  }

  private loosened(): FlatModel | undefined {
    const { job, opened } = this;
    const model = job.admit && opened && withoutSymmetryBreaking(job.model, opened.manifest);
    try {
      const flat = model && flatOf({ ...job, model }, ENGINES.gecode.range);
      if (!flat || !opened) return undefined;
      const distinct = distinctMembers(flat, opened, job.instance.environment);
      return { ...flat, constraints: [...flat.constraints, ...distinct] };
    } catch (error) {
      if (error instanceof SolverError || error instanceof InputError) return undefined;
      throw error;
    }
  }

  private groundOn(flat: FlatModel): Ground | undefined {
    const { job, opened } = this;
    const neighbourhoods = neighbourhoodsOf(flat, opened, job.instance.environment);
    if (!flat.goal) return undefined;
    const incumbent = new Incumbent(
      job,
      flat,
      flat.goal,
      new Set(neighbourhoods.flatMap(({ kept }) => kept)),
    );
    const improver = new Improver(job, incumbent, neighbourhoods);
    return { flat, incumbent, improver, goal: flat.goal.variable };
  }

  private start(): Ground | undefined {
    const { model, opened } = this.job;
    if (mayHave(model.source, "neighbourhoods")) this.opened = opened ?? openModel(model.source);
    const loose = this.loosened();
    return (loose && this.groundOn(loose)) ?? this.groundOn(this.exact);
  }

  /** What a goal of this ground is as one of the exact model. */
  private shift({ flat }: Ground): number {
    return Number((flat.offset ?? 0n) - (this.exact.offset ?? 0n));
  }

  /** Goes on from the best solution of all the players, if it has no better. */
  private async takeUp(ground: Ground, turn: Turn): Promise<void> {
    const { best } = this.findings;
    if (!best || best === ground.taken) return;
    ground.taken = best;
    const { flat, incumbent } = ground;
    if (!this.findings.beats(this.scoreOf(ground, incumbent.confirmed))) return;
    const encoded = flat === this.exact && best.from?.encoded?.();
    const values = encoded
      ? outputsOf(flat, { values: encoded })
      : carriedOver(this.exact, flat, best.values);
    const guide = values.with(flat.outputs.indexOf(ground.goal), best.score - this.shift(ground));
    if (!best.from && guide.every((value) => value !== undefined)) incumbent.startFrom(guide);
    else await incumbent.startNear(guide, turn);
  }

  private scoreOf(ground: Ground, point: Point | undefined): number | undefined {
    return point && point.read(ground.goal) + this.shift(ground);
  }

  /** Reports its best solution, if that is the best of all. */
  report(): void {
    const { ground, findings, exact } = this;
    const best = ground?.incumbent.confirmed;
    if (!ground || !best || best === ground.reported) return;
    ground.reported = best;
    const score = this.scoreOf(ground, best);
    if (score === findings.best?.score || findings.beats(score)) return;
    if (ground.flat === exact) findings.offer(NAME, best.values);
    else {
      const admitted = this.job.admit?.(decoderOf(ground.flat)(best.values));
      // If it is no solution, or no better after all, the model relies on what was left out.
      if (!admitted || !findings.offerAdmitted(NAME, admitted)) this.ground = this.groundOn(exact);
    }
    ground.taken = findings.best;
  }

  /** Throws `SolverError`, `InputError` and `OutOfTime`. */
  async round(turn: Turn): Promise<void> {
    const isFirst = !this.ground;
    const ground = (this.ground ??= this.start());
    if (!ground) return;
    if (isFirst && !this.findings.best) {
      this.isPioneering = true;
      await ground.incumbent.pioneer(turn).finally(() => (this.isPioneering = false));
    }
    await this.takeUp(ground, turn);
    const start = performance.now();
    const before = ground.incumbent.best;
    await ground.improver.round(turn);
    this.played += performance.now() - start;
    if (ground.incumbent.best !== before) this.improved = this.played;
    const isLast = performance.now() > this.job.deadline - LAST_MILLISECONDS;
    if (
      turn.stop.aborted ||
      ground.incumbent.best === ground.reported ||
      !(this.reporting.isDue || isLast)
    )
      return;
    const done = this.reporting.start();
    await ground.incumbent.confirm(turn);
    if (!turn.stop.aborted) this.report();
    done();
  }
}
