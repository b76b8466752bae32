/** The rivals that are under way: it starts them, shares out their cores, and replaces those that get nowhere. */
import { EVICTION_MILLISECONDS } from "../../engines/machine.js";
import type { Outcome, Progress } from "../run.js";
import type { RivalModel, Solution } from "../solve.js";
import type { Order, Report, RivalThread } from "./rival.js";
import { startRival } from "./thread.js";

export interface Rival {
  readonly place: number;
  readonly thread: RivalThread;
  model?: RivalModel;
  progress?: Progress;
  /** The last that it found. */
  solution?: Solution;
  cores: number;
  /** Milliseconds on a core since it started, or last found the best solution. */
  fruitless: number;
}

interface Host {
  /** Absent if there are to be no rivals. */
  readonly orderFor?: (place: number) => Order;
  readonly best: () => Solution | undefined;
  readonly onProgress: () => void;
  /** True if it is the best so far. */
  readonly onSolution: (rival: Rival, solution: Solution, engine?: string) => boolean;
  readonly onEnd: (rival: Rival, outcome: Outcome) => void;
  readonly onWarning: (message: string) => void;
}

/** Each has a copy of the instance and a model in memory. */
const MOST_AT_ONCE = 3;
const CORES_EACH = 2;

/** A rival gives way to a waiting one after this many fruitless milliseconds, and twice as many on each lap. */
const STINT = 10_000;

const nameAt = (place: number): string => `rival${place + 1}`;

export class Field {
  readonly rivals = new Set<Rival>();
  /** How many have been started. */
  started = 0;
  /** The places of those that wait for a turn. Until a rival has counted them, one is taken to exist. */
  private readonly waiting = [0];
  private candidates?: number;
  private evicted = -Infinity;
  private ticked = performance.now();

  constructor(private readonly host: Host) {}

  get isSearching(): boolean {
    return [...this.rivals].some(({ progress }) => progress?.searching);
  }

  get engines(): string[] {
    return [...this.rivals].flatMap(({ progress, place }) =>
      (progress?.engines ?? []).map((engine) => `${engine} on ${nameAt(place)}`),
    );
  }

  poll(): void {
    for (const { thread } of this.rivals) thread.poll();
  }

  /** Starts one more, if this many cores can keep it busy. */
  fill(share: number): void {
    const stint = STINT * 2 ** Math.floor((this.started - 1) / (this.candidates ?? 1));
    const stale = [...this.rivals].find(({ fruitless }) => fruitless > stint);
    if (stale && this.waiting.length > 0) {
      this.dismiss(stale);
      this.waiting.push(stale.place);
    }
    const { orderFor } = this.host;
    const seats = Math.min(MOST_AT_ONCE, Math.ceil(share / CORES_EACH));
    const place = orderFor && this.rivals.size < seats ? this.waiting.shift() : undefined;
    if (orderFor && place !== undefined) this.start(orderFor(place));
  }

  /** Ends the least promising one for its memory, if that leaves at least `least`. */
  evict(least: number): void {
    const last = this.ranked.at(-1);
    const now = performance.now();
    if (!last || this.rivals.size <= least || now < this.evicted + EVICTION_MILLISECONDS) return;
    this.evicted = now;
    this.dismiss(last);
  }

  allow(cores: number): void {
    const now = performance.now();
    for (const rival of this.rivals) if (rival.cores > 0) rival.fruitless += now - this.ticked;
    this.ticked = now;
    const { ranked } = this;
    for (const [at, rival] of ranked.entries()) {
      rival.cores = Math.max(0, Math.ceil((cores - at) / ranked.length));
      rival.thread.allow(rival.cores);
    }
  }

  offer(best: Solution): void {
    for (const { thread, solution } of this.rivals) if (solution !== best) thread.offer(best);
  }

  end(): void {
    for (const rival of this.rivals) this.dismiss(rival);
  }

  /** Those that have gone longest without success come last. */
  private get ranked(): Rival[] {
    return [...this.rivals].sort((a, b) => a.fruitless - b.fruitless);
  }

  private dismiss(rival: Rival): void {
    this.rivals.delete(rival);
    rival.thread.end();
  }

  private start(order: Order): void {
    this.started++;
    try {
      const thread = startRival(order, (report) => this.hear(rival, report));
      const rival: Rival = { place: order.place, thread, cores: 0, fruitless: 0 };
      this.rivals.add(rival);
      const best = this.host.best();
      if (best) thread.offer(best);
    } catch (error) {
      this.host.onWarning(`another model could not be started: ${String(error)}`);
    }
  }

  private hear(rival: Rival, report: Report): void {
    if (!this.rivals.has(rival)) return;
    const name = nameAt(rival.place);
    switch (report.kind) {
      case "candidates":
        if (this.candidates !== undefined) return;
        this.candidates = report.count;
        for (let place = 1; place < report.count; place++) this.waiting.push(place);
        return;
      case "model": {
        const { label, text, parameters } = report;
        rival.model = { name, label, text, parameters };
        return;
      }
      case "progress":
        rival.progress = report.progress;
        return this.host.onProgress();
      case "solution":
        rival.solution = report.solution;
        if (this.host.onSolution(rival, report.solution)) rival.fruitless = 0;
        return;
      case "end":
        this.dismiss(rival);
        rival.solution = report.solution;
        if (rival.solution)
          this.host.onSolution(rival, rival.solution, report.outcome?.credit?.found);
        if (report.outcome) this.host.onEnd(rival, report.outcome);
        return;
      case "crash":
        this.dismiss(rival);
        this.host.onWarning(`the search goes on without the model ${name}: ${report.message}`);
    }
  }
}
