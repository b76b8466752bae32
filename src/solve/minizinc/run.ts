/** What the embedded and the native MiniZinc share: their flags, and their stream of messages. */
import { SolverError, type Job } from "../backend.js";
import { flattenModel, type FlatModel } from "../flat/model.js";
import { checkRange, readOutputs, type IntegerRange } from "../flat/print.js";
import { withinTime } from "../time-limit.js";

/** One line of `--json-stream`, or the embedded worker's own "stderr" or "exit". */
export interface Message {
  readonly type: string;
  readonly output?: Readonly<Record<string, string>>;
  readonly statistics?: Readonly<Record<string, number>>;
  readonly status?: string;
  readonly message?: string;
  readonly value?: string;
  readonly code?: number;
}

/** Runs MiniZinc until it ends or the job is stopped. `count` is its flags for how many solutions. */
export type Launch = (
  flat: FlatModel,
  count: string[],
  hear: (message: Message) => void,
) => Promise<void>;

export function rangeOf(solver: string): IntegerRange {
  const exact = BigInt(Number.MAX_SAFE_INTEGER);
  if (/gecode/i.test(solver)) return { solver: "Gecode", limit: 2n ** 31n - 2n, sumLimit: exact };
  if (/chuffed/i.test(solver))
    return { solver: "Chuffed", limit: 500_000_000n, sumLimit: 2n ** 31n - 2n };
  if (/or-?tools|cp-?sat/i.test(solver)) return { solver, limit: exact, sumLimit: exact };
  return { solver, limit: 2n ** 31n - 2n, sumLimit: 2n ** 31n - 2n };
}

/** The flag that tells the solver how long it has left. */
export const timeFlag = (flag: string, { deadline }: Job): string[] => {
  const left = Math.max(1, Math.ceil(deadline - performance.now()));
  return left < 2 ** 31 ? [flag, String(left)] : [];
};

export async function runMiniZinc(job: Job, solver: string, launch: Launch): Promise<boolean> {
  const { statistics } = job;
  const flat = withinTime(job.deadline, () => flattenModel(job.model, job.instance.environment));
  if (!flat || (flat.outputs.length === 0 && flat.constraints.length === 0)) {
    Object.assign(statistics, { variables: 0, constraints: 0, nodes: 0, failures: 0 });
    if (flat) job.onSolution(flat.decode([]));
    return true;
  }
  checkRange(flat, rangeOf(solver));
  statistics.variables = flat.variables.length;
  statistics.constraints = flat.constraints.length;

  // With a constant objective, any one solution is optimal.
  const indifferent = job.optimising && !flat.goal;
  const wanted = flat.goal ? Infinity : indifferent ? 1 : job.solutions;
  const count = wanted === 1 ? [] : wanted < 2 ** 31 ? ["-n", String(wanted)] : ["-a"];
  let [found, status, exited, failed, complaints] = [0, "", false, false, ""];
  await launch(flat, count, (message) => {
    switch (message.type) {
      case "solution": {
        const values = readOutputs(flat, message.output?.dzn ?? message.output?.default ?? "");
        if (!values) throw new SolverError(`${solver} printed a solution that cannot be read`);
        found++;
        return job.onSolution(flat.decode(values));
      }
      case "statistics": {
        const { flatTime, nodes, failures } = message.statistics ?? {};
        if (flatTime !== undefined) job.onSearch();
        if (nodes !== undefined) Object.assign(statistics, { nodes, failures });
        return;
      }
      case "status":
        status = message.status ?? "";
        failed ||= status === "ERROR";
        return;
      case "error":
      case "stderr":
      case "exit":
        exited ||= message.type === "exit";
        failed ||= message.type === "error" || !!message.code;
        complaints = `${complaints}${message.message ?? message.value ?? ""}`.slice(0, 2000);
    }
  });
  if (failed && !job.stop.aborted) {
    const reason = complaints.trim().replace(/\s+/g, " ").slice(0, 400);
    throw new SolverError(`${solver} failed${reason && `: ${reason}`}`);
  }
  if (indifferent && found > 0) return true;
  // A verdict counts only from a run that ended well, and only if it fits what the run printed.
  const complete = flat.goal ? "OPTIMAL_SOLUTION" : "ALL_SOLUTIONS";
  return exited && !failed && status === (found > 0 ? complete : "UNSATISFIABLE");
}
