/** The players that search neighbourhoods. They share one search, and take turns with the engines. */
import { OutOfTime } from "../../engines/time-limit.js";
import { seeded } from "../../evaluate/random.js";
import { NAME, type NeighbourhoodSearch } from "../improve/search.js";
import { Player, type Turns } from "./turns.js";

/** While it pays, the first player's share is more than all engines have together, and a further one's about as much. */
const FIRST_SHARE = 40;
const FURTHER_SHARE = 20;

/** A share halves after this many milliseconds of play in vain, to leave time for a proof. */
const FIRST_HALF_LIFE = 1500;
const FURTHER_HALF_LIFE = 700;

export class LocalPlayers {
  private readonly players: Player[] = [];
  private readonly control = new AbortController();

  constructor(
    private readonly search: NeighbourhoodSearch,
    private readonly turns: Turns,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  private shareOf(rank: number): number {
    const { hasWork, hasSolution, stalled } = this.search;
    if (!(rank === 0 ? hasWork : hasSolution)) return 0;
    if (rank === 0) return Math.max(3, FIRST_SHARE / 2 ** (stalled / FIRST_HALF_LIFE));
    return Math.max(0.25, FURTHER_SHARE / 2 ** (stalled / FURTHER_HALF_LIFE));
  }

  private async play({ gate }: Player, seed: number): Promise<void> {
    const random = seeded(seed);
    const { signal } = this.control;
    for (await gate.pass(); !signal.aborted; await gate.pass()) {
      await this.search.round({ random, stop: signal });
      // A round that needs no engine does not let timers and signals be heard.
      await new Promise((resolve) => setTimeout(resolve));
    }
  }

  join(rank: number, seed: number): void {
    const player = new Player(
      NAME,
      () => this.shareOf(rank),
      () => this.end(true),
      rank === 0 ? "first" : "further",
    );
    this.players.push(player);
    this.turns.join(player);
    this.play(player, seed).catch((error: unknown) => {
      if (this.control.signal.aborted) return;
      this.end(true);
      if (!(error instanceof OutOfTime)) this.onFailure(error);
    });
  }

  /** What has been found and not yet reported is of no use after a proof. */
  end(reporting: boolean): void {
    if (this.control.signal.aborted) return;
    this.control.abort();
    if (reporting) this.search.report();
    for (const player of this.players) {
      this.turns.leave(player);
      player.gate.open();
    }
  }
}
