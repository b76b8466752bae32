/** The HTML report's script, which runs in the reader's browser. The build bundles it on its own. */
import type { Comparison } from "../results.js";
import {
  effectsTable,
  rankingTable,
  runsTable,
  structureTable,
  trimmed,
  verdictOf,
  type Table,
} from "../tables.js";
import { caption, element, responsive, section } from "./dom.js";
import { cactus, heatMap } from "./plots.js";
import { sideBySide } from "./side-by-side.js";
import { sortable } from "./sortable.js";

const comparison = JSON.parse(document.getElementById("comparison")!.textContent) as Comparison;
const { specification, models, instances, ranking, disagreements, winner } = comparison;

const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function tableSection(id: string, table: Table, ...notes: string[]): HTMLElement[] {
  if (table.rows.length === 0) return [];
  return [section(id, table.title, sortable(trimmed(table)), ...notes.map(caption))];
}

function header(): HTMLElement[] {
  const settings = `${comparison.solver} · limit ${comparison.timeLimit} s`;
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
  const verdict = element("div", "banner", element("strong", "", verdictOf(comparison)));
  if (winner) verdict.append(element("code", "", winner.command));
  return [
    element("h1", "", specification),
    caption(plural(models.length, "model") + ran),
    ...(complaints.length > 0 ? [alarm] : []),
    verdict,
  ];
}

function plots(): HTMLElement[] {
  if (instances.length === 0) return [];
  const cactusNote = "Lower and further right is better. The dashed line is the time limit.";
  return [
    element(
      "div",
      "pair",
      section(
        "cactus",
        "Cactus plot",
        responsive((width) => cactus(comparison, width)),
        caption(cactusNote),
      ),
      section(
        "heat-map",
        "Models by instance",
        responsive((width) => heatMap(comparison, width)),
        caption("Build plus search time. Darker is slower."),
      ),
    ),
  ];
}

const place = (name: string): number => ranking.findIndex(({ model }) => model === name);

document.title = `${specification}: comparison of models`;
document
  .querySelector("main")!
  .replaceChildren(
    ...header(),
    ...tableSection("ranking", rankingTable(comparison), comparison.method),
    ...plots(),
    ...tableSection(
      "effects",
      effectsTable(comparison),
      "The geometric mean of the scores of the models that make the choice. They differ in other choices too.",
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
