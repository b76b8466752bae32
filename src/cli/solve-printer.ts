/** What `solve` prints as solutions and the ends of runs come in. */
import { fstatSync } from "node:fs";
import type { Specification } from "../check/specification.js";
import { commandLine } from "../compare/shell.js";
import { undefinedWarnings } from "../diagnose/undefined.js";
import { STANDARD_INPUT } from "../files/read.js";
import { SolverError } from "../engines/backend.js";
import type { BatchOptions } from "../solve/batch/batch.js";
import type { NamedInstance } from "../solve/batch/instances.js";
import { summary } from "../solve/batch/summary.js";
import { showStanding } from "../solve/pareto/show.js";
import { deadlineAfter, unlessLate } from "../engines/time-limit.js";
import { pathsOf } from "../translate/parameters.js";
import type { Format } from "../translate/solution.js";
import { forExcel } from "../translate/tables/csv-text.js";
import { AS_CONJURE } from "./conjure/mode.js";
import { credits, noAnswer, showBound, timeAdvice } from "./solve-report.js";
import { reportSolverError } from "./flags/solver-flags.js";
import { EXIT, paint, printDiagnostics, showStatus, warn } from "./terminal.js";

export interface Printing {
  readonly outputFormat: Format;
  readonly solutionsInOneFile?: boolean;
  readonly countSolutions?: boolean;
}

type Printer = Pick<BatchOptions, "onSolution" | "onFile" | "onEnd"> & {
  readonly note: (text: string) => void;
};

export function printerFor(flags: Printing, signal: AbortSignal): Printer {
  const { outputFormat, countSolutions: counting } = flags;
  // JSON and CSV have no comments, so beside them they go to standard error. Conjure leaves its JSON in files.
  const isPlain = outputFormat === "plain";
  const notes = isPlain || AS_CONJURE ? process.stdout : process.stderr;
  const showsSolutions = !counting && !flags.solutionsInOneFile && (isPlain || !AS_CONJURE);
  const note = (text: string): void => {
    showStatus([]);
    if (!counting) notes.write(`${paint("dim", `$ ${text}`, notes)}\n`);
  };
  const asConjureDoes = (line: string): void => {
    if (AS_CONJURE && !counting) process.stdout.write(`${line}\n`);
  };
  let printed = 0;
  const shown = (text: string): string => {
    if (outputFormat !== "csv") return text.replace(/^language.*\n\n/, "");
    if (++printed > 1) return `\n# solution ${printed}\n${text}`;
    // Output that goes to a file is for a spreadsheet.
    return fstatSync(1).isFile() ? forExcel(text) : text;
  };
  return {
    note,
    onSolution({ faults }, text, path) {
      if (path) note(path);
      if (showsSolutions) process.stdout.write(shown(text));
      const subject = path ?? "a solution";
      if (!faults)
        return reportSolverError(new SolverError(`time ran out before ${subject} was validated`));
      if (faults.length === 0) return;
      const message = path ? `${path} is not a solution` : "an answer is not a solution";
      printDiagnostics([{ severity: "error", message }, ...faults]);
      process.exitCode = EXIT.checkFailed;
    },
    onFile(path, kind) {
      if (kind === "all") note(path);
      else asConjureDoes(`Copying solution to: ${path}`);
    },
    onEnd(run, { result, objective, front, omission, error }) {
      const { status, stopped, statistics, bound, count } = result;
      if (error) {
        const message = `${run}: ${error.message}`;
        if (error instanceof SolverError) return reportSolverError({ ...error, message });
        printDiagnostics([{ severity: "error", message }]);
        return void (process.exitCode = EXIT.checkFailed);
      }
      if (counting && omission) warn(`${run}: ${omission}`);
      if (counting && !stopped) return void process.stdout.write(`${count}\n`);
      const advice = stopped === "time" && status !== "unknown" && timeAdvice(statistics);
      const gap = stopped && showBound({ objective, bound });
      for (const remark of [...credits(run, result), gap, advice, omission])
        if (remark) note(remark);
      for (const [at, point] of front?.entries() ?? [])
        note(`point ${at + 1}: ${showStanding(point)}`);
      note(`${run}: ${summary(result, objective, front)}`);
      if (status === "unsatisfiable") asConjureDoes("No solutions found.");
      if (status === "unknown" && !signal.aborted) reportSolverError(noAnswer(run, result));
      // A number alone would pass for the whole count.
      else if (counting)
        reportSolverError(
          new SolverError(`${run}: the count is not finished: ${summary(result, objective)}`),
        );
    },
  };
}

/** Looking for a slip goes through the constraints' loops, and is not worth a long wait. */
const LOOKING_SECONDS = 3;

/** After a run with no solution: warns of what is always undefined, and names the command that says more. */
export function sayWhyNone(
  spec: Specification,
  { instance, parameters }: NamedInstance,
  note: Printer["note"],
): void {
  const warnings =
    instance && unlessLate(deadlineAfter(LOOKING_SECONDS), () => undefinedWarnings(spec, instance));
  printDiagnostics(warnings);
  const path = spec.source.name === STANDARD_INPUT.name ? STANDARD_INPUT.path : spec.source.name;
  note(
    `to see which constraints conflict: ${commandLine(["tincture", "diagnose", path, ...pathsOf(parameters)])}`,
  );
}
