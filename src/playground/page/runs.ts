/// <reference lib="dom" />
/** Solving, comparing and checking rules: one at a time, with progress and a way to stop. */
import type { Experiment, Requests, Running, Work } from "../messages.js";
import { Channel, Failed, solverFiles, Stopped } from "./channel.js";
import { box, button, menu, part, refill } from "./dom.js";
import { alarm, showChecked, showCompared, showSolved, type Outcome } from "./results.js";

const STARTERS = ["solve", "compare", "check-rules"];

export class Runs {
  private readonly channel = new Channel();
  private readonly bar = part("progress", HTMLProgressElement);
  private onStop?: () => void;

  constructor(
    private readonly work: () => Work,
    private readonly selected: () => Promise<string | undefined>,
  ) {
    button("solve").onclick = () => void this.run(() => this.solve());
    button("compare").onclick = () => void this.run(() => this.compare());
    button("check-rules").onclick = () =>
      void this.run(() => this.ask("checkRules", this.work(), showChecked));
    button("stop").onclick = () => {
      this.channel.stop();
      this.onStop?.();
    };
    document.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      button(event.shiftKey ? "compare" : "solve").click();
    });
  }

  /** Stop ends the wait for something that is not the worker's. */
  private unlessStopped<T>(pending: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.onStop = () => reject(new Stopped());
      pending.then(resolve, reject);
    });
  }

  private readonly progress = (text: string, fraction?: number): void => {
    box("status").textContent = text;
    if (fraction === undefined) this.bar.removeAttribute("value");
    else this.bar.value = fraction;
  };

  private number(id: string): number {
    const field = part(id, HTMLInputElement);
    if (!field.checkValidity()) throw new Error(`${id}: ${field.validationMessage}`);
    return field.valueAsNumber;
  }

  private async settings(): Promise<Running> {
    const chosen = {
      work: this.work(),
      solver: menu("solver").value,
      timeLimit: this.number("seconds"),
    };
    return { ...chosen, solverFiles: await this.unlessStopped(solverFiles()) };
  }

  private async solve(): Promise<Outcome> {
    const solutions = this.number("solutions");
    const pareto = part("pareto", HTMLInputElement).checked;
    const settings = await this.settings();
    const id = await this.unlessStopped(this.selected());
    return this.ask("solve", { ...settings, solutions, pareto, id: id ?? "" }, showSolved);
  }

  private async compare(): Promise<Outcome> {
    const experiment: Experiment = {
      unbroken: part("unbroken", HTMLInputElement).checked,
      countSolutions: part("count-solutions", HTMLInputElement).checked,
      repeats: this.number("seeds"),
      measure: menu("rank-by").value === "nodes" ? "nodes" : "time",
    };
    return this.ask("compare", { ...(await this.settings()), ...experiment }, showCompared);
  }

  /** A request that fails still shows what it had found. */
  private async ask<Kind extends keyof Requests>(
    kind: Kind,
    input: Requests[Kind][0],
    show: (output: Requests[Kind][1]) => Outcome,
  ): Promise<Outcome> {
    try {
      return show(await this.channel.ask(kind, input, this.progress));
    } catch (error) {
      if (!(error instanceof Failed) || error.partial === undefined) throw error;
      const { content } = show(error.partial as Requests[Kind][1]);
      return { status: "It could not be finished.", content: [alarm(error.message), ...content] };
    }
  }

  private async run(job: () => Promise<Outcome>): Promise<void> {
    const starter = document.activeElement;
    const started = performance.now();
    const tick = (): void =>
      void (box("clock").textContent = `${Math.floor((performance.now() - started) / 1000)} s`);
    const clock = window.setInterval(tick, 250);
    this.setBusy(true);
    // A disabled button would drop the focus.
    if (STARTERS.includes(starter?.id ?? "")) button("stop").focus();
    this.progress("Starting");
    refill(box("results"), []);
    box("outcome").scrollIntoView({ block: "nearest" });
    const { status, content } = await job().catch((error: unknown): Outcome => {
      if (error instanceof Stopped) return { status: "Stopped.", content: [] };
      return {
        status: "It could not be run.",
        content: [alarm(error instanceof Error ? error.message : String(error))],
      };
    });
    window.clearInterval(clock);
    const isOnStop = document.activeElement === button("stop");
    this.setBusy(false);
    if (isOnStop && starter instanceof HTMLElement) starter.focus();
    [box("status").textContent, box("clock").textContent] = [status, ""];
    refill(box("results"), content);
  }

  private setBusy(busy: boolean): void {
    for (const id of STARTERS) button(id).disabled = busy;
    button("stop").disabled = this.bar.hidden = !busy;
  }
}
