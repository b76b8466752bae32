/** Parameter files for a specification. */
import type { Specification } from "../check/specification.js";
import type { Measurement } from "../compare/results.js";
import { Runner } from "../compare/runs/runner.js";
import { RunStore } from "../compare/store.js";
import { generateModels, USUAL_OPTIONS } from "../emit/models.js";
import type { RuleSet } from "../rules/rule-set.js";
import { instancesOf } from "../solve/batch/instances.js";
import { openSolver, forMeasuring, type SolverSettings } from "../solve/solvers.js";
import { InputError, type Diagnostic, type Source } from "../syntax/diagnostic.js";
import { gradedInstances, type Timed, type Yield } from "./graded.js";
import { guideFor, type Guide, type Window } from "./guide.js";
import { readRanges } from "./ranges.js";
import { InstanceSource } from "./source.js";

export interface GeneratedInstance {
  /** With the seed in it, as in `seed0-001.param`, so that another seed replaces no file. */
  readonly name: string;
  /** The parameter file. */
  readonly text: string;
  /** What the recommended model took, if it was run. */
  readonly seconds?: number;
}

export interface GenerateOptions extends SolverSettings {
  readonly count: number;
  readonly seed?: number;
  /** As `--range` takes them. */
  readonly ranges?: readonly string[];
  readonly like?: readonly Source[];
  /** The least and most seconds that the recommended model is to take. */
  readonly graded?: Window;
  /** Keep only instances on which the recommended model finds a solution. */
  readonly satisfiable?: boolean;
  /** A folder in which the runs are kept, so that the same search gives the same instances again. */
  readonly store?: string;
  /** Ends the search, with the instances that it has by then. */
  readonly signal?: AbortSignal;
  readonly onRun?: (run: Measurement) => void;
}

/** Where only a solution is asked for, it has to come within this time. */
const SECONDS_FOR_A_SOLUTION = 10;

async function drawnInstances(
  source: InstanceSource,
  guide: Guide,
  { count, signal }: GenerateOptions,
): Promise<Yield> {
  const found: Timed[] = [];
  while (found.length < count && !signal?.aborted) {
    const drawn = await source.next(guide);
    if ("reason" in drawn) return { found, obstacle: drawn };
    found.push(drawn);
  }
  return { found };
}

function recommendedModel(spec: Specification, rules: RuleSet): Source {
  if (spec.dialect === "prime") return spec.source;
  const [model] = generateModels(spec, rules, {
    selection: { kind: "recommended" },
    ...USUAL_OPTIONS,
  }).models;
  return model!;
}

async function measuredInstances(
  spec: Specification,
  rules: RuleSet,
  source: InstanceSource,
  guide: Guide,
  options: GenerateOptions,
): Promise<Yield> {
  const {
    count,
    graded: band,
    satisfiable = false,
    signal = new AbortController().signal,
  } = options;
  // Of several solvers to be compared, the first does the grading.
  const settings = forMeasuring({ ...options, solver: options.solver?.split(",")[0] });
  openSolver(settings);
  const shared = {
    specification: spec.source,
    dialect: spec.dialect,
    model: recommendedModel(spec, rules),
    settings,
    timeLimit: band?.[1] ?? SECONDS_FOR_A_SOLUTION,
  };
  const runner = new Runner();
  const store = new RunStore(options.store);
  const measure = async (text: string): Promise<Measurement> => {
    const task = { ...shared, parameters: { name: "a drawn instance", text } };
    const key = store.keyOf(task);
    const run = store.load(key) ?? (await runner.run(task, signal));
    if (!signal.aborted) store.save(key, run);
    options.onRun?.(run);
    return run;
  };
  try {
    return await gradedInstances(spec, source, guide, {
      count,
      band,
      satisfiable,
      signal,
      measure,
    });
  } finally {
    runner.close();
  }
}

/** Roughly how large an instance is: by its length, and then by its numbers. */
function heftOf({ text }: Timed): number {
  const total = (text.match(/\d+/g) ?? []).reduce((sum, each) => sum + Number(each), 0);
  return text.length + total / (total + 1);
}

/**
 * Valid and distinct instances, the smallest first. If there are too few, `shortfall` says why. Throws
 * `InputError` if there is none.
 */
export async function generateInstances(
  spec: Specification,
  rules: RuleSet,
  options: GenerateOptions,
): Promise<{ instances: GeneratedInstance[]; shortfall?: Diagnostic }> {
  const { count, seed = 0, ranges = [], like = [] } = options;
  const source = new InstanceSource(spec, rules, seed);
  const samples =
    like.length > 0 ? instancesOf(spec, like).flatMap(({ instance }) => instance ?? []) : [];
  const guide = guideFor(spec, readRanges(spec, ranges), samples);
  const { found, obstacle } = await (options.graded || options.satisfiable
    ? measuredInstances(spec, rules, source, guide, options)
    : drawnInstances(source, guide, options));
  if (obstacle && found.length === 0) throw new InputError([obstacle.reason]);
  const digits = Math.max(3, String(count).length);
  const instances = found
    .map((each) => ({ ...each, heft: (options.graded && each.seconds) ?? heftOf(each) }))
    .sort((a, b) => a.heft - b.heft)
    .map(({ text, seconds }, at) => ({
      name: `seed${seed}-${String(at + 1).padStart(digits, "0")}.param`,
      text,
      ...(seconds !== undefined && { seconds }),
    }));
  const message = `there are only ${found.length} of ${count} instances: ${obstacle?.reason.message}`;
  return { instances, shortfall: obstacle && { ...obstacle.reason, severity: "warning", message } };
}
