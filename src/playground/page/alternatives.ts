/// <reference lib="dom" />
/** The list of models, the pickers, one or two models' texts, and the rules behind the selected lines. */
import type { EditorView } from "@codemirror/view";
import type { Firing, Lines, Trace } from "../../editor/trace.js";
import type { Listed, Overview, Work } from "../messages.js";
import { Channel, Stopped } from "./channel.js";
import { markLines, setText, viewer } from "./code.js";
import { box, element, menu, refill } from "./dom.js";
import type { Inputs } from "./inputs.js";

const overlap = (a: Lines, b: Lines): boolean => a[0] <= b[1] && b[0] <= a[1];

function firingOf({ rule, place, depth, before, after }: Firing): HTMLElement {
  const head = [element("b", "", rule), " ", element("span", "faint", place)];
  const node = element(
    "div",
    "firing",
    ...head,
    element("pre", "", before),
    element("pre", "", after),
  );
  node.style.marginLeft = `${Math.min(depth, 8) * 10}px`;
  return node;
}

interface Pane {
  readonly view: EditorView;
  model?: Listed;
  trace?: Trace;
}

export class Alternatives {
  private readonly channel = new Channel();
  private readonly main: Pane = { view: viewer(box("view"), "The selected model") };
  private readonly other: Pane = { view: viewer(box("other-view"), "The model beside it") };
  private shown?: { work: Work; models: readonly Listed[] };
  private wanted?: Work;
  /** Settles when what is shown fits the last work given to `refresh`. */
  private settled: Promise<void> = Promise.resolve();

  constructor(
    private readonly inputs: Inputs,
    private readonly onPick: (variable: string, choice: string) => void,
  ) {
    menu("beside").onchange = () =>
      void this.open(this.other, this.shown?.models[menu("beside").selectedIndex - 1]);
  }

  /** The selected model's id. Nothing if the work has no models. */
  async selected(): Promise<string | undefined> {
    await this.settled;
    return this.shown?.work === this.wanted ? this.main.model?.id : undefined;
  }

  refresh(work: Work): void {
    const keyOf = (each?: Work): string =>
      JSON.stringify([each?.specification, each?.rules, each?.picks]);
    if (keyOf(work) === keyOf(this.wanted)) return this.link();
    this.wanted = work;
    this.channel.stop();
    box("alternatives").ariaBusy = "true";
    this.settled = this.load(work);
  }

  /** For other work altogether. */
  rewind(): void {
    for (const { view } of [this.main, this.other]) view.scrollDOM.scrollTop = 0;
  }

  /** Shows what came from the selected lines. */
  link(): void {
    const lines = this.inputs.selectedLines;
    const isCurrent = this.shown?.work.specification === this.inputs.texts.specification;
    const isSelected = ({ from }: { from: Lines }): boolean => isCurrent && overlap(from, lines);
    const sources: Lines[] = [];
    const fired: HTMLElement[] = [];
    for (const { view, trace, model } of [this.main, this.other]) {
      const links = trace?.links.filter(isSelected) ?? [];
      markLines(
        view,
        links.map(({ to }) => to),
        true,
      );
      sources.push(...links.map(({ from }) => from));
      for (const { subject, firings } of trace?.derivations.filter(isSelected) ?? []) {
        const title = this.other.model ? `${model?.name}: ${subject}` : subject;
        const none = element("p", "faint", "No rule was needed: this is Essence′ as it stands.");
        fired.push(
          element("h3", "", title),
          ...(firings.length > 0 ? firings.map(firingOf) : [none]),
        );
      }
    }
    markLines(this.inputs.views.specification, sources, false);
    const hint =
      sources.length > 0
        ? "No rule was needed for this line."
        : "Put the cursor on a declaration or a constraint.";
    refill(box("firings"), fired.length > 0 ? fired : [element("p", "faint", hint)]);
  }

  private async load(work: Work): Promise<void> {
    try {
      const overview = await this.channel.ask("overview", work);
      if (work !== this.wanted) return;
      const { models } = overview;
      // A model keeps its place through an edit, but a new pick asks for the best that fits it.
      const samePicks = JSON.stringify(this.shown?.work.picks) === JSON.stringify(work.picks);
      const again = ({ model }: Pane): Listed | undefined =>
        models.find(({ id, label }) => id === model?.id || label === model?.label);
      const selected = (samePicks && again(this.main)) || models[0];
      const beside = this.other.model && (again(this.other) ?? models[1]);
      this.shown = { work, models };
      this.list(overview, work, selected, beside);
      await Promise.all([this.open(this.main, selected), this.open(this.other, beside)]);
      if (work === this.wanted) this.finish(overview.caveat, false);
    } catch (error) {
      if (work === this.wanted) this.refuse(error);
    }
  }

  private refuse(error: unknown): void {
    if (error instanceof Error && !(error instanceof Stopped)) this.finish(error.message, true);
  }

  private finish(message: string | undefined, isStale: boolean): void {
    Object.assign(box("refusal"), { hidden: !message, textContent: message ?? "" });
    box("alternatives").classList.toggle("stale", isStale);
    box("alternatives").ariaBusy = "false";
    this.link();
  }

  private list(
    { count, models, pickers }: Overview,
    { picks }: Work,
    selected?: Listed,
    beside?: Listed,
  ): void {
    box("count").textContent = count.startsWith(`${models.length} `)
      ? count
      : `${models.length} of ${count}`;
    const menus = pickers.map(({ variable, choices }, at) => {
      const options = choices.map(
        (choice) => new Option(choice, choice, false, choice === picks[variable]),
      );
      const picker = Object.assign(element("select", "", new Option("any", ""), ...options), {
        id: `pick-${at}`,
      });
      picker.ariaLabel = `Representation of ${variable}`;
      picker.onchange = () => this.onPick(variable, picker.value);
      return element("label", "", element("code", "", variable), " ", picker);
    });
    refill(box("pickers"), menus);
    const rows = models.map((model) => {
      const radio = Object.assign(element("input", ""), {
        type: "radio",
        name: "model",
        id: model.name,
      });
      radio.checked = model === selected;
      radio.onchange = () => void this.open(this.main, model);
      return element(
        "label",
        "",
        radio,
        model.name,
        element("code", "", model.label),
        element("span", "faint", `cost ${model.cost}`),
      );
    });
    refill(box("models"), rows);
    const others = models.map(
      (model) => new Option(model.name, model.name, false, model === beside),
    );
    menu("beside").replaceChildren(new Option("nothing", ""), ...others);
  }

  private async open(pane: Pane, model: Listed | undefined): Promise<void> {
    const { shown } = this;
    pane.model = model;
    box("other-view").hidden = !this.other.model;
    const asked = model && shown && this.channel.ask("trace", { work: shown.work, id: model.id });
    const trace = await asked?.catch((error: unknown) => void this.refuse(error));
    if (pane.model !== model || (model && !trace)) return;
    pane.trace = trace;
    setText(pane.view, trace?.text ?? "");
    this.link();
  }
}
