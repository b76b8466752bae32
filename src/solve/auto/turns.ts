/** Shares a few cores among more engines, by pausing those whose turn it is not. */
import { totalmem } from "node:os";
import { Gate } from "../../engines/minizinc/gate.js";

const TICK_MILLISECONDS = 25;

/** An engine keeps its core until it is this far ahead of one that waits. */
const LEAD_MILLISECONDS = 150;

export class Player {
  readonly gate = new Gate();
  /** Milliseconds on a core. */
  played = 0;
  /** The same, each divided by the share at the time. Absent until it is first ready. */
  charged?: number;

  constructor(
    readonly name: string,
    /** It gets no turn while this is 0. */
    readonly share: () => number,
    /** Ends its work, to make room in memory. */
    readonly evict: () => void,
  ) {
    this.gate.shut();
  }
}

/** The part of the machine's memory past which no engine starts, and past which one is ended. */
const CROWDED = 0.5;
const FULL = 0.75;

/** An engine's memory takes a moment to come back. */
const EVICTION_MILLISECONDS = 1000;

const memoryInUse = (): number =>
  process.memoryUsage.rss() / Math.min(totalmem(), process.constrainedMemory() || Infinity);

export class Turns {
  private readonly players = new Set<Player>();
  private readonly timer = setInterval(() => this.tick(), TICK_MILLISECONDS);
  private ticked = performance.now();
  private evicted = -Infinity;
  private announced = "";

  constructor(
    private readonly cores: () => number,
    private readonly onChange: (names: readonly string[]) => void,
  ) {}

  join(player: Player): void {
    this.players.add(player);
  }

  leave(player: Player): void {
    this.players.delete(player);
  }

  end(): void {
    clearInterval(this.timer);
  }

  tick(): void {
    const players = [...this.players];
    const now = performance.now();
    for (const player of players) {
      if (player.gate.resting || player.charged === undefined) continue;
      player.played += now - this.ticked;
      player.charged += (now - this.ticked) / (player.share() || 1);
    }
    this.ticked = now;
    this.assign(this.ready(players, now));
    const names = players.filter(({ gate }) => !gate.resting).map(({ name }) => name);
    if (names.join() !== this.announced) this.onChange(names);
    this.announced = names.join();
  }

  private ready(players: readonly Player[], now: number): Player[] {
    const started = players.filter(({ played }) => played > 0);
    const memory = started.length > 0 && players.length > 1 ? memoryInUse() : 0;
    if (memory > FULL && started.length > 1 && now > this.evicted + EVICTION_MILLISECONDS) {
      this.evicted = now;
      started.toSorted((a, b) => a.share() - b.share())[0]?.evict();
    }
    const ready = (memory > CROWDED ? started : players).filter((player) => player.share() > 0);
    // A newcomer starts level with whoever is furthest behind.
    const charges = ready.flatMap(({ charged }) => charged ?? []);
    for (const player of ready) player.charged ??= charges.length > 0 ? Math.min(...charges) : 0;
    return ready;
  }

  private assign(ready: readonly Player[]): void {
    const rank = ({ charged = 0, gate }: Player): number =>
      charged - (gate.resting ? 0 : LEAD_MILLISECONDS);
    const cores = this.cores();
    const due = ready.toSorted((a, b) => rank(a) - rank(b)).slice(0, cores);
    const players = [...this.players];
    for (const player of players) if (!due.includes(player)) player.gate.shut();
    // An engine that is still reading its model cannot stop yet, and keeps its core until it can.
    let free = cores - players.filter(({ gate }) => !gate.resting).length;
    for (const { gate } of due) if (!gate.resting || free-- > 0) gate.open();
  }
}
