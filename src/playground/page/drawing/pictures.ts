/// <reference lib="dom" />
/** Pictures of a solution: Gantt charts, rectangles and groups. */
import { barX, plot, rect, text } from "@observablehq/plot";
import { responsive } from "../../../compare/report/dom.js";
import { STYLE } from "../../../compare/report/plots.js";
import type { Grouping } from "../../../editor/pictures/groups.js";
import type { Placement, Rectangle, Task } from "../../../editor/pictures/placements.js";
import { element } from "../dom.js";
import { wholeOnly } from "./charts.js";

/** ColorBrewer's Set3, on each of which black text can be read. */
const COLOURS =
  "8dd3c7 fdb462 bebada fb8072 80b1d3 b3de69 fccde5 ffed6f bc80bd ccebc5 d9d9d9 ffffb3".split(" ");

export const colourAt = (at: number): string => `#${COLOURS[at % COLOURS.length]}`;

const OUTLINE = { stroke: "#44403c", strokeWidth: 0.7 };

/** In pixels. */
const LETTER = 7;
const ROW = 22;

const fits = (name: string, pixels: number): boolean => name.length * LETTER + 2 <= pixels;

function gantt(tasks: readonly Task[], width: number): Node {
  const rows = [...new Set(tasks.map(({ row }) => row))];
  if (rows.every((row) => /^\d+$/.test(row))) rows.sort((a, b) => Number(a) - Number(b));
  const families = [...new Set(tasks.map(({ family }) => family))];
  const from = Math.min(...tasks.map(({ start }) => start));
  const to = Math.max(from + 1, ...tasks.map(({ end }) => end));
  const marginLeft = Math.min(width / 3, 14 + LETTER * Math.max(...rows.map((row) => row.length)));
  const unit = (width - marginLeft - 20) / (to - from);
  return plot({
    width,
    height: 30 + ROW * rows.length,
    marginTop: 4,
    marginBottom: 26,
    marginLeft,
    style: STYLE,
    ariaLabel: "Gantt chart",
    x: { label: null, domain: [from, to], grid: true, tickFormat: wholeOnly },
    y: { type: "band", label: null, domain: rows, tickSize: 0 },
    color: { type: "identity" },
    marks: [
      barX(tasks, {
        ...OUTLINE,
        x1: "start",
        x2: "end",
        y: "row",
        fill: ({ family }: Task) => colourAt(families.indexOf(family)),
        title: ({ name, start, end }: Task) => `${name}: from ${start} to ${end}`,
      }),
      text(
        tasks.filter(({ name, start, end }) => fits(name, (end - start) * unit)),
        { x: ({ start, end }: Task) => (start + end) / 2, y: "row", text: "name" },
      ),
    ],
  });
}

/** To scale, and at most this many pixels high. */
const TALLEST = 300;

function packing(rectangles: readonly Rectangle[], available: number): Node {
  const left = Math.min(...rectangles.map(({ x }) => x));
  const bottom = Math.min(...rectangles.map(({ y }) => y));
  const right = Math.max(left + 1, ...rectangles.map(({ x, width }) => x + width));
  const top = Math.max(bottom + 1, ...rectangles.map(({ y, height }) => y + height));
  const margins = { marginLeft: 44, marginRight: 16, marginTop: 8, marginBottom: 26 };
  const across = margins.marginLeft + margins.marginRight;
  const unit = Math.min(30, (available - across) / (right - left), TALLEST / (top - bottom));
  return plot({
    ...margins,
    width: across + unit * (right - left),
    height: margins.marginTop + margins.marginBottom + unit * (top - bottom),
    style: STYLE,
    ariaLabel: "Rectangles",
    x: { label: null, domain: [left, right], tickFormat: wholeOnly, tickSpacing: 40 },
    y: { label: null, domain: [bottom, top], tickFormat: wholeOnly },
    color: { type: "identity" },
    marks: [
      rect(rectangles, {
        ...OUTLINE,
        x1: "x",
        y1: "y",
        x2: ({ x, width }: Rectangle) => x + width,
        y2: ({ y, height }: Rectangle) => y + height,
        fill: (_, at) => colourAt(at),
        title: ({ name, x, y, width, height }: Rectangle) =>
          `${name}: ${width} by ${height}, at (${x}, ${y})`,
      }),
      text(
        rectangles.filter(
          ({ name, width, height }) => fits(name, width * unit) && height * unit >= 12,
        ),
        {
          x: ({ x, width }: Rectangle) => x + width / 2,
          y: ({ y, height }: Rectangle) => y + height / 2,
          text: "name",
        },
      ),
    ],
  });
}

export const showPlacement = (placement: Placement): HTMLElement[] => [
  element("h3", "", `Picture of ${placement.title}`),
  responsive((width) =>
    placement.kind === "tasks" ? gantt(placement.shapes, width) : packing(placement.shapes, width),
  ),
];

export function showGrouping({ head, groups }: Grouping): HTMLElement {
  const boxes = groups.map((members, at) => {
    const group = element("span", "group", ...members.map((each) => element("code", "", each)));
    group.style.background = colourAt(at);
    return group;
  });
  return element("div", "grouping", head && element("b", "", head), ...boxes);
}
