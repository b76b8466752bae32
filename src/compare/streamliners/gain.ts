/** What a streamlined run has gained over the complete model's, on one instance. */
import { secondsOf, type Measurement } from "../results.js";
import type { Figures } from "./results.js";

export interface Gain {
  /** The complete model's time over the streamlined one's. */
  readonly speedUp: number;
  /** The complete model never got as far, so the true figure is higher. */
  readonly atLeast: boolean;
  /** The speed-up to expect on larger instances. */
  readonly promise: number;
}

/** A shorter search is lost in the time to build the model, so its nodes say more than its time. */
const MEASURABLE_SECONDS = 0.1;
/** Added to counts of nodes, so that 1 against 5 is no great gain. */
const FEW_NODES = 20;

/** When the run first had a solution as good as the other's last. */
function secondsToMatch(
  run: Measurement,
  other: Measurement,
  minimising: boolean,
): number | undefined {
  if (!run.solution) return undefined;
  if (other.objective === undefined) return secondsOf(run);
  const wanted = BigInt(other.objective);
  const matching = run.improvements?.find(({ objective }) =>
    minimising ? BigInt(objective) <= wanted : BigInt(objective) >= wanted,
  );
  return matching?.seconds;
}

/** The gain in nodes, where either search is too short to time. */
function byNodes(complete: Measurement, own: Measurement): number | undefined {
  const isBrief = Math.min(complete.searchSeconds, own.searchSeconds) < MEASURABLE_SECONDS;
  // With an objective, a run's nodes go on past its best solution.
  if (!isBrief || own.objective !== undefined) return undefined;
  if (complete.nodes === undefined || own.nodes === undefined) return undefined;
  return (complete.nodes + FEW_NODES) / (own.nodes + FEW_NODES);
}

/**
 * Nothing if the streamlined run found no solution as good as the complete one's, since a poor solution is
 * easy to find quickly. With an objective, both times are to the streamlined run's best.
 */
export function gainOf(
  complete: Measurement,
  own: Measurement,
  minimising: boolean,
): Gain | undefined {
  const seconds = own.status === "invalid" ? undefined : secondsToMatch(own, own, minimising);
  if (seconds === undefined || secondsToMatch(own, complete, minimising) === undefined)
    return undefined;
  const matched = secondsToMatch(complete, own, minimising);
  const speedUp = (matched ?? secondsOf(complete)) / Math.max(seconds, 0.001);
  return { speedUp, atLeast: matched === undefined, promise: byNodes(complete, own) ?? speedUp };
}

/** One entry for each instance tried. */
export function figuresOf(gains: readonly (Gain | undefined)[]): Figures {
  const kept = gains.flatMap((gain) => gain ?? []);
  const logarithms = kept.reduce((sum, { speedUp }) => sum + Math.log(speedUp), 0);
  return {
    tried: gains.length,
    kept: kept.length,
    speedUp: kept.length > 0 ? Math.exp(logarithms / kept.length) : undefined,
    atLeast: kept.some(({ atLeast }) => atLeast) || undefined,
  };
}

/** Less of a gain than this may be noise. */
const WORTHWHILE = 1.5;

/** For adding up over instances. A loss counts for nothing, since the complete model is still run. */
export const worthOf = (gain: Gain | undefined): number =>
  gain && gain.promise >= WORTHWHILE ? Math.log(gain.promise) : 0;
