/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
/**
 * Solving, comparing and checking rules: one at a time, with progress and a way to stop. A run ends
 * when what it was given changes, and its results are then marked as out of date.
 */
import type { Lines } from "../../editor/trace.js";
import type { Experiment, Requests, Running, Solved, Work } from "../messages.js";
import { Channel, Failed, solverFiles, Stopped } from "./channel.js";
import { box, button, menu, part, refill } from "./dom.js";
import { showCharts } from "./drawing/charts.js";
import { worded } from "./places.js";
import { alarm, showChecked, showCompared, showSolved, type Outcome } from "./results.js";

const STARTERS = ["solve", "compare", "check-rules"];

/** What runs need of the rest of the page. */
interface Surroundings {
  readonly work: () => Work;
  readonly selected: () => Promise<string | undefined>;
  readonly markConflict: (lines: readonly Lines[]) => void;
}

interface Run {
  readonly isCurrent: () => boolean;
  /** Draws what it has found so far. */
  redraw?: () => void;
  /** Absent while it goes on. */
  outcome?: Outcome;
}

export class Runs {
  private readonly channel = new Channel();
  private readonly bar = part("progress", HTMLProgressElement);
  private readonly introduction = [...box("results").children];
  /** The one whose results are shown. */
  private last?: Run;
  private onStop?: () => void;

  constructor(private readonly page: Surroundings) {
    const everything = (): string => JSON.stringify(page.work());
    button("solve").onclick = () => void this.run(everything, () => this.solve());
    button("compare").onclick = () => void this.run(everything, () => this.compare());
    button("check-rules").onclick = () =>
      void this.run(
        () => page.work().rules,
        () => this.ask("checkRules", page.work(), showChecked),
      );
    button("stop").onclick = () => this.stop();
    document.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      button(event.shiftKey ? "compare" : "solve").click();
    });
  }

  /** To be called after any change. A refusal goes at once, since the change may have met it. */
  review(): void {
    const { last } = this;
    if (last?.outcome?.isRefusal) return this.clear();
    const isOld = !!last && !last.isCurrent();
    if (isOld && !last.outcome) this.stop();
    box("old").hidden = !isOld;
    this.page.markConflict((!isOld && last?.outcome?.conflict) || []);
  }

  /** For other work altogether. */
  clear(): void {
    if (this.last && !this.last.outcome) this.stop();
    this.last = undefined;
    box("status").textContent = "";
    refill(box("results"), this.introduction);
    this.review();
  }

  private stop(): void {
    this.channel.stop();
    this.onStop?.();
  }

  /** Stop ends the wait for something that is not the worker's. */
  private unlessStopped<T>(pending: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.onStop = () => reject(new Stopped());
      pending.then(resolve, reject);
    });
  }

  private readonly progress = (text: string, fraction?: number): void => {
    if (this.last) box("status").textContent = text;
    if (fraction === undefined) this.bar.removeAttribute("value");
    else this.bar.value = fraction;
  };

  private number(id: string): number {
    const field = part(id, HTMLInputElement);
    if (!field.checkValidity())
      throw new Error(`${field.labels?.[0]?.textContent.trim()}: ${field.validationMessage}`);
    return field.valueAsNumber;
  }

  private async settings(): Promise<Running> {
    const chosen = {
      work: this.page.work(),
      solver: menu("solver").value,
      timeLimit: this.number("seconds"),
    };
    return { ...chosen, solverFiles: await this.unlessStopped(solverFiles()) };
  }

  private async solve(): Promise<Outcome> {
    const solutions = this.number("solutions");
    const pareto = part("pareto", HTMLInputElement).checked;
    const settings = await this.settings();
    const id = await this.unlessStopped(this.page.selected());
    const input = { ...settings, solutions, pareto, id: id ?? "" };
    return this.ask("solve", input, showSolved, (partial) => this.plotLive(partial));
  }

  private plotLive({ charts }: Solved): void {
    const heard = performance.now();
    if (!this.last || charts.length === 0) return;
    this.last.redraw = () =>
      refill(box("results"), [showCharts(charts, (performance.now() - heard) / 1000)]);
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
    onPartial?: (output: Requests[Kind][1]) => void,
  ): Promise<Outcome> {
    try {
      return show(await this.channel.ask(kind, input, { onProgress: this.progress, onPartial }));
    } catch (error) {
      if (!(error instanceof Failed) || error.partial === undefined) throw error;
      const { content } = show(error.partial as Requests[Kind][1]);
      return { status: "It could not be finished.", content: [alarm(error.message), ...content] };
    }
  }

  /** `basis` gives all that the job's results depend on. */
  private async run(basis: () => string, job: () => Promise<Outcome>): Promise<void> {
    const given = basis();
    const run: Run = (this.last = { isCurrent: () => basis() === given });
    const starter = document.activeElement;
    const started = performance.now();
    const tick = (): void => {
      box("clock").textContent = `${Math.floor((performance.now() - started) / 1000)} s`;
      if (run === this.last) run.redraw?.();
    };
    const clock = window.setInterval(tick, 500);
    this.review();
    this.setBusy(true);
    // A disabled button would drop the focus.
    if (STARTERS.includes(starter?.id ?? "")) button("stop").focus();
    this.progress("Starting");
    refill(box("results"), []);
    box("outcome").scrollIntoView({ block: "nearest" });
    run.outcome = await job().catch((error: unknown): Outcome => {
      if (error instanceof Stopped) return { status: "Stopped.", content: [] };
      return {
        status: "It could not be run.",
        content: [alarm(error instanceof Error ? error.message : String(error))],
        isRefusal: true,
      };
    });
    window.clearInterval(clock);
    const isOnStop = document.activeElement === button("stop");
    this.setBusy(false);
    if (isOnStop && starter instanceof HTMLElement) starter.focus();
    box("clock").textContent = "";
    if (run !== this.last) return;
    box("status").textContent = worded(run.outcome.status);
    refill(box("results"), run.outcome.content);
    if (run.isCurrent()) this.page.markConflict(run.outcome.conflict ?? []);
  }

  private setBusy(busy: boolean): void {
    for (const id of STARTERS) button(id).disabled = busy;
    button("stop").disabled = this.bar.hidden = !busy;
  }
}
