/** Several strategies at work on one flat model, until one of them has the answer. */
import { LimitExceeded } from "../../evaluate/arithmetic.js";
import { seeded } from "../../evaluate/random.js";
import { cached } from "../../syntax/containers.js";
import { SolverError, type Job, type Statistics } from "../../engines/backend.js";
import { allCores } from "../../engines/machine.js";
import { OutOfRange } from "../../flat/passes/limits.js";
import { objectiveAt, type FlatModel } from "../../flat/model.js";
import { betterThan } from "../../engines/flatzinc/additions.js";
import { Engine, type EngineName } from "../../engines/minizinc/engines.js";
import { InputError } from "../../syntax/diagnostic.js";
import { NeighbourhoodSearch } from "../improve/search.js";
import { LocalPlayers } from "./local.js";
import { Findings } from "./findings.js";
import { coresToImprove, type Entry } from "./plan.js";
import type { Strategy } from "./strategies.js";
import { Player, Turns } from "./turns.js";

/** An engine that has found this many solutions finishes the enumeration alone. */
const PLENTY = 1000;

/** How long a run goes on with a bound that another has beaten. It doubles each time. */
const PATIENCE_MILLISECONDS = 1000;

/** A partial run that finds nothing for this long starts afresh. With nothing left to try, it would never end or pause. */
const STALLED_MILLISECONDS = 4000;

/** The engine that last made progress gets this many times its share. */
const LEADER_BONUS = 2;

/** How often it looks for a better solution from outside. */
const LOOK_MILLISECONDS = 100;

interface Contender {
  readonly strategy: Strategy;
  readonly player: Player;
  readonly patience: number;
  /** Stops its current run. */
  control?: AbortController;
  /** How many runs it has had. */
  round: number;
  found: number;
  /** How many of its partial runs have stalled. Each halves its share, to leave time for a proof. */
  stalls: number;
}

export class Contest {
  /** When something new was last found, by `performance.now`. */
  progressed = -Infinity;
  /** True once the whole space has been explored. Rejected if every engine has failed. */
  readonly result: Promise<boolean>;
  private readonly findings: Findings;
  private readonly contenders = new Set<Contender>();
  private readonly engines = new Map<EngineName, Engine>();
  private readonly turns: Turns;
  private readonly enumerating: boolean;
  /** What each run has reported of its search. */
  private readonly counts: Partial<Statistics>[] = [];
  private entered = 0;
  private local?: LocalPlayers;
  private settle!: (outcome: Promise<boolean> | boolean) => void;
  /** No further run is to start. */
  private over = false;

  constructor(
    private readonly job: Job,
    private readonly flat: FlatModel,
    private readonly wanted: number,
    /** Called when no engine is left. It may enter more. */
    private readonly onEmpty: () => void = () => undefined,
  ) {
    this.findings = new Findings(job, flat);
    this.enumerating = !flat.goal && wanted > 1;
    this.findings.lookOutside();
    const cores = job.jobs ?? allCores();
    this.turns = new Turns(job.cores ?? (() => cores), job.onEngines, job.memoryLimit);
    const look = job.outside && setInterval(() => this.findings.lookOutside(), LOOK_MILLISECONDS);
    const stop = (): void => this.end(false);
    job.stop.addEventListener("abort", stop);
    this.result = new Promise<boolean>((resolve) => (this.settle = resolve)).finally(() => {
      clearInterval(look);
      job.stop.removeEventListener("abort", stop);
    });
  }

  enter(entries: readonly Entry[]): void {
    // An engine that has the enumeration to itself could not tell what a newcomer has repeated.
    if (this.over || !this.findings.remembering) return;
    for (const {
      strategy,
      share,
      reserved = 0,
      dive = 0,
      patience = PATIENCE_MILLISECONDS,
    } of entries) {
      const currentShare = (): number => {
        if (this.findings.best ? strategy.pioneers : strategy.improves) return 0;
        if (contender.round === 0 && player.played < reserved) return Infinity;
        if (this.findings.count === 0 && player.played < dive) return Infinity;
        const left = Math.max(Math.min(share, 1), share / 2 ** contender.stalls);
        return this.job.credit.found === strategy.name ? left * LEADER_BONUS : left;
      };
      const evict = (): void => this.retire(contender, new SolverError("memory is short"));
      const player: Player = new Player(strategy.name, currentShare, evict);
      const contender: Contender = { strategy, player, patience, round: 0, found: 0, stalls: 0 };
      this.contenders.add(contender);
      this.turns.join(player);
      this.play(contender, (this.job.seed ?? 0) + this.entered++).then(
        (proved) => (proved ? this.prove(contender) : this.retire(contender)),
        (error: unknown) => this.fail(contender, error),
      );
    }
    this.turns.tick();
  }

  /** Starts to search the best solution's neighbourhoods, which proves nothing. */
  improve(): void {
    if (this.over || this.local) return;
    const search = new NeighbourhoodSearch(this.job, this.flat, this.findings);
    const onFailure = (error: unknown): void => {
      if (
        error instanceof SolverError ||
        error instanceof InputError ||
        error instanceof LimitExceeded
      )
        this.job.onWarning(`the search goes on without neighbourhoods: ${error.message}`);
      else this.end(Promise.reject(error));
    };
    this.local = new LocalPlayers(search, this.turns, onFailure);
    const players = coresToImprove(this.flat, this.job.jobs ?? allCores());
    for (let rank = 0; rank < players; rank++)
      this.local.join(rank, (this.job.seed ?? 0) + this.entered++);
  }

