/** A comparison as independent commands, each of which stores one run for a later one to merge. */
import { join, resolve } from "node:path";
import type { Specification } from "../check/specification.js";
import type { Model } from "../emit/model.js";
import { packageRoot } from "../files/package-root.js";
import { writeAtomically } from "../files/write.js";
import { forMeasuring } from "../solve/solvers.js";
import { cached } from "../syntax/containers.js";
import { fail, type Source } from "../syntax/diagnostic.js";
import { specificationIn } from "../solve/portable.js";
import { pathsOf } from "../translate/parameters.js";
import { DEFAULT_TIME_LIMIT, lineUp, type CompareOptions } from "./runs/line-up.js";
import type { Task } from "./runs/measure.js";
import type { Measurement } from "./results.js";
import { runAll } from "./schedule.js";
import { commandLine } from "./shell.js";
import { hashOf, RunStore } from "./store.js";

type PlanOptions = CompareOptions & { readonly store: string };

/** Writes each model to the store, so that no command has to refine, and returns a command for each task. */
export function commandsFor(tasks: readonly Task[], options: PlanOptions): string[] {
  const flag = (name: string, value: string | undefined): string[] =>
    value ? [`--${name}=${value}`] : [];
  const paths = new Map<string, string>();
  const stored = (text: string): string => {
    const path = resolve(options.store, "planned", `${hashOf(text)}.eprime`);
    writeAtomically(path, text);
    return path;
  };
  const program = [process.execPath, join(packageRoot(), "dist", "tincture.cjs"), "compare"];
  return tasks.map((task) => {
    const { specification, dialect, model, parameters, settings, timeLimit, seed, counting } = task;
    const path = cached(paths, model.text, () => stored(model.text));
    return commandLine([
      ...program,
      dialect === "prime" ? path : resolve(specification.name),
      ...pathsOf(parameters).map((each) => resolve(each)),
      ...flag("run", path),
      ...flag("dialect", dialect === "prime" ? undefined : dialect),
      ...flag("solver", settings.solver),
      ...flag("savilerow", settings.savilerow && resolve(settings.savilerow)),
      ...flag("minizinc", settings.minizinc && resolve(settings.minizinc)),
      ...flag("solver-options", settings.solverOptions),
      ...flag("limit-time", String(timeLimit)),
      ...(seed === undefined ? [] : ["--seeds=1", `--seed=${seed}`]),
      ...(counting ? ["--count-solutions"] : []),
      ...flag("output-directory", resolve(options.store)),
      ...(options.rerun ? ["--rerun"] : []),
    ]);
  });
}

export function planRuns(
  spec: Specification,
  models: Iterable<Model>,
  files: readonly Source[],
  options: PlanOptions,
): string[] {
  const { trials, entrants } = lineUp(spec, models, files, options);
  if (trials.length === 0) fail("there is nothing to plan without a parameter file");
  return commandsFor(
    trials.flatMap((_, at) => entrants.flatMap(({ tasks }) => tasks[at] ?? [])),
    options,
  );
}

/** What one planned command does. A run that is stored already is not made again. */
export async function runPlanned(
  spec: Specification,
  model: Source,
  parameters: Source | undefined,
  { store, rerun = false, signal, timeLimit = DEFAULT_TIME_LIMIT, ...rest }: PlanOptions,
): Promise<Measurement> {
  const task: Task = {
    ...specificationIn(spec),
    model,
    parameters,
    timeLimit,
    settings: forMeasuring(rest),
    seed: rest.seeds?.[0],
    counting: rest.countSolutions || undefined,
  };
  const schedule = { jobs: 1, race: false, rerun, signal, onProgress: () => undefined };
  const rows = await runAll([[task]], new RunStore(store), schedule);
  return rows[0]![0]!;
}
