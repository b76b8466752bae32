import type { Command } from "commander";
import { loadRulesToCheck } from "../../files/rule-folders.js";
import { checkRuleFile } from "../../rules/verify/check.js";
import type { Failure } from "../../rules/verify/outcome.js";
import { describeChecked, summarise } from "../../rules/verify/report.js";
import { examples, repeated } from "../flags.js";
import { EXIT, paint, printDiagnostics } from "../terminal.js";

function printFailure(failure: Failure): void {
  printDiagnostics([failure]);
  const lines = failure.counterexample.map((line) => `    ${line}\n`);
  if (lines.length > 0) process.stderr.write(`  counterexample:\n${lines.join("")}`);
}

export function register(program: Command): void {
  program
    .command("check-rules")
    .description("verify rule files against the evaluator, on every small instance")
    .argument("[dir...]", "folders of rule files, or single files (default: the built-in rules)")
    .option("--rules <dir>", "the same as naming the folder", repeated)
    .addHelpText("after", examples("check-rules", "check-rules my-rules"))
    .action((folders: string[], flags: { rules?: string[] }) => {
      const { files, warnings } = loadRulesToCheck([...folders, ...(flags.rules ?? [])]);
      printDiagnostics(warnings);
      const verdicts = files.flatMap((file) => {
        const own = [...checkRuleFile(file)];
        const failures = own.flatMap(({ failure }) => failure ?? []);
        const mark = failures.length > 0 ? paint("red", "FAIL") : paint("green", "ok  ");
        process.stdout.write(`${mark} ${file.path}: ${describeChecked(own)}\n`);
        failures.forEach(printFailure);
        if (failures.length > 0) process.exitCode = EXIT.checkFailed;
        return own;
      });
      process.stdout.write(`\n${summarise(verdicts)}\n`);
    });
}