  /** True if a run has explored all that is left. */
  private async play(contender: Contender, seed: number): Promise<boolean> {
    const { job, flat, findings, wanted, enumerating } = this;
    const { strategy, player } = contender;
    const random = seeded(seed);
    for (; ; contender.round++) {
      const { round } = contender;
      await player.gate.pass();
      if (this.over || !this.contenders.has(contender) || performance.now() >= job.deadline)
        return false;
      const engine = cached(
        this.engines,
        strategy.engine,
        () => new Engine(strategy.engine, job, flat),
      );
      const situation = { flat, ordering: job.ordering, random, round, enumerating };
      const { guess, partial, unbounded, ...next } = strategy.next({
        ...situation,
        best: findings.best?.values,
      });

      // The best score that this run knows of.
      let known = unbounded ? undefined : findings.best?.score;
      const control = (contender.control = new AbortController());
      // Reading the model counts too, and may be all that a run has had time for.
      const stalled = (STALLED_MILLISECONDS + flat.constraints.length / 5) * 2 ** contender.stalls;
      const wait = partial ? stalled : contender.patience;
      const patience = player.played + wait * 2 ** round;
      let improved = player.played;
      const watch = setInterval(() => {
        const isStalled = known !== undefined && player.played > improved + stalled;
        if (partial && isStalled && !control.signal.aborted) {
          contender.stalls++;
          control.abort();
        }
        if (!strategy.restarts && player.played > patience && findings.beats(known))
          control.abort();
      }, 100);
      const statistics: Partial<Statistics> = {};
      this.counts.push(statistics);
      const complete = await engine
        .run({
          ...next,
          constraints: [...(next.constraints ?? []), ...betterThan(flat, known ?? guess)],
          wanted,
          seed,
          statistics,
          gate: player.gate,
          onSearch: job.onSearch,
          onBound: !partial && guess === undefined ? (score) => findings.bound(score) : undefined,
          stop: control.signal,
          onValues: (values) => {
            known = findings.scoreOf(values);
            improved = player.played;
            this.hear(contender, values);
          },
        })
        .finally(() => clearInterval(watch));
      if (guess !== undefined && known === undefined) continue;
      if (partial) continue;
      if (complete && (flat.goal ? findings.beats(known) : contender.found < findings.count))
        throw new SolverError(`${strategy.name} missed a solution that another engine found`);
      if (complete) return true;
      if (!control.signal.aborted && (!strategy.restarts || enumerating)) return false;
    }
  }

  private hear(contender: Contender, values: readonly number[]): void {
    const { findings } = this;
    if (!this.contenders.has(contender)) return;
    contender.found++;
    if (findings.offer(contender.strategy.name, values)) this.progressed = performance.now();
    if (contender.found >= this.wanted) {
      // Its run is about to end by itself, which leaves its worker fit for the next job.
      this.over = true;
      this.leaveAlone(contender);
    } else if (findings.count >= this.wanted) this.end(false);
    else if (this.enumerating && contender.found === PLENTY) {
      findings.remembering = false;
      this.leaveAlone(contender);
    }
  }

  private leaveAlone(contender: Contender): void {
    for (const other of this.contenders) if (other !== contender) this.dismiss(other);
  }

  private prove(contender: Contender): void {
    if (!this.contenders.has(contender)) return;
    this.job.credit.proved = contender.strategy.name;
    const { best } = this.findings;
    if (best) this.job.onBound(objectiveAt(this.flat, best.score));
    this.end(true);
  }

  private fail(contender: Contender, error: unknown): void {
    if (!this.contenders.has(contender)) return;
    if (error instanceof SolverError) this.retire(contender, error);
    else if (error instanceof OutOfRange) this.retire(contender);
    else this.end(Promise.reject(error));
  }

  private dismiss(contender: Contender): void {
    this.contenders.delete(contender);
    this.turns.leave(contender.player);
    contender.control?.abort();
    contender.player.gate.open();
  }

  private retire(contender: Contender, failure?: SolverError): void {
    if (!this.contenders.has(contender)) return;
    this.dismiss(contender);
    const late = performance.now() >= this.job.deadline;
    if (this.contenders.size === 0 && !late) this.onEmpty();
    const left = [...this.contenders].some(({ player }) => player.share() > 0);
    if (left && failure)
      this.job.onWarning(
        `the search goes on without ${contender.strategy.name}: ${failure.message}`,
      );
    if (!left) this.end(failure ? Promise.reject(failure) : false);
  }

  private end(outcome: Promise<boolean> | boolean): void {
    this.over = true;
    this.local?.end(outcome !== true);
    for (const key of ["nodes", "failures"] as const) {
      const reported = this.counts.flatMap((each) => each[key] ?? []);
      if (reported.length > 0) this.job.statistics[key] = reported.reduce((a, b) => a + b);
    }
    this.settle(outcome);
    for (const contender of this.contenders) this.dismiss(contender);
    this.turns.end();
  }
}
