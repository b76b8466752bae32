/** Gecode, Chuffed and HiGHS from the `minizinc` package, each with a flat model in its own terms. */
import type { Job } from "../backend.js";
import { hasVariables } from "../../flat/facts.js";
import { EXACT, rangeOf, type IntegerRange } from "../../flat/passes/limits.js";
import type { FlatModel } from "../../flat/model.js";
import { CHUFFED } from "../flatzinc/chuffed.js";
import { adapted } from "../flatzinc/dialect.js";
import { GECODE } from "../flatzinc/gecode.js";
import { FlatText, type Printable, type Search } from "../flatzinc/print.js";
import { HIGHS } from "../linear/dialect.js";
import { searchLinear } from "../linear/search.js";
import { TOLERANCE_FLAGS } from "../linear/tolerances.js";
import { withinTime } from "../time-limit.js";
import { inBatches, needsBatches } from "./batches.js";
import type { Gate } from "./gate.js";
import { execute } from "./pool.js";
import { countFlags, timeFlag } from "./run.js";
import { Transcript, type Listener, type Message } from "./transcript.js";

/** HiGHS's own, narrower range applies to the linear form, in which values have been moved towards zero. */
const HIGHS_RANGE: IntegerRange = { solver: "HiGHS", limit: EXACT, sumLimit: EXACT };

/** The package is pinned, and a test checks these versions against what its MiniZinc says. */
export const MINIZINC_RELEASE = "2.10.0";

export const ENGINES = {
  gecode: { version: "6.4.0", dialect: GECODE, range: rangeOf("gecode") },
  chuffed: { version: "0.14.0", dialect: CHUFFED, range: rangeOf("chuffed") },
  highs: { version: "1.15.1", dialect: HIGHS, range: HIGHS_RANGE },
} as const;

export type EngineName = keyof typeof ENGINES;

export const isEngine = (name: string): name is EngineName => Object.hasOwn(ENGINES, name);

export interface Run extends Search, Listener {
  /** How many solutions to report. */
  readonly wanted: number;
  readonly flags?: readonly string[];
  readonly seed?: number;
  readonly gate?: Gate;
  /** How long it may take once its worker is ready, if that is less than the job has. */
  readonly milliseconds?: number;
  /** The caller checks an answer that is found in floating point, since the flat model is not the job's own. */
  readonly isChecked?: boolean;
}

/** A solver reads the clock only if it has a limit, and a gate works only if it reads the clock. */
const NO_LIMIT_MILLISECONDS = 2 ** 31 - 2 ** 20;

/** Roughly what Gecode needs for a variable or constraint, for each variable that a lookup can pick, and what all its copies may take. */
const BYTES_EACH = 100;
const BYTES_FOR_OPTION = 20;
const BYTES_FOR_COPIES = 50_000_000;

/** Gecode copies the whole problem every 8 levels by default, which takes the square of its size. */
function copyingDistance({ variables, constraints, search }: FlatModel): string[] {
  let bytes = (variables.length + constraints.length) * BYTES_EACH;
  for (const each of constraints)
    if (each.kind === "element" && hasVariables(each.options))
      bytes += each.options.length * BYTES_FOR_OPTION;
  const distance = Math.ceil(search.length / Math.max(2, BYTES_FOR_COPIES / bytes));
  return distance > 8 ? ["--c_d", String(distance), "--a_d", String(Math.ceil(distance / 4))] : [];
}

export class Engine {
  /** Absent if adapting the model showed that it has no solution. */
  private readonly own?: FlatModel;
  private text?: FlatText;

  /** Throws `OutOfRange` if the model's integers are too large for the engine. */
  constructor(
    private readonly name: EngineName,
    private readonly job: Job,
    private readonly flat: FlatModel,
  ) {
    const { dialect, range } = ENGINES[name];
    // A measured run's nodes are to be the model's own.
    const counted = (!job.optimising && job.solutions > 1) || job.measuring !== undefined;
    this.own = withinTime(job.deadline, () => adapted(flat, dialect, range, counted));
  }

  /** True if the run explored its whole search space. Throws `SolverError` if it fails. */
  async run(given: Run): Promise<boolean> {
    const { name, own } = this;
    const { deadline } = this.job;
    // Another's bound may be on a goal that is only a device.
    const run = name === "highs" ? given : { ...given, onBound: undefined };
    if (!own) return true;
    if (name === "gecode" && needsBatches(own, run)) {
      return inBatches(own, run, (widened) => {
        const text = withinTime(deadline, () => new FlatText(widened, GECODE));
        return (batch, spends) =>
          this.launch(text.with(batch), widened, batch, countFlags(batch.wanted), spends);
      });
    }
    if (name === "highs") {
      const flags = own.goal ? ["-i", ...TOLERANCE_FLAGS] : TOLERANCE_FLAGS;
      return searchLinear(this.job, own, run, (program, listener) => {
        const text = withinTime(deadline, () => new FlatText(program, HIGHS).with({ phases: [] }));
        return this.launch(text, program, { ...run, ...listener }, flags, false);
      });
    }
    const text = withinTime(deadline, () =>
      (this.text ??= new FlatText(own, ENGINES[name].dialect)).with(run),
    );
    // Chuffed finds no solutions on its second run in one worker, and reports no error.
    return this.launch(text, own, run, countFlags(run.wanted), name === "chuffed");
  }

  private async launch(
    text: string,
    printed: Printable,
    run: Run,
    count: readonly string[],
    spends: boolean,
  ): Promise<boolean> {
    const { name, flat, job } = this;
    job.onLaunch();
    const transcript = new Transcript(name, printed, run);
    // A goal that the model lacks is a device, and its optimum says nothing about other solutions.
    const hear = (message: Message): void => {
      if (flat.goal || message.status !== "OPTIMAL_SOLUTION") transcript.hear(message);
    };
    const own = name === "gecode" ? copyingDistance(flat) : ["-r", String((run.seed ?? 0) + 1)];
    const deadline = Math.min(
      job.deadline,
      run.gate ? performance.now() + NO_LIMIT_MILLISECONDS : Infinity,
    );
    await execute({
      text,
      flags: () => [
        "--solver",
        name,
        "--statistics",
        ...count,
        ...timeFlag(Math.min(deadline, performance.now() + (run.milliseconds ?? Infinity))),
        ...own,
        ...(run.flags ?? []),
      ],
      spends,
      gate: run.gate,
      stop: run.stop,
      hear,
    });
    return transcript.verdict();
  }
}
