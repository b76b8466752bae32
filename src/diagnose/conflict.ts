/**
 * Finds a minimal conflict: first among whole constraints, then among the pieces of each that is left,
 * and last among attributes, which until then keep the models small. What is needed at one stage is
 * still needed once others have been weakened, so only a test with no answer makes a stage worth repeating.
 */
import { statementsOf, type Specification, type StatementOf } from "../check/specification.js";
import { equal } from "../evaluate/values.js";
import type { RuleSet } from "../rules/rule-set.js";
import { SolverError } from "../engines/backend.js";
import type { PrimeOptions } from "../solve/run.js";
import { deadlineAfter, secondsSince, secondsUntil } from "../engines/time-limit.js";
import { InputError } from "../syntax/diagnostic.js";
import type { Instance } from "../translate/instance.js";
import { restrictionsOf, without, type Restriction } from "./attributes.js";
import { quickXplain } from "./quick-xplain.js";
import { findsUsedBy, solveRelaxation, type Relaxation } from "./relaxation.js";
import { piecesOf, requirementsOf, type Requirement } from "./requirements.js";

export interface Conflict extends Relaxation {
  readonly restrictions: readonly Restriction[];
  /** Without any one requirement or restriction, the rest have been seen to have a solution. */
  readonly minimal: boolean;
}

export interface SearchOptions extends PrimeOptions {
  /** Hears how many tests have been made. */
  readonly onTest?: (count: number) => void;
}

/** One hard test must leave time for the others. It gets this share of what is left, or a few times what the first took. */
const SHARE = 0.2;
const TIMES_THE_FIRST = 3;

/**
 * A test of a large part that has a solution can be as hard as the problem itself. So the first pass
 * allows each test only about what the first proof took, and a second checks the little that is left.
 */
const HASTE = { seconds: 0.4, timesTheFirst: 1.25 };

class Search {
  private readonly deadline: number;
  private firstSeconds = 0;
  private tests = 0;
  private minimal = true;
  private hasty = false;
  /** Every variable has been seen to have some value, so one that is not mentioned can go. */
  private inhabited = false;
  /** The requirements that have come out of a loop, latest first. */
  private readonly settled: Requirement[] = [];

  constructor(
    private readonly spec: Specification,
    private readonly instance: Instance,
    private readonly rules: RuleSet,
    private readonly options: SearchOptions,
  ) {
    this.deadline = deadlineAfter(options.timeLimit);
  }

  async run(): Promise<Conflict | "satisfiable" | "unknown"> {
    const all = statementsOf(this.spec, "find");
    const requirements = requirementsOf(this.spec);
    const started = performance.now();
    const status = await this.statusOf({ finds: all, requirements }, secondsUntil(this.deadline));
    if (status !== "unsatisfiable") return status === "unknown" ? status : "satisfiable";
    this.firstSeconds = secondsSince(started);

    const hasNoValue = (finds: Relaxation["finds"]) => this.conflicts({ finds, requirements: [] });
    if (await hasNoValue(all)) return this.withRestrictions(await quickXplain(all, hasNoValue), []);
    this.inhabited = this.minimal;
    this.hasty = true;
    let pieces = await this.reduced(requirements);
    this.hasty = false;
    if (!this.minimal) {
      this.minimal = this.inhabited;
      pieces = await this.reduced(pieces);
    }
    return this.withRestrictions(this.findsFor(pieces), pieces);
  }

  private async reduced(requirements: readonly Requirement[]): Promise<Requirement[]> {
    return this.narrowed(await quickXplain(requirements, (some) => this.cannotHold(some)));
  }

  private get isOver(): boolean {
    return secondsUntil(this.deadline) <= 0 || this.options.signal?.aborted === true;
  }

  private async statusOf(relaxation: Relaxation, timeLimit: number): Promise<string> {
    const { spec, instance, rules, options } = this;
    options.onTest?.(++this.tests);
    return (await solveRelaxation(spec, instance, rules, relaxation, { ...options, timeLimit }))
      .status;
  }

