import { basename, dirname, resolve } from "node:path";
import { InvalidArgumentError, Option, type Command } from "commander";
import type { Specification } from "../../check/specification.js";
import type { Model } from "../../emit/model.js";
import { modelName } from "../../emit/models.js";
import { readSource, readSpecification } from "../../files/read.js";
import { MAX_SEED, SolverError } from "../../solve/backend.js";
import type { NamedInstance } from "../../solve/batch.js";
import type { SolverSettings } from "../../solve/solvers.js";
import { unlessLate } from "../../solve/time-limit.js";
import { examples, outputFormatOption, positiveInteger } from "../flags.js";
import { addModelFlags, chooseModels, type ModelFlags } from "../model-flags.js";
import {
  credits,
  LiveLine,
  noAnswer,
  outOfTimeEarly,
  summary,
  timeAdvice,
} from "../solve-report.js";
import {
  addSolverFlags,
  interruption,
  reportingSolverErrors,
  reportSolverError,
  seconds,
  tuneWebAssembly,
} from "../solver-flags.js";
import { EXIT, paint, printDiagnostics, showStatus, warn } from "../terminal.js";

interface Flags extends ModelFlags, SolverSettings {
  readonly outputDirectory: string;
  readonly numberOfSolutions?: number;
  readonly limitTime?: number;
  readonly seed?: number;
  readonly jobs?: number;
  readonly validateSolutions?: boolean;
  readonly outputFormat: "plain" | "json";
  readonly copySolutions: "on" | "off";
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

/** Nothing is refined until the first is asked for. */
function* modelsOf(
  spec: Specification,
  flags: Flags,
  instances: readonly NamedInstance[],
): Generator<Pick<Model, "name" | "text">> {
  const atHand = instances.flatMap(({ instance }) => instance ?? []);
  if (spec.dialect !== "prime")
    return yield* chooseModels(spec, flags, "recommended", atHand).models;
  // A model that lies in the output folder keeps its name.
  const { name: path, text } = spec.source;
  const own = resolve(dirname(path)) === resolve(flags.outputDirectory) && path.endsWith(".eprime");
  yield { name: own ? basename(path, ".eprime") : modelName(1), text };
}

async function solve(path: string, parameterPaths: string[], flags: Flags): Promise<void> {
  // The embedded solver starts on another thread while this one refines.
  tuneWebAssembly();
  const { openSolver } = await import("../../solve/solvers.js");
  if (!flags.count) void openSolver(flags).prepare();
  const { instancesOf, solveBatch } = await import("../../solve/batch.js");

  // The clock starts with the process.
  const timeLimit = flags.limitTime ?? Infinity;
  const spec = unlessLate(timeLimit * 1000, () => readSpecification(path, flags.dialect));
  if (!spec) throw outOfTimeEarly(path);
  printDiagnostics(spec.warnings);
  if (flags.count) {
    const count = unlessLate(timeLimit * 1000, () =>
      spec.dialect === "prime" ? 1n : chooseModels(spec, flags, "recommended").count,
    );
    if (count === undefined) throw outOfTimeEarly(path);
    return void process.stdout.write(`${count}\n`);
  }
  const files = parameterPaths.map(readSource);
  const spent = performance.now() / 1000;
  const instances = instancesOf(spec, files, timeLimit - spent);
  printDiagnostics(instances.flatMap(({ instance }) => instance?.warnings ?? []));

  // JSON has no comments, so with it they go to standard error.
  const notes = flags.outputFormat === "json" ? process.stderr : process.stdout;
  const note = (text: string): void => {
    showStatus([]);
    notes.write(`${paint("dim", `$ ${text}`, notes)}\n`);
  };
  const live = new LiveLine(flags.solver === "auto" ? undefined : flags.solver);
  const { signal, listen } = interruption();
  let objective: unknown;
  await solveBatch(spec, instances, modelsOf(spec, flags, instances), {
    ...flags,
    spent,
    note,
    warn,
    signal,
    format: flags.outputFormat,
    copy: flags.copySolutions === "on",
    solutions: flags.numberOfSolutions,
    timeLimit,
    validate: flags.validateSolutions,
    kernel: flags.symmetryBreaking === "no",
    onLaunch: () => listen(true),
    onProgress: live.update,
    onWarning: warn,
    onSolution(solution, file, text) {
      objective = solution.objective;
      note(file);
      process.stdout.write(text.replace(/^language.*\n\n/, ""));
      if (!solution.faults)
        return reportSolverError(new SolverError(`time ran out before ${file} was validated`));
      if (solution.faults.length === 0) return;
      printDiagnostics([
        { severity: "error", message: `${file} is not a solution` },
        ...solution.faults,
      ]);
      process.exitCode = EXIT.checkFailed;
    },
    onEnd(run, result) {
      listen(false);
      live.end();
      if (result instanceof Error) {
        const message = `${run}: ${result.message}`;
        if (result instanceof SolverError) reportSolverError({ ...result, message });
        else {
          printDiagnostics([{ severity: "error", message }]);
          process.exitCode = EXIT.checkFailed;
        }
      } else {
        const { status, stopped, statistics, credit } = result;
        const advice = stopped === "time" && status !== "unknown" && timeAdvice(statistics);
        for (const remark of [credits(credit), advice]) if (remark) note(remark);
        note(`${run}: ${summary(result, objective)}`);
        if (status === "unknown" && !signal.aborted) reportSolverError(noAnswer(run, result));
      }
      objective = undefined;
    },
  }).finally(() => live.end());
}

export function register(program: Command): void {
  const command = program
    .command("solve")
    .description("refine a specification, solve it, and print its solutions")
    .argument("<spec>", "the specification, or a model in Essence′")
    .argument("[param...]", "parameter files, in Essence or JSON")
    .option(
      "-o, --output-directory <dir>",
      "where to write models and solutions",
      "tincture-output",
    )
    .option("--number-of-solutions <n>", "how many to find, or 'all' (default: 1)", solutionCount)
    .option(
      "--limit-time <seconds>",
      "the time limit, reading and refining included, for each model on each instance",
      seconds,
    )
    .option("--validate-solutions", "check each solution against the specification")
    .addOption(outputFormatOption())
    .addOption(
      new Option("--copy-solutions <on|off>", "also write solutions beside the specification")
        .choices(["on", "off"])
        .default("off"),
    );
  addSolverFlags(command, "auto (the default), gecode")
    .option("--seed <n>", "for the solver's random choices (default: 0)", seed)
    .option("-j, --jobs <n>", "the most cores that auto may use (default: all)", positiveInteger);
  addModelFlags(command);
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
