/** Finished runs on disk, one file each, named by a hash of all that the run depends on. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../files/write.js";
import { openSolver } from "../solve/solvers.js";
import type { Task } from "./runs/measure.js";
import type { Measurement } from "./results.js";
import { runnerScript } from "./runs/runner.js";

const VERSION = 1;

interface Stored {
  readonly version: number;
  readonly key: string;
  readonly measurement: Measurement;
}

export const hashOf = (content: string | Buffer): string =>
  createHash("sha256").update(content).digest("hex").slice(0, 32);

const pathOf = (folder: string, key: string): string => join(folder, "runs", `${key}.json`);

export class RunStore {
  /** Another version of Tincture may build another flat model from the same text. */
  private readonly build = hashOf(readFileSync(runnerScript()));

  /** Without a folder nothing is kept. */
  constructor(private readonly folder: string | undefined) {}

  keyOf(task: Task): string {
    const { specification, dialect, model, parameters, settings, timeLimit, seed, counting } = task;
    const texts = [specification.text, dialect, model.text, parameters?.text];
    const solver = openSolver(settings).identity();
    return hashOf(JSON.stringify([this.build, texts, solver, timeLimit, seed, counting]));
  }

  /** A file that is missing, damaged or of another version counts as a run still to make. */
  load(key: string): Measurement | undefined {
    if (!this.folder) return undefined;
    try {
      const stored = JSON.parse(readFileSync(pathOf(this.folder, key), "utf8")) as Stored;
      const { status, buildSeconds, searchSeconds } = stored.measurement;
      const whole =
        typeof status === "string" && [buildSeconds, searchSeconds].every(Number.isFinite);
      return whole && stored.version === VERSION && stored.key === key
        ? stored.measurement
        : undefined;
    } catch {
      return undefined;
    }
  }

  save(key: string, measurement: Measurement): void {
    const stored: Stored = { version: VERSION, key, measurement };
    if (this.folder)
      writeAtomically(pathOf(this.folder, key), `${JSON.stringify(stored, null, 2)}\n`);
  }
}
