/** Savile Row, with any of its back ends. */
import fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { readIfThere } from "../../files/write.js";
import type { NonEmpty } from "../../syntax/containers.js";
import { givensOf, showPrimeParameters } from "../../translate/prime.js";
import { SolverError, type Backend, type Job } from "../backend.js";
import { findProgram, inScratchFolder, isFile, runProgram } from "../programs.js";
import { withinTime } from "../time-limit.js";
import { withSmallIntegers } from "./integers.js";
import { followMinion, SYMBOL_FLAGS } from "./interim.js";
import { Output } from "./output.js";
import { isCalledRepeatedly, MINION, TARGETS, type Target } from "./targets.js";
import { searchEnded } from "./verdict.js";
import { SAVILE_ROW_QUERY, USUAL_QUERY, versionOf } from "./versions.js";
import { callsIn, endCalls, placeWitness } from "./witness.js";
import { textFor } from "./workarounds.js";

const HOW_TO_GET =
  "download it from https://www-users.york.ac.uk/peter.nightingale/savilerow/, " +
  "and put it on PATH or name it with --savilerow";

/** The command that starts it, and the file that stands for its version. */
function locate(path: string | undefined): { command: NonEmpty<string>; file: string } {
  const found = path
    ? [resolve(path), resolve(path, "savilerow.jar"), resolve(path, "savilerow")].find(isFile)
    : findProgram("savilerow");
  if (!found)
    throw new SolverError(
      `there is no Savile Row ${path ? `at '${path}'` : "on PATH"}`,
      HOW_TO_GET,
    );
  const file = fs.realpathSync(found);
  if (!file.endsWith(".jar")) {
    const jar = join(dirname(file), "savilerow.jar");
    return { command: [file], file: isFile(jar) ? jar : file };
  }
  const java = findProgram("java");
  if (!java)
    throw new SolverError("Savile Row needs Java", "install it, as with apt install default-jre");
  return { command: [java, "-XX:+UseSerialGC", "-jar", file], file };
}

interface Setup {
  /** Starts Savile Row. */
  readonly command: NonEmpty<string>;
  readonly target: Target;
  /** The paths of the target's program, and of Minion if there is one. */
  readonly program: string;
  readonly minion: string | undefined;
  readonly extraFlags: readonly string[];
}

function optimisationFlags({ target, minion }: Setup, enumerating: boolean): string[] {
  // It cannot exclude a solution once it has replaced one variable with a function of another.
  if (enumerating && isCalledRepeatedly(target.family)) return ["-O0"];
  if (target === MINION) return [];
  // The default level, -O2, filters domains with Minion.
  const level = minion ? [MINION.programFlag, minion] : ["-O1"];
  // In FlatZinc, eliminating common subexpressions can add solutions.
  return target.family === "flatzinc" ? [...level, "-no-cse"] : level;
}

/** Savile Row's report of a run. It writes none if it is stopped before it has finished. */
function readInfo(folder: string): Map<string, number> {
  const lines = readIfThere(join(folder, "info")).matchAll(/^(\w+):\s*([-\d.eE]+)\s*$/gm);
  return new Map([...lines].map(([, key = "", value]) => [key, Number(value)]));
}

function writeInput({ model, instance }: Job, text: string, folder: string): void {
  fs.writeFileSync(join(folder, "model.eprime"), text);
  fs.writeFileSync(
    join(folder, "model.param"),
    showPrimeParameters(givensOf(model, instance.environment)),
  );
}

