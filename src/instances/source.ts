/**
 * A source of valid instances, each unlike those before it. It draws values at random, solves for them
 * where that fails, and widens the windows of the givens that are to blame where that fails too.
 */
import type { Specification } from "../check/specification.js";
import { LimitExceeded } from "../evaluate/arithmetic.js";
import { holds } from "../evaluate/evaluate.js";
import { inDomain } from "../evaluate/membership.js";
import { seeded, type Random } from "../evaluate/random.js";
import type { RuleSet } from "../rules/rule-set.js";
import { deadlineAfter, OutOfTime, unlessLate, withinTime } from "../engines/time-limit.js";
import { integer, interval } from "../syntax/build.js";
import { fail, InputError, type Diagnostic } from "../syntax/diagnostic.js";
import type { Domain } from "../syntax/tree.js";
import { groundDeclared } from "../translate/conditions.js";
import { checkConstants, readInstance, type Instance } from "../translate/instance.js";
import { between, drawValue } from "../evaluate/drawing/draw.js";
import { expressionsOf, givensIn, declaredGivens, type Given } from "./givens.js";
import { USUAL, type Guide } from "./guide.js";
import { limitsIn, windowOf, type Limit } from "./limits.js";
import { narrowed, type Stretch } from "./narrow.js";
import { GivenValues } from "./parameters.js";
import { proportionsIn, type Proportion } from "./proportions.js";
import { solveStage } from "./solved.js";
import { stagesOf, type Stage } from "./stages.js";

export interface Drawn {
  readonly text: string;
  readonly instance: Instance;
}

/** Why an attempt failed, and the givens that more room might help. */
export interface Obstacle {
  readonly reason: Diagnostic;
  readonly givens: readonly string[];
}

const NO_STRETCH: Stretch = { factor: 1 };

/** Tried in turn. Negative numbers are seldom meant, so they come late. */
const STRETCHES: readonly Stretch[] = [
  NO_STRETCH,
  ...[1.5, 2.5, 5, 15].map((factor) => ({ factor })),
  ...[5, 100, 1e4, 1e7].flatMap((factor) => [{ factor, negative: true }, { factor: factor * 10 }]),
];

/** A given that has no value is widened this often by itself, and then with those that it depends on. */
const PATIENT_STRETCHES = 3;

/** Between one widening and the next: whole attempts, and calls to the solver. */
const ATTEMPTS = 40;
const SOLVES = 8;
/** A repeat costs little, and the last few instances of a small family take many draws to hit. */
const COST_OF_REPEAT = 0.1;
/** Draws for one stage in one attempt. */
const DRAWS = { ofScalars: 500, ofOthers: 20 };
/** For one instance in all, for what follows its first widening, and for finding a limit's window. */
const SECONDS = { inAll: 60, widened: 10, limit: 3 };

const error = (message: string, span?: Diagnostic["span"], hint?: string): Diagnostic => ({
  severity: "error",
  message,
  span,
  hint,
});

const REPEAT = error("every further instance that was drawn repeats an earlier one");

const UNEVEN = error("the sizes are out of proportion");

export const isRepeat = ({ reason }: Obstacle): boolean => reason === REPEAT;

/** The largest sizes to try in turn, for proportions to be kept. */
const ROOMS = [USUAL.size[1], 30, 200];

const isScalarGiven = (given: Given): boolean =>
  given.kind === "enum" || !("items" in given.domain);

const ENUM_SIZES: Domain = interval(integer(1));

export class InstanceSource {
  readonly random: Random;
  private readonly seen = new Set<string>();
  /** For each given, its place in `STRETCHES`. What one instance needed, the next starts with. */
  private readonly stretches = new Map<string, number>();
  private readonly limits: readonly Limit[];
  private readonly proportions: readonly Proportion[];
  private lastGuide?: Guide;
  private deadline = Infinity;
  private solves = 0;

  constructor(
    private readonly spec: Specification,
    private readonly rules: RuleSet,
    seed: number,
  ) {
    checkConstants(spec);
    if (declaredGivens(spec).length === 0)
      fail(`${spec.source.name} has no 'given', so it is its own only instance`);
    this.limits = limitsIn(spec);
    this.proportions = proportionsIn(spec, this.limits);
    this.random = seeded(seed);
    // The first numbers from neighbouring seeds are alike.
    for (let skipped = 0; skipped < 8; skipped++) this.random();
  }

