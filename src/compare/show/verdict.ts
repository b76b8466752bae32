/** The conclusion in sentences: which model, by how much, why, and whether the instances can tell. */
import { zip } from "../../syntax/containers.js";
import { describe, modelOf } from "./labels.js";
import {
  isSolved,
  nameOf,
  runsOf,
  secondsOf,
  showReached,
  wasTimed,
  type Comparison,
  type Contestant,
  type Run,
  type Standing,
} from "../results.js";

/** The winner's run and a rival's, on one instance. */
type Duel = readonly [own: Run, rival: Run];

/** Runs this short differ mostly by chance. */
const EASY_SECONDS = 0.25;
/** One size or count is called smaller than another from this ratio on. */
const CLEARLY = 1.5;

const number = (value: number): string => value.toLocaleString("en");
const rounded = (value: number): string => number(Number(value.toPrecision(2)));
const total = (runs: readonly Run[]): number => runs.reduce((sum, run) => sum + secondsOf(run), 0);

function inFull(comparison: Comparison, contestant: Contestant): string {
  const representations = describe(modelOf(comparison, contestant));
  return representations ? `${nameOf(contestant)} (${representations})` : nameOf(contestant);
}

/** An instance on which the rival was never started says nothing of it. */
const duelsOf = ({ runs }: Comparison, own: Contestant, rival: Contestant): Duel[] =>
  zip(runsOf(runs, own), runsOf(runs, rival)).filter(
    ([, run]) => !["dropped", "skipped"].includes(run.status) || secondsOf(run) > 0,
  );

function marginIn(duels: readonly Duel[]): string[] {
  const timed = duels.filter(([own, rival]) => isSolved(own) && wasTimed(rival));
  const [ours, theirs] = [total(timed.map(([own]) => own)), total(timed.map(([, rival]) => rival))];
  const bound = timed.every(([, rival]) => isSolved(rival)) ? "" : "at least ";
  const speed = `${bound}${rounded(theirs / ours)} times as fast (${rounded(ours)} s against ${rounded(theirs)} s${bound && " unfinished"})`;
  const apart = duels.findLast(
    ([own, rival]) => !isSolved(own) && showReached(own) !== showReached(rival),
  );
  const lost = duels.find(([, rival]) => !wasTimed(rival))?.[1];
  const reached = (run: Run): string => showReached(run) || "no solution";
  return [
    ...(ours > 0 ? [speed] : []),
    ...(apart
      ? [`on ${apart[0].instance} it reached ${reached(apart[0])} against ${reached(apart[1])}`]
      : []),
    ...(lost ? [`the other's run on ${lost.instance} is marked ${lost.status}`] : []),
  ];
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
  const [nodes, rivalNodes] = [own.partialCounts ? NaN : (own.nodes ?? NaN), rival.nodes ?? NaN];
  const smaller =
    sizeOf(rival) >= CLEARLY * sizeOf(own) &&
    `is smaller (${number(sizeOf(own))} variables and constraints against ${number(sizeOf(rival))})`;
  const building = rival.buildSeconds - own.buildSeconds;
  const quickerBuilt =
    building > Math.max(gain(duel) / 2, secondsOf(own) / 10) &&
    `takes less time to build (${rounded(own.buildSeconds)} s against ${rounded(rival.buildSeconds)} s)`;
  const searchesLess =
    isSolved(own) &&
    rivalNodes >= CLEARLY * nodes + 1 &&
    `searches less (${number(nodes)} nodes against ${isSolved(rival) && !rival.partialCounts ? "" : "at least "}${number(rivalNodes)})`;
  const reasons = [quickerBuilt, searchesLess, smaller].filter(Boolean);
  return reasons.length > 0 ? `On ${own.instance} it ${reasons.join(", and ")}.` : undefined;
}

function isTooEasy({ runs, ranking }: Comparison): boolean {
  const isEasy = (run: Run): boolean => isSolved(run) && secondsOf(run) < EASY_SECONDS;
  const best = ranking.slice(0, 2);
  return best.length === 2 && best.every((standing) => runsOf(runs, standing).every(isEasy));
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
  const margin = [...solved, ...marginIn(duels)].join("; ") || "no run of both to go by";
  return [`Against ${role}, ${inFull(comparison, rival)}: ${margin}.`, reasonIn(duels)]
    .filter(Boolean)
    .join(" ");
}

function margins(comparison: Comparison, top: Standing): string[] {
  const { ranking, recommended } = comparison;
  const next = ranking.find(({ rank, wrong }) => rank > top.rank && !wrong);
  const usual = ranking.find(({ model }) => model === recommended);
  const role = next === usual ? "the next, which is the recommended model" : "the next";
  const lines = next ? [comparedWith(comparison, top, next, role)] : [];
  if (!usual || usual === next || usual.wrong) return lines;
  if (usual === top) return ["It is the recommended model.", ...lines];
  if (usual.rank === top.rank)
    return [`The recommended model, ${nameOf(usual)}, does as well.`, ...lines];
  return [...lines, comparedWith(comparison, top, usual, "the recommended model")];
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
  if (!isTooEasy(comparison)) return [];
  return [
    `The instances are too easy to tell the best models apart: each took them under ${EASY_SECONDS} s. Add a larger one.`,
  ];
}

/** The first sentence is the advice, and the others support or qualify it. */
export function verdictOf(comparison: Comparison, resumes = true): [string, ...string[]] {
  const { winner, ranking, instances, interrupted } = comparison;
  if (instances.length === 0)
    return ["Only structure is compared. Give parameter files to run the models."];
  const caveat = interrupted
    ? `The comparison was interrupted${resumes ? "; run it again to resume" : ""}. `
    : "";
  const [top, ...others] = ranking;
  if (!winner || !top)
    return [`${caveat}No model gave an answer that can be recommended.`, ...doubts(comparison)];
  const equals = others.filter(({ rank }) => rank === top.rank);
  const names = equals.length > 3 ? `${equals.length} others` : equals.map(nameOf).join(", ");
  return [
    `${caveat}Use ${inFull(comparison, top)}${names && `, which ties with ${names}`}.`,
    ...margins(comparison, top),
    ...doubts(comparison),
  ];
}
