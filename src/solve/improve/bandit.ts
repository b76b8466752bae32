/** Shares time among options by what each has gained for its time, of late. */
import type { Random } from "../../evaluate/random.js";

/** Each option is taken to have gained this much in this many usual rounds, besides its record. So none starves. */
const HOPE = 0.2;
const HOPE_ROUNDS = 2;

/** What is left of every record after a second of play. */
const MEMORY = 0.94;

/** Above 1, the best options get more than their proportion. */
const GREED = 1.5;

/** A round counts as taking at least so many milliseconds, lest one that fails at once be chosen all the time. */
const SHORTEST = 20;

/** What is expected of an option before it has been tried. */
export interface Prior {
  /** Against 1 for a usual one. */
  readonly promise?: number;
  readonly milliseconds?: number;
}

interface Record {
  readonly hope: number;
  gain: number;
  time: number;
  /** How long a round takes, if that is known. */
  length?: number;
}

export class Bandit<Option extends Prior> {
  private readonly records: ReadonlyMap<Option, Record>;
  /** A running mean of all rounds' milliseconds. */
  private usual = 50;

  constructor(options: readonly Option[]) {
    const recordOf = ({ promise = 1, milliseconds }: Prior): Record => ({
      hope: HOPE * promise,
      gain: 0,
      time: 0,
      length: milliseconds,
    });
    this.records = new Map(options.map((option) => [option, recordOf(option)]));
  }

  /** Nothing if no option is left. */
  choose(random: Random, isOpen: (option: Option) => boolean = () => true): Option | undefined {
    const weights = [...this.records]
      .filter(([option]) => isOpen(option))
      .map(([option, { hope, gain, time, length = this.usual }]) => ({
        option,
        weight: ((gain + hope) / (time + HOPE_ROUNDS * this.usual)) ** GREED / length,
      }));
    let left = random() * weights.reduce((sum, { weight }) => sum + weight, 0);
    for (const { option, weight } of weights) {
      left -= weight;
      if (left <= 0) return option;
    }
    return weights.at(-1)?.option;
  }

  learn(option: Option, gain: number, milliseconds: number): void {
    const fading = MEMORY ** (milliseconds / 1000);
    for (const record of this.records.values()) {
      record.gain *= fading;
      record.time *= fading;
    }
    const own = this.records.get(option);
    if (!own) return;
    own.gain += gain;
    own.time += milliseconds;
    const length = Math.max(SHORTEST, milliseconds);
    own.length = ((own.length ?? length) + length) / 2;
    this.usual += (length - this.usual) / 10;
  }
}
