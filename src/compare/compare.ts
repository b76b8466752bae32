/** Runs models on instances, checks their answers against one another, and ranks them. */
import { isMaximising, type Specification } from "../check/specification.js";
import type { Model } from "../emit/model.js";
import { stemOf } from "../files/names.js";
import { claim, instancesOf } from "../solve/batch/instances.js";
import { openSolver, singleEngine, type SolverSettings } from "../solve/solvers.js";
import { fail, type Source } from "../syntax/diagnostic.js";
import { effectsOf } from "./effects.js";
import type { Task } from "./measure.js";
import { findDisagreements, methodOf, rank } from "./ranking.js";
import {
  contestantOf,
  nameOf,
  RESULTS_VERSION,
  runsOf,
  type ComparedModel,
  type Comparison,
  type Contestant,
  type Run,
} from "./results.js";
import { defaultJobs } from "./runner.js";
import { runAll } from "./schedule.js";
import { commandLine } from "./shell.js";
import { RunStore } from "./store.js";
import { structureOf } from "./structure.js";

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
}

export const DEFAULT_TIME_LIMIT = 60;

interface Entry extends Omit<ComparedModel, "structure"> {
  readonly source: Source;
  /** One for each instance. */
  readonly tasks: readonly Omit<Task, "settings">[];
}

export interface Entrant extends Contestant {
  readonly text: string;
  /** One for each instance. */
  readonly tasks: readonly Task[];
}

function solversOf(options: SolverSettings): SolverSettings[] {
  if (options.solver === undefined) return [singleEngine(options)];
  const names = options.solver.split(",").map((name) => name.trim());
  if (names.length > 1 && names.includes(""))
    fail(`a name is missing in the solvers '${options.solver}'`, undefined, "write gecode,chuffed");
  return [...new Set(names)].map((solver) => singleEngine({ ...options, solver }));
}

/** The instances' names and every run to make. A specification with no `given` is its own instance. */
export function lineUp(
  spec: Specification,
  models: Iterable<Model>,
  files: readonly Source[],
  options: CompareOptions,
): { instances: string[]; solvers: SolverSettings[]; entries: Entry[]; entrants: Entrant[] } {
  const { timeLimit = DEFAULT_TIME_LIMIT } = options;
  const solvers = solversOf(options);
  const hasGivens = spec.statements.some(
    (each) => each.kind === "given" || (each.kind === "enum" && !each.members),
  );
  const instances = files.length > 0 || !hasGivens ? instancesOf(spec, files, timeLimit) : [];
  const taken = new Set<string>();
  const generated = Array.from(models, (model): Entry => {
    const { name, text, id, choices, implied, channelled, estimate } = model;
    const source = { name: `${claim(name, taken)}.eprime`, text };
    const base = { timeLimit, specification: spec.source, dialect: spec.dialect, model: source };
    const tasks = instances.map(({ parameters }) => ({ ...base, parameters }));
    return { name, text, id, choices, implied, channelled, estimate, source, tasks };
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
    return { name, text: source.text, choices: [], channelled: false, source, tasks };
  });
  const entries = [...generated, ...written];
  if (entries.length === 0) fail("there is no model to compare");
  return {
    instances: instances.map(({ name }) => name || stemOf(spec.source.name)),
    solvers,
    entries,
    entrants: solvers.flatMap((settings) =>
      entries.map(({ name, text, tasks }) => ({
        model: name,
        solver: solvers.length > 1 ? settings.solver : undefined,
        text,
        tasks: tasks.map((task) => ({ ...task, settings })),
      })),
    ),
  };
}

/** With no parameter file for a specification that needs one, only structure is compared. */
export async function compareModels(
  spec: Specification,
  models: Iterable<Model>,
  parameters: readonly Source[],
  options: CompareOptions = {},
): Promise<Comparison> {
  const { timeLimit = DEFAULT_TIME_LIMIT, race = true, rerun = false, signal } = options;
  const { instances, solvers, entries, entrants } = lineUp(spec, models, parameters, options);
  const described = entries.map(
    ({ source, name, id, choices, implied, channelled, estimate, text }) => ({
      ...{ name, id, choices, implied, channelled, estimate, text },
      structure: structureOf(source),
    }),
  );
  const identities = solvers.map((settings) => openSolver(settings).identity());
  const results = await runAll(
    entrants.map(({ tasks }) => tasks),
    new RunStore(options.store),
    {
      ...{ jobs: options.jobs ?? defaultJobs(), race, rerun, signal },
      onProgress: (done, running) =>
        options.onProgress?.({
          done,
          total: entrants.length * instances.length,
          running: running.map(({ model, instance, seconds }) => ({
            model: nameOf(entrants[model]!),
            instance: instances[instance]!,
            seconds,
          })),
        }),
    },
  );
  const runs = instances.flatMap((instance, at) =>
    entrants.map((entrant, row): Run => ({
      ...contestantOf(entrant),
      instance,
      ...results[row]![at]!,
    })),
  );

  const minimising = !isMaximising(spec);
  const disagreements = findDisagreements(runs, minimising);
  const ranking = rank(runs, disagreements, timeLimit, minimising);
  const [top] = ranking;
  const answered = top && (top.solved > 0 || runsOf(runs, top).some(({ solution }) => solution));
  const best = answered && !top.wrong ? entries.find(({ name }) => name === top.model) : undefined;
  const words = ({ id, source }: Entry): string[] =>
    id === undefined
      ? ["solve", source.name]
      : ["modelling", spec.source.name, "--model-id", id, ...(options.modellingFlags ?? [])];
  return {
    version: RESULTS_VERSION,
    specification: spec.source.name,
    solver: identities.join(" or "),
    solvers: solvers.length > 1 ? solvers.flatMap(({ solver }) => solver ?? []) : undefined,
    maximising: minimising ? undefined : true,
    recommended: options.recommended,
    timeLimit,
    interrupted: runs.some(({ status }) => status === "skipped"),
    instances,
    models: described,
    runs,
    ranking,
    method: methodOf(timeLimit),
    effects: effectsOf(described, runs, disagreements),
    disagreements,
    winner: top &&
      best && { ...contestantOf(top), command: commandLine(["tincture", ...words(best)]) },
  };
}
