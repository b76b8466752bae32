/** Runs models on instances, checks their answers against one another, and ranks them. */
import { isMaximising, statementsOf, type Specification } from "../check/specification.js";
import type { Model } from "../emit/model.js";
import { hostOf, openSolver, type SolverSettings } from "../solve/solvers.js";
import type { Source } from "../syntax/diagnostic.js";
import { effectsOf } from "./effects.js";
import { rankedBy } from "./figures.js";
import { findDisagreements, methodOf, rank } from "./ranking.js";
import {
  contestantOf,
  nameOf,
  RESULTS_VERSION,
  runsOf,
  type Comparison,
  type Run,
} from "./results.js";
import { defaultJobs } from "./runs/runner.js";
import { DEFAULT_TIME_LIMIT, lineUp, type CompareOptions, type Entry } from "./runs/line-up.js";
import { selecting } from "./runs/traits.js";
import { runAll, type Results } from "./schedule.js";
import { commandLine } from "./shell.js";
import { RunStore } from "./store.js";
import { structureOf } from "./structure.js";

/** Savile Row takes no seed. The embedded Gecode has none, but we draw a `random` order for it. */
function ignoresSeed(spec: Specification, settings: SolverSettings): boolean {
  const { host, name } = hostOf(settings);
  const isRandom = statementsOf(spec, "heuristic").some(({ heuristic }) => heuristic === "random");
  return host === "savilerow" || (host === "embedded" && name === "gecode" && !isRandom);
}

/** The command that gives the model again. */
function commandFor(
  spec: Specification,
  { model, source }: Entry,
  flags: readonly string[],
): string {
  const { id } = model;
  if (id === undefined) return commandLine(["tincture", "solve", source.name]);
  return commandLine([
    "tincture",
    "modelling",
    spec.source.name,
    ...selecting({ ...model, id }),
    ...flags,
  ]);
}

/** With no parameter file for a specification that needs one, only structure is compared. */
export async function compareModels(
  spec: Specification,
  models: Iterable<Model>,
  parameters: readonly Source[],
  options: CompareOptions = {},
): Promise<Comparison> {
  const { timeLimit = DEFAULT_TIME_LIMIT, rerun = false, signal, seeds, measure } = options;
  const { instances, trials, solvers, entries, entrants } = lineUp(
    spec,
    models,
    parameters,
    options,
  );
  const described = entries.map(({ model, source }) => ({
    ...model,
    structure: structureOf(source),
  }));
  const by = rankedBy(measure);
  // A race is by time, so it could drop the best model by another measure.
  const race = by === "time" && (options.race ?? true);
  const identities = solvers.map((settings) => openSolver(settings).identity());
  const comparisonOf = (results: Results): Comparison => {
    const runs = trials.flatMap((trial, at) =>
      entrants.map((entrant, row): Run => ({
        ...contestantOf(entrant),
        ...trial,
        ...results[row]![at]!,
      })),
    );

    const minimising = !isMaximising(spec);
    const disagreements = findDisagreements(runs, minimising, described);
    const ranking = rank(runs, disagreements, timeLimit, minimising, by);
    const [top] = ranking;
    const answered = top && (top.solved > 0 || runsOf(runs, top).some(({ solution }) => solution));
    const best =
      answered && !top.wrong ? entries.find(({ model }) => model.name === top.model) : undefined;
    return {
      version: RESULTS_VERSION,
      specification: spec.source.name,
      solver: identities.join(" or "),
      solvers: solvers.length > 1 ? solvers.flatMap(({ solver }) => solver ?? []) : undefined,
      solverVersions: identities,
      seeds,
      seedless: seeds && identities.filter((_, at) => ignoresSeed(spec, solvers[at]!)),
      counting: options.countSolutions || undefined,
      measure,
      maximising: minimising ? undefined : true,
      recommended: options.recommended,
      timeLimit,
      interrupted: runs.some(({ status }) => status === "skipped"),
      instances,
      models: described,
      runs,
      ranking,
      method: methodOf(timeLimit, by),
      effects: effectsOf(described, runs, disagreements),
      disagreements,
      winner: top &&
        best && {
          ...contestantOf(top),
          command: commandFor(spec, best, options.modellingFlags ?? []),
        },
    };
  };
  const { onPartial } = options;
  const results = await runAll(
    entrants.map(({ tasks }) => tasks),
    new RunStore(options.store),
    {
      jobs: options.jobs ?? defaultJobs(),
      race,
      rerun,
      signal,
      onResults: onPartial && ((sofar) => onPartial(comparisonOf(sofar))),
      heats: entrants.map(({ heat }) => heat),
      onProgress: (done, running) =>
        options.onProgress?.({
          done,
          total: entrants.length * trials.length,
          running: running.map(({ model, instance, seconds }) => ({
            model: nameOf(entrants[model]!),
            instance: trials[instance]!.instance,
            seconds,
          })),
        }),
    },
  );
  return comparisonOf(results);
}
