/** The experiment that is asked for, and the runs that it takes. */
import { hasObjective, type Specification } from "../../check/specification.js";
import type { Model } from "../../emit/model.js";
import { stemOf } from "../../files/names.js";
import { MAX_SEED } from "../../engines/backend.js";
import { claim, instancesOf } from "../../solve/batch/instances.js";
import { forMeasuring, type SolverSettings } from "../../solve/solvers.js";
import { fail, type Source } from "../../syntax/diagnostic.js";
import { isMeasure, MEASURES } from "../figures.js";
import type { Comparison, ComparedModel, Contestant, MeasureName, Run } from "../results.js";
import { specificationIn } from "../../solve/portable.js";
import type { Task } from "./attempt.js";
import { traitsOf } from "./traits.js";

/** A model in Essence′ that does not come from the specification. */
export interface HandWritten {
  readonly source: Source;
  /** Its own parameter file for each instance. Where one is absent, it reads the instance's. */
  readonly parameters?: readonly (Source | undefined)[];
}

export interface Progress {
  readonly done: number;
  readonly total: number;
  readonly running: readonly { model: string; instance: string; seconds: number }[];
}

/** `solver` may list several, between commas. */
export interface CompareOptions extends SolverSettings {
  /** Seconds for each run. The default is 60. */
  readonly timeLimit?: number;
  /** How many runs at a time. The default is the number of processors, up to 4. */
  readonly jobs?: number;
  /** Drop a model once it is clearly beaten. On by default. */
  readonly race?: boolean;
  /** Have each run go through all solutions, and check the counts against one another. */
  readonly countSolutions?: boolean;
  /** Make every run once with each of these. */
  readonly seeds?: readonly number[];
  /** What the table of models by instances shows. It also ranks the models, where less is better. */
  readonly measure?: MeasureName;
  /** The folder in which finished runs are kept, and found again. */
  readonly store?: string;
  /** Make every run again, whatever is stored. */
  readonly rerun?: boolean;
  /** The name of the recommended model, if it is among those compared. */
  readonly recommended?: string;
  readonly handWritten?: readonly HandWritten[];
  /** The flags, such as `--rules DIR`, that `tincture modelling` needs to give the same models. */
  readonly modellingFlags?: readonly string[];
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Hears, after each run, what an interruption would leave. */
  readonly onPartial?: (comparison: Comparison) => void;
}

export const DEFAULT_TIME_LIMIT = 60;

/** What every model is run on. */
export type Trial = Pick<Run, "instance" | "seed">;

export interface Entry {
  readonly model: Omit<ComparedModel, "structure">;
  readonly source: Source;
  /** One for each instance. */
  readonly tasks: readonly Omit<Task, "settings">[];
}

export interface Entrant extends Contestant {
  /** It races only against those with the same. */
  readonly heat: string;
  /** One for each trial. */
  readonly tasks: readonly Task[];
}

interface LineUp {
  readonly instances: string[];
  readonly trials: Trial[];
  readonly solvers: SolverSettings[];
  readonly entries: Entry[];
  readonly entrants: Entrant[];
}

function checkExperiment(spec: Specification, options: CompareOptions): void {
  const { countSolutions, seeds, measure = "time" } = options;
  if (countSolutions && hasObjective(spec)) {
    const hint = "remove the objective, or state its optimum as a constraint";
    fail("solutions cannot be counted for a specification with an objective", undefined, hint);
  }
  if (!isMeasure(measure))
    fail(
      `there is no measure '${String(measure)}'`,
      undefined,
      `use ${Object.keys(MEASURES).join(", ")}`,
    );
  const { kind } = MEASURES[measure];
  if (kind === "count" && !countSolutions)
    fail(
      `the measure '${measure}' needs solutions to be counted`,
      undefined,
      "add --count-solutions",
    );
  if (kind === "objective" && !hasObjective(spec))
    fail(`${spec.source.name} has no objective to measure`);
  if (!seeds) return;
  if (seeds.length === 0) fail("the list of seeds is empty");
  if (!seeds.every((seed) => Number.isInteger(seed) && seed >= 0 && seed <= MAX_SEED))
    fail(`a seed must be a whole number from 0 to ${MAX_SEED}`);
  if (new Set(seeds).size < seeds.length) fail(`the seeds ${seeds.join()} are not all different`);
}

function solversOf(options: SolverSettings): SolverSettings[] {
  if (options.solver === undefined) return [forMeasuring(options)];
  const names = options.solver.split(",").map((name) => name.trim());
  if (names.length > 1 && names.includes(""))
    fail(`a name is missing in the solvers '${options.solver}'`, undefined, "write gecode,chuffed");
  return [...new Set(names)].map((solver) => forMeasuring({ ...options, solver }));
}

/** The instances' names and every run to make. A specification with no `given` is its own instance. */
export function lineUp(
  spec: Specification,
  models: Iterable<Model>,
  files: readonly Source[],
  options: CompareOptions,
): LineUp {
  checkExperiment(spec, options);
  const { timeLimit = DEFAULT_TIME_LIMIT, seeds = [undefined] } = options;
  const counting = options.countSolutions || undefined;
  const solvers = solversOf(options);
  const hasGivens = spec.statements.some(
    (each) => each.kind === "given" || (each.kind === "enum" && !each.members),
  );
  const instances = files.length > 0 || !hasGivens ? instancesOf(spec, files, timeLimit) : [];
  const taken = new Set<string>();
  const generated = Array.from(models, (model): Entry => {
    const { text, id, label, choices, implied, channelled, estimate } = model;
    const name = claim(model.name, taken);
    const source = { name: `${name}.eprime`, text };
    const base = { timeLimit, ...specificationIn(spec), model: source };
    const tasks = instances.map(({ parameters }) => ({ ...base, parameters }));
    const described = {
      name,
      id,
      label,
      choices,
      implied,
      channelled,
      ...traitsOf(model),
      estimate,
      text,
    };
    return { model: described, source, tasks };
  });
  const others = [
    ...(spec.dialect === "prime" ? [{ source: spec.source }] : []),
    ...(options.handWritten ?? []),
  ];
  const written = others.map(({ source, parameters: own }: HandWritten): Entry => {
    const base = { timeLimit, specification: source, dialect: "prime", model: source } as const;
    const tasks = instances.map(({ parameters }, at) => ({
      ...base,
      parameters: own?.[at] ?? parameters,
    }));
    const name = claim(stemOf(source.name), taken);
    return { model: { name, choices: [], channelled: false, text: source.text }, source, tasks };
  });
  const entries = [...generated, ...written];
  if (entries.length === 0) fail("there is no model to compare");
  const names = instances.map(({ name }) => name || stemOf(spec.source.name));
  // Each solver and each way to break symmetry has a race of its own, so that its best model is found.
  const hasVariants = new Set(generated.map(({ model }) => model.id)).size < generated.length;
  const heatOf = ({ solver }: SolverSettings, { model }: Entry): string =>
    JSON.stringify([
      solver,
      hasVariants && [model.kernel, model.unnamedSymmetryBreaking, model.streamliners],
    ]);
  return {
    instances: names,
    trials: names.flatMap((instance) => seeds.map((seed) => ({ instance, seed }))),
    solvers,
    entries,
    entrants: solvers.flatMap((settings) =>
      entries.map((entry) => ({
        model: entry.model.name,
        solver: solvers.length > 1 ? settings.solver : undefined,
        heat: heatOf(settings, entry),
        tasks: entry.tasks.flatMap((task) =>
          seeds.map((seed) => ({ ...task, settings, seed, counting })),
        ),
      })),
    ),
  };
}
