/// <reference lib="dom" />
/** The menu of examples and earlier work. */
import { FILES, type Work } from "../../messages.js";
import { element, menu } from "../dom.js";
import { earlierWork, sameTexts, type Earlier } from "../storage.js";

export type Example = Work & { readonly title: string };

const linesOf = (work: Work): string[] =>
  FILES.flatMap((file) => work[file].split("\n"))
    .map((line) => line.trim().replace(/\s+/g, " "))
    .filter(Boolean);

const cut = (text: string): string => (text.length > 40 ? `${text.slice(0, 39)}…` : text);

/** Its first line, and the first that none of the others has. */
function titleOf(work: Earlier, others: readonly Work[]): string {
  const common = new Set(others.flatMap(linesOf));
  const lines = linesOf(work);
  const telling = new Set([lines[0], lines.find((line) => !common.has(line))]);
  const text = [...telling].flatMap((line) => (line ? cut(line) : [])).join(" · ");
  if (work.date === undefined) return text;
  return `${text} (${new Date(work.date).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })})`;
}

const group = (label: string, options: HTMLOptionElement[]): HTMLElement[] =>
  options.length > 0 ? [Object.assign(element("optgroup", "", ...options), { label })] : [];

export class WorkMenu {
  private earlier: readonly Earlier[] = [];

  constructor(
    private readonly examples: readonly Example[],
    open: (work: Work) => void,
  ) {
    const select = menu("examples");
    select.onchange = () => {
      const chosen = [...examples, ...this.earlier][select.selectedIndex - 1];
      if (!chosen) return;
      const listed = this.earlier;
      open(chosen);
      // While the menu is in use it only grows, so that its arrow keys can step through it.
      const added = earlierWork().filter((work) => !listed.some((each) => sameTexts(each, work)));
      this.fill([...added, ...listed]);
      select.selectedIndex = [...examples, ...this.earlier].indexOf(chosen) + 1;
    };
    select.onblur = () => this.fill();
  }

  fill(earlier: readonly Earlier[] = earlierWork()): void {
    this.earlier = earlier;
    const besides = (work: Work): Work[] =>
      [...this.examples, ...earlier].filter((each) => each !== work);
    menu("examples").replaceChildren(
      new Option("an example…", ""),
      ...group(
        "Examples",
        this.examples.map(({ title }) => new Option(title)),
      ),
      ...group(
        "Your earlier work",
        earlier.map((work, at) => new Option(`${at + 1}. ${titleOf(work, besides(work))}`)),
      ),
    );
  }
}
