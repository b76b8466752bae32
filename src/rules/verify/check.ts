/** Checks rules against the evaluator: in full on small instances, and by samples on larger ones. */
import { InputError, type Diagnostic, type Span } from "../../syntax/diagnostic.js";
import type { Global } from "../../syntax/globals.js";
import type { RuleFile } from "../format.js";
import {
  ruleSet,
  type ImpliedRule,
  type Representation,
  type Rewrite,
  type RuleSet,
} from "../rule-set.js";
import type { Template } from "../templates.js";
import { checkAttribute } from "./attribute.js";
import { checkChannel } from "./channels/check.js";
import { checkMeaning } from "./globals/claims.js";
import { namedForms, placeOfForm, Trial } from "./globals/forms.js";
import { checkImplied } from "./implied.js";
import { sampleImplied } from "./larger/implied.js";
import { sampleRepresentation, type Sampled } from "./larger/representation.js";
import { sampleGeneralRewrite, sampleOwnRewrite } from "./larger/rewrites.js";
import { checkNeighbourhood } from "./neighbourhood.js";
import { Refuted, Untried, USUAL_REACH, type Failure, type Reach, type Tally } from "./outcome.js";
import { checkAllUsed } from "./premises.js";
import { checkRepresentation, type Encoded } from "./representation.js";
import { checkGeneralRewrite, checkOwnRewrite } from "./rewrite.js";
import { checkStreamliner } from "./streamliner.js";
import { subjectsOf } from "./subjects.js";

export interface Verdict extends Readonly<Tally> {
  readonly kind:
    | "representation"
    | "rewrite"
    | "attribute"
    | "reformulation"
    | "implied"
    | "streamliner"
    | "neighbourhood"
    | "channel"
    | "global"
    | "file";
  readonly name: string;
  readonly span: Span;
  readonly failure?: Failure;
  /** Why the check is inconclusive, if it is. */
  readonly doubt?: Diagnostic;
}

const RAISE = "raise the bounds, or check it on a specification of your own";

/** Finding nothing against a rule counts only if it was tried on something. */
function requireSubstance(subject: string, span: Span, tally: Tally): void {
  const { cases, trivial, tooLarge, unchecked } = tally;
  const hint = tooLarge
    ? `some instances are too large, or have an infinite part: ${RAISE}`
    : `no other operands or domains were found that fit its pattern and its 'when': ${RAISE}`;
  if (cases === 0)
    throw new Untried(`no instance exercised ${subject}`, span, hint.replace(" other", ""));
  if (cases === trivial) throw new Untried(`only trivial cases exercised ${subject}`, span, hint);
  if (unchecked[0])
    throw new Untried(`${subject} is too large to check ${unchecked[0]}`, span, "raise the effort");
}

function judge(
  kind: Verdict["kind"],
  name: string,
  span: Span,
  check: (tally: Tally) => void,
): Verdict {
  const counts = { instances: 0, sampled: 0, own: 0, cases: 0, trivial: 0, tooLarge: 0 };
  const tally: Tally = { ...counts, unchecked: [] };
  try {
    check(tally);
    requireSubstance(
      `the ${kind === "implied" ? "implied constraint" : kind} '${name}'`,
      span,
      tally,
    );
    return { kind, name, span, ...tally };
  } catch (error) {
    if (error instanceof Refuted) return { kind, name, span, ...tally, failure: error.failure };
    if (error instanceof Untried) {
      const { message, hint } = error;
      const doubt: Diagnostic = { severity: "warning", message, span: error.span, hint };
      return { kind, name, span, ...tally, doubt };
    }
    if (!(error instanceof InputError)) throw error;
    return {
      kind,
      name,
      span,
      ...tally,
      failure: { ...error.diagnostics[0]!, counterexample: [] },
    };
  }
}

/** The encodings of a representation, on which the rules in its file are checked. */
interface Instances {
  small: readonly Encoded[];
  larger: readonly Sampled[];
}

function checkWhole(
  representation: Representation,
  rules: readonly Rewrite[],
  tally: Tally,
  reach: Reach,
  instances: Instances = { small: [], larger: [] },
): void {
  const used = new Set<Template>();
  instances.small = checkRepresentation(representation, rules, tally, reach.assignments, used);
  instances.larger = sampleRepresentation(representation, rules, tally, reach, used);
  if (tally.cases > 0) checkAllUsed(representation.premises, used);
}

