/** The conclusion in sentences: which model, by how much, why, and whether the instances can tell. */
import { zip } from "../../syntax/containers.js";
import { MEASURES, rankedBy } from "../figures.js";
import {
  isSolved,
  nameOf,
  runsOf,
  secondsOf,
  showReached,
  wasRun,
  wasTimed,
  type Comparison,
  type Contestant,
  type Run,
  type Standing,
} from "../results.js";
import { showFigure } from "./cells.js";
import { describe, modelOf } from "./labels.js";
import { countNotes, seedNotes, unsolvableNotes } from "./notes.js";
import {
  isPartial,
  rangeOverSeeds,
  runsBehind,
  scoreOf,
  showRange,
  showScore,
  unitOf,
  whyUnscored,
} from "./scores.js";

/** The winner's run and a rival's, on one instance. */
type Duel = readonly [own: Run, rival: Run];

/** Runs this short differ mostly by chance. */
const EASY_SECONDS = 0.25;
/** One size or count is called smaller than another from this ratio on. */
const CLEARLY = 1.5;

const number = (value: number): string => value.toLocaleString("en");
const rounded = (value: number): string => number(Number(value.toPrecision(2)));
const inSeconds = (seconds: number): string => `${showFigure(seconds, "time")} s`;

const placeOf = ({ instance, seed }: Run): string =>
  seed === undefined ? instance : `${instance} with seed ${seed}`;

function inFull(comparison: Comparison, contestant: Contestant): string {
  const representations = describe(modelOf(comparison, contestant));
  return representations ? `${nameOf(contestant)} (${representations})` : nameOf(contestant);
}

/** An instance on which the rival was never started says nothing of it. */
const duelsOf = (comparison: Comparison, own: Standing, rival: Standing): Duel[] =>
  zip(runsBehind(comparison, own), runsBehind(comparison, rival)).filter(([, run]) => wasRun(run));

/** The two scores as the ranking has them, and their ratio where both are wholly measured. */
function scoresOf(comparison: Comparison, top: Standing, rival: Standing): string[] {
  const ours = scoreOf(comparison, top);
  const theirs = scoreOf(comparison, rival);
  if (ours === undefined || theirs === undefined || top.solved === 0) return [];
  const [own, other] = [top, rival].map(
    (each) => `${showScore(comparison, each)} ${unitOf(comparison)}`,
  );
  const scores = `a score of ${own} against ${other}`;
  const isMeasured = (each: Standing): boolean =>
    runsBehind(comparison, each).every(isSolved) && !isPartial(comparison, each);
  if (ours === 0 || !isMeasured(top) || !isMeasured(rival)) return [scores];
  const isTime = MEASURES[rankedBy(comparison.measure)].kind === "time";
  return [`${scores}, ${rounded(theirs / ours)} times ${isTime ? "as fast" : "fewer"}`];
}

function marginIn(duels: readonly Duel[]): string[] {
  const cut = duels.find(([own, rival]) => isSolved(own) && rival.status === "dropped");
  const apart = duels.findLast(
    ([own, rival]) => !isSolved(own) && showReached(own) !== showReached(rival),
  );
  const lost = duels.find(([, rival]) => !wasTimed(rival))?.[1];
  const reached = (run: Run): string => showReached(run) || "no solution";
  const race = ([own, rival]: Duel): string =>
    `it took ${inSeconds(secondsOf(own))} on ${placeOf(own)}, where the other was dropped after ${inSeconds(secondsOf(rival))}`;
  return [
    ...(cut ? [race(cut)] : []),
    ...(apart
      ? [`on ${placeOf(apart[0])} it reached ${reached(apart[0])} against ${reached(apart[1])}`]
      : []),
    ...(lost ? [`the other's run on ${placeOf(lost)} is marked ${lost.status}`] : []),
  ];
}

/** For a rival that lost the race between runs: the times that it lost by. */
function timesIn(duels: readonly Duel[]): string {
  const total = (side: 0 | 1): string =>
    inSeconds(duels.reduce((sum, duel) => sum + secondsOf(duel[side]), 0));
  return `it took ${total(0)} against ${total(1)} in all, before the other was dropped`;
}

const sizeOf = ({ variables = NaN, constraints = NaN }: Run): number => variables + constraints;

/** What the figures show on the instance where most time was gained. A comparison with NaN is false. */
function reasonIn(duels: readonly Duel[]): string | undefined {
  const gain = ([own, rival]: Duel): number => secondsOf(rival) - secondsOf(own);
  const duel = duels
    .filter(([, rival]) => wasTimed(rival))
    .sort((a, b) => gain(a) - gain(b))
    .at(-1);
  // Between two very short runs, a reason would be made of noise.
  if (!duel || secondsOf(duel[1]) < EASY_SECONDS) return undefined;
  const [own, rival] = duel;
  const nodes = own.partialCounts ? NaN : (own.nodes ?? NaN);
  const rivalNodes = rival.nodes ?? NaN;
  const smaller =
    sizeOf(rival) >= CLEARLY * sizeOf(own) &&
    `is smaller (${number(sizeOf(own))} variables and constraints against ${number(sizeOf(rival))})`;
  const building = rival.buildSeconds - own.buildSeconds;
  const quickerBuilt =
    building > Math.max(gain(duel) / 2, secondsOf(own) / 10) &&
    `takes less time to build (${inSeconds(own.buildSeconds)} against ${inSeconds(rival.buildSeconds)})`;
  const searchesLess =
    isSolved(own) &&
    rivalNodes >= CLEARLY * nodes + 1 &&
    `searches less (${number(nodes)} nodes against ${isSolved(rival) && !rival.partialCounts ? "" : "at least "}${number(rivalNodes)})`;
  const reasons = [quickerBuilt, searchesLess, smaller].filter(Boolean);
  return reasons.length > 0 ? `On ${placeOf(own)} it ${reasons.join(", and ")}.` : undefined;
}

