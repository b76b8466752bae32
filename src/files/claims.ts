/**
 * Lets runs share an output folder. Each keeps a file that lists the names that it is using, and
 * they take turns to look at those lists and to change the folder.
 */
import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  rmdirSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { readIfThere, removeIfThere, statOf } from "./write.js";

/** A run that is killed leaves its files. On another machine only their age can show that. */
const HEARTBEAT_SECONDS = 10;
const ABANDONED_AFTER_SECONDS = { turn: 60, list: 600 };

let opened = 0;

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;
const pause = (milliseconds: number): unknown =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A process that has ended but has not been collected still takes signals.
    return !/\) Z /.test(readIfThere(`/proc/${pid}/stat`));
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

export interface Rival {
  /** Such as "process 12 on node7". */
  readonly who: string;
  /** Each name, with the content that it needs the name to have. */
  readonly names: ReadonlyMap<string, string>;
}

export class Claims {
  private readonly host = encodeURIComponent(hostname());
  /** Also the name of this run's list. As the content of a claim, it shares the name with no one. */
  readonly id = `${process.pid}.${opened++}@${this.host}`;
  private readonly folder: string;
  private readonly heartbeat = setInterval(() => this.add(), HEARTBEAT_SECONDS * 1000).unref();

  constructor(outputFolder: string) {
    this.folder = join(outputFolder, ".tincture-runs");
    process.once("exit", this.release);
  }

  /** Runs `change` while no other run does. It is told of the other runs that are under way. */
  inTurn<T>(change: (rivals: readonly Rival[]) => T): T {
    const turn = join(this.folder, "turn");
    while (!this.tryToCreate(turn)) {
      if (this.isAbandoned(turn, readIfThere(turn), ABANDONED_AFTER_SECONDS.turn))
        removeIfThere(turn);
      else pause(1 + Math.random() * 10);
    }
    try {
      appendFileSync(join(this.folder, this.id), "");
      return change(this.rivals());
    } finally {
      removeIfThere(turn);
    }
  }

  /** Claims a name until `release`. With no name, it only shows that this run is alive. */
  add(name = "", content = ""): void {
    const list = join(this.folder, this.id);
    if (name || statOf(list)) appendFileSync(list, name ? `${content} ${name}\n` : "\n");
  }

  readonly release = (): void => {
    clearInterval(this.heartbeat);
    process.off("exit", this.release);
    try {
      unlinkSync(join(this.folder, this.id));
      rmdirSync(this.folder);
    } catch {
      // Another run is still there, and will remove the folder.
    }
  };

  private tryToCreate(turn: string): boolean {
    try {
      if (!statOf(this.folder)) mkdirSync(this.folder);
      writeFileSync(turn, this.id, { flag: "wx" });
      return true;
    } catch (error) {
      // The last run to leave removes the folder, perhaps just now.
      const removed = codeOf(error) === "ENOENT" && statOf(join(this.folder, "..")) !== undefined;
      if (codeOf(error) === "EEXIST" || removed) return false;
      throw error;
    }
  }

  private isAbandoned(path: string, owner: string, seconds: number): boolean {
    const [, pid, host] = /^(\d+)\.\d+@(.*)$/.exec(owner) ?? [];
    // Its owner may have ended properly a moment ago, and another have taken the path.
    if (host === this.host && !isRunning(Number(pid)))
      return path.endsWith(owner) || readIfThere(path) === owner;
    const changed = statOf(path)?.mtimeMs;
    return changed !== undefined && Date.now() - Number(changed) > seconds * 1000;
  }

  private rivals(): Rival[] {
    const rivals: Rival[] = [];
    for (const id of readdirSync(this.folder)) {
      const list = join(this.folder, id);
      if (id === this.id || id === "turn") continue;
      if (this.isAbandoned(list, id, ABANDONED_AFTER_SECONDS.list)) {
        removeIfThere(list);
        continue;
      }
      const lines = [...readIfThere(list).matchAll(/^(\S+) (.+)$/gm)];
      rivals.push({
        who: `process ${id.replace(/\.\d+@/, " on ")}`,
        names: new Map(lines.map(([, content = "", name = ""]) => [name, content])),
      });
    }
    return rivals;
  }
}
