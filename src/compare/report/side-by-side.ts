import { diffArrays, diffWordsWithSpace } from "diff";
import { describe } from "../show/labels.js";
import type { ComparedModel } from "../results.js";
import { caption, element } from "./dom.js";

/** The manifest that ends a generated model is for the tool, and would bury the differences. */
const linesOf = ({ text, id }: ComparedModel): string[] =>
  (id === undefined ? text : text.replace(/\n(?:\$.*\n|\n)*$/, "")).trimEnd().split("\n");

function changedPair(left: string | undefined, right: string | undefined): HTMLElement[] {
  const words = left && right ? diffWordsWithSpace(left, right) : [];
  const side = (line: string | undefined, own: "removed" | "added", tag: "del" | "ins") => {
    if (line === undefined) return element("td", "absent");
    const parts = words
      .filter((word) => word[own] || !(word.added || word.removed))
      .map((word) => (word[own] ? element(tag, "", word.value) : word.value));
    return element("td", own, ...(parts.length > 0 ? parts : [element(tag, "", line)]));
  };
  return [side(left, "removed", "del"), side(right, "added", "ins")];
}

function differences(left: ComparedModel, right: ComparedModel): HTMLElement[] {
  const rows: HTMLElement[][] = [];
  let removed: string[] = [];
  let added: string[] = [];
  const flush = (): void => {
    for (let at = 0; at < Math.max(removed.length, added.length); at++) {
      rows.push(changedPair(removed[at], added[at]));
    }
    [removed, added] = [[], []];
  };
  for (const change of diffArrays(linesOf(left), linesOf(right))) {
    if (change.removed) removed = removed.concat(change.value);
    else if (change.added) added = added.concat(change.value);
    else {
      flush();
      for (const line of change.value)
        rows.push([element("td", "", line), element("td", "", line)]);
    }
  }
  flush();
  return rows.map((cells) => element("tr", "", ...cells));
}

/** Two models of the reader's choice. The first two are shown at first. */
export function sideBySide(models: readonly ComparedModel[]): HTMLElement {
  const body = element("tbody", "");
  const sides = ["left", "right"].map((side, at) => {
    const menu = element("select", "", ...models.map(({ name }) => element("option", "", name)));
    menu.ariaLabel = `the model on the ${side}`;
    menu.selectedIndex = Math.min(at, models.length - 1);
    menu.addEventListener("change", update);
    return { menu, label: caption("") };
  });
  function update(): void {
    const chosen = sides.map(({ menu }) => models[menu.selectedIndex]!);
    sides.forEach(({ label }, at) => label.replaceChildren(describe(chosen[at]!)));
    body.replaceChildren(...differences(chosen[0]!, chosen[1]!));
  }
  update();
  const head = element("tr", "", ...sides.map(({ menu, label }) => element("th", "", menu, label)));
  return element("div", "scroll", element("table", "diff", element("thead", "", head), body));
}
