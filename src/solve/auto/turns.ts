/** Shares a few cores among more engines, by pausing those whose turn it is not. */
import { collectGarbage } from "../../engines/garbage.js";
import {
  CROWDED,
  EVICTION_MILLISECONDS,
  memoryInUse,
  memoryLimitOf,
} from "../../engines/machine.js";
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
    /** Set if it searches neighbourhoods, which takes little to start. The first such player goes first once it is ready. */
    readonly local?: "first" | "further",
  ) {
    this.gate.shut();
  }
}

/** One engine always stays. One that has played for long may be near its first solution, and has shown that it fits. */
function leastNeeded(started: readonly Player[]): Player | undefined {
  const engines = started.filter(({ local }) => !local);
  if (engines.length < 2) return started.find(({ local }) => local);
  const worth = ({ share, played }: Player): number => Math.min(1, share()) * played;
  return engines.toSorted((a, b) => worth(a) - worth(b))[0];
}

export class Turns {
  private readonly players = new Set<Player>();
  private readonly timer = setInterval(() => this.tick(), TICK_MILLISECONDS);
  private ticked = performance.now();
  private evicted = -Infinity;
  private hasCollected = false;
  private announced = "";

  constructor(
    private readonly cores: () => number,
    private readonly onChange: (names: readonly string[]) => void,
    private readonly memoryLimit = memoryLimitOf(),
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
    if (!this.hasCollected && memoryInUse() > CROWDED * this.memoryLimit) {
      this.hasCollected = true;
      collectGarbage();
    }
    const memory = started.length > 0 && players.length > 1 ? memoryInUse() / this.memoryLimit : 0;
    if (memory > 1 && now > this.evicted + EVICTION_MILLISECONDS) {
      this.evicted = now;
      leastNeeded(started)?.evict();
    }
    const isKeen = (player: Player): boolean => player.share() > 0;
    const isCrowded = memory > CROWDED && started.some(isKeen);
    const ready = players.filter(
      (each) => isKeen(each) && (!isCrowded || each.played > 0 || each.local === "first"),
    );
    // A newcomer starts level with whoever is furthest behind.
    const charges = ready.flatMap(({ charged }) => charged ?? []);
    const level = charges.length > 0 ? Math.min(...charges) : 0;
    for (const player of ready)
      player.charged ??= level - (player.local === "first" ? LEAD_MILLISECONDS + 1 : 0);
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