  private async conflicts(relaxation: Relaxation): Promise<boolean> {
    const left = secondsUntil(this.deadline);
    const allowed = this.hasty
      ? Math.max(HASTE.seconds, this.firstSeconds * HASTE.timesTheFirst)
      : Math.max(left * SHARE, this.firstSeconds * TIMES_THE_FIRST);
    let status = "unknown";
    try {
      if (!this.isOver) status = await this.statusOf(relaxation, Math.min(left, allowed));
    } catch (error) {
      // Without a bound or an attribute, a model may be too large for a solver.
      if (!(error instanceof SolverError || error instanceof InputError)) throw error;
    }
    if (status === "unknown") this.minimal = false;
    return status === "unsatisfiable";
  }

  private findsFor(requirements: readonly Requirement[]): StatementOf<"find">[] {
    return this.inhabited ? findsUsedBy(this.spec, requirements) : statementsOf(this.spec, "find");
  }

  private cannotHold(requirements: readonly Requirement[]): Promise<boolean> {
    return this.conflicts({ finds: this.findsFor(requirements), requirements });
  }

  /** A conflict often lies on one day or at one place, so a value that has mattered once is tried alone first. */
  private likeliest(pieces: readonly Requirement[]): Requirement | undefined {
    const last = pieces[0]?.steps.at(-1);
    const type = JSON.stringify(last?.pattern.type);
    const earlier = this.settled
      .flatMap(({ steps }) => steps.toReversed())
      .filter((step) => step.kind === "at" && JSON.stringify(step.pattern.type) === type);
    const model = earlier.find(({ pattern }) => pattern === last?.pattern) ?? earlier[0];
    return pieces.find(({ steps }) => {
      const own = steps.at(-1);
      return own?.kind === "at" && model?.kind === "at" && equal(own.value, model.value);
    });
  }

  /** Each requirement gives way to those of its pieces that the conflict needs. */
  private async narrowed(needed: readonly Requirement[]): Promise<Requirement[]> {
    const environment = new Map(this.instance.environment);
    const [done, open]: [Requirement[], Requirement[]] = [[], [...needed]];
    for (let next; (next = open.shift());) {
      const pieces = piecesOf(next, environment);
      if (pieces && pieces.length > 1 && this.isOver) this.minimal = false;
      if (!pieces || (pieces.length > 1 && this.isOver)) {
        done.push(next);
        continue;
      }
      const suffice = (some: readonly Requirement[]) =>
        this.cannotHold([...done, ...some, ...open]);
      const guess = pieces.length > 2 && this.likeliest(pieces);
      const kept = guess && (await suffice([guess])) ? [guess] : await quickXplain(pieces, suffice);
      if (kept.length === 1 && pieces.length > 1) this.settled.unshift(...kept);
      // With nothing gained, the whole says the same in fewer words.
      if (kept.length === pieces.length && this.isOver) done.push(next);
      else open.unshift(...kept);
    }
    return done;
  }

  private async withRestrictions(
    finds: Relaxation["finds"],
    requirements: readonly Requirement[],
  ): Promise<Conflict> {
    const all = finds.flatMap(restrictionsOf);
    const suffice = (kept: readonly Restriction[]): Promise<boolean> => {
      const dropped = all.filter((each) => !kept.includes(each));
      return this.conflicts({ finds: finds.map((find) => without(find, dropped)), requirements });
    };
    const restrictions =
      all.length === 0 || (await suffice([])) ? [] : await quickXplain(all, suffice);
    return { finds, requirements, restrictions, minimal: this.minimal };
  }
}

/** Throws `InputError` or `SolverError` if the specification as a whole cannot be solved. */
export const findConflict = (
  spec: Specification,
  instance: Instance,
  rules: RuleSet,
  options: SearchOptions,
): Promise<Conflict | "satisfiable" | "unknown"> =>
  new Search(spec, instance, rules, options).run();
