/** Every run as a cell: its time if it finished, and otherwise what it reached. */
import { cell, plot, text } from "@observablehq/plot";
import { labelOf } from "../show/labels.js";
import { isSolved, showReached, showStatus, type Comparison, type Run } from "../results.js";
import { showSeconds, STYLE, timeOf } from "./plots.js";

const CHARACTER_WIDTH = 7.2;
const GREY = "#e7e5e4";
const INK = "#1c1917";

const hasReached = (run: Run): boolean =>
  run.objective !== undefined && (run.status === "timeout" || run.status === "dropped");

function textOf(run: Run): string {
  if (isSolved(run)) return `${showSeconds(timeOf(run))} s`;
  return hasReached(run) ? `${run.status} at ${showReached(run)}` : showStatus(run);
}

/** Pale for the best objective on the run's instance, and dark for the worst. */
function shadeOf({ runs, maximising }: Comparison, run: Run): string {
  const reached = runs
    .filter((other) => other.instance === run.instance && (isSolved(other) || hasReached(other)))
    .flatMap(({ objective }) => (objective === undefined ? [] : Number(objective)));
  const low = Math.min(...reached);
  const high = Math.max(...reached);
  const gap = Math.abs(Number(run.objective) - (maximising ? high : low)) / (high - low || 1);
  return `hsl(30 95% ${92 - 34 * gap}%)`;
}

export function heatMap(comparison: Comparison, width: number): Node {
  const { ranking, runs, instances } = comparison;
  const labels = ranking.map((standing) => labelOf(comparison, standing));
  const longest = (names: readonly string[]): number =>
    Math.max(...names.map(({ length }) => length)) * CHARACTER_WIDTH;
  const marginLeft = longest(labels) + 16;
  const column = Math.max(longest([...instances, ...runs.map(textOf)]) + 16, 64);
  const solved = runs.filter(isSolved);
  const unsolved = runs.filter((run) => !isSolved(run));
  const times = solved.map(timeOf);
  // A range of at least ten times, so that noise does not look like a difference.
  const low = Math.min(1, ...times);
  const high = Math.max(10 * low, ...times);
  const isDark = (run: Run): boolean =>
    isSolved(run) && Math.log(timeOf(run) / low) / Math.log(high / low) > 0.55;
  const position = { x: "instance", y: (run: Run) => labelOf(comparison, run) };
  const unscaled = (colour: (run: Run) => string) => ({ value: colour, scale: null });
  return plot({
    width: Math.max(width, marginLeft + column * instances.length),
    height: 30 + labels.length * 28,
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
    y: { type: "band", domain: labels, label: null, tickSize: 0, tickFormat: String },
    color: { type: "log", scheme: "blues", domain: [low, high], range: [0.15, 0.95] },
    marks: [
      cell(solved, { ...position, fill: timeOf, rx: 3 }),
      cell(unsolved, {
        ...position,
        fill: unscaled((run) => (hasReached(run) ? shadeOf(comparison, run) : GREY)),
        rx: 3,
      }),
      text(runs, {
        ...position,
        text: textOf,
        fill: unscaled((run) => (isDark(run) ? "white" : INK)),
      }),
    ],
  });
}
