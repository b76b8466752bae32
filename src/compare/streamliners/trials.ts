/** The runs of a race of streamliners: those that are made, or when planning, those that are wanted. */
import type { Specification } from "../../check/specification.js";
import type { NamedInstance } from "../../solve/batch/instances.js";
import type { SolverSettings } from "../../solve/solvers.js";
import { cached, zip } from "../../syntax/containers.js";
import { specificationIn } from "../../solve/portable.js";
import type { Task } from "../runs/measure.js";
import type { Run } from "../results.js";
import { defaultJobs } from "../runs/runner.js";
import type { CompareOptions } from "../runs/line-up.js";
import { runAll } from "../schedule.js";
import { RunStore } from "../store.js";

/** A model in the race. */
export interface Entry {
  readonly name: string;
  readonly text: string;
}

export interface Trial {
  readonly entry: Entry;
  readonly instance: NamedInstance;
  readonly timeLimit: number;
}

export interface TrialOptions extends CompareOptions {
  /** Run nothing, and go only as far as the stored runs allow. */
  readonly plan?: boolean;
}

export class Trials {
  readonly runs: Run[] = [];
  /** When planning, the runs that were asked for and are not stored. */
  readonly wanted: Task[] = [];
  private readonly made = new Map<Entry, Map<NamedInstance, Run>>();
  private readonly store: RunStore;

  constructor(
    private readonly spec: Specification,
    private readonly settings: SolverSettings,
    private readonly options: TrialOptions,
  ) {
    this.store = new RunStore(options.store);
  }

  /** What comes next depends on runs that have not been made. */
  get halted(): boolean {
    return this.wanted.length > 0 || this.options.signal?.aborted === true;
  }

  runOf(entry: Entry, instance: NamedInstance): Run | undefined {
    return this.made.get(entry)?.get(instance);
  }

  async make(trials: readonly Trial[]): Promise<void> {
    const { jobs = defaultJobs(), rerun = false, signal, plan, onProgress } = this.options;
    if (trials.length === 0) return;
    const tasks = trials.map((trial) => this.taskOf(trial));
    if (plan) {
      for (const [trial, task] of zip(trials, tasks)) {
        const stored = rerun ? undefined : this.store.load(this.store.keyOf(task));
        if (stored) this.record(trial, { ...stored, reused: true });
        else this.wanted.push(task);
      }
      return;
    }
    const rows = await runAll(
      tasks.map((task) => [task]),
      this.store,
      {
        jobs,
        rerun,
        signal,
        race: false,
        onProgress: (done, running) =>
          onProgress?.({
            done: this.runs.length + done,
            total: this.runs.length + trials.length,
            running: running.flatMap(({ model, seconds }) => {
              const trial = trials[model];
              return trial
                ? { model: trial.entry.name, instance: trial.instance.name, seconds }
                : [];
            }),
          }),
      },
    );
    for (const [trial, [run]] of zip(trials, rows))
      if (run && run.status !== "skipped") this.record(trial, run);
  }

  private taskOf({ entry, instance, timeLimit }: Trial): Task {
    const { spec, settings } = this;
    return {
      ...specificationIn(spec),
      model: { name: `${entry.name}.eprime`, text: entry.text },
      parameters: instance.parameters,
      settings,
      timeLimit,
    };
  }

  private record({ entry, instance }: Trial, measured: Omit<Run, "model" | "instance">): void {
    const run = { model: entry.name, instance: instance.name, ...measured };
    this.runs.push(run);
    cached(this.made, entry, () => new Map<NamedInstance, Run>()).set(instance, run);
  }
}
