/**
 * Keeps a run's Pareto front on disk while the search goes on, so that a killed run loses nothing. It is
 * one file, replaced whole, so that no point there ever dominates another.
 */
import { InputError } from "../../syntax/diagnostic.js";
import type { Point } from "../pareto/front.js";
import { marked } from "../pareto/show.js";
import type { RunFolder } from "./run-folder.js";
import { entryOf } from "./solution-files.js";

const ENDING = "-front-so-far.solutions";

const HEADING = "$ The search had not ended, so the Pareto front may have more points.\n\n";

export class FrontSoFar {
  private started = false;
  private failed = false;

  constructor(
    private readonly run: RunFolder,
    private readonly warn?: (message: string) => void,
  ) {}

  /** Trouble with the disk is no reason to end a search, so it gets one warning. */
  keep(points: readonly Point[]): void {
    if (points.length === 0) return;
    try {
      if (!this.started && this.run.readEarlier(ENDING))
        this.warn?.(`the points of a run that was cut off are now '${this.run.setAside(ENDING)}'`);
      this.started = true;
      const entries = points.map((point, at) => entryOf(at + 1, marked(point)));
      this.run.write(ENDING, HEADING + entries.join(""));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!this.failed) this.warn?.(`the points so far are not saved: ${error.message}`);
      this.failed = true;
    }
  }

  /** Call this once the run's answer is written. */
  remove(): void {
    if (this.started) this.run.remove(ENDING);
  }
}