function checkWholeImplied(rule: ImpliedRule, tally: Tally, reach: Reach): void {
  const used = new Set<Template>();
  checkImplied(rule, tally, reach.assignments, used);
  sampleImplied(rule, tally, reach, used);
  if (tally.cases > 0) checkAllUsed(rule.premises, used);
}

function checkRewrite(rule: Rewrite, instances: Instances, tally: Tally, reach: Reach): void {
  if (!rule.owner)
    return sampleGeneralRewrite(rule, checkGeneralRewrite(rule, tally), tally, reach);
  checkOwnRewrite(rule, instances.small, tally);
  sampleOwnRewrite(rule, instances.larger, tally);
}

/** A faulty meaning is no measure for the forms. Only a solver can say what its predicates do. */
function* checkGlobal(global: Global, reach: Reach): Generator<Verdict> {
  const { name, meaning } = global.data;
  const trial = new Trial(global, reach);
  const verdict = judge("global", name, placeOfForm(global, meaning), (tally) =>
    checkMeaning(trial, tally),
  );
  yield verdict;
  if (verdict.failure) return;
  for (const [title, form] of namedForms(global).filter(([, { calls }]) => !calls))
    yield judge("global", title, placeOfForm(global, form), (tally) =>
      trial.check(title, form, tally),
    );
}

/**
 * A verdict on each thing that the file defines. The rules of a faulty or untried representation get none.
 * `rules` has the representations that its channels name.
 */
export function* checkRuleFile(
  file: RuleFile,
  reach: Reach = USUAL_REACH,
  rules: RuleSet = ruleSet([file]),
): Generator<Verdict> {
  const subjects = subjectsOf(file);
  const { representation, reformulations, rewrites, attributes, implied, streamliners, channels } =
    subjects;
  if (subjects.global) yield* checkGlobal(subjects.global, reach);
  for (const rule of attributes) {
    yield judge("attribute", rule.attribute, rule.span, (tally) =>
      checkAttribute(rule, tally, reach),
    );
  }
  for (const rule of reformulations) {
    yield judge("reformulation", rule.name, rule.span, (tally) =>
      checkWhole(rule, [], tally, reach),
    );
  }
  for (const rule of implied) {
    yield judge("implied", rule.name, rule.span, (tally) => checkWholeImplied(rule, tally, reach));
  }
  for (const rule of streamliners) {
    yield judge("streamliner", rule.name, rule.span, (tally) =>
      checkStreamliner(rule, tally, reach),
    );
  }
  for (const data of file.neighbourhoods) {
    const span = { source: subjects.source, start: data.at, end: data.at + 1 };
    yield judge("neighbourhood", data.name, span, (tally) =>
      checkNeighbourhood(subjects.source, data, tally),
    );
  }
  const instances: Instances = { small: [], larger: [] };
  if (representation) {
    const verdict = judge("representation", representation.name, representation.span, (tally) =>
      checkWhole(representation, rewrites, tally, reach, instances),
    );
    yield verdict;
    if (verdict.failure || verdict.cases === 0) return;
  }
  for (const rule of rewrites) {
    yield judge("rewrite", rule.name, rule.span, (tally) =>
      checkRewrite(rule, instances, tally, reach),
    );
  }
  for (const rule of channels) {
    yield judge("channel", rule.name, rule.span, (tally) =>
      checkChannel(rule, rules, tally, reach),
    );
  }
}

export type Outcome = "passed" | "failed" | "inconclusive";

export function outcomeOf(verdicts: readonly Verdict[]): Outcome {
  if (verdicts.some(({ failure }) => failure)) return "failed";
  return verdicts.some(({ doubt }) => doubt) ? "inconclusive" : "passed";
}

/** What a file would be used with. */
export interface Surroundings {
  /** The files that are checked, and the built-in ones. */
  readonly rules: RuleSet;
  readonly clashes: readonly Diagnostic[];
}

/** Like `checkRuleFile`, but nothing passes in a file that has no rules, or that one of the `clashes` makes unusable. */
export function* checkUsableFile(
  file: RuleFile,
  { rules, clashes }: Surroundings,
  reach: Reach = USUAL_REACH,
): Generator<Verdict> {
  const clash = clashes.find(({ span }) => span?.source.name === file.path);
  let isBare = true;
  for (const verdict of checkRuleFile(file, reach, rules)) {
    isBare = false;
    yield clash && !verdict.failure ? { ...verdict, doubt: clash } : verdict;
  }
  if (!isBare) return;
  const span = { source: { name: file.path, text: file.text }, start: 0, end: 1 };
  yield judge("file", file.path, span, () => {
    throw new Untried("this file has no rules", span);
  });
}
