/**
 * Solves with the recommended model, and brings in others if it is slow to build, too big, or stalls. It
 * starts on this thread, just as it would alone. A rival has a thread of its own, and costs nothing until then.
 */
import { hasObjective, type Specification } from "../../check/specification.js";
import { SolverError, type Statistics } from "../../engines/backend.js";
import { allCores, CROWDED, memoryInUse, memoryLimitOf } from "../../engines/machine.js";
import { deadlineAfter, OutOfTime, secondsUntil, unlessLate } from "../../engines/time-limit.js";
import type { Source } from "../../syntax/diagnostic.js";
import { interleaved } from "../../syntax/effort.js";
import type { Instance } from "../../translate/instance.js";
import { validateSolution } from "../../translate/validate.js";
import { specificationIn } from "../portable.js";
import type { Outcome, Progress } from "../run.js";
import {
  isBetter,
  solveModel,
  VALIDATION_MILLISECONDS,
  type RivalModel,
  type Solution,
  type SolveOptions,
  type SolveResult,
} from "../solve.js";
import { isAuto } from "../solvers.js";
import { Field, type Rival } from "./field.js";
import type { Order, Rivals } from "./rival.js";
import { coresAt, shareOfRivals, type Times } from "./shares.js";
import { Standings, type Author } from "./standings.js";
import { BUILDS_APART } from "./thread.js";

export interface RaceOptions extends Omit<SolveOptions, "known"> {
  /** Where other models come from. Without this, or with a solver other than `auto`, there are none. */
  readonly rivals?: Rivals;
  /** A valid solution. The answer is this one, or a better. It is not for listing solutions. */
  readonly start?: Solution;
}

const TICK_MILLISECONDS = 50;

/** A rival stops this long before the deadline, so that its last solution arrives in time. */
const HANDING_IN_MILLISECONDS = 100;

/**
 * From this long before the deadline no rival starts. Nor is anything done in the midst of a build,
 * which the deadline ends wherever it is.
 */
const CLOSING_MILLISECONDS = 500;

/** Rivals give way at this part of the limit on memory, and so before any of the recommended model's engines. */
const NEARLY_FULL = 0.9;

class Race {
  private readonly standings: Standings;
  private readonly field: Field;
  private readonly began = performance.now();
  private readonly deadline: number;
  private readonly cores: number;
  private readonly memoryLimit: number;
  /** Several solutions are wanted. One model has to find them all, so a rival only shows which. */
  private readonly listing: boolean;
  private hasListed = false;
  /** Stops the recommended model. */
  private readonly control = new AbortController();
  private readonly times: Times = {};
  private progress: Progress = { searching: false, solutions: 0, engines: [] };
  /** When any model first searched. */
  private searching?: number;
  /** The best solution that the recommended model has not found itself, and how many there have been. */
  private outside?: Solution;
  private taken = 0;
  private coresOfRivals = 0;
  private isHeavy?: boolean;
  /** The recommended model has ended, and has left the answer to the rivals. */
  private abandoned = false;
  private failure?: SolverError;
  private statistics?: Statistics;

  constructor(
    private readonly spec: Specification,
    private readonly instance: Instance,
    private readonly model: Source,
    private readonly options: RaceOptions,
  ) {
    this.deadline = deadlineAfter(options.timeLimit);
    this.cores = options.jobs ?? allCores();
    this.memoryLimit = options.memoryLimit ?? memoryLimitOf();
    this.listing = !hasObjective(spec) && (options.solutions ?? 1) > 1;
    this.standings = new Standings(spec);
    const { rivals } = options;
    this.field = new Field({
      orderFor: rivals && ((place) => this.orderFor(rivals, place)),
      best: () => this.standings.best?.solution,
      onProgress: () => this.announce(),
      onSolution: (rival, solution, engine) => this.take(solution, { rival: rival.model, engine }),
      onEnd: (rival, outcome) => this.hearEnd(outcome, rival),
      onWarning: (message) => options.onWarning?.(message),
    });
  }

  async run(): Promise<SolveResult> {
    const { signal, start } = this.options;
    if (start) this.take(start, "start");
    const stop = (): void => this.control.abort();
    if (signal?.aborted) stop();
    signal?.addEventListener("abort", stop);
    const timer = setInterval(() => this.tick(), TICK_MILLISECONDS);
    let own: SolveResult | undefined;
    try {
      if (!this.standings.isSettled) own = await this.runRecommended();
      if (!own || own.stopped === "solver") await this.leaveToRivals();
      this.field.poll();
    } finally {
      clearInterval(timer);
      signal?.removeEventListener("abort", stop);
      this.field.end();
    }
    return this.resultAfter(own);
  }

