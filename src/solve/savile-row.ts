/** Savile Row, with any of its back ends. It is given the Essence′ text as it stands. */
import fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { statementsOf } from "../check/specification.js";
import { InputError } from "../syntax/diagnostic.js";
import { showPrimeParameters } from "../translate/prime.js";
import { readSolution } from "../translate/solution.js";
import { objectiveOf } from "../translate/validate.js";
import { SolverError, type Backend, type Job } from "./backend.js";
import { findProgram, fingerprintOf, inScratchFolder, isFile, runProgram } from "./programs.js";

interface Target {
  readonly flags: readonly string[];
  /** The flag that names the solver's program, and that program. */
  readonly binary: readonly [flag: string, program: string];
}

const sat = (family: string): Target => ({
  flags: ["-sat", "-sat-family", family],
  binary: ["-satsolver-bin", family],
});

/** The first that is installed is the default. */
const TARGETS: Readonly<Record<string, Target>> = {
  minion: { flags: ["-minion"], binary: ["-minion-bin", "minion"] },
  gecode: { flags: ["-gecode"], binary: ["-gecode-bin", "fzn-gecode"] },
  chuffed: { flags: ["-chuffed"], binary: ["-chuffed-bin", "fzn-chuffed"] },
  kissat: sat("kissat"),
  cadical: sat("cadical"),
  glucose: sat("glucose"),
  lingeling: sat("lingeling"),
  minisat: sat("minisat"),
  "or-tools": { flags: ["-or-tools"], binary: ["-or-tools-bin", "fzn-cp-sat"] },
  boolector: { flags: ["-smt", "-boolector"], binary: ["-boolector-bin", "boolector"] },
  z3: { flags: ["-smt", "-z3"], binary: ["-z3-bin", "z3"] },
  yices2: { flags: ["-smt", "-yices2"], binary: ["-yices2-bin", "yices-smt2"] },
};

export const SAVILE_ROW_TARGETS = Object.keys(TARGETS);

const HOW_TO_GET =
  "download it from https://www-users.york.ac.uk/peter.nightingale/savilerow/, " +
  "and put it on PATH or name it with --savilerow";

/** The command that starts it, and the file that stands for its version. */
function locate(path: string | undefined): { command: string[]; file: string } {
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

const readIfThere = (path: string): string => (isFile(path) ? fs.readFileSync(path, "utf8") : "");

/** Savile Row's report of a run. It writes none if it is stopped before it has finished. */
function readInfo(folder: string): (key: string) => number | undefined {
  const lines = readIfThere(join(folder, "info")).matchAll(/^(\w+):\s*([-\d.eE]+)\s*$/gm);
  const info = new Map([...lines].map(([, key, value]) => [key, Number(value)]));
  return (key) => info.get(key);
}

async function run(job: Job, command: readonly string[], folder: string): Promise<boolean> {
  const { model, instance, optimising, solutions } = job;
  const givens = statementsOf(model, "given").map(
    ({ name }) => [name, instance.environment.get(name)!] as const,
  );
  fs.writeFileSync(join(folder, "model.eprime"), model.source.text);
  fs.writeFileSync(join(folder, "model.param"), showPrimeParameters(new Map(givens)));
  const several = !optimising && solutions > 1;
  const count = solutions < 2 ** 31 ? ["-num-solutions", String(solutions)] : ["-all-solutions"];
  const flags = [
    ...["-in-eprime", "model.eprime", "-in-param", "model.param", "-out-info", "info"],
    ...["-run-solver", "-solutions-to-stdout", ...(several ? ["-S0", ...count] : [])],
  ];

  let [pending, found] = ["", 0];
  const complaints: string[] = [];
  const onLine = (line: string, stream: string): void => {
    if (/ERROR|Exception|OutOfMemory/.test(line)) complaints.push(line.trim());
    else if (stream === "stderr") return;
    else if (/^language\b/.test(line)) pending = "";
    else if (!line.startsWith("----------")) {
      if (pending || line.startsWith("letting")) pending += `${line}\n`;
    } else {
      try {
        const source = { name: "solution", text: `language ESSENCE' 1.0\n${pending}` };
        const values = readSolution(model, instance, source);
        [pending, found] = ["", found + 1];
        job.onSolution({ values, objective: objectiveOf(model, instance, values) });
      } catch (error) {
        if (!(error instanceof InputError) || !pending) throw error;
        throw new SolverError(
          `Savile Row printed a solution that cannot be read: ${error.message}`,
        );
      }
    }
  };
  const started = performance.now();
  const code = await runProgram({
    command: [...command, ...flags],
    folder,
    stop: job.stop,
    onLine,
  });

  const info = readInfo(folder);
  const flat = fs.readdirSync(folder).find((name) => name.endsWith(".fzn"));
  const flatZinc = flat && fs.readFileSync(join(folder, flat), "latin1");
  const lines = (start: RegExp) => (flatZinc ? (flatZinc.match(start)?.length ?? 0) : undefined);
  const searched = info("SolverTotalWallTime") ?? info("SolverTotalTime");
  Object.assign(job.statistics, {
    searchSeconds: searched && Math.min(searched, (performance.now() - started) / 1000),
    variables: info("SATVars") ?? lines(/^var /gm),
    constraints: info("SATClauses") ?? lines(/^constraint /gm),
    nodes: info("SolverNodes"),
    failures: info("SolverFailures"),
  });
  if (job.stop.aborted) return false;
  if (code !== 0 || complaints.length > 0 || (found === 0 && info("SolverSatisfiable") !== 0)) {
    throw new SolverError(
      `Savile Row failed: ${complaints[0] ?? `it gave no answer (exit status ${code})`}`,
    );
  }
  if (["SolverTimeOut", "SavileRowTimeOut", "SavileRowClauseOut", "SolverMemOut"].some(info))
    return false;
  return optimising ? found === 0 || info("OptimumFound") !== 0 : found < solutions;
}

export function savileRow(
  name: string | undefined,
  path: string | undefined,
  extraFlags: readonly string[],
): Backend {
  const { command, file } = locate(path);
  const programOf = (target: string) =>
    findProgram(TARGETS[target]!.binary[1], [join(dirname(file), "bin")]);
  const chosen = name ?? SAVILE_ROW_TARGETS.find(programOf) ?? "minion";
  const [{ flags, binary }, program] = [TARGETS[chosen]!, programOf(chosen)];
  if (!program) {
    const others = SAVILE_ROW_TARGETS.filter(programOf);
    const hint = `put it on PATH or in Savile Row's bin folder${others[0] ? `, or use ${others.join(", ")}` : ""}`;
    throw new SolverError(`Savile Row's back end ${chosen} needs the program '${binary[1]}'`, hint);
  }
  // The default level, -O2, filters domains with Minion.
  const minion = programOf("minion");
  // Version 1.11's elimination of common subexpressions can add solutions.
  const level = [...(minion ? ["-minion-bin", minion] : ["-O1"]), "-no-cse"];
  const whole = [...command, ...level, ...flags, binary[0], program, ...extraFlags];
  return {
    identity: () =>
      [
        `savilerow (${fingerprintOf(file)})`,
        `${chosen} (${fingerprintOf(program)})`,
        ...level,
        ...extraFlags,
      ].join(" "),
    prepare: () => Promise.resolve(),
    run: (job) => (job.onLaunch(), inScratchFolder((folder) => run(job, whole, folder))),
    stopsItself: false,
  };
}
