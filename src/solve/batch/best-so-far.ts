/** Keeps a run's best solution on disk while the search goes on, so that a killed run loses nothing. */
import type { Specification } from "../../check/specification.js";
import type { Objective } from "../../evaluate/objective.js";
import { normalInt } from "../../syntax/build.js";
import { InputError } from "../../syntax/diagnostic.js";
import { isBetter, type Solution } from "../solve.js";
import type { RunFolder } from "./run-folder.js";
import type { SolutionFiles } from "./solution-files.js";

const MARK = "$ best so far: not proved optimal, since the search had not ended";

const OBJECTIVE_LINE = /^\$ objective: (.*)$/m;

function objectiveIn(text: string): Objective | undefined {
  const shown = OBJECTIVE_LINE.exec(text)?.[1] ?? "";
  const integers = (shown.match(/-?\d+/g) ?? []).map(BigInt).map(normalInt);
  return shown.startsWith("(") ? integers : integers[0];
}

export class BestSoFar {
  /** Of the solution in the run's file, which an earlier run may have written. */
  private onDisk: Objective | undefined;
  /** That file is all that is left of a run that was killed. */
  private orphaned: boolean;
  private failed = false;

  constructor(
    private readonly spec: Specification,
    private readonly run: RunFolder,
    private readonly files: SolutionFiles,
    private readonly warn?: (message: string) => void,
  ) {
    const earlier = run.readEarlier(files.firstEnding);
    this.onDisk = objectiveIn(earlier);
    this.orphaned = earlier.includes(MARK);
  }

  /** Trouble with the disk is no reason to end a search, so it gets one warning. */
  keep(solution: Solution, json: string | undefined): void {
    if (!isBetter(this.spec, solution.objective, this.onDisk)) return;
    try {
      const marked = solution.text.replace(OBJECTIVE_LINE, (line) => `${line}\n${MARK}`);
      this.files.keep(marked, json);
      this.onDisk = solution.objective;
      this.orphaned = false;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!this.failed) this.warn?.(`the best solution so far is not saved: ${error.message}`);
      this.failed = true;
    }
  }

  /** Call this before the run's answer is written. A killed run's better solution is not written over. */
  makeWayFor({ objective }: Solution): void {
    if (!this.orphaned || !isBetter(this.spec, this.onDisk, objective)) return;
    const path = this.run.setAside(this.files.firstEnding);
    this.warn?.(`a run that was cut off had found a better solution, which is now '${path}'`);
  }
}