  /** Unless it is to `persist`, it gives up once the windows hold only repeats. */
  async next(guide: Guide, persist = true): Promise<Drawn | Obstacle> {
    if (guide !== this.lastGuide) this.stretches.clear();
    this.lastGuide = guide;
    this.deadline = deadlineAfter(SECONDS.inAll);
    const stages = stagesOf(this.spec, guide.ranges);
    // What stands in the way at the usual sizes says more than what does at huge ones.
    let first: Obstacle | undefined;
    try {
      for (;;) {
        const outcome = await this.round(stages, guide);
        if ("text" in outcome) return outcome;
        first ??= outcome;
        if (!persist && isRepeat(outcome)) return outcome;
        if (!this.widen(outcome)) return first;
        this.deadline = Math.min(this.deadline, deadlineAfter(SECONDS.widened));
      }
    } catch (thrown) {
      if (!(thrown instanceof OutOfTime)) throw thrown;
      const late = error(
        `no instance was found in ${SECONDS.inAll} s`,
        undefined,
        "try smaller ranges",
      );
      return first ?? { reason: late, givens: [] };
    }
  }

  /** An instance, or else the commonest obstacle. */
  private async round(stages: readonly Stage[], guide: Guide): Promise<Drawn | Obstacle> {
    const counts = new Map<string, { obstacle: Obstacle; count: number }>();
    this.solves = 0;
    for (let spent = 0; spent < ATTEMPTS;) {
      const outcome = await this.attempt(stages, guide);
      if ("text" in outcome) return outcome;
      const key = `${outcome.reason.span?.start} ${outcome.givens.join()}`;
      counts.set(key, { obstacle: outcome, count: (counts.get(key)?.count ?? 0) + 1 });
      spent += outcome.reason === REPEAT ? COST_OF_REPEAT : 1;
    }
    return [...counts.values()].reduce((a, b) => (b.count > a.count ? b : a)).obstacle;
  }

  /** False if there is no more room. */
  private widen({ givens, reason }: Obstacle): boolean {
    const further = givens.flatMap((name): [string, number][] => {
      const next = STRETCHES.findIndex(
        ({ negative }, at) =>
          at > (this.stretches.get(name) ?? 0) && !(negative && reason === REPEAT),
      );
      return next < 0 ? [] : [[name, next]];
    });
    for (const [name, next] of further) this.stretches.set(name, next);
    return further.length > 0;
  }

  private async attempt(stages: readonly Stage[], guide: Guide): Promise<Drawn | Obstacle> {
    const { spec, deadline } = this;
    const everything = declaredGivens(spec).map(({ name }) => name);
    try {
      const known = new GivenValues(spec);
      for (const stage of stages) {
        const obstacle = await this.fill(stage, known, guide);
        if (obstacle) return obstacle;
      }
      for (const limit of this.limits) this.fit(limit, stages, known, guide);
      const { text } = known;
      if (this.seen.has(text)) return { reason: REPEAT, givens: everything };
      // The last word is with the reader that every other command uses.
      const instance = withinTime(deadline, () =>
        readInstance(spec, { name: "a drawn instance", text }),
      );
      this.seen.add(text);
      return { text, instance };
    } catch (thrown) {
      if (thrown instanceof LimitExceeded)
        return { reason: error(`an instance is too large: ${thrown.message}`), givens: [] };
      const [reason] = thrown instanceof InputError ? thrown.diagnostics : [];
      if (!reason) throw thrown;
      return { reason, givens: everything };
    }
  }

  /** Draws a limit again to suit the rest. It stays as it is if the user has placed it, or nothing suits. */
  private fit(limit: Limit, stages: readonly Stage[], known: GivenValues, guide: Guide): void {
    const { spec, random } = this;
    const { environment } = known;
    const given = declaredGivens(spec).find(({ name }) => name === limit.given);
    if (!given || guide.ranges.has(given.name) || guide.windows.has(limit.place)) return;
    const window = unlessLate(deadlineAfter(SECONDS.limit), () =>
      windowOf(spec, environment, limit, random),
    );
    if (!window) return;
    const conditions = stages
      .flatMap((stage) => stage.conditions)
      .filter(({ givens }) => givens.includes(given.name));
    const stage = { givens: [given], conditions };
    const own = { ...guide, windows: new Map(guide.windows).set(limit.place, window) };
    const earlier = environment.get(given.name) ?? null;
    if (withinTime(this.deadline, () => this.draw(stage, this.domainsOf(stage, known, own), known)))
      known.set(given, earlier);
  }

