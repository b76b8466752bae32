import { existsSync } from "node:fs";
import { join, parse } from "node:path";
import { Option, type Command } from "commander";
import type { Specification } from "../../check/specification.js";
import type { Comparison } from "../../compare/results.js";
import type { HandWritten, Progress } from "../../compare/runs/line-up.js";
import { OutputFolder } from "../../files/output-folder.js";
import { readParameters } from "../../files/parameters.js";
import { readSource } from "../../files/read.js";
import { readSpecification } from "../../files/specification.js";
import { SolverError } from "../../engines/backend.js";
import type { SolverSettings } from "../../solve/solvers.js";
import { deadlineAfter, unlessLate } from "../../engines/time-limit.js";
import { fail, type Source } from "../../syntax/diagnostic.js";
import { pathsOf } from "../../translate/parameters.js";
import {
  addExperimentFlags,
  modelsToCompare,
  seedsOf,
  type ExperimentFlags,
} from "../flags/compare-flags.js";
import { examples, positiveInteger, repeated } from "../flags/flags.js";
import { addInstanceFlags, writeInstances, type InstanceFlags } from "../flags/instance-flags.js";
import { addModelFlags, startsWithRecommended } from "../flags/model-flags.js";
import { addTextFlags } from "../flags/text-flags.js";
import {
  addSolverFlags,
  interruption,
  reportingSolverErrors,
  seconds,
  tuneWebAssembly,
} from "../flags/solver-flags.js";
import { EXIT, printDiagnostics, showStatus, warn } from "../terminal.js";

interface Flags extends ExperimentFlags, SolverSettings, InstanceFlags {
  readonly generate?: number;
  readonly streamliners?: boolean;
  readonly outputDirectory: string;
  readonly outputFormat: (typeof FORMATS)[number];
  readonly limitTime?: number;
  readonly jobs?: number;
  readonly race: boolean;
  readonly rerun?: boolean;
  readonly with?: readonly string[];
  readonly plan?: boolean;
  readonly run?: string;
}

const FORMATS = ["plain", "json", "csv", "table-csv", "markdown", "latex"] as const;

/** However short the runs are to be, the models may take this long to make. */
const REFINING_SECONDS = 10;

/** `NAME.eprime-param` beside `NAME.param` is the hand-written models' form of that instance. */
function handWritten(path: string, parameters: readonly Source[]): HandWritten {
  const own = parameters
    .map(({ name }) => parse(name))
    .map(({ dir, name }) => join(dir, `${name}.eprime-param`));
  return {
    source: readSource(path),
    parameters: own.map((each) => (existsSync(each) ? readSource(each) : undefined)),
  };
}

/** The flags that decide a model's text beyond its label. */
const modellingFlags = ({ rules = [], dialect }: Flags): string[] => [
  ...rules.flatMap((folder) => ["--rules", folder]),
  ...(dialect ? ["--dialect", dialect] : []),
];

function showProgress(progress?: Progress): void {
  const running = (progress?.running ?? []).map(
    (run) => `${run.model} on ${run.instance} ${run.seconds.toFixed(1)} s`,
  );
  showStatus(progress ? [`${progress.done}/${progress.total} runs`, ...running] : []);
}

function statusOf({ disagreements, runs, winner, interrupted }: Comparison): number {
  printDiagnostics(
    disagreements.map(({ instance, message }) => ({
      severity: "error",
      message: `THE MODELS DISAGREE on ${instance}: ${message}`,
    })),
  );
  if (disagreements.length > 0) return EXIT.checkFailed;
  if (winner || runs.length === 0 || interrupted) return EXIT.done;
  printDiagnostics([{ severity: "error", message: "every run failed or ran out of time" }]);
  return EXIT.solverFailed;
}

/** The paths of the instances that `--generate` asks for, which are kept in the output folder. */
async function generated(spec: Specification, flags: Flags): Promise<string[]> {
  const { generate: count, outputDirectory: store } = flags;
  if (count === undefined) {
    const stray = (["range", "like", "graded", "satisfiable"] as const).find((name) => flags[name]);
    return stray ? fail(`--${stray} is for generated instances, so it needs --generate N`) : [];
  }
  const satisfiable = flags.satisfiable || flags.streamliners;
  const written = await writeInstances(
    spec,
    join(store, "instances"),
    { ...flags, satisfiable },
    { count, store },
  );
  return written.map(({ path }) => path);
}

