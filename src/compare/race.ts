/** When a model is clearly beaten. A row holds one model's results, instance by instance. */
import { isSolved, secondsOf, showReached, type Measurement } from "./results.js";

export type Row = readonly (Measurement | undefined)[];

const FACTOR = 4;
const MARGIN_SECONDS = 1;

const claimOf = (run: Measurement): string =>
  [run.status, showReached(run), run.count?.solutions].join();

/** A wrong model can be very quick to prove nonsense, so a proof or a count stands once another repeats it. */
function isTrusted(rows: readonly Row[], rival: Row, at: number): boolean {
  const run = rival[at];
  if (!run || !isSolved(run)) return false;
  const others = rows.filter((row) => row !== rival).flatMap((row) => row[at] ?? []);
  if (run.status === "unsatisfiable" && others.some(({ solution }) => solution)) return false;
  return (
    // With an objective, only a streamlined model ends so, and it may be quick to a poor one.
    (run.status === "satisfiable" && run.objective === undefined && !run.count) ||
    others.some((other) => claimOf(other) === claimOf(run))
  );
}

/**
 * Whether some rival has solved every instance that this model has met, was never much slower,
 * and took under a quarter of the time in all. `spent` has its seconds on each instance met.
 */
export function isBeaten(
  rows: readonly Row[],
  own: Row,
  spent: readonly (number | undefined)[],
): boolean {
  const met = spent.flatMap((seconds, at) => (seconds === undefined ? [] : [{ seconds, at }]));
  const total = met.reduce((sum, { seconds }) => sum + seconds, 0);
  return rows.some((rival) => {
    if (rival === own || rival.some((run) => run?.status === "invalid")) return false;
    let rivalTotal = 0;
    for (const { seconds, at } of met) {
      const run = rival[at];
      if (!run || !isTrusted(rows, rival, at) || secondsOf(run) > 2 * seconds + 0.1) return false;
      rivalTotal += secondsOf(run);
    }
    return total > FACTOR * rivalTotal + MARGIN_SECONDS;
  });
}
