/** A contestant's score in words. The ranking and the verdict both take it from here. */
import { MEASURES, rankedBy } from "../figures.js";
import { figureOf, par2, scoredRuns } from "../ranking.js";
import { isSolved, runsOf, wasRun, type Comparison, type Run, type Standing } from "../results.js";
import { showFigure } from "./cells.js";

/** The runs that its score rests on. */
export const runsBehind = ({ runs }: Comparison, standing: Standing): Run[] =>
  runsOf(standing.scored === undefined ? runs : scoredRuns(runs), standing);

/** Why it has no score. The time of a run that was cut short, or never made, is not known. */
export function whyUnscored(comparison: Comparison, standing: Standing): string | undefined {
  const runs = runsBehind(comparison, standing);
  if (!runs.some(wasRun)) return "not run";
  if (standing.dropped) return "dropped";
  if (runs.some(({ status }) => status === "skipped")) return "interrupted";
  if (rankedBy(comparison.measure) === "time" || standing.figure !== undefined) return undefined;
  return standing.solved > 0 ? "n/a" : "unsolved";
}

export const scoreOf = (comparison: Comparison, standing: Standing): number | undefined =>
  whyUnscored(comparison, standing) ? undefined : (standing.figure ?? standing.score);

/** A lower bound, since the solver did not count the whole of some search. */
export const isPartial = (comparison: Comparison, standing: Standing): boolean =>
  MEASURES[rankedBy(comparison.measure)].kind === "work" &&
  runsBehind(comparison, standing).some((run) => isSolved(run) && run.partialCounts);

export function showScore(comparison: Comparison, standing: Standing): string {
  const figure = showFigure(standing.figure ?? standing.score, rankedBy(comparison.measure));
  return (
    whyUnscored(comparison, standing) ?? `${isPartial(comparison, standing) ? "≥ " : ""}${figure}`
  );
}

export function unitOf({ measure }: Comparison): string {
  const { kind, noun } = MEASURES[rankedBy(measure)];
  return kind === "time" ? "s" : noun;
}

/** The least and the most of the scores that it would have with one seed alone. */
export function rangeOverSeeds(
  comparison: Comparison,
  standing: Standing,
): [number, number] | undefined {
  const { seeds = [], measure, timeLimit } = comparison;
  if (seeds.length < 2 || whyUnscored(comparison, standing)) return undefined;
  const by = rankedBy(measure);
  const runs = runsBehind(comparison, standing);
  const scores = seeds.flatMap((seed) => {
    const own = runs.filter((run) => run.seed === seed);
    if (own.length === 0) return [];
    return (by === "time" ? par2(own, timeLimit) : figureOf(own, by)) ?? [];
  });
  return [Math.min(...scores), Math.max(...scores)];
}

export const showRange = ({ measure }: Comparison, range: readonly number[]): string =>
  range.map((end) => showFigure(end, rankedBy(measure))).join(" – ");