  /** Nothing if it fails. */
  private async runRecommended(): Promise<SolveResult | undefined> {
    const { spec, instance, model, options, standings, control, times } = this;
    let last: Solution | undefined;
    const own: SolveOptions = {
      ...options,
      signal: control.signal,
      memoryLimit: this.memoryLimit,
      cores: () => this.cores - this.coresOfRivals,
      known: () => this.outside,
      onLaunch: () => {
        times.launched ??= this.now;
        options.onLaunch?.();
      },
      onProgress: (progress) => this.hearProgress(progress),
      onBest: (solution) => this.take(solution, {}),
      onSolution: this.listing ? options.onSolution : (solution) => (last = solution),
    };
    let looked = 0;
    const whileBuilding = (): void => {
      if (!BUILDS_APART || this.now < looked + TICK_MILLISECONDS || this.isClosing) return;
      this.tick();
      looked = this.now;
      if (control.signal.aborted) throw new OutOfTime();
    };
    let result: SolveResult | undefined;
    try {
      result = await interleaved(whileBuilding, () => solveModel(spec, instance, model, own));
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      this.failure = error;
    }
    if (last) standings.offer(last, { engine: result?.credit?.found });
    if (result && !this.listing) this.hearEnd(result, { solution: last });
    return this.failure ? undefined : result;
  }

  private async leaveToRivals(): Promise<void> {
    this.abandoned = true;
    this.options.onLaunch?.();
    for (this.tick(); this.field.rivals.size > 0 && !this.isOver; this.tick())
      await new Promise((resolve) => setTimeout(resolve, TICK_MILLISECONDS));
  }

  private get now(): number {
    return performance.now() - this.began;
  }

  private get isClosing(): boolean {
    return performance.now() > this.deadline - CLOSING_MILLISECONDS;
  }

  private get isOver(): boolean {
    const isStopped = this.options.signal?.aborted || performance.now() >= this.deadline;
    return this.hasListed || isStopped || this.standings.isSettled;
  }

  private tick(): void {
    const { field, cores, now, abandoned } = this;
    field.poll();
    if (this.standings.isSettled) this.control.abort();
    if (this.isOver) return;
    const share = shareOfRivals({ ...this.times, cores, now, abandoned });
    if (share === 0 && field.rivals.size === 0) return void (this.coresOfRivals = 0);
    const memory = memoryInUse() / this.memoryLimit;
    const isAlone = abandoned && field.rivals.size === 0;
    if (memory > (share > 0 ? NEARLY_FULL : CROWDED)) this.makeRoom();
    if ((memory < CROWDED || isAlone) && !this.isClosing) field.fill(share);
    this.coresOfRivals = field.rivals.size > 0 ? coresAt(share, now) : 0;
    // An engine that is reading its model cannot pause, so the rivals get only the cores that are free.
    const busy = Math.max(this.progress.engines.length, Math.min(1, cores - this.coresOfRivals));
    field.allow(abandoned ? cores : cores - busy);
  }

  /** A rival that searches is worth more than a model that is not yet built. */
  private makeRoom(): void {
    if (this.times.launched !== undefined || this.abandoned || !this.field.isSearching)
      return this.field.evict(this.abandoned ? 1 : 0);
    this.failure = new SolverError("memory is short", "raise --limit-memory");
    this.control.abort();
  }

  private orderFor(rivals: Rivals, place: number): Order {
    const { environment, enums } = this.instance;
    const { solver, seed, lineWidth, keyed } = this.options;
    const { cores: jobs, memoryLimit } = this;
    return {
      ...specificationIn(this.spec),
      instance: { environment, enums },
      recommended: { name: this.model.name, text: this.model.text },
      rivals,
      place,
      deadline: performance.timeOrigin + this.deadline - HANDING_IN_MILLISECONDS,
      isHeavy: (this.isHeavy ??= this.times.searched === undefined),
      settings: { solver, seed, lineWidth, keyed, jobs, memoryLimit },
    };
  }

  /** True if it is the best so far. */
  private take(solution: Solution, by: Author | "start"): boolean {
    if (!this.standings.offer(solution, by)) return false;
    if (!hasObjective(this.spec)) {
      // The recommended model must not go on to list what a rival is about to.
      if (this.listing) this.control.abort();
      return true;
    }
    this.field.offer(solution);
    this.options.onBest?.(solution);
    if (by !== "start" && !by.rival) return true;
    this.outside = solution;
    this.taken++;
    this.times.improved = this.now;
    if (by !== "start") this.times.rivalImproved = this.times.improved;
    this.announce();
    return true;
  }

