/** The flags that say which instances to generate, shared by `instances` and `compare`. */
import { InvalidArgumentError, type Command } from "commander";
import type { Specification } from "../../check/specification.js";
import { secondsOf, type Measurement } from "../../compare/results.js";
import { OutputFolder } from "../../files/output-folder.js";
import { readParameters } from "../../files/parameters.js";
import { loadRules } from "../../files/rule-folders.js";
import type { SolverSettings } from "../../solve/solvers.js";
import { repeated, wholeNumber } from "./flags.js";
import { interruption } from "./solver-flags.js";
import { printDiagnostics, showStatus, warn } from "../terminal.js";

export interface InstanceFlags {
  readonly seed?: number;
  readonly range?: readonly string[];
  readonly like?: readonly string[];
  readonly graded?: readonly [number, number];
  readonly satisfiable?: boolean;
  readonly rules?: readonly string[];
}

function band(text: string): [number, number] {
  const [, least, most] = /^(\d+(?:\.\d+)?)\.\.(\d+(?:\.\d+)?)$/.exec(text) ?? [];
  if (Number(least) < Number(most)) return [Number(least), Number(most)];
  throw new InvalidArgumentError(
    "It must be two numbers of seconds, the lesser first, as in 0.5..10.",
  );
}

export function addInstanceFlags(command: Command): void {
  command
    .option("--seed <n>", "for the random choices (default: 0)", wholeNumber)
    .option(
      "--range <n=5..20>",
      "keep a parameter's numbers in this range, or with '|s|=5..20' its size; repeatable",
      repeated,
    )
    .option("--like <param>", "take sizes and numbers near this instance's; repeatable", repeated)
    .option(
      "--graded <min..max>",
      "grow and shrink instances until the recommended model takes this many seconds",
      band,
    )
    .option("--satisfiable", "keep only instances on which the recommended model finds a solution");
}

export async function writeInstances(
  spec: Specification,
  path: string,
  flags: InstanceFlags & SolverSettings,
  { count, store }: { count: number; store?: string },
): Promise<{ path: string; seconds?: number }[]> {
  const { generateInstances } = await import("../../instances/generate.js");
  const { signal, listen } = interruption();
  let tried = 0;
  const onRun = (run: Measurement): void => {
    // From here on there may be work to lose.
    listen(true);
    showStatus([
      `${++tried} instances tried`,
      `the last: ${run.status}, ${secondsOf(run).toFixed(2)} s`,
    ]);
  };
  const { instances, shortfall } = await generateInstances(spec, loadRules(flags.rules ?? []), {
    ...flags,
    count,
    store,
    signal,
    onRun,
    ranges: flags.range,
    like: flags.like && readParameters(flags.like),
  }).finally(() => (listen(false), showStatus([])));
  printDiagnostics(shortfall && [shortfall]);
  const folder = new OutputFolder(path, {
    inputs: [spec.source.name, ...(flags.like ?? [])],
    warn,
  });
  const written = instances.map(({ name, text, seconds }) => ({
    path: folder.write(name, text),
    seconds,
  }));
  folder.close();
  if (!signal.aborted) return written;
  process.stderr.write(`Interrupted, with ${written.length} instances in ${path}\n`);
  return process.exit();
}
