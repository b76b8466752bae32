/** How many of the cores go to other models than the recommended one. */

/** In milliseconds from the start of the race. */
export interface Times {
  /** When the recommended model was built, and when its first engine had read it. */
  launched?: number;
  searched?: number;
  /** When the best solution was found. */
  improved?: number;
  /** When a rival last found a better one. */
  rivalImproved?: number;
}

interface Situation extends Readonly<Times> {
  readonly cores: number;
  readonly now: number;
  /** The recommended model has failed, or has given up. */
  readonly abandoned: boolean;
}

/** A build keeps one core busy. Once it has taken this long, the others build rivals. */
const SLOW_BUILD = 1500;

/** How long the recommended model has all the cores to find a first solution: once it searches, and once it is built. */
const FIRST_SEARCH = 3000;
const FIRST_READING = 6000;

/** Until then it is still the likeliest to find one: where it failed on published instances, so did its rivals. */
const BENEFIT_OF_THE_DOUBT = 15_000;

/** With a solution, it has stalled after this long with no better one, or as long again as the last one took. */
const STALL = 10_000;

/** The rivals' part of the cores, from when they are as promising as the recommended model to when it lacks only a proof. */
const EVEN = 0.5;
const LESSER = 0.25;
const SMALL = 0.1;

/** It may be a fraction. */
export function shareOfRivals(situation: Situation): number {
  const { cores, now, launched, searched = Infinity, improved, rivalImproved } = situation;
  if (situation.abandoned) return cores;
  if (launched === undefined) return now > SLOW_BUILD ? cores - 1 : 0;
  if (improved === undefined) {
    if (now < Math.min(searched + FIRST_SEARCH, launched + FIRST_READING)) return 0;
    return cores * (now < BENEFIT_OF_THE_DOUBT ? LESSER : EVEN);
  }
  if (rivalImproved !== undefined && (rivalImproved === improved || now < rivalImproved + STALL))
    return cores * EVEN;
  const quiet = now - Math.max(improved, launched);
  return quiet > Math.max(STALL, improved) ? cores * SMALL : 0;
}

/** A fraction of a core is a whole one for that part of each period. */
const PERIOD = 2000;

export const coresAt = (share: number, now: number): number =>
  Math.floor(share) + ((now % PERIOD) / PERIOD < share % 1 ? 1 : 0);