async function compare(path: string, givenPaths: string[], flags: Flags): Promise<void> {
  tuneWebAssembly();
  const [{ compareModels }, { planRuns, runPlanned }, formats, { TABLE_FORMATS }] =
    await Promise.all([
      import("../../compare/compare.js"),
      import("../../compare/plan.js"),
      import("../../compare/show/formats.js"),
      import("../../compare/show/exports.js"),
    ]);
  const spec = readSpecification(path, flags);
  printDiagnostics(spec.warnings);
  const parameterPaths = [...givenPaths, ...(await generated(spec, flags))];
  const parameters = readParameters(parameterPaths);
  const { signal, listen } = interruption();
  const options = {
    ...flags,
    signal,
    timeLimit: flags.limitTime,
    seeds: seedsOf(flags),
    store: flags.outputDirectory,
    handWritten: flags.with?.map((each) => handWritten(each, parameters)),
    modellingFlags: modellingFlags(flags),
    onProgress: showProgress,
  };
  if (flags.run) {
    if (parameters.length > 1) fail("--run takes one parameter file");
    if (options.seeds && options.seeds.length > 1) fail("--run takes one seed");
    listen(true);
    const { status, message } = await runPlanned(
      spec,
      readSource(flags.run),
      parameters[0],
      options,
    );
    return void process.stdout.write(
      `${flags.run} ${parameterPaths[0] ?? path}: ${status}${message ? `: ${message}` : ""}\n`,
    );
  }

  if (flags.streamliners) {
    const { compareStreamliners } = await import("../compare-streamliners.js");
    return compareStreamliners(spec, parameters, flags, { ...options, listen }).finally(
      showProgress,
    );
  }

  // Refining is no part of any run, so it has a limit of its own.
  const limit = Math.max(flags.limitTime ?? Infinity, REFINING_SECONDS);
  const { environmentsOf } = await import("../../solve/batch/instances.js");
  const chosen = unlessLate(deadlineAfter(limit), () =>
    modelsToCompare(spec, flags, () => environmentsOf(spec, parameters, flags.limitTime)),
  );
  if (!chosen) throw new SolverError("time ran out while refining", "raise --limit-time");
  if (flags.count) return void process.stdout.write(`${chosen.count}\n`);
  const { models } = chosen;
  if (flags.plan)
    return void process.stdout.write(`${planRuns(spec, models, parameters, options).join("\n")}\n`);

  const folder = new OutputFolder(flags.outputDirectory, {
    inputs: [path, ...parameters.flatMap(pathsOf), ...(flags.with ?? [])],
    warn,
    note: (message) => void process.stderr.write(`${message}\n`),
    manifest: flags.manifest,
  });
  folder.reserveComparison();
  for (const { name, text } of models) folder.reserveModel(name, text);
  listen(true);
  const recommended = startsWithRecommended(flags, "portfolio") ? models[0]?.name : undefined;
  const comparison = await compareModels(spec, models, parameters, {
    ...options,
    recommended,
  }).finally(showProgress);
  const report = formats.writeComparison(folder, comparison);
  const reused = comparison.runs.filter((run) => run.reused).length;
  const footnote = `${reused > 0 ? `Reused ${reused} stored run${reused > 1 ? "s" : ""}. ` : ""}The report is ${report}`;
  const table = (format: keyof typeof TABLE_FORMATS): string =>
    TABLE_FORMATS[format].write(comparison, flags.measure ?? "time");
  const show = {
    plain: () => formats.showComparison(comparison, footnote),
    json: () => formats.comparisonJson(comparison),
    csv: () => formats.comparisonCsv(comparison),
    "table-csv": () => table("csv"),
    markdown: () => table("markdown"),
    latex: () => table("latex"),
  }[flags.outputFormat];
  process.stdout.write(show());
  process.exitCode = statusOf(comparison);
}

export function register(program: Command): void {
  const command = program
    .command("compare")
    .description("run many models on instances, check that they agree, and say which to use")
    .argument("<spec>", "the specification")
    .argument(
      "[param...]",
      "parameter files or folders, easiest first; with none, structure is compared",
    )
    .option(
      "-o, --output-directory <dir>",
      "where to keep runs and write the report",
      "tincture-comparison",
    )
    .addOption(
      new Option(
        "--output-format <format>",
        "what to print; the last three are the table of models by instances",
      )
        .choices(FORMATS)
        .default("plain"),
    )
    .option("--limit-time <seconds>", "the time limit for each run (default: 60)", seconds)
    .option(
      "-j, --jobs <n>",
      "how many runs at a time (default: the processors, up to 4)",
      positiveInteger,
    )
    .option("--no-race", "run every model on every instance, even once it is clearly beaten")
    .option("--rerun", "make every run again, whatever is stored")
    .option("--with <eprime>", "also run this hand-written model; repeatable", repeated)
    .option(
      "--generate <n>",
      "also run on n generated instances, kept in the output folder",
      positiveInteger,
    )
    .addOption(
      new Option(
        "--streamliners",
        "race streamliners on one model, and report a short list",
      ).conflicts([
        ...["with", "all", "portfolio", "limitModels", "generateStreamliners", "count"],
        ...["countSolutions", "seeds", "measure"],
      ]),
    )
    .option("--plan", "print one independent command for each run, and run nothing")
    .option("--run <eprime>", "only make and store this model's run, as a planned command does");
  addSolverFlags(command, "one, or several between commas: auto, gecode (the default)");
  addInstanceFlags(command);
  addModelFlags(command);
  addTextFlags(command);
  addExperimentFlags(command);
  command
    .addHelpText(
      "after",
      examples(
        "compare problem.essence small.param large.param --limit-time 20",
        "compare problem.essence *.param --solver gecode,chuffed",
        "compare problem.essence small.param --symmetry-breaking both --count-solutions --no-race",
        "compare problem.essence *.param --model 0 --model 1 --measure nodes --output-format latex",
        "compare problem.essence --generate 6 --graded 0.5..5 --streamliners",
        "compare problem.essence *.param --plan | parallel",
      ),
    )
    .action(reportingSolverErrors(compare));
}
