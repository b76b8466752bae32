/// <reference lib="dom" />
/** The list of models and the pickers. The recommended model is selected until the user chooses another. */
import type { Listed, Overview, Work } from "../messages.js";
import { Channel, Stopped } from "./channel.js";
import { box, element, menu, refill } from "./dom.js";
import type { ModelTexts } from "./models/texts.js";
import { linked } from "./places.js";
import { savedSetting, saveSetting } from "./storage.js";

type Role = "main" | "beside";

interface Shown {
  readonly work: Work;
  readonly models: readonly Listed[];
}

export class Alternatives {
  private readonly channel = new Channel();
  /** The labels of the models that the user has chosen. One outlives an edit that takes its model away. */
  private chosen: Partial<Record<Role, string>> = savedSetting("models");
  private shown?: Shown;
  private wanted?: Work;
  /** Settles when what is shown fits the last work given to `refresh`. */
  private settled: Promise<void> = Promise.resolve();

  constructor(
    private readonly texts: ModelTexts,
    private readonly onPick: (variable: string, choice: string) => void,
  ) {
    menu("beside").onchange = () =>
      this.choose("beside", this.shown?.models[menu("beside").selectedIndex - 1]);
  }

  /** The selected model's id. Nothing if the work has no models. */
  async selected(): Promise<string | undefined> {
    await this.settled;
    return this.shown?.work === this.wanted ? this.main?.id : undefined;
  }

  refresh(work: Work): void {
    const keyOf = (each?: Work): string =>
      JSON.stringify([each?.specification, each?.rules, each?.picks]);
    if (keyOf(work) === keyOf(this.wanted)) return this.texts.followSource();
    this.wanted = work;
    this.channel.stop();
    box("alternatives").ariaBusy = "true";
    this.settled = this.load(work);
  }

  /** For another specification altogether, which none of the choices so far were meant for. */
  reset(): void {
    this.remember({});
    this.shown = this.wanted = undefined;
    this.list({ count: "", models: [], pickers: [] }, {});
    this.texts.show([], "");
    this.finish(undefined, false);
  }

  private listed(role: Role): Listed | undefined {
    return this.shown?.models.find(({ label }) => label === this.chosen[role]);
  }

  private get main(): Listed | undefined {
    return this.listed("main") ?? this.shown?.models[0];
  }

  private get beside(): Listed | undefined {
    if (this.chosen.beside === undefined) return undefined;
    return this.listed("beside") ?? this.shown?.models.find((each) => each !== this.main);
  }

  private remember(chosen: Partial<Record<Role, string>>): void {
    this.chosen = chosen;
    saveSetting("models", chosen);
  }

  private choose(role: Role, model: Listed | undefined): void {
    this.remember({ ...this.chosen, [role]: model?.label });
    this.open().catch((error: unknown) => this.refuse(error));
  }

  /** A label has line numbers, which an edit shifts. The model's id then stays the same. */
  private relabel(role: Role, models: readonly Listed[]): void {
    const before = this.listed(role);
    const same =
      models.find(({ label }) => label === before?.label) ??
      models.find(({ id }) => id === before?.id);
    if (same) this.remember({ ...this.chosen, [role]: same.label });
  }

  private async load(work: Work): Promise<void> {
    try {
      const overview = await this.channel.ask("overview", work);
      if (work !== this.wanted) return;
      const { models } = overview;
      this.relabel("main", models);
      this.relabel("beside", models);
      this.shown = { work, models };
      this.list(overview, work.picks);
      await this.open();
      if (work === this.wanted) this.finish(overview.caveat, false);
    } catch (error) {
      if (work === this.wanted) this.refuse(error);
    }
  }

  private refuse(error: unknown): void {
    if (!(error instanceof Error) || error instanceof Stopped) return;
    this.finish(error.message, true);
    this.texts.followSource();
  }

  private finish(message: string | undefined, isStale: boolean): void {
    refill(box("refusal"), linked(message ?? ""));
    box("refusal").hidden = !message;
    box("alternatives").classList.toggle("stale", isStale);
    box("alternatives").ariaBusy = "false";
  }

  private list({ count, models, pickers }: Overview, picks: Work["picks"]): void {
    const tally = count.startsWith(`${models.length} `) ? count : `${models.length} of ${count}`;
    box("count").textContent = models.length > 0 ? tally : "Models";
    const menus = pickers.map(({ variable, choices }, at) => {
      const options = choices.map(
        (choice) => new Option(choice, choice, false, choice === picks[variable]),
      );
      const picker = Object.assign(element("select", "", new Option("any", ""), ...options), {
        id: `pick-${at}`,
      });
      picker.ariaLabel = `Representation of ${variable}`;
      picker.onchange = () => {
        // A new pick asks for the best model that fits it.
        this.remember({ beside: this.chosen.beside });
        this.onPick(variable, picker.value);
      };
      return element("label", "", element("code", "", variable), " ", picker);
    });
    refill(box("pickers"), menus);
    const rows = models.map((model, at) => {
      const radio = Object.assign(element("input", ""), {
        type: "radio",
        name: "model",
        id: model.name,
      });
      radio.checked = model === this.main;
      radio.onchange = () => this.choose("main", at > 0 ? model : undefined);
      return element(
        "label",
        "",
        radio,
        model.name,
        element("code", "", model.label),
        at === 0 ? element("span", "badge", "recommended") : "",
        element("span", "faint", `cost ${model.cost}`),
      );
    });
    refill(box("models"), rows);
    const others = models.map(
      (model) => new Option(model.name, model.name, false, model === this.beside),
    );
    menu("beside").replaceChildren(new Option("nothing", ""), ...others);
  }

  private async open(): Promise<void> {
    const { shown, main, beside } = this;
    if (!shown) return;
    const traced = [main, beside]
      .filter((model) => model !== undefined)
      .map(async (model) => ({
        ...model,
        trace: await this.channel.ask("trace", { work: shown.work, id: model.id }),
      }));
    const models = await Promise.all(traced);
    if (shown === this.shown && main === this.main && beside === this.beside)
      this.texts.show(models, shown.work.specification);
  }
}
