/// <reference lib="dom" />
/** The objective against time, and Pareto fronts. */
import { dot, line, plot } from "@observablehq/plot";
import { responsive } from "../../../compare/report/dom.js";
import { STYLE } from "../../../compare/report/plots.js";
import type { Chart } from "../../messages.js";
import { element } from "../dom.js";

const ACCENT = "#0f766e";

export const wholeOnly = (tick: number): string => (Number.isInteger(tick) ? String(tick) : "");

function chartOf({ axes, points, seconds }: Chart, later: number, width: number): Node {
  const now = seconds === undefined ? undefined : seconds + later;
  const held = now === undefined ? [] : [...points, { x: now, y: points.at(-1)?.y }];
  const along = now === undefined ? { tickFormat: wholeOnly, inset: 10 } : { domain: [0, now] };
  return plot({
    width,
    height: 200,
    marginTop: 26,
    marginBottom: 38,
    marginLeft: 60,
    style: STYLE,
    ariaLabel: `${axes[1]} against ${axes[0]}`,
    x: { label: axes[0], labelArrow: "none", ...along },
    y: { label: axes[1], labelArrow: "none", grid: true, inset: 10, tickFormat: wholeOnly },
    marks: [
      line(held, { x: "x", y: "y", curve: "step-after", stroke: ACCENT }),
      dot(points, {
        x: "x",
        y: "y",
        r: 3.5,
        stroke: ACCENT,
        fill: ({ isProved }: Chart["points"][number]) => (isProved === false ? "white" : ACCENT),
        title: ({ x, y, isProved }: Chart["points"][number]) =>
          `${axes[0]}: ${x}\n${axes[1]}: ${y}${isProved === false ? "\nnot proved" : ""}`,
      }),
    ],
  });
}

/** `later` is how many seconds the search has gone on since the charts were made. */
export const showCharts = (charts: readonly Chart[], later = 0): HTMLElement =>
  element(
    "div",
    "charts",
    ...charts.map((chart) => responsive((width) => chartOf(chart, later, width))),
  );
