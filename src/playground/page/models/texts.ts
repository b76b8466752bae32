/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
/** One model's text or two side by side, and the ties between their lines and the specification's. */
import type { Derivation, Lines, Link, Trace } from "../../../editor/trace.js";
import type { Listed } from "../../messages.js";
import { cursorLines, markLines, setText, viewer } from "../code.js";
import { box, element, refill } from "../dom.js";
import type { Inputs } from "../inputs.js";
import { exportButtons } from "../shell/files.js";
import { showDerivation } from "./firings.js";
import { sideBySide } from "./side-by-side.js";

export interface Traced extends Listed {
  readonly trace: Trace;
}

/** What a line is tied to in one model. */
interface Ties {
  readonly links: readonly Link[];
  readonly derivations: readonly Derivation[];
}

const NO_TIES: Ties = { links: [], derivations: [] };

const overlap = (a: Lines, b: Lines): boolean => a[0] <= b[1] && b[0] <= a[1];

const tiesOfSource = ({ links, derivations }: Trace, lines: Lines): Ties => ({
  links: links.filter(({ from }) => overlap(from, lines)),
  derivations: derivations.filter(({ from }) => overlap(from, lines)),
});

/** The rules for that very passage if it has its own, and otherwise all those for its statement. */
function tiesOfLine(trace: Trace, line: number): Ties {
  const link = trace.links.find(({ to }) => overlap(to, [line, line]));
  if (!link) return NO_TIES;
  const all = trace.derivations.filter(({ statement }) => statement === link.statement);
  const own = all.filter(({ subject }) => subject === link.subject);
  return { links: [link], derivations: own.length > 0 ? own : all };
}

const titleOf = ({ name, label, trace }: Traced): HTMLElement =>
  element(
    "div",
    "title",
    element("b", "", name),
    element("code", "", label),
    exportButtons(`${name}.eprime`, trace.text),
  );

export class ModelTexts {
  private readonly view = viewer(box("view"), "The selected model", () =>
    this.followModel(0, cursorLines(this.view)[0]),
  );
  private models: readonly Traced[] = [];
  /** The text that the models were made from. */
  private specification = "";

  constructor(private readonly inputs: Inputs) {
    box("pair").onclick = ({ target }) => {
      const line = target instanceof Element && target.closest<HTMLElement>("[data-line]");
      if (line)
        this.followModel(Number(line.parentElement?.dataset.side), Number(line.dataset.line));
    };
  }

  show(models: readonly Traced[], specification: string): void {
    const [main, other] = models;
    this.models = models;
    this.specification = specification;
    box("view").hidden = !!other;
    box("pair").hidden = !other;
    refill(box("titles"), models.map(titleOf));
    refill(box("pair"), main && other ? sideBySide([main, other]) : []);
    setText(this.view, main?.trace.text ?? "");
    this.followSource();
  }

  /** Shows what came from the specification's selected lines. */
  followSource(): void {
    const lines = cursorLines(this.inputs.views.specification);
    const hint = "Click a declaration or a constraint, here or in a model.";
    this.mark(({ trace }) => tiesOfSource(trace, lines), "model", hint);
  }

  /** Shows where a line of a model came from. */
  private followModel(side: number, line: number): void {
    const tiesIn = (model: Traced): Ties =>
      model === this.models[side] ? tiesOfLine(model.trace, line) : NO_TIES;
    this.inputs.show("specification");
    this.mark(tiesIn, "source", "This line comes from no one statement of the specification.");
  }

  private mark(tiesIn: (model: Traced) => Ties, reveal: "model" | "source", hint: string): void {
    const isCurrent = this.specification === this.inputs.texts.specification;
    const ties = this.models.map((model) => (isCurrent ? tiesIn(model) : NO_TIES));
    const passages = ties.map(({ links }) => links.map(({ to }) => to));
    markLines(this.view, "linked", passages[0] ?? [], reveal === "model");
    this.markPair(passages, reveal === "model");
    const sources = ties
      .flatMap(({ links, derivations }) => [...links, ...derivations])
      .map(({ from }) => from);
    markLines(this.inputs.views.specification, "linked", sources, reveal === "source");
    const fired = ties.flatMap(({ derivations }, side) =>
      derivations.flatMap((each) => showDerivation(each, ties[1] && this.models[side]?.name)),
    );
    const none = sources.length > 0 ? "No rule was needed for this line." : hint;
    refill(box("firings"), fired.length > 0 ? fired : [element("p", "faint", none)]);
  }

  private markPair(passages: readonly (readonly Lines[])[], reveal: boolean): void {
    const pair = box("pair");
    for (const node of pair.querySelectorAll<HTMLElement>("[data-line]")) {
      const line = Number(node.dataset.line);
      const own = passages[Number(node.parentElement?.dataset.side)] ?? [];
      node.classList.toggle(
        "linked",
        own.some((each) => overlap(each, [line, line])),
      );
    }
    const row = pair.querySelector<HTMLElement>(".row:has(.linked)");
    if (reveal && row) pair.scrollTop = row.offsetTop;
  }
}