  private hearProgress(progress: Progress): void {
    if (progress.solutions > this.progress.solutions) this.times.improved = this.now;
    if (progress.searching) this.times.searched ??= this.now;
    if (this.listing && progress.solutions > 0) {
      this.hasListed = true;
      this.field.end();
      this.coresOfRivals = 0;
    }
    this.progress = progress;
    this.announce();
  }

  private announce(): void {
    const { standings, progress: own } = this;
    const rivals = [...this.field.rivals];
    for (const { progress } of [{ progress: own }, ...rivals]) standings.narrow(progress?.bound);
    if (own.searching || this.field.isSearching) this.searching ??= this.now;
    const best = standings.best?.solution.objective;
    const isBehind = best !== undefined && isBetter(this.spec, best, own.objective);
    this.options.onProgress?.({
      searching: own.searching || this.field.isSearching,
      solutions: own.solutions + this.taken,
      objective: isBehind ? best : own.objective,
      bound: standings.bound,
      engines: [...(this.abandoned ? [] : own.engines), ...this.field.engines],
    });
  }

  private hearEnd(outcome: Outcome, { solution, model }: Pick<Rival, "solution" | "model">): void {
    const { standings } = this;
    const wasProved = standings.isProved;
    if (outcome.exhausted && !standings.prove(outcome, solution, model)) {
      const name = model ? `the model ${model.name}` : "the model";
      this.options.onWarning?.(
        `${name} missed a solution that is known, so its search proves nothing`,
      );
    } else standings.narrow(outcome.bound);
    const isFinder = solution !== undefined && solution === standings.best?.solution;
    if (!wasProved && (standings.isProved || isFinder)) this.statistics = outcome.statistics;
  }

  private async resultAfter(own: SolveResult | undefined): Promise<SolveResult> {
    const { standings, failure, options } = this;
    const { best, isSettled } = standings;
    const rival = best?.by === "start" ? undefined : best?.by.rival;
    const isListed = this.listing && (this.hasListed || !isSettled);
    if (failure && (isListed || !(rival || isSettled))) {
      // As with any model, the best so far is reported even if the solver then fails.
      if (best && !isListed) options.onSolution?.(best.solution);
      throw failure;
    }
    if (own && isListed) return own;
    if (failure)
      options.onWarning?.(`the search went on without the recommended model: ${failure.message}`);
    if (this.listing && rival) return this.listWith(rival);

    const solution = best && (rival ? this.fromRival(best.solution, rival) : best.solution);
    if (solution) options.onSolution?.(solution);
    const late = this.isClosing ? "time" : "solver";
    const reason = options.signal?.aborted
      ? "signal"
      : this.abandoned
        ? late
        : (own?.stopped ?? "solver");
    return {
      ...standings.verdict,
      stopped: isSettled ? undefined : reason,
      doubt: isSettled ? undefined : own?.doubt,
      statistics:
        own && !this.field.started
          ? own.statistics
          : this.timed(this.statistics ?? own?.statistics),
      count: solution ? 1 : 0,
      solutions: solution && !options.onSolution ? [solution] : [],
    };
  }

  /** With the times of the whole race. */
  private timed(statistics: Statistics | undefined): Statistics {
    const { now, searching = now } = this;
    return {
      ...statistics,
      buildSeconds: searching / 1000,
      searchSeconds: (now - searching) / 1000,
    };
  }

  private fromRival(found: Solution, { label }: RivalModel): Solution {
    const text = found.text.replace("\n\n", () => `\n\n$ found with the model ${label}\n`);
    const solution = { ...found, text };
    if (!this.options.validate) return { ...solution, faults: [] };
    const by = Math.max(this.deadline, performance.now()) + VALIDATION_MILLISECONDS;
    const faults = unlessLate(by, () =>
      validateSolution(this.spec, this.instance, solution.values),
    );
    return { ...solution, faults };
  }

  private async listWith(rival: RivalModel): Promise<SolveResult> {
    const result = await solveModel(this.spec, this.instance, rival, {
      ...this.options,
      timeLimit: secondsUntil(this.deadline),
      onParameters: undefined,
    });
    const authors = { found: rival, proved: result.exhausted ? rival : undefined };
    return { ...result, authors, statistics: this.timed(result.statistics) };
  }
}

/** With no rivals and no solution to start from, this is `solveModel`. */
export function solveRacing(
  spec: Specification,
  instance: Instance,
  model: Source,
  options: RaceOptions,
): Promise<SolveResult> {
  const rivals = isAuto(options) ? options.rivals : undefined;
  if (!rivals && !options.start) return solveModel(spec, instance, model, options);
  return new Race(spec, instance, model, { ...options, rivals }).run();
}
