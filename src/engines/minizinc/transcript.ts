/** MiniZinc's stream of messages from one run, and what it proves. */
import { SolverError, type Job, type Statistics } from "../backend.js";
import { readOutputs, type Printable } from "../flatzinc/print.js";

/** One line of `--json-stream`, or the embedded worker's own "stdout", "stderr" or "exit". */
export interface Message {
  readonly type: string;
  readonly output?: Readonly<Record<string, string>>;
  readonly statistics?: Readonly<Record<string, number>>;
  readonly status?: string;
  readonly message?: string;
  readonly value?: string;
  readonly code?: number;
  /** When the embedded worker sent it, in milliseconds since 1970. This thread may be busy for a while. */
  readonly sent?: number;
}

export interface Listener {
  readonly stop: AbortSignal;
  readonly onSearch: Job["onSearch"];
  /** Hears the values of the flat model's outputs. */
  readonly onValues: (values: readonly number[]) => void;
  /** Hears that no solution of this run has a better goal. */
  readonly onBound?: (score: number) => void;
  readonly onDoubt?: Job["onDoubt"];
  readonly statistics?: Partial<Statistics>;
}

export const OUT_OF_MEMORY =
  /out of memory|\bOOM\b|bad_alloc|memory exhausted|cannot enlarge memory/i;

export const outOfMemory = (solver: string): SolverError =>
  new SolverError(
    `${solver} ran out of memory`,
    "try another representation, or a smaller instance",
  );

/** How the embedded MiniZinc names itself and its files, which means nothing to a user. */
const OWN_NAMES = /\[worker eval\]:?|(?:\/minizinc\/)?model\.fzn[:\d.-]*/g;

export class Transcript {
  found = 0;
  private status = "";
  private exited = false;
  private failed = false;
  private complaints = "";

  constructor(
    private readonly solver: string,
    private readonly flat: Printable,
    private readonly listener: Listener,
  ) {}

  readonly hear = (message: Message): void => {
    const { listener } = this;
    switch (message.type) {
      case "solution": {
        const values = readOutputs(this.flat, message.output?.dzn ?? message.output?.default ?? "");
        if (!values) throw new SolverError(`${this.solver} printed a solution that cannot be read`);
        this.found++;
        return listener.onValues(values);
      }
      case "statistics": {
        const { flatTime, nodes, failures, objectiveBound } = message.statistics ?? {};
        if (objectiveBound !== undefined) listener.onBound?.(objectiveBound);
        if (flatTime !== undefined)
          listener.onSearch(message.sent && message.sent - performance.timeOrigin);
        if (nodes !== undefined && listener.statistics)
          Object.assign(listener.statistics, { nodes, failures });
        return;
      }
      case "status":
        this.status = message.status ?? "";
        this.failed ||= this.status === "ERROR";
        return;
      case "stdout":
        // Chuffed says this itself, and exits, if the model fails as it is being read.
        if (message.value?.trim() === "=====UNSATISFIABLE=====") this.status = "UNSATISFIABLE";
        return;
      case "error":
      case "stderr":
      case "exit":
        this.exited ||= message.type === "exit";
        this.failed ||= message.type === "error" || !!message.code;
        this.complain(message.message ?? message.value ?? "");
    }
  };

  /** The embedded worker reports a crash as an error, and again as it exits. */
  private complain(text: string): void {
    if (!this.complaints.endsWith(text)) this.complaints = (this.complaints + text).slice(0, 2000);
  }

  /** Whether the whole search space was explored. Throws `SolverError` if the run failed. */
  verdict(): boolean {
    if (this.failed && !this.listener.stop.aborted) {
      const reason = this.complaints
        .replace(OWN_NAMES, "")
        .trim()
        .replace(/\s+/g, " ")
        .slice(0, 400);
      if (OUT_OF_MEMORY.test(this.complaints)) throw outOfMemory(this.solver);
      throw new SolverError(`${this.solver} failed${reason && `: ${reason}`}`);
    }
    // A verdict counts only from a run that ended well, and only if it fits what the run printed.
    const complete = this.flat.goal ? "OPTIMAL_SOLUTION" : "ALL_SOLUTIONS";
    return (
      this.exited && !this.failed && this.status === (this.found > 0 ? complete : "UNSATISFIABLE")
    );
  }
}
