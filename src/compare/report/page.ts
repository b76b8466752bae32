/** The HTML report's script, which runs in the reader's browser. The build bundles it on its own. */
import { isSolved, type Comparison } from "../results.js";
import { trimmed, type Table } from "../show/cells.js";
import { hasRepeats } from "../show/grid.js";
import {
  effectsTable,
  rankingTable,
  runsTable,
  solversTable,
  structureTable,
} from "../show/tables.js";
import { verdictOf } from "../show/verdict.js";
import { byInstance } from "./by-instance.js";
import { caption, element, responsive, section } from "./dom.js";
import { heatMap } from "./heat-map.js";
import { cactus, legend, objectiveOverTime, withMiddleRuns } from "./plots.js";
import { sideBySide } from "./side-by-side.js";
import { sortable } from "./sortable.js";

const comparison = JSON.parse(document.getElementById("comparison")!.textContent) as Comparison;
const { specification, models, instances, runs, ranking, disagreements, winner } = comparison;

const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function tableSection(id: string, table: Table, ...notes: string[]): HTMLElement[] {
  if (table.rows.length === 0) return [];
  return [section(id, table.title, sortable(trimmed(table)), ...notes.map(caption))];
}

function header(): HTMLElement[] {
  const settings = [
    comparison.solver,
    `limit ${comparison.timeLimit} s`,
    ...(comparison.counting ? ["counting all solutions"] : []),
    ...(comparison.seeds ? [`seeds ${comparison.seeds.join(", ")}`] : []),
  ].join(" · ");
  const ran =
    instances.length > 0 ? ` on ${plural(instances.length, "instance")} · ${settings}` : "";
  const complaints = disagreements.map(({ instance, message }) =>
    element("li", "", `On ${instance}, ${message}`),
  );
  const alarm = element(
    "div",
    "banner alarm",
    element("strong", "", "The models disagree."),
    element("ul", "", ...complaints),
  );
  const [advice, ...grounds] = verdictOf(comparison);
  const verdict = element("div", "banner", element("strong", "", advice));
  verdict.append(...grounds.map((sentence) => element("p", "", sentence)));
  if (winner) verdict.append(element("code", "", winner.command));
  return [
    element("h1", "", specification),
    caption(plural(models.length, "model") + ran),
    ...(complaints.length > 0 ? [alarm] : []),
    verdict,
  ];
}

function plotSection(
  id: string,
  title: string,
  draw: (width: number) => Node,
  note: string,
): HTMLElement {
  return section(id, title, responsive(draw), caption(note));
}

function plots(): HTMLElement[] {
  if (instances.length === 0) return [];
  const plotted = withMiddleRuns(comparison);
  const middle = hasRepeats(comparison) ? " Each is the seeds' middle run by time." : "";
  const heat = plotSection(
    "heat-map",
    "Heat map",
    (width) => heatMap(plotted, width),
    "Blue: solved, with build plus search time; darker is slower. Orange: unfinished, with the objective reached; darker is further from the best." +
      middle,
  );
  const solving = plotSection(
    "cactus",
    "Cactus plot",
    (width) => cactus(plotted, width),
    "Lower and further right is better. The dashed line is the time limit.",
  );
  const traced = instances.filter((name) =>
    plotted.runs.some(({ instance, improvements }) => instance === name && improvements),
  );
  const traces = traced.map((name) =>
    element(
      "div",
      "",
      element("h3", "", name),
      responsive((width) => objectiveOverTime(plotted, name, width)),
    ),
  );
  const progress = section(
    "objective",
    "Objective over time",
    legend(comparison),
    element("div", "pair", ...traces),
    caption(
      "Each line starts at a run's first solution. It ends in a dot where the run proved that objective optimal.",
    ),
  );
  return [
    heat,
    ...(traces.length > 0 ? [progress] : []),
    ...(plotted.runs.some(isSolved) ? [solving] : []),
  ];
}

const place = (name: string): number => ranking.findIndex(({ model }) => model === name);

document.title = `${specification}: comparison of models`;
document
  .querySelector("main")!
  .replaceChildren(
    ...header(),
    ...tableSection("ranking", rankingTable(comparison), comparison.method),
    ...tableSection("solvers", solversTable(comparison)),
    ...(runs.length > 0
      ? [section("by-instance", "Models by instances", byInstance(comparison))]
      : []),
    ...plots(),
    ...tableSection(
      "effects",
      effectsTable(comparison),
      "From measured times alone, on instances where some run finished. The models differ in other choices too.",
    ),
    ...tableSection("runs", runsTable(comparison)),
    ...tableSection(
      "structure",
      structureTable(comparison),
      "The estimates assume nominal values for the parameters.",
    ),
    section(
      "side-by-side",
      "Side by side",
      sideBySide(models.toSorted((a, b) => place(a.name) - place(b.name))),
    ),
  );
