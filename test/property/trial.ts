/** The property: a model's Essence′ text, solved and decoded, has exactly the evaluator's solutions. */
import { createContext, Script } from "node:vm";
import {
  check,
  reportedFinds,
  statementsOf,
  type Specification,
} from "../../src/check/specification.js";
import type { Model } from "../../src/emit/model.js";
import { generateModels, spaceOf } from "../../src/emit/models.js";
import { compare } from "../../src/evaluate/values.js";
import { loadRules } from "../../src/files/rule-folders.js";
import type { UnnamedBreaking } from "../../src/symmetry/renaming.js";
import { formatDiagnostic, InputError } from "../../src/syntax/diagnostic.js";
import { parse } from "../../src/syntax/parse/parser.js";
import { readInstance } from "../../src/translate/instance.js";
import { openModel } from "../../src/translate/model.js";
import { showPrimeParameters } from "../../src/translate/prime.js";
import type { Case, Loaded } from "./generate.js";
import { showAssignment, type Expected } from "./oracle.js";
import { Random } from "./random.js";
import { breaches, LONG_LINE } from "./restrictions.js";
import type { Answer, Solver } from "./solvers.js";

export const FAMILIES = ["recommended", "unchannelled", "channelled", "kernel"] as const;
export type Family = (typeof FAMILIES)[number];

export interface Failure {
  /** The same for failures that probably have one cause. */
  readonly kind: string;
  readonly detail: string;
  readonly family: Family;
  readonly model?: Model;
  readonly primeParameters?: string;
}

export interface Problem extends Case, Loaded {
  readonly expected: Expected;
  readonly seed: number;
  readonly breaking?: Breaking;
}

/** How the symmetry of unnamed types is broken, and what that may leave out. */
export interface Breaking {
  readonly how: UnnamedBreaking;
  /** The names of the interchangeable values that are broken too. */
  readonly values?: readonly string[];
  /** For each assignment, the name of its class. */
  readonly classes: ReadonlyMap<string, string>;
  /** It leaves only one solution of each class. */
  readonly exact: boolean;
}

export interface Verdict {
  failure?: Failure;
  /** Models solved in full, and models of which only some solutions could be checked. */
  checked: number;
  skipped: number;
}

export const rules = loadRules([]);
const sandbox = createContext({});
const call = new Script("job()");

/** Rewriting that never ends has to show as a failure. */
function withinTime<T>(job: () => T): T {
  sandbox.job = job;
  return call.runInContext(sandbox, { timeout: 20_000 });
}

/** A sample would seldom hit an idiom's own representation, so comments name those to try first. */
export function modelsOf(
  { spec, seed, breaking }: Pick<Problem, "spec" | "seed" | "breaking">,
  family: Family,
  size: number,
): Model[] {
  const drawn = (represent: string[]): Model[] => [
    ...generateModels(spec, rules, {
      selection:
        family === "recommended"
          ? { kind: "recommended" }
          : { kind: "sample", size, seed: 4 * seed + FAMILIES.indexOf(family) },
      channelling: family === "channelled" || (family === "kernel" && seed % 3 === 0),
      symmetryBreaking: family !== "kernel",
      unnamedSymmetryBreaking: breaking?.how ?? "none",
      breakSymmetries: breaking?.values,
      represent,
    }).models,
  ];
  const named = [...spec.source.text.matchAll(/^\$ try (.*)/gm)].map(([, choice]) => choice!);
  const offered = named.filter((choice) => isOffered(spec, choice));
  // Restricted to one representation, a model would have nothing to channel.
  const free = offered.length === 0 || family === "channelled";
  return drawn(free ? [] : [new Random(seed).pick(offered)]);
}

