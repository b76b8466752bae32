/** From runs to conclusions: which models are wrong, and which is best. */
import { zip } from "../syntax/containers.js";
import { meanOf, MEASURES } from "./figures.js";
import {
  contestantOf,
  isSolved,
  nameOf,
  reachedBy,
  runsOf,
  secondsOf,
  showReached,
  wasRun,
  type ComparedModel,
  type Disagreement,
  type MeasureName,
  type Run,
  type Standing,
} from "./results.js";
import { miscounts } from "./runs/counts.js";

const PENALTY = 2;
/** Scores tie if they are within this share of the best among them, or within `NOISE_SECONDS`. */
const NOISE_SHARE = 0.15;
export const NOISE_SECONDS = 0.05;

export function methodOf(timeLimit: number, by: MeasureName): string {
  const { noun, kind } = MEASURES[by];
  const score =
    by === "time"
      ? `The score is PAR2: the mean of ${noun}, where a run that timed out or failed counts as ` +
        `${PENALTY * timeLimit} s, twice the limit. A model that was dropped or not run has none.`
      : `Models that solved more come first, and the score is the mean of the ${noun} of their solved runs.`;
  const ties =
    kind === "time"
      ? ` Scores within ${NOISE_SHARE * 100}% or ${NOISE_SECONDS} s are a tie, and within ${NOISE_SECONDS} s ` +
        `the model with the fewest variables, constraints and nodes is first.`
      : "";
  return `${score} Among models that solved equally many, better objectives come first.${ties}`;
}

const hasValidSolution = ({ solution, status }: Run): boolean => !!solution && status !== "invalid";

/** Whether `a` found a solution that is better than anything `b` found. */
function outdoes(a: Run, b: Run, minimising: boolean): boolean {
  if (a.instance !== b.instance || !hasValidSolution(a)) return false;
  if (!hasValidSolution(b)) return true;
  const [own, other] = zip(reachedBy(a), reachedBy(b)).find(([x, y]) => x !== y) ?? [];
  return own !== undefined && other !== undefined && own < other === minimising;
}

/** Solutions are checked, so wherever one contradicts a proof, the proof is at fault. */
function refutations(runs: readonly Run[], minimising: boolean): Disagreement[] {
  return runs.flatMap((run) => {
    const { instance, status } = run;
    const said = (message: string): Disagreement => ({
      ...contestantOf(run),
      instance,
      message: `${nameOf(run)} ${message}`,
    });
    if (status === "invalid") return said(`gave an invalid solution: ${run.message}`);
    if (status !== "unsatisfiable" && status !== "optimal") return [];
    const witness = runs.find((other) => outdoes(other, run, minimising));
    if (!witness) return [];
    return status === "optimal"
      ? said(
          `says that the optimum is ${showReached(run)}, but ${nameOf(witness)} reached ${showReached(witness)}`,
        )
      : said(`says that there is no solution, but ${nameOf(witness)} found one`);
  });
}

/** Each is there once, under however many seeds it arose. */
export function findDisagreements(
  runs: readonly Run[],
  minimising: boolean,
  models: readonly ComparedModel[] = [],
): Disagreement[] {
  const all = [...refutations(runs, minimising), ...miscounts(runs, models)];
  return [...new Map(all.map((each) => [JSON.stringify(each), each])).values()];
}

/** Splits a list wherever an entry is not like the first of its group, so that likeness does not chain. */
function groupsOf<T>(entries: readonly T[], isLike: (leader: T, entry: T) => boolean): T[][] {
  const groups: [T, ...T[]][] = [];
  for (const entry of entries) {
    const group = groups.at(-1);
    if (group && isLike(group[0], entry)) group.push(entry);
    else groups.push([entry]);
  }
  return groups;
}

const trialOf = ({ instance, seed }: Run): string => JSON.stringify([instance, seed]);

/** After an interruption, models are scored only on what all have been through, of those that have ended any run. */
export function scoredRuns(runs: readonly Run[]): readonly Run[] {
  const started = new Set(runs.filter(({ status }) => status !== "skipped").map(nameOf));
  const open = runs.filter((run) => run.status === "skipped" && started.has(nameOf(run)));
  const unfinished = new Set(open.map(trialOf));
  const scored = runs.filter((run) => !unfinished.has(trialOf(run)));
  return scored.length > 0 ? scored : runs;
}