async function run(job: Job, setup: Setup, folder: string): Promise<boolean> {
  if (job.seed !== undefined)
    job.onWarning("Savile Row takes no seed; give its solver one in --solver-options");
  const { model, instance, optimising, solutions, stop } = job;
  const { target, program } = setup;
  const { family } = target;
  const enumerating = !optimising && solutions > 1;
  const text = withinTime(job.deadline, () => {
    const bounded = withSmallIntegers(model, instance.environment, target);
    return bounded && textFor(bounded, instance.environment, family, enumerating);
  });
  if (text === undefined) return true;
  withinTime(job.deadline, () => writeInput(job, text, folder));
  // A second Java would disturb a measurement.
  const following = optimising && target === MINION && !job.measuring;
  const witness = placeWitness(folder, program, target === MINION ? ["-makeresume"] : []);
  const count = solutions < 2 ** 31 ? ["-num-solutions", String(solutions)] : ["-all-solutions"];
  const command: NonEmpty<string> = [
    ...setup.command,
    ...optimisationFlags(setup, enumerating),
    ...[...target.flags, target.programFlag, witness, ...setup.extraFlags],
    ...["-in-eprime", "model.eprime", "-in-param", "model.param", "-out-info", "info"],
    ...["-out-minion", "flat.minion", "-out-flatzinc", "flat.fzn"],
    ...["-run-solver", "-solutions-to-stdout", ...(enumerating ? ["-S0", ...count] : [])],
    ...(following ? SYMBOL_FLAGS : []),
  ];

  const output = new Output(job);
  const onInterrupt = isCalledRepeatedly(family) ? () => endCalls(folder) : undefined;
  const started = performance.now();
  job.onLaunch();
  const over = new AbortController();
  // The search's own end gives the answer, so nothing is lost if this fails.
  const followed =
    following &&
    followMinion(setup.command, folder, over.signal, output.hearInterim).catch(() => undefined);
  const status = await runProgram({
    command,
    folder,
    stop,
    onLine: output.hear,
    onInterrupt,
  }).finally(() => {
    over.abort();
    return followed;
  });

  const info = readInfo(folder);
  const flatModel = readIfThere(join(folder, target === MINION ? "flat.minion" : "flat.fzn"));
  const linesLike = (start: RegExp): number | undefined =>
    family === "flatzinc" && flatModel ? (flatModel.match(start)?.length ?? 0) : undefined;
  const searched = info.get("SolverTotalWallTime") ?? info.get("SolverTotalTime");
  Object.assign(job.statistics, {
    searchSeconds: searched && Math.min(searched, (performance.now() - started) / 1000),
    variables: info.get("SATVars") ?? linesLike(/^var /gm),
    constraints: info.get("SATClauses") ?? linesLike(/^constraint /gm),
    nodes: info.get("SolverNodes"),
    failures: info.get("SolverFailures"),
  });
  if (stop.aborted) return false;
  const evidence = { calls: callsIn(folder), info, flatModel, optimising, found: output.found };
  // A solver's own words say more than Savile Row's complaint about it, so they come first.
  const ended = searchEnded(target.program, family, evidence);
  if (status !== 0 || output.complaints.length > 0) {
    const reason = output.complaints[0] ?? `its exit status was ${status}`;
    throw new SolverError(`Savile Row failed: ${reason}`);
  }
  return ended;
}

export function savileRow(
  name: string | undefined,
  path: string | undefined,
  extraFlags: readonly string[],
): Backend {
  const { command, file } = locate(path);
  const programOf = ({ program }: Target): string | undefined =>
    findProgram(program, [join(dirname(file), "bin")]);
  const installed = [...TARGETS].filter(([, each]) => programOf(each)).map(([each]) => each);
  const chosen = name ?? installed[0] ?? "minion";
  const target = TARGETS.get(chosen) ?? MINION;
  const program = programOf(target);
  if (!program) {
    const others = installed.length > 0 ? `, or use ${installed.join(", ")}` : "";
    throw new SolverError(
      `Savile Row's back end ${chosen} needs the program '${target.program}'`,
      `put it on PATH or in Savile Row's bin folder${others}`,
    );
  }
  const setup = { command, target, program, minion: programOf(MINION), extraFlags };
  const identify = (): string => {
    const host = `Savile Row ${versionOf(command, file, SAVILE_ROW_QUERY)}`;
    const solver = `${chosen} ${versionOf([program], program, target.version ?? USUAL_QUERY)}`;
    // The path of the Minion that filters domains would differ from one machine to the next.
    const flags = optimisationFlags({ ...setup, minion: setup.minion && "minion" }, false);
    return [solver, "through", host, ...flags, ...extraFlags].join(" ");
  };
  let identity: string | undefined;
  return {
    identity: () => (identity ??= identify()),
    prepare: () => Promise.resolve(),
    run: (job) => inScratchFolder((folder) => run(job, setup, folder)),
    stopsItself: false,
  };
}