function isTooEasy({ runs, ranking }: Comparison): boolean {
  const isEasy = (run: Run): boolean => isSolved(run) && secondsOf(run) < EASY_SECONDS;
  const best = ranking.slice(0, 2);
  return best.length === 2 && best.every((standing) => runsOf(runs, standing).every(isEasy));
}

function overlapOf(comparison: Comparison, top: Standing, rival: Standing): string | undefined {
  const own = rangeOverSeeds(comparison, top);
  const other = rangeOverSeeds(comparison, rival);
  if (!own || !other || own[1] < other[0] || top.solved === 0) return undefined;
  const ranges = `${showRange(comparison, own)} against ${showRange(comparison, other)} ${unitOf(comparison)}`;
  return `Their scores overlap from seed to seed (${ranges}), so the order may be chance.`;
}

function comparedWith(
  comparison: Comparison,
  top: Standing,
  rival: Standing,
  role: string,
): string {
  const duels = duelsOf(comparison, top, rival);
  const solved =
    top.solved > rival.solved && !rival.dropped
      ? [`it solved ${top.solved} against ${rival.solved}`]
      : [];
  const parts = [...solved, ...scoresOf(comparison, top, rival), ...marginIn(duels)];
  const otherwise =
    rival.dropped && duels.length > 0 ? timesIn(duels) : "no figure of both to go by";
  return [
    `Against ${role}, ${inFull(comparison, rival)}: ${parts.join("; ") || otherwise}.`,
    rankedBy(comparison.measure) === "time" && reasonIn(duels),
    overlapOf(comparison, top, rival),
  ]
    .filter(Boolean)
    .join(" ");
}

function margins(comparison: Comparison, top: Standing): string[] {
  const { ranking, recommended } = comparison;
  const hasEnded = (each: Standing): boolean =>
    !["not run", "interrupted"].includes(whyUnscored(comparison, each) ?? "");
  const next = ranking.find((each) => each.rank > top.rank && !each.wrong && hasEnded(each));
  const usual = ranking.find(({ model }) => model === recommended);
  const role = next === usual ? "the next, which is the recommended model" : "the next";
  const lines = next ? [comparedWith(comparison, top, next, role)] : [];
  if (!usual || usual === next || usual.wrong || !hasEnded(usual)) return lines;
  if (usual === top) return ["It is the recommended model.", ...lines];
  if (usual.rank === top.rank)
    return [`The recommended model, ${nameOf(usual)}, does as well.`, ...lines];
  return [...lines, comparedWith(comparison, top, usual, "the recommended model")];
}

function absentees(comparison: Comparison): string[] {
  const absent = comparison.ranking.filter((each) => whyUnscored(comparison, each) === "not run");
  if (absent.length === 0 || absent.length === comparison.ranking.length) return [];
  return [
    `Not run: ${absent.length > 3 ? `${absent.length} models` : absent.map(nameOf).join(", ")}.`,
  ];
}

function doubts(comparison: Comparison): string[] {
  const { runs, ranking, timeLimit } = comparison;
  if (!runs.some(isSolved) && runs.some(({ status }) => status === "timeout")) {
    const advice = "Add a smaller instance, or raise --limit-time.";
    return ranking.some(({ rank, wrong }) => rank > 1 && !wrong)
      ? [`No run finished in ${timeLimit} s, so the ranking rests on the objectives reached.`]
      : [
          `The instances are too hard to tell the models apart: no run finished in ${timeLimit} s. ${advice}`,
        ];
  }
  if (MEASURES[rankedBy(comparison.measure)].kind !== "time" || !isTooEasy(comparison)) return [];
  return [
    `The instances are too easy to tell the best models apart: each took them under ${EASY_SECONDS} s. Add a larger one.`,
  ];
}

/** The first sentence is the advice, and the others support or qualify it. */
export function verdictOf(comparison: Comparison, resumes = true): [string, ...string[]] {
  const { winner, ranking, instances, interrupted, disagreements } = comparison;
  if (instances.length === 0)
    return ["Only structure is compared. Give parameter files to run the models."];
  const caveat = [
    disagreements.length > 0 ? "The models disagree, and those marked WRONG are ranked last. " : "",
    interrupted
      ? `The comparison was interrupted${resumes ? "; run it again to resume" : ""}. `
      : "",
  ].join("");
  const remarks = [unsolvableNotes, countNotes, seedNotes, absentees, doubts].flatMap((notes) =>
    notes(comparison),
  );
  const [top, ...others] = ranking;
  if (!winner || !top)
    return [`${caveat}No model gave an answer that can be recommended.`, ...remarks];
  const equals = others.filter(({ rank }) => rank === top.rank);
  const names = equals.length > 3 ? `${equals.length} others` : equals.map(nameOf).join(", ");
  return [
    `${caveat}Use ${inFull(comparison, top)}${names && `, which ties with ${names}`}.`,
    ...margins(comparison, top),
    ...remarks,
  ];
}