  /** False if the stage has no proportions to keep, or they could not be kept. */
  private drawInProportion(stage: Stage, known: GivenValues, guide: Guide): boolean {
    const isDue = (name: string): boolean => stage.givens.some((each) => each.name === name);
    const isOpen = (name: string): boolean =>
      isDue(name) && !guide.ranges.has(name) && !guide.windows.has(name);
    const proportions = this.proportions.filter(
      ({ givens }) => givens.some(isOpen) && givens.every((name) => isDue(name) || known.has(name)),
    );
    if (proportions.length === 0) return false;
    // The usual sizes leave too little room for the many things that a range may ask for.
    const sizes = proportions.flatMap(({ givens }) => givens.filter(isOpen));
    for (const most of ROOMS) {
      const windows = new Map(guide.windows);
      for (const name of most > USUAL.size[1] ? sizes : [])
        windows.set(name, [USUAL.size[0], most]);
      const domains = this.domainsOf(stage, known, { ...guide, windows });
      if (!this.draw(stage, domains, known, proportions)) return true;
    }
    return false;
  }

  private domainsOf(stage: Stage, known: GivenValues, guide: Guide): Map<string, Domain> {
    return new Map(stage.givens.map((each) => [each.name, this.domainOf(each, known, guide)]));
  }

  private domainOf(given: Given, { environment }: GivenValues, guide: Guide): Domain {
    const stretch = STRETCHES[this.stretches.get(given.name) ?? 0] ?? NO_STRETCH;
    return narrowed(
      given.kind === "enum" ? ENUM_SIZES : given.domain,
      { guide, environment, given: given.name, stretch },
      (among) => between(among, this.random),
    );
  }

  private async fill(
    stage: Stage,
    known: GivenValues,
    guide: Guide,
  ): Promise<Obstacle | undefined> {
    const { spec, rules, random, deadline } = this;
    if (withinTime(deadline, () => this.drawInProportion(stage, known, guide))) return undefined;
    const domains = this.domainsOf(stage, known, guide);
    const obstacle = withinTime(deadline, () => this.draw(stage, domains, known));
    const isEnums = stage.givens.some(({ kind }) => kind === "enum");
    if (!obstacle || isEnums || this.solves++ >= SOLVES) return obstacle;
    for (const given of stage.givens) known.forget(given);
    const values = await solveStage(spec, { stage, domains, known }, rules, { random, deadline });
    if (!values) return obstacle;
    for (const given of stage.givens) known.set(given, values.get(given.name) ?? null);
    return undefined;
  }

  /** After a failure, only the givens that are to blame are drawn again. */
  private draw(
    stage: Stage,
    domains: ReadonlyMap<string, Domain>,
    known: GivenValues,
    proportions: readonly Proportion[] = [],
  ): Obstacle | undefined {
    const { environment } = known;
    const misses = (given: Given): boolean => {
      const domain = groundDeclared(domains.get(given.name) ?? ENUM_SIZES, environment);
      const value = drawValue(domain, this.random);
      if (value === undefined || !inDomain(value, domain)) return true;
      known.set(given, value);
      return false;
    };
    const blamedBy = ({ givens }: Pick<Obstacle, "givens">): Given[] =>
      stage.givens.filter(({ name }) => givens.includes(name));
    const isScalar = stage.givens.every(isScalarGiven);
    let due = stage.givens;
    let obstacle = undefined as Obstacle | undefined;
    for (let left = isScalar ? DRAWS.ofScalars : DRAWS.ofOthers; left > 0; left--) {
      due = due.filter(misses);
      const [missed] = due;
      if (missed) {
        obstacle = this.withoutValue(missed);
        continue;
      }
      const uneven = proportions.find((each) => !each.holds(environment));
      if (uneven) {
        obstacle = { reason: UNEVEN, givens: uneven.givens };
        due = blamedBy(uneven);
        // Sizes cost as little to draw as any scalars do.
        if (!isScalar && due.every(isScalarGiven)) left += 1 - DRAWS.ofOthers / DRAWS.ofScalars;
        continue;
      }
      const failed = stage.conditions.find(({ value }) => !holds(value, environment));
      if (!failed) return undefined;
      const hint = "say with --range or --like where values that meet it lie";
      const reason = error("no values were found that meet this condition", failed.span, hint);
      obstacle = { reason, givens: failed.givens };
      due = blamedBy(failed);
    }
    return obstacle;
  }

  private withoutValue(given: Given): Obstacle {
    const message = `no value was found for '${given.name}' that fits its domain and any range`;
    const needs = expressionsOf(given).flatMap((each) => givensIn(this.spec, each));
    // Growing what the domain depends on would mostly make it ask for more.
    const isSpent = (this.stretches.get(given.name) ?? 0) >= PATIENT_STRETCHES;
    return {
      reason: error(message, given.nameSpan),
      givens: [given.name, ...(isSpent ? needs : [])],
    };
  }
}
