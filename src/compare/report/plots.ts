/** The plots that have a line for each contestant. */
import { dot, legend as legendOf, line, plot, ruleY, type ScaleOptions } from "@observablehq/plot";
import { labelOf } from "../show/labels.js";
import { isSolved, runsOf, secondsOf, wasRun, type Comparison, type Run } from "../results.js";

/** A logarithmic scale needs a floor. */
export const timeOf = (run: Run): number => Math.max(secondsOf(run), 0.001);
export const showSeconds = (seconds: number): string => String(Number(seconds.toPrecision(2)));
export const STYLE = { fontSize: "12px", fontFamily: "inherit" };
const FRAME = { height: 300, marginBottom: 40, marginTop: 28, style: STYLE };

/** The comparison with one run of each contestant on each instance: of its seeds', the middle one by time. */
export function withMiddleRuns(comparison: Comparison): Comparison {
  const { instances, ranking } = comparison;
  const runs = ranking.flatMap((standing) => {
    const own = runsOf(comparison.runs, standing);
    return instances.flatMap((instance) => {
      const repeats = own.filter((run) => run.instance === instance);
      const made = repeats
        .filter(wasRun)
        .sort((a, b) => Number(isSolved(b)) - Number(isSolved(a)) || timeOf(a) - timeOf(b));
      return made[Math.floor(made.length / 2)] ?? repeats.slice(0, 1);
    });
  });
  return { ...comparison, runs };
}

const coloursOf = (comparison: Comparison): ScaleOptions => ({
  type: "categorical",
  domain: comparison.ranking.map((standing) => labelOf(comparison, standing)),
});

export const legend = (comparison: Comparison): Node => legendOf({ color: coloursOf(comparison) });

/** 1, 2 and 5 times each power of ten in the range, or only the powers if that would crowd. */
function roundTimes(low: number, high: number): number[] {
  const factors = high / low > 3000 ? [1] : [1, 2, 5];
  const powers = Array.from({ length: 10 }, (_, at) => 10 ** (at - 3));
  return powers
    .flatMap((power) => factors.map((factor) => factor * power))
    .filter((tick) => tick >= low && tick <= high);
}

/** For each model, its solved instances from the quickest to the slowest. */
export function cactus(comparison: Comparison, width: number): Node {
  const { ranking, runs, instances, timeLimit } = comparison;
  const points = ranking.flatMap((standing) =>
    runsOf(runs, standing)
      .filter(isSolved)
      .sort((a, b) => timeOf(a) - timeOf(b))
      .map((run, at) => ({
        model: labelOf(comparison, run),
        solved: at + 1,
        seconds: timeOf(run),
        instance: run.instance,
      })),
  );
  const times = points.map(({ seconds }) => seconds);
  const low = Math.min(timeLimit / 10, ...times) / 1.3;
  const high = Math.max(timeLimit, ...times) * 1.2;
  const position = { x: "solved", y: "seconds" };
  const step = Math.ceil(instances.length / 10);
  return plot({
    ...FRAME,
    width,
    x: {
      label: "instances solved",
      domain: [0.8, instances.length + 0.2],
      ticks: instances.map((_, at) => at + 1).filter((count) => count % step === 0),
      tickFormat: "d",
    },
    y: {
      type: "log",
      label: "seconds",
      domain: [low, high],
      ticks: roundTimes(low, high),
      tickFormat: "~g",
      grid: true,
    },
    color: { ...coloursOf(comparison), legend: true },
    marks: [
      ruleY([timeLimit], { strokeDasharray: "4 4", strokeOpacity: 0.6 }),
      line(points, { ...position, z: "model", stroke: "model", strokeWidth: 2 }),
      dot(points, {
        ...position,
        fill: "model",
        r: 4,
        title: (point: (typeof points)[number]) =>
          `${point.model} on ${point.instance}: ${showSeconds(point.seconds)} s`,
      }),
    ],
  });
}

/** For each contestant, the best objective that it had at each moment on one instance. */
export function objectiveOverTime(comparison: Comparison, instance: string, width: number): Node {
  const runs = comparison.runs.filter((run) => run.instance === instance);
  const steps = runs.flatMap((run) => {
    const { improvements = [] } = run;
    const ending = improvements
      .slice(-1)
      .map((last) => ({ ...last, seconds: Math.max(last.seconds, timeOf(run)) }));
    return [...improvements, ...ending].map(({ seconds, objective }, at) => ({
      label: labelOf(comparison, run),
      seconds: Math.max(seconds, 0.001),
      objective: Number(objective),
      proved: run.status === "optimal" && at === improvements.length,
    }));
  });
  const times = steps.map(({ seconds }) => seconds);
  const low = Math.min(...times) / 1.5;
  const high = Math.max(...times) * 1.5;
  const position = { x: "seconds", y: "objective", title: "label" };
  return plot({
    ...FRAME,
    width,
    marginLeft: 64,
    x: { type: "log", domain: [low, high], ticks: roundTimes(low, high), tickFormat: "~g" },
    y: { grid: true, inset: 10 },
    color: coloursOf(comparison),
    marks: [
      line(steps, {
        ...position,
        z: "label",
        stroke: "label",
        strokeWidth: 2,
        curve: "step-after",
      }),
      dot(
        steps.filter(({ proved }) => proved),
        { ...position, fill: "label", r: 4 },
      ),
    ],
  });
}
