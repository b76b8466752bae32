/**
 * Large-neighbourhood search: each round keeps most of a solution, and an engine searches the rest.
 * It learns which neighbourhoods, sizes and methods pay. Several cores may play rounds at once.
 */
import { SolverError, type Job } from "../../engines/backend.js";
import { pick, type Random } from "../../evaluate/random.js";
import type { FlatModel } from "../../flat/model.js";
import { OutOfRange } from "../../flat/passes/limits.js";
import { between, hull, rangesOf, without, type Ranges } from "../../flat/ranges.js";
import type { Variable } from "../../flat/variables.js";
import { cached, zip } from "../../syntax/containers.js";
import { Bandit } from "./bandit.js";
import { deferring, firstDeferral, type Deferral } from "./deferral.js";
import { IN_ORDER, METHODS, type Method } from "./methods.js";
import { bitsOf, type Neighbourhood } from "./drawing/neighbourhoods.js";
import type { Values } from "./residual/residual.js";
import { playRound, type Result, type Round } from "./round.js";
import type { Reading } from "./drawing/sites.js";

/** After this many rounds with no new best, this share of the rounds step aside to a solution that is no better. */
const PATIENCE = 10;
const ASIDE = 0.25;

/** Such a solution is worse than the best by at most this share of its objective. */
const SLACK = 0.01;

/** What is kept only nearly may move by up to this share of the range in use. */
const LEEWAY = 0.04;

/** A size grows or shrinks by this factor at first, and by the second in the end. */
const FIRST_STEP = 1.5;
const LAST_STEP = 1.1;

/** A first size is worked out from a draw of this many groups. */
const SAMPLED = 4;

export interface Point {
  readonly values: Values;
  /** The goal, with its sign such that less is better. */
  readonly cost: number;
  readonly read: Reading;
}

interface Size {
  groups: number;
  step: number;
}

export class Improver {
  /** The best solution that it has had. */
  confirmed?: Point;
  /** The same or a better one, in which what is deferred may be out of date. */
  best?: Point;
  private deferral: Deferral;
  private isConfirming = false;
  private current?: Point;
  private readonly kinds: Bandit<Neighbourhood>;
  private readonly methods: Bandit<Method>;
  private readonly failed = new Set<Method>();
  private readonly sizes = new Map<Neighbourhood, Map<Method, Size>>();
  private readonly places: ReadonlyMap<number, number>;
  private readonly sign: number;
  private idle = 0;
  /** A running mean of the gains, against which each is weighed. */
  private usualGain?: number;

  constructor(
    private readonly job: Job,
    private readonly flat: FlatModel,
    private readonly goal: NonNullable<FlatModel["goal"]>,
    neighbourhoods: readonly Neighbourhood[],
  ) {
    this.deferral = firstDeferral(flat, new Set(neighbourhoods.flatMap(({ kept }) => kept)));
    this.kinds = new Bandit(neighbourhoods);
    const suited = METHODS.filter((method) => method.suits(flat));
    this.methods = new Bandit(suited);
    this.places = new Map(flat.outputs.map(({ id }, at) => [id, at]));
    this.sign = goal.minimise ? 1 : -1;
  }

  private pointAt(values: Values): Point {
    const read: Reading = ({ id, domain }) =>
      values[this.places.get(id) ?? -1] ?? Number(domain[0][0]);
    return { values, read, cost: this.sign * read(this.goal.variable) };
  }

  /** Goes on from this solution of its model, unless it has a better one. */
  startFrom(values: Values): void {
    const point = this.pointAt(values);
    if (!this.confirmed || point.cost < this.confirmed.cost) this.confirmed = point;
    if (this.best && this.best.cost <= point.cost) return;
    this.best = point;
    this.current = point;
    this.idle = 0;
  }

  /** The best solution that has these values of the outputs, if there is one within easy reach. */
  private async completed(
    guide: readonly (number | undefined)[],
    random: Random,
    stop: AbortSignal,
  ): Promise<Values | undefined> {
    const kept = zip(this.flat.outputs, guide).flatMap(([variable, value]) =>
      value === undefined || variable === this.goal.variable ? [] : [[variable, value] as const],
    );
    if (kept.length === 0) return undefined;
    const round = {
      method: IN_ORDER,
      kept,
      isSolution: false,
      limits: new Map(),
      freed: [],
      random,
      stop,
    };
    return (await playRound(this.job, this.flat, round)).values;
  }

  /** Like `startFrom`, for values that may be only part of a solution, or of none. */
  async startNear(
    guide: readonly (number | undefined)[],
    random: Random,
    stop: AbortSignal,
  ): Promise<void> {
    const values = await this.completed(guide, random, stop);
    if (values) this.startFrom(values);
  }

  /** Looks for a first solution, if there is anything to defer. The engines cannot do that. */
  async pioneer(random: Random, stop: AbortSignal): Promise<void> {
    const { ids, finds, flat } = this.deferral;
    if (ids.size === 0) return;
    const kept = finds.flat().map((each) => [each, Number(each.domain[0][0])] as const);
    const round = {
      method: IN_ORDER,
      kept,
      isSolution: false,
      limits: new Map(),
      freed: [],
      random,
      stop,
    };
    const { values } = await playRound(this.job, flat, round);
    if (values) this.best ??= this.pointAt(values);
  }

