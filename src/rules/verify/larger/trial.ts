/** The sampling of one larger instance, within a limit on work that is the same on every machine. */
import { LimitExceeded } from "../../../evaluate/arithmetic.js";
import type { Ground } from "../../../evaluate/ground.js";
import type { Random } from "../../../evaluate/random.js";
import type { Value } from "../../../evaluate/values.js";
import { InputError } from "../../../syntax/diagnostic.js";
import type { Reach, Tally } from "../outcome.js";
import type { Aim } from "./aims.js";
import { bulkOf } from "./values.js";

/**
 * In bindings of loop variables, of which the evaluator makes a few million a second. Sampling ends at
 * `enough`. One case may go on until `most`, or `mostIfAsked` for each unit of effort where a constant or the user asks for it.
 */
const WORK = { enough: 6000, most: 40_000, mostIfAsked: 1_000_000 };

/** A value may be made of one scalar for this many bindings that are allowed. */
const WORK_PER_SCALAR = 20;

/** Where a constant or the user asks for the instance, it gets this many times the usual samples. */
const FAVOUR = 4;

/** The evaluator writes every binding to its environment, so that can count the work. */
class MeteredEnvironment extends Map<string, Value | undefined> {
  spent = 0;

  constructor(readonly limit: number) {
    super();
  }

  override set(name: string, value: Value | undefined): this {
    if (++this.spent > this.limit) throw new TooLarge();
    return super.set(name, value);
  }
}

class TooLarge extends Error {}

/** An instance is idle if it has no case of substance. */
export type Result = "checked" | "idle" | "too large";

export class Trial {
  readonly environment: MeteredEnvironment;
  /** How many times the usual number of samples to take. */
  private readonly favour: number;
  /** A constant or the user asks for the instance. */
  readonly isAsked: boolean;

  constructor(
    readonly random: Random,
    readonly reach: Reach,
    /** Without one, the instance is the user's own. */
    readonly aim?: Aim,
  ) {
    this.isAsked = !aim || aim.isAsked === true;
    this.favour = this.isAsked ? FAVOUR : 1;
    this.environment = new MeteredEnvironment(
      this.isAsked ? WORK.mostIfAsked * reach.effort : WORK.most,
    );
  }

  /** Counts out up to `usual` steps, and ends early once they have taken enough work. */
  *steps(usual: number, least = 0): Generator<number> {
    const end = this.environment.spent + WORK.enough * this.favour;
    for (let step = 0; step < usual * this.favour; step++) {
      if (step >= least && this.environment.spent > end) return;
      yield step;
    }
  }

  /** Gives up on the instance if a value of the domain could be too large to handle. */
  admit(domain: Ground): void {
    if (bulkOf(domain) * WORK_PER_SCALAR > this.environment.limit) throw new TooLarge();
  }

  /** Allows as much work again, for another rule. */
  renew(): void {
    this.environment.spent = 0;
  }

  giveUp(): never {
    throw new TooLarge();
  }

  /**
   * The check adds its cases to the tally. The evaluator reports its limits as errors in the input, so
   * a check of types must be made through `onInstance`.
   */
  run(tally: Tally, check: () => void): Result {
    const before = tally.cases - tally.trivial;
    let result: Result = "idle";
    try {
      check();
    } catch (error) {
      if (![TooLarge, LimitExceeded, InputError].some((limit) => error instanceof limit))
        throw error;
      result = "too large";
    }
    if (tally.cases - tally.trivial > before) {
      tally.sampled++;
      if (!this.aim) tally.own++;
      return "checked";
    }
    if (result === "too large") tally.tooLarge++;
    return result;
  }
}

export function noteUnchecked({ owed }: Aim, tally: Tally): void {
  if (owed) tally.unchecked.push(owed);
}
