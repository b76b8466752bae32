/** Whether a search through Savile Row came to its end, by what the solver itself said. */
import { SolverError } from "../backend.js";
import type { Family } from "./targets.js";
import type { Call } from "./witness.js";

export interface Evidence {
  readonly calls: readonly Call[];
  /** Savile Row's own report, which it writes last. */
  readonly info: ReadonlyMap<string, number>;
  /** The file that Minion or a FlatZinc solver was given. */
  readonly flatModel: string;
  readonly optimising: boolean;
  /** How many solutions Savile Row passed on. */
  readonly found: number;
}

interface Reader {
  /** Of the calls, those that searched. */
  readonly searches: (calls: readonly Call[]) => readonly Call[];
  readonly crashed: (call: Call) => boolean;
  readonly finished: (last: Call, evidence: Evidence) => boolean;
}

const valueAfter = (flag: string, { args }: Call): number | undefined =>
  args.includes(flag) ? Number(args[args.lastIndexOf(flag) + 1]) : undefined;

/**
 * Minion never says that it has finished. It does write its statistics, and with `-makeresume` it
 * writes out whatever work is left. So it has finished if it wrote the first and not the second,
 * short of every limit.
 */
const minion: Reader = {
  // The other calls filter domains.
  searches: (calls) => calls.filter(({ args }) => args.includes("-solsout")),
  crashed: ({ status }) => status !== 0,
  finished(call, { info, flatModel, optimising, found }) {
    const nodes = info.get("SolverNodes");
    const solutions = info.get("SolverSolutionsFound");
    if (nodes === undefined || solutions === undefined || info.get("SolverTimeOut") !== 0)
      return false;
    if ([...call.said, ...call.errors].some((line) => /resume file|ctrl/i.test(line))) return false;
    if (nodes >= (valueAfter("-nodelimit", call) ?? Infinity)) return false;
    if (optimising ? found > 0 !== solutions > 0 : found !== solutions) return false;
    const hasObjective = /^(?:MINIMISING|MAXIMISING) /m.test(flatModel);
    // Savile Row drops an objective that has only one value.
    if (optimising && !hasObjective && flatModel.includes("**EOF**")) return true;
    const unlimited = hasObjective || call.args.includes("-findallsols");
    return solutions < (valueAfter("-sollimit", call) ?? (unlimited ? Infinity : 1));
  },
};

const flatzinc: Reader = {
  searches: (calls) => calls,
  crashed: ({ status, said }) => status !== 0 || said.includes("=====ERROR====="),
  finished({ said }, { flatModel, optimising, found }) {
    const solutions = said.filter((line) => line === "----------").length;
    if (found === 0) return solutions === 0 && said.includes("=====UNSATISFIABLE=====");
    if (!optimising) return solutions === found && said.includes("==========");
    return solutions > 0 && (said.includes("==========") || /\bsatisfy;\s*$/.test(flatModel));
  },
};

function answerOf({ said }: Call): "sat" | "unsat" | undefined {
  if (said.some((line) => /^(?:(?:s )?UNSATISFIABLE|unsat)$/.test(line))) return "unsat";
  return said.some((line) => /^(?:(?:s )?SATISFIABLE|sat)$/.test(line)) ? "sat" : undefined;
}

/** Savile Row takes a call without an answer for "unsat", so every call has to have one. */
const repeated: Reader = {
  searches: (calls) => calls,
  // These solvers exit with 10 or 20 for their answer, and Z3 with 1 after "unsat".
  crashed: (call) =>
    ![0, 10, 20].includes(call.status ?? NaN) && !(call.status === 1 && answerOf(call) === "unsat"),
  finished(last, { calls, info, optimising, found }) {
    const answers = calls.map(answerOf);
    const solutions = answers.filter((answer) => answer === "sat").length;
    if (answers.includes(undefined)) return false;
    if (optimising && found > 0) return solutions > 0 && info.get("OptimumFound") === 1;
    return solutions === found && answerOf(last) === "unsat";
  },
};

const READERS: Readonly<Record<Family, Reader>> = {
  minion,
  flatzinc,
  sat: repeated,
  smt: repeated,
};

function describeCrash(solver: string, { status, said, errors }: Call): string {
  const lines = [...said.filter((line) => /^error/i.test(line)), ...errors];
  const text = lines.join(" ").replace(/\s+/g, " ").trim().slice(0, 400);
  const how =
    status === undefined || status > 128 ? "was killed" : `failed with exit status ${status}`;
  return `${solver} ${how}${text && `: ${text}`}`;
}

/** True only on the solver's word that nothing is left to search. Throws `SolverError` if it crashed. */
export function searchEnded(solver: string, family: Family, evidence: Evidence): boolean {
  const { searches, crashed, finished } = READERS[family];
  const calls = searches(evidence.calls);
  const crash = calls.find(crashed);
  if (crash) throw new SolverError(describeCrash(solver, crash));
  const last = calls.at(-1);
  const { info } = evidence;
  const translated = info.get("SavileRowTimeOut") === 0 && !info.get("SavileRowClauseOut");
  return last !== undefined && translated && finished(last, evidence);
}
