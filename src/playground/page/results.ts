/// <reference lib="dom" />
/** What solving, comparing and checking rules come to, as elements. */
import { byInstance } from "../../compare/report/by-instance.js";
import { sortable } from "../../compare/report/sortable.js";
import type { Grid, Shown } from "../../editor/tables.js";
import type { Lines } from "../../editor/trace.js";
import type { Source } from "../../syntax/diagnostic.js";
import { forExcel } from "../../translate/tables/csv-text.js";
import type { Compared, RulesChecked, Solved } from "../messages.js";
import { element } from "./dom.js";
import { showCharts } from "./drawing/charts.js";
import { colourAt, showGrouping, showPlacement } from "./drawing/pictures.js";
import { linked } from "./places.js";
import { exportButtons } from "./shell/files.js";

export interface Outcome {
  readonly status: string;
  readonly content: readonly Node[];
  /** It says only why there was no run. */
  readonly isRefusal?: boolean;
  /** The lines of the specification that cannot all hold. */
  readonly conflict?: readonly Lines[];
}

export const alarm = (text: string): HTMLElement => element("pre", "alarm", ...linked(text));

function tableOf({ columns, rows, colours = [] }: Grid): HTMLElement {
  const heading = (scope: string, text: string): HTMLElement =>
    Object.assign(element("th", "", text), { scope });
  const cellOf = (text: string): HTMLElement => {
    const cell = element("td", "", text);
    if (colours.includes(text)) cell.style.background = colourAt(colours.indexOf(text));
    return cell;
  };
  const hasHeads = rows.some(({ head }) => head);
  const top = element(
    "tr",
    "",
    ...(hasHeads ? [element("td", "")] : []),
    ...columns.map((each) => heading("col", each)),
  );
  const body = rows.map(({ head, cells }) =>
    element("tr", "", ...(hasHeads ? [heading("row", head)] : []), ...cells.map(cellOf)),
  );
  return element(
    "div",
    "scroll",
    element("table", "grid", element("thead", "", top), element("tbody", "", ...body)),
  );
}

const valueOf = ({ name, text, grid, groupings }: Shown): HTMLElement[] => [
  element("h3", "", name),
  ...(groupings?.map(showGrouping) ?? [grid ? tableOf(grid) : element("pre", "", text)]),
];

function warningsOf(faults: readonly string[] | undefined): HTMLElement[] {
  if (!faults) return [element("p", "faint", "The run ended before this was validated.")];
  if (faults.length === 0) return [];
  return [alarm(`This is not a solution. Check your rules.\n${faults.join("\n")}`)];
}

function downloadsOf(tables: readonly Source[]): HTMLElement {
  const links = tables.flatMap(({ name, text }) => {
    const href = `data:text/csv;charset=utf-8,${encodeURIComponent(forExcel(text))}`;
    return [" ", Object.assign(element("a", "", name), { href, download: name })];
  });
  return element("p", "faint", ...(links.length > 0 ? ["Download", ...links] : []));
}

function solutionOf(solution: Solved["solutions"][number], at: number): HTMLElement {
  const { heading = `Solution ${at + 1}`, text, values, placements, tables, faults } = solution;
  const title = element("div", "title", heading, exportButtons(`solution${at + 1}.solution`, text));
  const body = element(
    "div",
    "values",
    ...warningsOf(faults),
    ...placements.flatMap(showPlacement),
    ...values.flatMap(valueOf),
  );
  return element("div", "solution", title, body, downloadsOf(tables));
}

export const showSolved = ({ summary, solutions, charts, conflict }: Solved): Outcome => ({
  status: summary,
  content: [
    ...(conflict ? [element("pre", "conflict", ...linked(conflict.text))] : []),
    // A front's plot sums up many solutions, whereas one solution matters more than the way to it.
    ...(solutions.length > 1 ? [showCharts(charts)] : []),
    ...solutions.map(solutionOf),
    ...(solutions.length > 1 ? [] : [showCharts(charts)]),
  ],
  conflict: conflict?.lines,
});

export const showCompared = ({
  verdict: [status = "", ...reasons],
  comparison,
  disagreements,
  tables,
}: Compared): Outcome => ({
  status,
  content: [
    ...disagreements.map((each) => alarm(`The models disagree: ${each}`)),
    ...reasons.map((each) => element("p", "", ...linked(each))),
    ...tables.flatMap((table) => [element("h3", "", table.title), sortable(table)]),
    element("h3", "", "Table to export"),
    byInstance(comparison),
  ],
});

export const showChecked = ({ summary, failures, doubts }: RulesChecked): Outcome => ({
  status: summary,
  content: [...failures, ...doubts].map(alarm),
});
