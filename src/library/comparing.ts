/** Comparing models or streamliners, and the instances to compare them on. */
import { compareModels } from "../compare/compare.js";
import { isMeasure } from "../compare/figures.js";
import type { Comparison, MeasureName } from "../compare/results.js";
import { withVariants } from "../compare/runs/traits.js";
import { TABLE_FORMATS, type TableFormat } from "../compare/show/exports.js";
import { raceStreamliners } from "../compare/streamliners/race.js";
import type { StreamlinerComparison } from "../compare/streamliners/results.js";
import type { Model } from "../emit/model.js";
import { generateInstances } from "../instances/generate.js";
import { environmentsOf } from "../solve/batch/instances.js";
import { streamlinersOf } from "../streamline/streamliners.js";
import type { Source } from "../syntax/diagnostic.js";
import {
  opened,
  rulesOf,
  valuesOf,
  type RuleOptions,
  type Specification,
  type Values,
} from "./inputs.js";
import { generate, models } from "./models.js";
import { checkTimeLimit, type SolverOptions } from "./solving.js";

export interface CompareOptions extends SolverOptions {
  /** A portfolio of 8 by default. */
  readonly models?: Iterable<Model>;
  /** For that portfolio. With "both", each model that has a symmetry runs with it broken and unbroken. */
  readonly symmetryBreaking?: boolean | "both";
  /** Have each run go through all solutions, and check the counts against one another. */
  readonly countSolutions?: boolean;
  /** Make every run once with each of these. */
  readonly seeds?: readonly number[];
  /** What ranks the models, where less of it is better. Time by default. */
  readonly measure?: MeasureName;
  readonly jobs?: number;
  /** Whether to drop a model once it is clearly beaten. True by default. */
  readonly race?: boolean;
  /** A folder in which finished runs are kept, and found again. */
  readonly store?: string;
  /** Called several times a second. */
  readonly onProgress?: (progress: { readonly done: number; readonly total: number }) => void;
}

export type StreamlinerOptions = Omit<
  CompareOptions,
  "models" | "symmetryBreaking" | "countSolutions" | "seeds" | "measure"
> &
  RuleOptions;

export interface TableOptions {
  /** Markdown by default. */
  readonly format?: TableFormat;
  /** By default that of the comparison, or else time. */
  readonly measure?: MeasureName;
}

export interface InstanceOptions extends Omit<SolverOptions, "timeLimit">, RuleOptions {
  /** 10 by default. */
  readonly count?: number;
  readonly seed?: number;
  /** As in `["n=5..20"]`. */
  readonly ranges?: readonly string[];
  /** Parameters, whose sizes and numbers the new ones are to be near. */
  readonly like?: readonly Values[];
  /** The least and the most seconds that the recommended model is to take. */
  readonly graded?: readonly [number, number];
  /** Keep only those on which the recommended model finds a solution. */
  readonly satisfiable?: boolean;
}

const sourcesOf = (parameters: readonly Values[]): Source[] =>
  parameters.map((each, at) => valuesOf(each, `instance${at + 1}`));

function entrantsOf(
  spec: Specification,
  parameters: readonly Values[],
  { models: given, symmetryBreaking, timeLimit }: CompareOptions,
): Model[] {
  if (given && symmetryBreaking !== undefined)
    throw new TypeError(
      "symmetryBreaking is for the default portfolio: make your own models with it and without",
    );
  if (given || opened(spec).dialect === "prime") return [...(given ?? [])];
  const portfolio = [
    ...models(spec, { select: { portfolio: 8 }, symmetryBreaking: symmetryBreaking !== false }),
  ];
  const { withSymmetry, suited } = generate(opened(spec), {});
  const all =
    symmetryBreaking === "both"
      ? withVariants(portfolio, [{ symmetryBreaking: false }], withSymmetry)
      : portfolio;
  return suited(all, () => environmentsOf(opened(spec), sourcesOf(parameters), timeLimit));
}

/** Runs models on instances, and ranks them. The result is what `tincture compare` writes as JSON. */
export async function compare(
  spec: Specification,
  parameters: readonly Values[],
  options: CompareOptions = {},
): Promise<Comparison> {
  const { solver, savilerow, timeLimit, signal, jobs, race, store, onProgress } = options;
  checkTimeLimit(options);
  const entrants = entrantsOf(spec, parameters, options);
  return compareModels(opened(spec), entrants, sourcesOf(parameters), {
    solver,
    savilerow,
    timeLimit,
    signal,
    jobs,
    race,
    store,
    onProgress,
    countSolutions: options.countSolutions,
    seeds: options.seeds,
    measure: options.measure,
    recommended: options.models ? undefined : entrants[0]?.name,
  });
}

/** The table of models by instances, with each model's id and label and each solver's version. */
export function comparisonTable(comparison: Comparison, options: TableOptions = {}): string {
  const { format = "markdown", measure = comparison.measure ?? "time" } = options;
  if (!Object.hasOwn(TABLE_FORMATS, format)) throw new TypeError(`there is no format '${format}'`);
  if (!isMeasure(measure)) throw new TypeError(`there is no measure '${String(measure)}'`);
  return TABLE_FORMATS[format].write(comparison, measure);
}

/** Races streamliners on the recommended model. The result is what `streamliners.json` holds. */
export async function compareStreamliners(
  spec: Specification,
  parameters: readonly Values[],
  options: StreamlinerOptions = {},
): Promise<StreamlinerComparison> {
  const { solver, savilerow, timeLimit, signal, jobs, race, store, onProgress, rules } = options;
  checkTimeLimit(options);
  const inner = opened(spec);
  const {
    models: [complete],
    streamlined,
  } = generate(inner, { select: "recommended", rules });
  const field = {
    complete: complete!,
    streamlined,
    streamliners: streamlinersOf(inner, rulesOf(options)),
  };
  const settings = { solver, savilerow, timeLimit, signal, jobs, race, store, onProgress };
  return (await raceStreamliners(inner, field, sourcesOf(parameters), settings)).comparison;
}

/** Valid and distinct parameter files, the smallest first. There may be fewer than `count`. */
export async function instances(
  spec: Specification,
  options: InstanceOptions = {},
): Promise<{ readonly name: string; readonly text: string }[]> {
  const {
    count = 10,
    seed = 0,
    ranges,
    like = [],
    graded,
    satisfiable,
    solver,
    savilerow,
    signal,
  } = options;
  if (!Number.isInteger(count) || count < 1) throw new RangeError("count must be at least 1");
  if (!Number.isInteger(seed) || seed < 0) throw new RangeError("seed must be a whole number");
  if (graded && !(graded[0] >= 0 && graded[0] < graded[1]))
    throw new RangeError("graded must be two numbers of seconds, the lesser first");
  const generated = await generateInstances(opened(spec), rulesOf(options), {
    count,
    seed,
    ranges,
    graded,
    satisfiable,
    solver,
    savilerow,
    signal,
    like: sourcesOf(like),
  });
  return generated.instances.map(({ name, text }) => ({ name, text }));
}
