import { cell, dot, line, plot, ruleY, text } from "@observablehq/plot";
import { isSolved, secondsOf, type Comparison, type Run } from "../results.js";

/** A logarithmic scale needs a floor. */
const timeOf = (run: Run): number => Math.max(secondsOf(run), 0.001);
const showSeconds = (seconds: number): string => String(Number(seconds.toPrecision(2)));
const STYLE = { fontSize: "12px", fontFamily: "inherit" };

/** 1, 2 and 5 times each power of ten in the range, or only the powers if that would crowd. */
function roundTimes(low: number, high: number): number[] {
  const factors = high / low > 3000 ? [1] : [1, 2, 5];
  const powers = Array.from({ length: 10 }, (_, at) => 10 ** (at - 3));
  return powers
    .flatMap((power) => factors.map((factor) => factor * power))
    .filter((tick) => tick >= low && tick <= high);
}

/** For each model, its solved instances from the quickest to the slowest. */
export function cactus({ ranking, runs, instances, timeLimit }: Comparison, width: number): Node {
  const points = ranking.flatMap(({ model }) =>
    runs
      .filter((run) => run.model === model && isSolved(run))
      .sort((a, b) => timeOf(a) - timeOf(b))
      .map((run, at) => ({ model, solved: at + 1, seconds: timeOf(run), instance: run.instance })),
  );
  const times = points.map(({ seconds }) => seconds);
  const [low, high] = [
    Math.min(timeLimit / 10, ...times) / 1.3,
    Math.max(timeLimit, ...times) * 1.2,
  ];
  const position = { x: "solved", y: "seconds" };
  const step = Math.ceil(instances.length / 10);
  return plot({
    width,
    height: 300,
    marginBottom: 40,
    marginTop: 28,
    style: STYLE,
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
    color: { legend: true, domain: ranking.map(({ model }) => model) },
    marks: [
      ruleY([timeLimit], { strokeDasharray: "4 4", strokeOpacity: 0.6 }),
      line(points, { ...position, stroke: "model", strokeWidth: 2 }),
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

const CHARACTER_WIDTH = 7.2;

export function heatMap({ ranking, runs, instances }: Comparison, width: number): Node {
  const models = ranking.map(({ model }) => model);
  const longest = (names: readonly string[]): number =>
    Math.max(...names.map(({ length }) => length)) * CHARACTER_WIDTH;
  const marginLeft = longest(models) + 16;
  const column = Math.max(longest(instances) + 8, 64);
  const [solved, unsolved] = [runs.filter(isSolved), runs.filter((run) => !isSolved(run))];
  const times = solved.map(timeOf);
  // A range of at least ten times, so that noise does not look like a difference.
  const low = Math.min(1, ...times);
  const high = Math.max(10 * low, ...times);
  const isDark = (run: Run): boolean => Math.log(timeOf(run) / low) / Math.log(high / low) > 0.55;
  const position = { x: "instance", y: "model" };
  return plot({
    width: Math.max(width, marginLeft + column * instances.length),
    height: 30 + models.length * Math.min(44, Math.max(24, 310 / models.length)),
    marginLeft,
    marginRight: 0,
    marginBottom: 0,
    padding: 0.06,
    style: { ...STYLE, maxWidth: "none" },
    x: {
      type: "band",
      domain: instances,
      axis: "top",
      label: null,
      tickSize: 0,
      tickFormat: String,
    },
    y: { type: "band", domain: models, label: null, tickSize: 0, tickFormat: String },
    color: { type: "log", scheme: "ylgnbu", domain: [low, high], range: [0.08, 0.95] },
    marks: [
      cell(solved, { ...position, fill: timeOf, rx: 3 }),
      cell(unsolved, { ...position, fill: "#e7e5e4", rx: 3 }),
      text(solved.filter(isDark), {
        ...position,
        text: (run: Run) => `${showSeconds(timeOf(run))} s`,
        fill: "white",
      }),
      text(
        solved.filter((run) => !isDark(run)),
        { ...position, text: (run: Run) => `${showSeconds(timeOf(run))} s` },
      ),
      text(unsolved, { ...position, text: "status", fill: "#57534e" }),
    ],
  });
}
