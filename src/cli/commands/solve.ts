import { InvalidArgumentError, Option, type Command } from "commander";
import { hasObjective, type Specification } from "../../check/specification.js";
import { readParameters } from "../../files/parameters.js";
import { readSource } from "../../files/read.js";
import { readSpecification } from "../../files/specification.js";
import { MAX_SEED } from "../../engines/backend.js";
import { memoryLimitOf, USUAL_MEGABYTES } from "../../engines/machine.js";
import type { Solution } from "../../solve/solve.js";
import type { SolverSettings } from "../../solve/solvers.js";
import { secondsSince, unlessLate } from "../../engines/time-limit.js";
import { fail } from "../../syntax/diagnostic.js";
import { AS_CONJURE, DEFAULTS } from "../conjure/mode.js";
import {
  examples,
  lineWidthOption,
  outputDirectoryOption,
  positiveInteger,
  repeated,
  solutionFormatOption,
  yesNoOption,
} from "../flags/flags.js";
import { addModelFlags, chooseModels } from "../flags/model-flags.js";
import { addTextFlags } from "../flags/text-flags.js";
import { addNamingFlags } from "../model-names.js";
import { addingUp } from "../flags/repeats.js";
import { modelsOf, type SolveModelFlags } from "../solve-models.js";
import { printerFor, sayWhyNone, type Printing } from "../solve-printer.js";
import { LiveLine, outOfTimeEarly } from "../solve-report.js";
import {
  addSolverFlags,
  interruption,
  reportingSolverErrors,
  seconds,
  tuneWebAssembly,
} from "../flags/solver-flags.js";
import { printDiagnostics, warn } from "../terminal.js";

interface Flags extends SolveModelFlags, SolverSettings, Printing {
  readonly numberOfSolutions?: number;
  readonly pareto?: boolean;
  readonly limitTime?: number;
  readonly runsolverCpuTimeLimit?: number;
  readonly runsolverWallTimeLimit?: number;
  readonly jobs?: number;
  readonly limitMemory?: number;
  readonly startFrom?: string;
  readonly streamlinerTime?: number;
  readonly validateSolutions?: boolean;
  readonly lineWidth: number;
  readonly copySolutions: "yes" | "no";
  readonly savilerowOptions?: string;
}

