/** Runs the property over a range of seeds, and reports the failures by kind. */
import { LimitExceeded } from "../../src/evaluate/arithmetic.js";
import { InputError } from "../../src/syntax/diagnostic.js";
import { generate, load, type Case } from "./generate.js";
import { solveByEnumeration } from "./oracle.js";
import { shrink } from "./shrink.js";
import type { Solver } from "./solvers.js";
import { trial, type Failure, type Family, type Problem } from "./trial.js";

export { enumerator, realSolver } from "./solvers.js";
export { FAMILIES } from "./trial.js";

export interface Settings {
  readonly families: readonly Family[];
  /** Each seed tries one of the families, in turn, and not all of them. */
  readonly rotate?: boolean;
  /** How many models of each family. */
  readonly models: number;
  readonly solver: Solver;
}

export interface Finding {
  readonly problem: Problem;
  readonly failure: Failure;
}

export class Campaign {
  /** Specifications, by how many of their assignments are solutions. */
  readonly solutions = { none: 0, some: 0, all: 0 };
  readonly models = { checked: 0, skipped: 0 };
  /** Seeds whose case is invalid or past the evaluator's limits, so that it has no answer. */
  readonly unanswered: number[] = [];
  readonly findings = new Map<string, Finding[]>();

  constructor(private readonly settings: Settings) {}

  async run(seed: number, written: Case = generate(seed)): Promise<void> {
    const { families, rotate, models, solver } = this.settings;
    const own = rotate ? [families[seed % families.length]!] : families;
    const problem = pose(written, seed);
    if (!problem) return void this.unanswered.push(seed);
    const { solutions, candidates } = problem.expected;
    this.solutions[solutions.size === 0 ? "none" : solutions.size < candidates ? "some" : "all"]++;
    const { checked, skipped, failure } = await trial(problem, own, models, solver);
    this.models.checked += checked;
    this.models.skipped += skipped;
    if (!failure) return;
    if (!this.findings.has(failure.kind)) this.findings.set(failure.kind, []);
    this.findings.get(failure.kind)!.push({ problem, failure });
  }

  async shrunk(finding: Finding, seconds: number): Promise<Finding> {
    const { family, kind } = finding.failure;
    let best = finding;
    const fails = async (smaller: Case): Promise<boolean> => {
      const problem = pose(smaller, finding.problem.seed);
      if (!problem) return false;
      // An edit changes the space of models, so the failing one has to be looked for again.
      const { failure } = await trial(problem, [family], 6, this.settings.solver);
      if (failure?.kind === kind) best = { problem, failure };
      return failure?.kind === kind;
    };
    await shrink(finding.problem, fails, seconds);
    return best;
  }

  summary(): string {
    const { none, some, all } = this.solutions;
    const failed = [...this.findings.values()].flat().length;
    return [
      `${none + some + all} specifications, ${failed} failed in ${this.findings.size} ways`,
      `solutions among the assignments: some ${some}, none ${none}, all ${all}`,
      `${this.models.checked} models solved in full, ${this.models.skipped} past the budget`,
      ...(this.unanswered.length > 0 ? [`no answer for seeds ${this.unanswered.join(" ")}`] : []),
    ].join("\n");
  }
}

export function pose({ specification, parameters }: Case, seed: number): Problem | undefined {
  try {
    const { spec, instance } = load({ specification, parameters });
    const expected = solveByEnumeration(spec, instance);
    return { specification, parameters, spec, instance, expected, seed };
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitExceeded) return undefined;
    throw error;
  }
}

export function describe({ problem, failure }: Finding): string {
  const { model, family, detail } = failure;
  const choices = model?.choices.map(
    (each) => `${each.variable}=${each.representations.join("+")}`,
  );
  const which = model ? ` ${model.id} (${choices!.join(", ")})` : "";
  const text = problem.specification.replace("language Essence 1.3\n", "");
  const parameters = problem.parameters && `$ parameters\n${problem.parameters}`;
  return `seed ${problem.seed}, ${family} model${which}\n${text}${parameters}${detail}\n`;
}
