/** Checking rule files, as `check-rules` does. */
import { loadRulesToCheck } from "../files/rule-folders.js";
import { checkUsableFile, outcomeOf } from "../rules/verify/check.js";
import { ownOf } from "../rules/verify/larger/own.js";
import { reachOf } from "../rules/verify/outcome.js";
import { describeFailure, headline } from "../rules/verify/report.js";
import { formatDiagnostic } from "../syntax/diagnostic.js";
import { readInstance } from "../translate/instance.js";
import {
  opened,
  parametersOf,
  ruleSourcesOf,
  type RuleOptions,
  type Specification,
  type Values,
} from "./inputs.js";

export interface CheckRulesOptions extends RuleOptions {
  /** The most elements of a sampled domain. */
  readonly maxSize?: number;
  /** The most assignments that are listed for one small domain. */
  readonly maxAssignments?: number;
  /** Multiplies the number of sampled instances, and the work that a large one may take. */
  readonly effort?: number;
  /** The rules are also checked on its domains. */
  readonly spec?: Specification;
  /** For `spec`, if it has givens. */
  readonly parameters?: Values;
}

export interface RuleVerdict {
  readonly file: string;
  /** The rule's, or the file's if it has none. */
  readonly name: string;
  readonly outcome: "passed" | "failed" | "inconclusive";
  readonly cases: number;
  /** Unless it passed, the place and the reason, with any counterexample. */
  readonly message?: string;
}

export interface RulesReport {
  readonly outcome: RuleVerdict["outcome"];
  readonly summary: string;
  readonly verdicts: readonly RuleVerdict[];
}

/** Without `rules`, it checks the built-in ones. Throws `InputError` for a file that does not load. */
export function checkRules(options: CheckRulesOptions = {}): RulesReport {
  const { maxSize, maxAssignments, effort, spec, parameters } = options;
  for (const [name, value] of Object.entries({ maxSize, maxAssignments, effort })) {
    if (value !== undefined && !(Number.isInteger(value) && value >= 1))
      throw new RangeError(`${name} must be a whole number, at least 1`);
  }
  if (parameters !== undefined && !spec) throw new TypeError("parameters need a spec");
  const inner = spec && opened(spec);
  const own = inner && ownOf(inner, [readInstance(inner, parametersOf(parameters)).environment]);
  const reach = reachOf(options, !options.rules?.length, own);
  const { files, ...surroundings } = loadRulesToCheck(...ruleSourcesOf(options));
  const all = files.flatMap((file) => [...checkUsableFile(file, surroundings, reach)]);
  const verdicts = all.map((verdict): RuleVerdict => {
    const { span, name, cases, failure, doubt } = verdict;
    const message = failure ? describeFailure(failure) : doubt && formatDiagnostic(doubt);
    const outcome = outcomeOf([verdict]);
    return { file: span.source.name, name, outcome, cases, ...(message && { message }) };
  });
  return { outcome: outcomeOf(all), summary: headline(all), verdicts };
}
