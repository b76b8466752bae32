/** `compare --streamliners`. */
import type { Specification } from "../check/specification.js";
import { commandsFor } from "../compare/plan.js";
import type { CompareOptions } from "../compare/runs/line-up.js";
import { selecting, traitsOf } from "../compare/runs/traits.js";
import { commandLine } from "../compare/shell.js";
import { raceStreamliners } from "../compare/streamliners/race.js";
import { SHORT_LIST_FILE } from "../compare/streamliners/results.js";
import { showStreamliners, streamlinersCsv } from "../compare/streamliners/show.js";
import { OutputFolder } from "../files/output-folder.js";
import { SolverError } from "../engines/backend.js";
import { streamlinersOf } from "../streamline/streamliners.js";
import { fail, type Source } from "../syntax/diagnostic.js";
import { variesBreaking, type ExperimentFlags } from "./flags/compare-flags.js";
import { chooseModels } from "./flags/model-flags.js";
import { EXIT, printDiagnostics, warn } from "./terminal.js";

interface Flags extends ExperimentFlags {
  readonly outputFormat: string;
  readonly plan?: boolean;
}

interface Options extends CompareOptions {
  readonly store: string;
  readonly listen: (on: boolean) => void;
}

export async function compareStreamliners(
  spec: Specification,
  parameters: readonly Source[],
  flags: Flags,
  options: Options,
): Promise<void> {
  const format = (["plain", "json", "csv"] as const).find((each) => each === flags.outputFormat);
  if (!format) fail("a race of streamliners is printed as plain, json or csv");
  if (variesBreaking(flags) || (flags.model?.length ?? 0) > 1)
    fail("streamliners are raced on one model at a time");
  const { models, rules, streamlined } = chooseModels(spec, flags, "recommended");
  const [complete] = models;
  const field = { complete: complete!, streamlined, streamliners: streamlinersOf(spec, rules) };
  if (flags.plan) {
    const { wanted } = await raceStreamliners(spec, field, parameters, { ...options, plan: true });
    process.stdout.write(
      commandsFor(wanted, options)
        .map((line) => `${line}\n`)
        .join(""),
    );
    const next =
      wanted.length > 0
        ? "Run these, then plan again for the next round."
        : "Every run is stored. Leave out --plan for the result.";
    return void process.stderr.write(`${next}\n`);
  }

  const inputs = [spec.source, ...parameters].map(({ name }) => name);
  const folder = new OutputFolder(options.store, { inputs, warn });
  folder.reserveComparison();
  options.listen(true);
  const { comparison } = await raceStreamliners(spec, field, parameters, options);
  const { runs, interrupted } = comparison;
  const json = `${JSON.stringify(comparison, null, 2)}\n`;
  // An unfinished race has no short list to put in the place of an earlier one.
  const path = interrupted ? "" : folder.write(SHORT_LIST_FILE, json);
  const reused = runs.filter((run) => run.reused).length;
  const footnote = [
    reused > 0 && `Reused ${reused} of ${runs.length} runs.`,
    path && `The results are in ${path}`,
  ];
  const command = commandLine([
    ...["tincture", "solve", spec.source.name, "PARAM", "--streamliners", path],
    ...selecting({ ...field.complete, ...traitsOf(field.complete) }),
    ...(options.modellingFlags ?? []),
  ]);
  const show = {
    plain: () => showStreamliners(comparison, footnote.filter(Boolean).join(" "), command),
    json: () => json,
    csv: () => streamlinersCsv(comparison),
  }[format];
  process.stdout.write(show());

  const invalid = runs.filter(({ status }) => status === "invalid");
  printDiagnostics(
    invalid.map(({ model, instance, message }) => ({
      severity: "error",
      message: `the run of ${model} on ${instance} gave an invalid solution: ${message}`,
    })),
  );
  if (invalid.length > 0) process.exitCode = EXIT.checkFailed;
  else if (runs[0] && runs.every(({ status }) => status === "failed" || status === "too-big"))
    throw new SolverError(`every run failed: ${runs[0].message}`);
}