function solutionCount(text: string): number {
  if (text === "all") return Infinity;
  if (/^\d{1,15}$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a whole number, at least 1, or 'all'.");
}

function seed(text: string): number {
  if (/^\d{1,10}$/.test(text) && Number(text) <= MAX_SEED) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 0 to ${MAX_SEED}.`);
}

/** `--number-of-solutions all` asks for what `--pareto` gives. */
function refuseBesidePareto(flags: Flags): void {
  const lossy = "a streamliner may remove points of the front";
  const clashes = [
    ["--count-solutions", flags.countSolutions, "the last line says how many points there are"],
    [
      "--number-of-solutions",
      Number.isFinite(flags.numberOfSolutions),
      "every point is given; to stop sooner, use --limit-time",
    ],
    ["--start-from", flags.startFrom, "it takes one solution to improve, and not a front"],
    ["--streamliners", flags.streamliners, lossy],
    ["--generate-streamliners", flags.generateStreamliners?.length, lossy],
  ] as const;
  for (const [flag, isGiven, hint] of clashes)
    if (isGiven) fail(`--pareto cannot be used with ${flag}`, undefined, hint);
}

function solutionsWanted(spec: Specification, flags: Flags): number | undefined {
  const { numberOfSolutions, countSolutions } = flags;
  if (!hasObjective(spec)) return numberOfSolutions ?? (countSolutions ? Infinity : undefined);
  if (countSolutions) {
    const message = "--count-solutions does not apply to a specification with an objective";
    fail(message, undefined, "remove the objective, or state its optimum as a constraint");
  }
  if (numberOfSolutions && numberOfSolutions > 1 && !flags.pareto)
    warn(
      "--number-of-solutions is ignored, since with an objective only the best solution is given",
    );
  return undefined;
}

async function solve(path: string, parameterPaths: string[], flags: Flags): Promise<void> {
  if (flags.pareto) refuseBesidePareto(flags);
  // The embedded solver starts on another thread while this one refines.
  tuneWebAssembly();
  const { openSolver } = await import("../../solve/solvers.js");
  const { solverFor } = await import("../conjure/solver.js");
  const settings = solverFor(flags);
  if (!flags.count) void openSolver(settings).prepare();
  const { solveBatch } = await import("../../solve/batch/batch.js");
  const { instancesOf } = await import("../../solve/batch/instances.js");

  // The clock starts with the process.
  const limits = [flags.limitTime, flags.runsolverCpuTimeLimit, flags.runsolverWallTimeLimit];
  const timeLimit = Math.min(...limits.map((limit) => limit ?? Infinity));
  const spec = unlessLate(timeLimit * 1000, () => readSpecification(path, flags));
  if (!spec) throw outOfTimeEarly(path);
  printDiagnostics(spec.warnings);
  if (flags.count) {
    const count = unlessLate(timeLimit * 1000, () =>
      spec.dialect === "prime" ? 1n : chooseModels(spec, flags, "recommended").count,
    );
    if (count === undefined) throw outOfTimeEarly(path);
    return void process.stdout.write(`${count}\n`);
  }
  if (flags.pareto) (await import("../../solve/pareto/search.js")).requireTradeOff(spec);
  const solutions = solutionsWanted(spec, flags);
  if (flags.streamliners && solutions && solutions > 1) {
    const hint = "for several solutions of a streamlined model, use --generate-streamliners";
    fail("--streamliners looks for one solution, or for the best", undefined, hint);
  }
  const seeksOne = !flags.countSolutions && (solutions ?? 1) === 1;
  if (flags.startFrom !== undefined && !seeksOne)
    fail("--start-from is for one solution, or the best, and not for a list or a count");
  const files = readParameters(parameterPaths);
  if (flags.startFrom !== undefined && files.length > 1)
    fail("--start-from takes a solution of one instance, and there are several parameter files");
  const startFile = flags.startFrom === undefined ? undefined : readSource(flags.startFrom);
  let spent = performance.now() / 1000;
  const instances = instancesOf(spec, files, timeLimit - spent);
  printDiagnostics(instances.flatMap(({ instance }) => instance?.warnings ?? []));
  let start: Solution | undefined;
  if (startFile) {
    const { readStart } = await import("../../solve/start.js");
    const began = performance.now();
    const instance = instances[0]?.instance;
    start =
      instance && unlessLate(timeLimit * 1000, () => readStart(spec, instance, startFile, flags));
    if (!start) throw outOfTimeEarly(startFile.name);
    spent += secondsSince(began);
  }

  const live = new LiveLine(settings.solver === "auto" ? undefined : settings.solver);
  const { signal, listen } = interruption();
  const printer = printerFor(flags, signal);
  const unexplained = new Set(instances);
  const { outputDirectory, lineWidth, seed, jobs, streamlinerTime } = flags;
  await solveBatch(spec, instances, modelsOf(spec, flags, instances, seeksOne, printer.note), {
    ...settings,
    ...printer,
    outputDirectory,
    manifest: flags.manifest,
    lineWidth,
    seed,
    jobs,
    memoryLimit: memoryLimitOf(flags.limitMemory ?? USUAL_MEGABYTES),
    start,
    spared: flags.startFrom,
    spent,
    signal,
    solutions,
    timeLimit,
    warn,
    format: flags.outputFormat,
    streamlinerTime,
    keyed: AS_CONJURE,
    oneFile: flags.solutionsInOneFile === true,
    pareto: flags.pareto,
    counting: flags.countSolutions,
    copy: flags.copySolutions === "yes",
    validate: flags.validateSolutions,
    kernel: flags.symmetryBreaking === "no",
    onLaunch: () => listen(true),
    onProgress: live.update,
    onWarning: warn,
    onEnd(run, ending, named) {
      listen(false);
      live.end();
      printer.onEnd(run, ending);
      if (ending.result.status === "unsatisfiable" && named && unexplained.delete(named))
        sayWhyNone(spec, named, printer.note);
    },
  }).finally(() => live.end());
}

/** Several uses of the flag add up. */
const moreWords = addingUp((words: string, earlier = ""): string => `${earlier} ${words}`.trim());

export function register(program: Command): void {
  const command = program
    .command("solve")
    .description("refine a specification, solve it, and print its solutions")
    .argument("<spec>", "the specification or a model in Essence′, or - for standard input")
    .argument("[param...]", "parameter files in Essence or JSON, CSV tables, or folders of them")
    .addOption(outputDirectoryOption("models and solutions"))
    .option("--number-of-solutions <n>", "how many to find, or 'all' (default: 1)", solutionCount)
    .option("--count-solutions", "print only the number of solutions")
    .option("--pareto", "for a tuple objective, one solution for each point of the Pareto front")
    .option(
      "--limit-time <seconds>",
      "the time limit, reading and refining included, for each model on each instance",
      seconds,
    )
    .addOption(new Option("--runsolver-cpu-time-limit <seconds>").argParser(seconds).hideHelp())
    .addOption(new Option("--runsolver-wall-time-limit <seconds>").argParser(seconds).hideHelp())
    .option("--start-from <file>", "a solution to improve on; the answer is never worse")
    .option("-v, --validate-solutions", "check each solution against the specification")
    .addOption(solutionFormatOption())
    .addOption(lineWidthOption())
    .option("--solutions-in-one-file", "write a run's solutions to one file, and print none")
    .addOption(
      yesNoOption(
        "--copy-solutions",
        "also write results beside the specification",
        DEFAULTS.copySolutions,
      ),
    )
    .option(
      "--use-existing-models <file>",
      "solve with this model from the output folder; repeatable",
      repeated,
    )
    .option(
      "--streamliners <list>",
      "first try a short list from 'compare --streamliners', or numbers such as 1,4; repeatable",
      repeated,
    )
    .option(
      "--streamliner-time <seconds>",
      "for each of those (default: they share half of --limit-time, or have 60 each)",
      seconds,
    );
  addSolverFlags(command, "auto (the default), gecode")
    .option("--savilerow-options <flags>", "more flags for Savile Row, if it is used", moreWords)
    .option("--seed <n>", "for the solver's random choices (default: 0)", seed)
    .option("-j, --jobs <n>", "the most cores that auto may use (default: all)", positiveInteger)
    .option(
      "--limit-memory <MB>",
      `past this, auto runs fewer engines and models (default: ${USUAL_MEGABYTES})`,
      positiveInteger,
    );
  addNamingFlags(command);
  addModelFlags(command);
  addTextFlags(command);
  command
    .addHelpText(
      "after",
      examples(
        "solve problem.essence small.param",
        "solve problem.essence small.param --number-of-solutions all --solver chuffed",
      ),
    )
    .action(reportingSolverErrors(solve));
}
