import { basename, dirname, resolve } from "node:path";
import { InvalidArgumentError, Option, type Command } from "commander";
import type { Specification } from "../../check/specification.js";
import type { Model } from "../../emit/model.js";
import { modelName } from "../../emit/models.js";
import { readSource, readSpecification } from "../../files/read.js";
import { SolverError } from "../../solve/backend.js";
import type { SolveResult } from "../../solve/solve.js";
import type { SolverSettings } from "../../solve/solvers.js";
import { unlessLate } from "../../solve/time-limit.js";
import { examples, outputFormatOption } from "../flags.js";
import { addModelFlags, chooseModels, type ModelFlags } from "../model-flags.js";
import {
  addSolverFlags,
  interruption,
  reportingSolverErrors,
  reportSolverError,
  seconds,
  tuneWebAssembly,
} from "../solver-flags.js";
import { EXIT, paint, printDiagnostics, warn } from "../terminal.js";

interface Flags extends ModelFlags, SolverSettings {
  readonly outputDirectory: string;
  readonly numberOfSolutions?: number;
  readonly limitTime?: number;
  readonly validateSolutions?: boolean;
  readonly outputFormat: "plain" | "json";
  readonly copySolutions: "on" | "off";
}

function solutionCount(text: string): number {
  if (text === "all") return Infinity;
  if (/^\d{1,15}$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a whole number, at least 1, or 'all'.");
}

const STOPPED = {
  time: "time ran out",
  signal: "interrupted",
  solver: "the solver stopped before the end of its search",
} as const;

function summary(
  { status, exhausted, stopped, count, statistics }: SolveResult,
  objective: unknown,
): string {
  const found = `${count} solution${count === 1 ? "" : "s"}`;
  const answer = {
    optimal: `objective ${objective}, proved optimal`,
    satisfiable:
      objective !== undefined
        ? `objective ${objective}, not proved optimal`
        : `${found}${exhausted ? ", and there are no more" : ""}`,
    unsatisfiable: "no solution exists",
    unknown: "no answer",
  }[status];
  const reason = stopped ? `: ${STOPPED[stopped]}` : "";
  const time = (statistics.buildSeconds + statistics.searchSeconds).toFixed(2);
  return `${answer}${reason} (${time} s)`;
}

function noAnswer(run: string, stopped: SolveResult["stopped"]): SolverError {
  return stopped === "solver"
    ? new SolverError(
        `${run}: the solver stopped with no answer`,
        "look for a limit in --solver-options",
      )
    : new SolverError(
        `${run}: time ran out with no answer`,
        "raise --limit-time, or try another model",
      );
}

/** Nothing is refined until the first is asked for. */
function* modelsOf(spec: Specification, flags: Flags): Generator<Pick<Model, "name" | "text">> {
  if (spec.dialect !== "prime") return yield* chooseModels(spec, flags, "recommended").models;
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
  if (!spec) throw noAnswer(path, "time");
  printDiagnostics(spec.warnings);
  if (flags.count) {
    const count = unlessLate(timeLimit * 1000, () =>
      spec.dialect === "prime" ? 1n : chooseModels(spec, flags, "recommended").count,
    );
    if (count === undefined) throw noAnswer(path, "time");
    return void process.stdout.write(`${count}\n`);
  }
  const files = parameterPaths.map(readSource);
  const spent = performance.now() / 1000;
  const instances = instancesOf(spec, files, timeLimit - spent);
  printDiagnostics(instances.flatMap(({ instance }) => instance?.warnings ?? []));

  // JSON has no comments, so with it they go to standard error.
  const notes = flags.outputFormat === "json" ? process.stderr : process.stdout;
  const note = (text: string): void => void notes.write(`${paint("dim", `$ ${text}`, notes)}\n`);
  const { signal, listen } = interruption();
  let objective: unknown;
  await solveBatch(spec, instances, modelsOf(spec, flags), {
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
      if (result instanceof Error) {
        const message = `${run}: ${result.message}`;
        if (result instanceof SolverError) reportSolverError({ ...result, message });
        else {
          printDiagnostics([{ severity: "error", message }]);
          process.exitCode = EXIT.checkFailed;
        }
      } else {
        note(`${run}: ${summary(result, objective)}`);
        if (result.status === "unknown" && !signal.aborted)
          reportSolverError(noAnswer(run, result.stopped));
      }
      objective = undefined;
    },
  });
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
  addSolverFlags(command);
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
