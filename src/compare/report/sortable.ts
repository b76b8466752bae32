import { isNumeric, type Cell, type Table } from "../show/cells.js";
import { element } from "./dom.js";

const ALARMING = ["WRONG", "invalid", "failed", "too-big"];

/** A table that sorts by the column whose heading is clicked. Empty cells stay last. */
export function sortable(table: Table): HTMLElement {
  const kinds = table.columns.map((name, at) =>
    isNumeric(table, at) ? "number" : name === "label" ? "prose" : "",
  );
  const show = ({ text }: Cell, at: number) =>
    element("td", ALARMING.includes(text) ? "alarm" : kinds[at]!, text);
  const rows = table.rows.map((cells) => ({ cells, node: element("tr", "", ...cells.map(show)) }));
  const body = element("tbody", "", ...rows.map(({ node }) => node));
  const headings = table.columns.map((name, at) => {
    const heading = element("th", kinds[at]!, element("button", "", name));
    heading.addEventListener("click", () => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      for (const each of headings) each.ariaSort = null;
      heading.ariaSort = sign > 0 ? "ascending" : "descending";
      const order = (a: Cell, b: Cell): number =>
        Number(!a.text) - Number(!b.text) ||
        sign * (kinds[at] === "number" ? a.value! - b.value! : a.text.localeCompare(b.text));
      body.append(
        ...rows.toSorted((a, b) => order(a.cells[at]!, b.cells[at]!)).map(({ node }) => node),
      );
    });
    return heading;
  });
  const head = element("thead", "", element("tr", "", ...headings));
  return element("div", "scroll", element("table", "sortable", head, body));
}