function isOffered(spec: Specification, choice: string): boolean {
  const options = { channelling: false, symmetryBreaking: true, represent: [choice] };
  try {
    return spaceOf(spec, rules, { ...options, unnamedSymmetryBreaking: "none" }).count > 0n;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

type Fault = Pick<Failure, "kind" | "detail">;

function thrown(stage: string, error: unknown): Fault {
  const { message, stack = "" } = error as Error;
  const input = error instanceof InputError;
  const headline = input ? (error.diagnostics[0]?.message ?? "") : message.split("\n")[0]!;
  // Quoted names and numbers vary from case to case, but an operator's name tells causes apart.
  const general = headline.replace(input ? /'[^']*'|\d+/g : /[\w']+#\d+|\d+|: .*/g, "_");
  const detail = input ? message : stack.split("\n").slice(0, 9).join("\n");
  return { kind: `${stage}: ${general.slice(0, 60)}`, detail };
}

function differences(
  problem: Problem,
  found: readonly string[],
  answer: Answer,
  once: boolean,
): Fault | undefined {
  const { solutions } = problem.expected;
  const seen = new Set<string>();
  const repeated = found.filter((each) => seen.has(each) || !seen.add(each));
  const extra = [...seen].filter((each) => !solutions.has(each));
  const misjudged = found.flatMap((each, at) => {
    const { objective } = answer.solutions[at]!;
    return String(objective) === String(solutions.get(each))
      ? []
      : `${each}: ${objective}, not ${solutions.get(each)}`;
  });
  const classOf = (each: string): string => problem.breaking?.classes.get(each) ?? each;
  const met = new Set<string>();
  const alike = [...seen].filter((each) => met.has(classOf(each)) || !met.add(classOf(each)));
  const unmet = [...solutions.keys()].filter((each) => !met.has(classOf(each)));
  let missing = answer.complete ? unmet : [];
  if (answer.improving && found.length > 0) {
    const sign = statementsOf(problem.spec, "maximising")[0] ? 1 : -1;
    missing = missing.filter(
      (each) => sign * compare(solutions.get(each)!, solutions.get(found.at(-1)!)!) > 0,
    );
  }
  const faults = {
    "extra solutions": extra,
    "missing solutions": missing,
    "repeated solutions": once ? repeated : [],
    "two solutions of one class": problem.breaking?.exact ? alike : [],
    "wrong objective": misjudged,
  };
  const [kind, examples] = Object.entries(faults).find(([, list]) => list.length > 0) ?? [];
  if (!kind) return undefined;
  const counts = `expected ${solutions.size}, found ${found.length}; ${kind}:`;
  return { kind, detail: [counts, ...examples!.slice(0, 4)].join("\n  ") };
}

export async function tryModel(
  problem: Problem,
  model: Model,
  family: Family,
  solve: Solver,
): Promise<Failure | boolean> {
  const source = { name: "model.eprime", text: model.text };
  let primeParameters: string | undefined;
  const failure = (fault: Fault): Failure => ({ ...fault, family, model, primeParameters });
  let stage = "reading the model";
  try {
    const program = parse(source, "prime");
    const checked = check(program);
    const [breach] = breaches(
      program,
      checked,
      reportedFinds(problem.spec).length < statementsOf(problem.spec, "find").length,
    );
    const unfit = breach && {
      kind: `not for Savile Row: ${breach.rule}`,
      detail: formatDiagnostic({ severity: "error", message: breach.rule, span: breach.span }),
    };
    if (unfit && breach.rule !== LONG_LINE) return failure(unfit);
    const directions = [problem.spec, checked].map(
      (each) => statementsOf(each, "minimising", "maximising")[0]?.kind,
    );
    if (directions[0] !== directions[1])
      return failure({ kind: "wrong objective", detail: directions.join(" became ") });
    stage = "opening the manifest";
    const opened = openModel(source);
    const instance = readInstance(opened.specification, {
      name: "case.param",
      text: problem.parameters,
    });
    stage = "encoding";
    primeParameters = showPrimeParameters(opened.encode(instance));
    stage = "solving";
    const answer = await solve(checked, { name: "model.param", text: primeParameters });
    stage = "decoding";
    const found = answer.solutions.map(({ values }) =>
      showAssignment(problem.spec, problem.instance, opened.decode(instance, values)),
    );
    const fault = differences(problem, found, answer, family !== "kernel") ?? unfit;
    return fault ? failure(fault) : answer.complete;
  } catch (error) {
    return failure(thrown(stage, error));
  }
}

/** Tries up to `size` models of each family, and stops at the first serious failure. */
export async function trial(
  problem: Problem,
  families: readonly Family[],
  size: number,
  solve: Solver,
): Promise<Verdict> {
  const tally: Verdict = { checked: 0, skipped: 0 };
  const tried = new Set<string>();
  for (const family of families) {
    let models: Model[];
    try {
      models = withinTime(() => modelsOf(problem, family, size));
      if (models.length === 0) throw new Error("there is no model");
    } catch (error) {
      return { ...tally, failure: { ...thrown("refining", error), family } };
    }
    for (const model of models.filter(({ text }) => !tried.has(text))) {
      tried.add(model.text);
      const result = await tryModel(problem, model, family, solve);
      if (typeof result === "boolean") tally[result ? "checked" : "skipped"]++;
      else if (result.kind.endsWith(LONG_LINE)) tally.failure ??= result;
      else return { ...tally, failure: result };
    }
  }
  return tally;
}
