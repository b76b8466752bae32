/** Savile Row's back ends: how each is asked for, and which family's habits it has. */
import { rangeOf } from "../../flat/passes/limits.js";
import type { VersionQuery } from "./versions.js";

/** Solvers of one family read the same format, report in the same way, and meet the same faults. */
export type Family = "minion" | "flatzinc" | "sat" | "smt";

export interface Target {
  readonly family: Family;
  readonly flags: readonly string[];
  /** The flag with which Savile Row is told where the program is. */
  readonly programFlag: string;
  readonly program: string;
  /** The greatest magnitude of an integer that it takes. Absent where 64 bits will do. */
  readonly limit?: bigint;
  /** Absent if it answers to `--version` as most programs do. */
  readonly version?: VersionQuery;
}

const flatZinc = (name: string, program: string): Target => ({
  family: "flatzinc",
  flags: [`-${name}`],
  programFlag: `-${name}-bin`,
  program,
});

const sat = (name: string): Target => ({
  family: "sat",
  flags: ["-sat", "-sat-family", name],
  programFlag: "-satsolver-bin",
  program: name,
});

const smt = (name: string, program = name): Target => ({
  family: "smt",
  flags: ["-smt", `-${name}`],
  programFlag: `-${name}-bin`,
  program,
});

export const MINION_LIMIT = 2n ** 30n - 1n;

export const MINION: Target = {
  family: "minion",
  flags: ["-minion"],
  programFlag: "-minion-bin",
  program: "minion",
  limit: MINION_LIMIT,
  version: { flag: "help", answer: /Minion Version (\S+)/ },
};

/** The first that is installed is the default. */
export const TARGETS: ReadonlyMap<string, Target> = new Map([
  ["minion", MINION],
  [
    "gecode",
    {
      ...flatZinc("gecode", "fzn-gecode"),
      limit: rangeOf("gecode").limit,
      version: { flag: "--help", answer: /Version: (\S+)/ },
    },
  ],
  ["chuffed", { ...flatZinc("chuffed", "fzn-chuffed"), limit: rangeOf("chuffed").limit }],
  ["kissat", sat("kissat")],
  ["cadical", sat("cadical")],
  ["glucose", { ...sat("glucose"), version: { flag: "--help", answer: /glucose\S* (\d\S*)/i } }],
  ["lingeling", sat("lingeling")],
  ["minisat", sat("minisat")],
  ["or-tools", flatZinc("or-tools", "fzn-cp-sat")],
  ["boolector", smt("boolector")],
  ["z3", smt("z3")],
  ["yices2", smt("yices2", "yices-smt2")],
]);

/** Savile Row calls these again and again: once for each solution, or for each bound on the objective. */
export const isCalledRepeatedly = (family: Family): boolean => family === "sat" || family === "smt";