export const par2 = (runs: readonly Run[], timeLimit: number): number =>
  meanOf(runs.map((run) => (isSolved(run) ? secondsOf(run) : PENALTY * timeLimit)));

/** The mean over the solved runs. Nothing if there is none, or the solver does not report the measure. */
export function figureOf(runs: readonly Run[], by: MeasureName): number | undefined {
  const mean = meanOf(runs.filter(isSolved).map((run) => MEASURES[by].of(run) ?? NaN));
  return Number.isNaN(mean) ? undefined : mean;
}

interface Entry {
  readonly standing: Omit<Standing, "rank" | "tied">;
  /** The score or the figure, whichever ranks. */
  readonly key: number;
  /** How many runs reached a better objective than its own on the same instance. */
  readonly deficit: number;
  /** Unlike a time, this is the same whenever the runs are made. */
  readonly work: number;
}

/** Two infinite numbers are level. */
const ascending = (a: number, b: number): number => (a === b ? 0 : a - b);

/** A difference of hundredths of a second is chance, so it does not decide which model is named. */
function leastWorkFirst(band: readonly Entry[]): Entry[] {
  const quickest = Math.min(...band.map(({ key }) => key));
  const isLevel = ({ key, standing }: Entry): boolean =>
    standing.solved > 0 && key - quickest <= NOISE_SECONDS;
  const level = band.filter(isLevel).sort((a, b) => ascending(a.work, b.work));
  return [...level, ...band.filter((entry) => !isLevel(entry))];
}

export function rank(
  all: readonly Run[],
  disagreements: readonly Disagreement[],
  timeLimit: number,
  minimising: boolean,
  by: MeasureName = "time",
): Standing[] {
  const runs = scoredRuns(all);
  const scoring = runs.filter(({ objective }) => objective !== undefined);
  const contestants = new Map(runs.map((run) => [nameOf(run), contestantOf(run)]));
  const entries = [...contestants].map(([name, contestant]): Entry => {
    const own = runsOf(runs, contestant);
    const standing = {
      ...contestant,
      solved: own.filter(isSolved).length,
      scored: own.length,
      notRun: own.filter((run) => !wasRun(run)).length || undefined,
      score: par2(own, timeLimit),
      figure: by === "time" ? undefined : figureOf(own, by),
      dropped: own.some(({ status }) => status === "dropped"),
      wrong: disagreements.some((each) => nameOf(each) === name),
    };
    const sizes = (["variables", "constraints", "nodes"] as const).map((each) =>
      figureOf(own, each),
    );
    return {
      standing,
      key: by === "time" ? standing.score : (standing.figure ?? Infinity),
      deficit: own.flatMap((run) => scoring.filter((other) => outdoes(other, run, minimising)))
        .length,
      work: sizes.reduce((sum: number, size) => sum + (size ?? Infinity), 0),
    };
  });
  // One that was never run comes after those that were, and only a wrong one after it.
  const tierOf = ({ standing: { wrong, notRun, scored } }: Entry): number =>
    wrong ? 2 : Number(notRun === scored);
  entries.sort(
    (a, b) =>
      tierOf(a) - tierOf(b) ||
      (by === "time" ? 0 : b.standing.solved - a.standing.solved) ||
      ascending(a.key, b.key),
  );

  const noiseOf = (key: number): number =>
    MEASURES[by].kind === "time" ? Math.max(NOISE_SECONDS, NOISE_SHARE * key) : 0;
  const peers = groupsOf(
    entries,
    (a, b) => tierOf(a) === tierOf(b) && a.standing.solved === b.standing.solved,
  );
  const bands = peers.flatMap((group) =>
    groupsOf(
      group.toSorted((a, b) => a.deficit - b.deficit),
      (leader, { deficit, key }) =>
        deficit === leader.deficit && ascending(key, leader.key) <= noiseOf(leader.key),
    ),
  );
  let above = 0;
  return bands.flatMap((band) => {
    const place = { rank: above + 1, tied: band.length > 1 };
    above += band.length;
    return leastWorkFirst(band).map(({ standing }) => ({ ...standing, ...place }));
  });
}