  /** Works out what its best solution has deferred, or else gives that solution up. */
  async confirm(random: Random, stop: AbortSignal): Promise<void> {
    const { best, deferral, flat } = this;
    if (!best || best === this.confirmed || this.isConfirming) return;
    const isDeferred = flat.outputs.map(({ id }) => deferral.ids.has(id));
    const guide = best.values.map((value, at) => (isDeferred[at] ? undefined : value));
    this.isConfirming = true;
    const values = await this.completed(guide, random, stop).finally(
      () => (this.isConfirming = false),
    );
    const point = values && this.pointAt(values);
    if (!point || point.cost > best.cost) {
      if (stop.aborted) return;
      this.deferral = deferring(flat, deferral.finds.slice(0, -1));
      this.best = this.confirmed;
      this.current = this.confirmed;
      return;
    }
    if (!this.confirmed || point.cost < this.confirmed.cost) this.confirmed = point;
    if (this.best === best) this.best = this.confirmed;
    // The groups of later rounds may be read from the deferred variables.
    const current = (this.current ?? point).values.map((value, at) =>
      isDeferred[at] ? (point.values[at] ?? value) : value,
    );
    this.current = this.pointAt(current);
  }

  private sizeFor(kind: Neighbourhood, method: Method, { read }: Point, random: Random): Size {
    const guess = (): Size => {
      const bits = 1 + bitsOf(kind.draw(SAMPLED, read, random));
      return { groups: Math.max(2, (SAMPLED * method.bits) / bits), step: FIRST_STEP };
    };
    const sizes = cached(this.sizes, kind, () => new Map());
    return cached(sizes, method, guess);
  }

  private costsUpTo(cost: number): Ranges {
    const [low, high] = hull(this.goal.variable.domain);
    return this.goal.minimise ? between(low, BigInt(cost)) : between(BigInt(-cost), high);
  }

  /** What a round keeps, and the values that it leaves to the rest. */
  private framed(
    { kept, loose }: Neighbourhood,
    freed: readonly Variable[],
    { read }: Point,
    random: Random,
  ): { kept: [Variable, number][]; limits: Map<number, Ranges> } {
    const isFreed = new Set(freed);
    const others = [...kept.filter((each) => !isFreed.has(each)), ...this.deferral.finds.flat()];
    const limits = new Map<number, Ranges>();
    if (loose) {
      const values = [...loose].map(read);
      const range =
        values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
      const leeway = 1 + Math.floor(random() * range * LEEWAY);
      for (const each of others.filter((other) => loose.has(other)))
        limits.set(each.id, between(BigInt(read(each) - leeway), BigInt(read(each) + leeway)));
    }
    return {
      kept: others.flatMap((each) => (loose?.has(each) ? [] : [[each, read(each)]])),
      limits,
    };
  }

  private async attempt(round: Round): Promise<Result> {
    try {
      return await playRound(this.job, this.deferral.flat, round);
    } catch (error) {
      const isOptional = round.method.engine !== IN_ORDER.engine;
      if (!isOptional || !(error instanceof SolverError || error instanceof OutOfRange))
        throw error;
      this.failed.add(round.method);
      return { isComplete: false };
    }
  }

  /** The reward for the round that found it. */
  private accept(point: Point, from: Point): number {
    const { best = from, current = from } = this;
    if (point.cost < current.cost || current === from) this.current = point;
    if (point.cost < best.cost) {
      this.best = point;
      if (this.deferral.ids.size === 0) this.confirmed = point;
      this.idle = 0;
    }
    const gain = from.cost - point.cost;
    if (gain <= 0) return 0;
    this.usualGain = this.usualGain === undefined ? gain : 0.8 * this.usualGain + 0.2 * gain;
    return Math.min(3, gain / this.usualGain) * (point.cost < best.cost ? 1 : 0.3);
  }

  /** Plays one round, if it has a solution to improve. Throws `SolverError` and `OutOfTime`. */
  async round(random: Random, stop: AbortSignal): Promise<void> {
    const start = performance.now();
    const { current: from, best, deferral } = this;
    const kind = this.kinds.choose(random);
    const method = this.methods.choose(random, (each) => !this.failed.has(each));
    if (!from || !best || !kind || !method) return;
    const size = this.sizeFor(kind, method, from, random);
    const freed = kind.draw(Math.floor(size.groups + random()), from.read, random);
    const { kept, limits } = this.framed(kind, freed, from, random);
    const open = freed.filter(({ id }) => this.places.has(id));
    const isAside = ++this.idle > PATIENCE && random() < ASIDE && open.length > 0;
    if (isAside) {
      const changed = pick(open, random);
      limits.set(changed.id, without(changed.domain, rangesOf([BigInt(from.read(changed))])));
    }
    const objective = Math.abs(this.sign * best.cost + Number(this.flat.offset ?? 0n));
    const most = isAside ? best.cost + Math.floor(random() * SLACK * objective) : from.cost - 1;
    limits.set(this.goal.variable.id, this.costsUpTo(most));

    const { values, isComplete } = await this.attempt({
      method,
      kept,
      isSolution: true,
      limits,
      freed,
      random,
      stop,
    });
    const taken = performance.now() - start;
    if (deferral !== this.deferral) return;
    const reward = values ? this.accept(this.pointAt(values), from) : 0;
    this.kinds.learn(kind, reward, taken);
    this.methods.learn(method, reward, taken);
    if (isAside) return;
    // Sizes settle where half of the rounds search all that is free.
    const factor = isComplete && taken < 3 * method.milliseconds ? size.step : 1 / size.step;
    size.groups = Math.max(1, Math.min(size.groups * factor, 2 + freed.length));
    size.step = LAST_STEP + (size.step - LAST_STEP) * 0.85;
  }
}
