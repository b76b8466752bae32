import type { Command } from "commander";
import { checkSource } from "../../check/dialects.js";
import { readParameters } from "../../files/parameters.js";
import { readSource } from "../../files/read.js";
import { loadRulesToCheck } from "../../files/rule-folders.js";
import { checkUsableFile, outcomeOf } from "../../rules/verify/check.js";
import { ownOf } from "../../rules/verify/larger/own.js";
import {
  EFFORT_ON_OWN_RULES,
  reachOf,
  USUAL_REACH,
  type Own,
  type Raised,
} from "../../rules/verify/outcome.js";
import {
  describeChecked,
  describeCounterexample,
  doubtsIn,
  summarise,
} from "../../rules/verify/report.js";
import { fail } from "../../syntax/diagnostic.js";
import { readInstance } from "../../translate/instance.js";
import { examples, positiveInteger, repeated } from "../flags/flags.js";
import { EXIT, paint, printDiagnostics } from "../terminal.js";

interface Flags extends Raised {
  readonly rules?: readonly string[];
  readonly spec?: string;
  readonly param?: readonly string[];
}

function ownInstances({ spec: path, param }: Flags): Own | undefined {
  if (path === undefined) return param && fail("--param needs --spec");
  const spec = checkSource(readSource(path), { refining: true });
  const instances = (param ? readParameters(param) : [undefined]).map((file) =>
    readInstance(spec, file),
  );
  const environments = instances.map(({ environment }) => environment);
  return ownOf(spec, environments);
}

const MARKS = {
  passed: ["green", "ok  "],
  failed: ["red", "FAIL"],
  inconclusive: ["yellow", "INCONCLUSIVE"],
} as const;

function checkRules(folders: readonly string[], flags: Flags): void {
  const named = [...folders, ...(flags.rules ?? [])];
  const reach = reachOf(flags, named.length === 0, ownInstances(flags));
  const { files, ...surroundings } = loadRulesToCheck(named);
  const verdicts = files.flatMap((file) => {
    const own = [...checkUsableFile(file, surroundings, reach)];
    const outcome = outcomeOf(own);
    const [colour, mark] = MARKS[outcome];
    process.stdout.write(`${paint(colour, mark)} ${file.path}: ${describeChecked(own)}\n`);
    for (const failure of own.flatMap((verdict) => verdict.failure ?? [])) {
      printDiagnostics([failure]);
      process.stderr.write(describeCounterexample(failure));
    }
    printDiagnostics(doubtsIn(own));
    if (outcome !== "passed") process.exitCode = EXIT.checkFailed;
    return own;
  });
  process.stdout.write(`\n${summarise(verdicts, reach)}\n`);
}

export function register(program: Command): void {
  const { size, assignments, effort } = USUAL_REACH;
  program
    .command("check-rules")
    .description("verify rule files against the evaluator, on small instances and larger samples")
    .argument("[dir...]", "folders of rule files, or single files (default: the built-in rules)")
    .option("--rules <dir>", "the same as naming the folder", repeated)
    .option("--spec <file>", "also check them on the domains of this specification")
    .option("--param <file>", "with these parameters; repeatable", repeated)
    .option("--max-size <n>", `elements of a sampled domain (default: ${size})`, positiveInteger)
    .option(
      "--max-assignments <n>",
      `to list for one small domain (default: ${assignments})`,
      positiveInteger,
    )
    .option(
      "--effort <n>",
      `how much to sample (default: ${EFFORT_ON_OWN_RULES}, or ${effort} for the built-in rules)`,
      positiveInteger,
    )
    .addHelpText(
      "after",
      examples(
        "check-rules",
        "check-rules my-rules --max-size 20 --effort 10",
        "check-rules my-rules --spec problem.essence --param small.param",
      ),
    )
    .action(checkRules);
}
