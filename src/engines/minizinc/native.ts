/** An installed MiniZinc, with any of its solvers. */
import { formFor, hasFormFor } from "../../flat/build/globals/forms.js";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { seeded } from "../../evaluate/random.js";
import { SolverError, type Backend, type Job } from "../backend.js";
import { rangeOf } from "../../flat/passes/limits.js";
import { unlessRefuted } from "../../flat/errors.js";
import type { FlatModel } from "../../flat/model.js";
import { decomposing, restated, type Restating } from "../../flat/passes/copies.js";
import { restatingFor } from "../flatzinc/dialect.js";
import { MINIZINC } from "../flatzinc/minizinc.js";
import { isTooWide } from "../flatzinc/wide.js";
import { modelOrder } from "../flatzinc/orders.js";
import { FlatText } from "../flatzinc/print.js";
import { checkAnswer } from "../linear/search.js";
import { doubtOfFlags, doubtOfModel } from "../linear/tolerances.js";
import { findProgram, inScratchFolder, isFile, runProgram } from "../programs.js";
import { withinTime } from "../time-limit.js";
import { countFlags, listenerFor, runFlat, timeFlag } from "./run.js";
import { Transcript, type Message } from "./transcript.js";

const HOW_TO_GET =
  "install version 2.6 or later (apt install minizinc, or https://www.minizinc.org/downloads/), " +
  "and put it on PATH or name it with --minizinc";

/** Solvers that work in floating point, in case their configuration lacks the tag `mip`. */
const FLOATING = /\bmip\b|highs|cbc|coin|cplex|gurobi|scip|xpress/i;

interface Installed {
  readonly id: string;
  readonly version: string;
  readonly tags?: readonly string[];
}

function ask(program: string, flag: string): string {
  const { stdout, status } = spawnSync(program, [flag], { encoding: "utf8", timeout: 30_000 });
  if (status !== 0) throw new SolverError(`'${program}' does not run as MiniZinc`, HOW_TO_GET);
  return stdout;
}

function messageOf(line: string, stream: string): Message {
  try {
    if (stream === "stdout" && line.startsWith("{")) return JSON.parse(line) as Message;
  } catch {
    // A solver's own chatter is reported below.
  }
  return { type: "stderr", value: `${line}\n` };
}

/** An installed Chuffed fails where the embedded one would, so it gets a global only where that does. */
const sparingChuffed =
  (usual: Restating): Restating =>
  (constraint) => {
    if (constraint.kind !== "global") return decomposing(isTooWide)(constraint);
    return (store) =>
      (hasFormFor(store, constraint, "chuffed") && usual(constraint)?.(store)) ||
      formFor(store, constraint);
  };

export function nativeMiniZinc(
  solver: string,
  path: string | undefined,
  extraFlags: readonly string[],
): Backend {
  const program = path
    ? [resolve(path), resolve(path, "minizinc")].find(isFile)
    : findProgram("minizinc");
  if (!program)
    throw new SolverError(`there is no MiniZinc ${path ? `at '${path}'` : "on PATH"}`, HOW_TO_GET);
  const version = /(?<=version )(\d+)\.(\d+)[\w.]*/.exec(ask(program, "--version"));
  if (!version || Number(version[1]) * 100 + Number(version[2]) < 206) {
    throw new SolverError(`'${program}' is not MiniZinc 2.6 or later`, HOW_TO_GET);
  }
  const installed = JSON.parse(ask(program, "--solvers-json")) as Installed[];
  const shortName = ({ id }: Installed): string => id.slice(id.lastIndexOf(".") + 1);
  const chosen =
    installed.find((each) => [each.id, shortName(each)].includes(solver)) ??
    installed.find(({ tags }) => tags?.includes(solver));
  if (!chosen) {
    const hint = `it has ${installed.map(shortName).join(", ") || "none"}`;
    throw new SolverError(`this MiniZinc has no solver '${solver}'`, hint);
  }

  const name = shortName(chosen);
  const isFloating = chosen.tags?.includes("mip") || FLOATING.test(chosen.id);
  const solve = async (job: Job, flat: FlatModel, wanted: number): Promise<boolean> => {
    const isChuffed = /chuffed/i.test(name);
    const text = withinTime(job.deadline, () => {
      const usual = restatingFor(MINIZINC, rangeOf(name));
      const own = unlessRefuted(() => restated(flat, isChuffed ? sparingChuffed(usual) : usual));
      const phases = modelOrder(flat, job.ordering, seeded(job.seed ?? 0), !isChuffed);
      return own && new FlatText(own, MINIZINC).with({ phases });
    });
    if (text === undefined) return true;
    job.onLaunch();
    const listener = listenerFor(job, flat);
    const onValues = (values: readonly number[]): void => {
      if (isFloating) checkAnswer(name, job, flat, values);
      listener.onValues(values);
    };
    const transcript = new Transcript(name, flat, { ...listener, onValues });
    const seed = job.seed === undefined ? [] : ["--random-seed", String(job.seed)];
    await inScratchFolder(async (folder) => {
      writeFileSync(join(folder, "model.mzn"), text);
      const limits = [...countFlags(wanted), ...timeFlag(job.deadline)];
      const flags = ["--json-stream", "--statistics", ...limits, ...seed, ...extraFlags];
      const command = [program, "--solver", chosen.id, ...flags, "model.mzn"] as const;
      const onLine = (line: string, stream: string): void =>
        transcript.hear(messageOf(line, stream));
      const code = await runProgram({ command, folder, stop: job.stop, onLine });
      transcript.hear({ type: "exit", code });
    });
    const ended = transcript.verdict();
    const doubt = ended && isFloating && (doubtOfFlags(extraFlags) ?? doubtOfModel(flat));
    if (doubt) job.onDoubt(doubt);
    return ended && !doubt;
  };
  return {
    identity: () => [name, chosen.version, "through MiniZinc", version[0], ...extraFlags].join(" "),
    prepare: () => Promise.resolve(),
    run: (job) => runFlat(job, rangeOf(name), solve),
  };
}
