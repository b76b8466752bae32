/** The table of models by instances, with a menu of measures and a link to each of its forms. */
import { isMeasure, MEASURES } from "../figures.js";
import type { Comparison } from "../results.js";
import { trimmed } from "../show/cells.js";
import { TABLE_FORMATS } from "../show/exports.js";
import { gridOf, gridTable, legendOf } from "../show/grid.js";
import { caption, element } from "./dom.js";
import { sortable } from "./sortable.js";

export function byInstance(comparison: Comparison): HTMLElement {
  const first = comparison.measure ?? "time";
  const options = Object.entries(MEASURES)
    .filter(
      ([name, { of }]) => name === first || comparison.runs.some((run) => of(run) !== undefined),
    )
    .map(([name, { noun }]) => new Option(noun, name, false, name === first));
  const menu = element("select", "", ...options);
  const links = element("span", "");
  const body = element("div", "");
  function update(): void {
    const measure = isMeasure(menu.value) ? menu.value : first;
    const downloads = Object.values(TABLE_FORMATS).flatMap(({ name, file, write }) => {
      const href = `data:text/plain;charset=utf-8,${encodeURIComponent(write(comparison, measure))}`;
      return [" · ", Object.assign(element("a", "", name), { href, download: file })];
    });
    links.replaceChildren(...downloads);
    const table = gridTable(comparison, measure);
    const notes = [`${table.title}.`, ...legendOf(gridOf(comparison, measure))];
    body.replaceChildren(sortable(trimmed(table)), caption(notes.join(" ")));
  }
  menu.addEventListener("change", update);
  update();
  return element(
    "div",
    "by-instance",
    element("p", "", element("label", "", "Measure ", menu), links),
    body,
  );
}
