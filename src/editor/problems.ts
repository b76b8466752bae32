/** What is wrong with a parameter file, a solution or a rule file, as places in that file. */
import { statementsOf, type Specification } from "../check/specification.js";
import { loadRules } from "../files/rule-folders.js";
import { checkBeside, readRuleFiles } from "../rules/load.js";
import { deadlineAfter, unlessLate } from "../engines/time-limit.js";
import {
  collectErrors,
  locate,
  MAX_ERRORS,
  type Diagnostic,
  type Source,
} from "../syntax/diagnostic.js";
import { parse, wholeOf } from "../syntax/parse/parser.js";
import { withinLimits } from "../translate/conditions.js";
import { requireLetting } from "../translate/read/definitions.js";
import { readInstance } from "../translate/instance.js";
import { holdsTables } from "../translate/parameters.js";
import { readSolution } from "../translate/solution.js";
import { validateSolution } from "../translate/validate.js";

/** Offsets in one text. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Problem extends Range {
  readonly severity: "error" | "warning" | "hint";
  /** With any hint on a second line. */
  readonly message: string;
  /** It has no place in this file, so its range is only the first line. */
  readonly isElsewhere?: boolean;
}

/** An editor asks at every key, so whatever takes longer than this is left to the commands. */
const SECONDS = 2;

/** The diagnostics that a step returns or throws. */
export function diagnosticsOf(
  source: Source,
  step: () => readonly Diagnostic[] | void,
): Diagnostic[] {
  const errors: Diagnostic[] = [];
  const limited = (): readonly Diagnostic[] | void => withinLimits(wholeOf(source), step);
  const returned = unlessLate(deadlineAfter(SECONDS), () => collectErrors(errors, limited));
  return [...errors, ...(returned ?? [])];
}

/** One that lies in another file goes on the first line, and says where it is. */
export function problemsIn(source: Source, diagnostics: readonly Diagnostic[]): Problem[] {
  const firstLine = { start: 0, end: source.text.search(/\n|$/) };
  return diagnostics.slice(0, MAX_ERRORS).map(({ severity, message, hint, ...places }) => {
    const span = places.cause?.source.name === source.name ? places.cause : places.span;
    const isHere = span?.source.name === source.name;
    const elsewhere = span && !isHere ? `${span.source.name}:${locate(span).line}: ` : "";
    const { start, end } = isHere ? span : firstLine;
    const clamped = (offset: number): number => Math.min(offset, source.text.length);
    const text = `${elsewhere}${message}${hint ? `\n${hint}` : ""}`;
    const range = { start: clamped(start), end: clamped(end) };
    return { severity, message: text, ...range, ...(!isHere && { isElsewhere: true }) };
  });
}

function checkSyntax(values: Source): void {
  if (!holdsTables(values)) parse(values).statements.forEach(requireLetting);
}

/** Without a specification, only the syntax can be checked. */
export const parameterProblems = (source: Source, spec: Specification | undefined): Problem[] =>
  problemsIn(
    source,
    diagnosticsOf(source, () => (spec ? readInstance(spec, source).warnings : checkSyntax(source))),
  );

/** Without a specification and a sound instance of it, only the syntax can be checked. */
export function solutionProblems(
  source: Source,
  spec: Specification | undefined,
  parameters: Source | undefined,
): Problem[] {
  if (!spec) return parameterProblems(source, undefined);
  const check = (): readonly Diagnostic[] | void => {
    const instance = collectErrors([], () => readInstance(spec, parameters));
    if (!instance) return checkSyntax(source);
    const values = readSolution(spec, instance, source);
    // To find values for what `findAux` declares would take a search.
    const isWhole = values.size === statementsOf(spec, "find").length;
    return isWhole ? validateSolution(spec, instance, values) : [];
  };
  return problemsIn(source, diagnosticsOf(source, check));
}

/** The mistakes that loading finds. Only `check-rules` says whether the rules are sound. */
export const ruleProblems = (source: Source): Problem[] =>
  problemsIn(
    source,
    diagnosticsOf(source, () => checkBeside(readRuleFiles([source]), loadRules([]).files)),
  );

/** Whether some YAML is meant as a rule file. Many other tools have a key `rules`, but no metavariables. */
export const looksLikeRules = (text: string): boolean =>
  /^(?:representation|reformulations|streamliners|neighbourhoods):/m.test(text) ||
  (/^global:/m.test(text) && /^\s+operands:/m.test(text)) ||
  (/^(?:rules|attributes|globals|implied|channels|normalisations|lemmas):/m.test(text) &&
    /\b(?:match|for): .*\?[A-Za-z]/.test(text));
