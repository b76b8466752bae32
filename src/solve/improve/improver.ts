/**
 * Large-neighbourhood search: each round keeps most of a solution, and an engine searches the rest.
 * It learns which neighbourhoods, sizes and methods pay. Several cores may play rounds at once.
 */
import { SolverError, type Job } from "../../engines/backend.js";
import { pick, type Random } from "../../evaluate/random.js";
import { OutOfRange } from "../../flat/passes/limits.js";
import { between, hull, rangesOf, without, type Ranges } from "../../flat/ranges.js";
import { isOpen, type Variable } from "../../flat/variables.js";
import { cached } from "../../syntax/containers.js";
import { Bandit } from "./bandit.js";
import type { Incumbent, Point } from "./incumbent.js";
import { IN_ORDER, METHODS, type Method } from "./methods.js";
import { bitsOf, type Neighbourhood } from "./drawing/neighbourhoods.js";
import { playRound, type Result, type Round, type Turn } from "./round.js";

/** After this many rounds with no new best, this share of the rounds step aside to a solution that is no better. */
const PATIENCE = 10;
const ASIDE = 0.25;

/** Such a solution is worse than the best by at most this share of its objective. */
const SLACK = 0.01;

/** What is kept only nearly may move by up to this share of the range in use. */
const LEEWAY = 0.04;

/** An engine takes half a second to read so many. More are allowed as rounds go by in vain. */
const MOST_CONSTRAINTS = 3000;

/** A size grows or shrinks by this factor at first, and by the second in the end. */
const FIRST_STEP = 1.5;
const LAST_STEP = 1.1;

/** A reward is at most this many usual gains, and counts this much if it only makes up for a step aside. */
const MOST_REWARD = 3;
const REGAINED = 0.3;

/** A first size is worked out from a draw of this many groups. */
const SAMPLED = 4;

interface Size {
  groups: number;
  step: number;
}

export class Improver {
  private readonly kinds: Bandit<Neighbourhood>;
  private readonly methods: Bandit<Method>;
  private readonly failed = new Set<Method>();
  private readonly sizes = new Map<Neighbourhood, Map<Method, Size>>();
  /** How many rounds have been played since there was a new best, and what that cost. */
  private idle = 0;
  private idleAt?: number;
  /** A running mean of the gains, against which each is weighed. */
  private usualGain?: number;

  constructor(
    private readonly job: Job,
    private readonly incumbent: Incumbent,
    neighbourhoods: readonly Neighbourhood[],
  ) {
    this.kinds = new Bandit(neighbourhoods);
    this.methods = new Bandit(METHODS.filter((method) => method.suits(incumbent.flat)));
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
    const { minimise, variable } = this.incumbent.goal;
    const [low, high] = hull(variable.domain);
    return minimise ? between(low, BigInt(cost)) : between(BigInt(-cost), high);
  }

  /** What a round keeps, and the values that it leaves to the rest. */
  private framed(
    { kept, loose }: Neighbourhood,
    freed: readonly Variable[],
    { read }: Point,
    random: Random,
  ): { kept: [Variable, number][]; limits: Map<number, Ranges> } {
    const isFreed = new Set(freed);
    const others = [
      ...kept.filter((each) => !isFreed.has(each)),
      ...this.incumbent.deferral.finds.flat(),
    ];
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

  private async attempt(round: Round, turn: Turn): Promise<Result> {
    try {
      return await playRound(this.job, this.incumbent.deferral.flat, round, turn);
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
    const isBest = this.incumbent.accept(point, from);
    const gain = from.cost - point.cost;
    if (gain <= 0) return 0;
    this.usualGain = this.usualGain === undefined ? gain : 0.8 * this.usualGain + 0.2 * gain;
    return Math.min(MOST_REWARD, gain / this.usualGain) * (isBest ? 1 : REGAINED);
  }

  /** Limits under which one of the freed variables has to change, and the solution may get a little worse. */
  private aside(
    open: readonly Variable[],
    from: Point,
    best: Point,
    random: Random,
  ): [number, Ranges][] {
    const { flat, goal } = this.incumbent;
    const changed = pick(open, random);
    const objective = Math.abs(best.read(goal.variable) + Number(flat.offset ?? 0n));
    return [
      [changed.id, without(changed.domain, rangesOf([BigInt(from.read(changed))]))],
      [goal.variable.id, this.costsUpTo(best.cost + Math.floor(random() * SLACK * objective))],
    ];
  }

  /** Plays one round, if it has a solution to improve. Throws `SolverError` and `OutOfTime`. */
  async round(turn: Turn): Promise<void> {
    const start = performance.now();
    const { random } = turn;
    const { incumbent } = this;
    const { current: from, best, deferral, goal } = incumbent;
    const kind = this.kinds.choose(random);
    const method = this.methods.choose(random, (each) => !this.failed.has(each));
    if (!from || !best || !kind || !method) return;
    this.idle = best.cost === this.idleAt ? this.idle + 1 : 0;
    this.idleAt = best.cost;

    const size = this.sizeFor(kind, method, from, random);
    const freed = kind.draw(Math.floor(size.groups + random()), from.read, random).filter(isOpen);
    const { kept, limits } = this.framed(kind, freed, from, random);
    const isAside = this.idle >= PATIENCE && random() < ASIDE && freed.length > 0;
    limits.set(goal.variable.id, this.costsUpTo(from.cost - 1));
    if (isAside)
      for (const [id, limit] of this.aside(freed, from, best, random)) limits.set(id, limit);
    const most = MOST_CONSTRAINTS * (1 + this.idle / (3 * PATIENCE));
    const { values, isComplete } = await this.attempt(
      { method, kept, isSolution: true, limits, freed, most },
      turn,
    );
    const taken = performance.now() - start;
    if (deferral !== incumbent.deferral) return;

    const reward = values ? this.accept(incumbent.pointAt(values), from) : 0;
    this.kinds.learn(kind, reward, taken);
    this.methods.learn(method, reward, taken);
    if (isAside || (reward > 0 && !isComplete)) return;
    // Sizes settle where as many rounds search all that is free as get nowhere.
    const factor = isComplete && taken < 3 * method.milliseconds ? size.step : 1 / size.step;
    size.groups = Math.max(1, Math.min(size.groups * factor, 2 + freed.length));
    size.step = LAST_STEP + (size.step - LAST_STEP) * 0.85;
  }
}
