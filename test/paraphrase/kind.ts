/** The kind of a specification's recommended model, and the rewrite at which a paraphrase loses it. */
import { check } from "../../src/check/specification.js";
import { generateModels, spaceOf, USUAL_OPTIONS } from "../../src/emit/models.js";
import { candidatesIn } from "../../src/refine/layout/options.js";
import { NEW } from "../../src/rules/format.js";
import type { RuleSet } from "../../src/rules/rule-set.js";
import { InputError } from "../../src/syntax/diagnostic.js";
import { parse } from "../../src/syntax/parse/parser.js";
import type { Step } from "./paraphrase.js";

/** Every other word that Essence′ puts before a bracket is a global constraint. */
const NOT_GLOBAL = new Set([
  ...["int", "toInt", "sum", "product", "min", "max", "and", "or", "flatten", "catchUndef"],
  ...["factorial", "toSet", "cat", "list"],
]);

/** A reformulation that only gives a variable an attribute, as `Total(Matrix)` does, is no other representation. */
function unwrapped(choice: string, rules: RuleSet): string {
  const [, name, inner] = /^(\w+)\((.*)\)$/.exec(choice) ?? [];
  const addsAttribute = rules.files
    .flatMap(({ reformulations }) => reformulations)
    .some((each) => each.name === name && each.members.text === NEW);
  return addsAttribute ? unwrapped(inner!, rules) : choice;
}

/** As in `x=Matrix; y=Occurrence; allDiff; gcc`. */
export function kindOf(text: string, rules: RuleSet): string {
  const spec = check(parse({ name: "paraphrase.essence", text }));
  const selection = { kind: "recommended" } as const;
  const [model] = generateModels(spec, rules, { ...USUAL_OPTIONS, selection }).models;
  const calls = model!.text.replace(/\$.*/g, "").match(/\w+(?=\()/g) ?? [];
  const globals = new Set(calls.filter((word) => !NOT_GLOBAL.has(word)));
  const choices = model!.choices.map(
    ({ variable, representations }) => `${variable}=${unwrapped(representations.join("+"), rules)}`,
  );
  return [...choices, ...[...globals].sort()].join("; ");
}

/** What the constraints are found to say, as the rules that rest on it: those of each choice that is earned, and the implied ones. */
export function factsOf(text: string, rules: RuleSet): string {
  const spec = check(parse({ name: "paraphrase.essence", text }));
  const { finds, implications } = spaceOf(spec, rules, USUAL_OPTIONS).refinement;
  const earned = finds.flatMap(({ name, menus }) =>
    candidatesIn(menus)
      .filter(
        ({ premises = [], representation }) =>
          premises.length > 0 && representation.back?.text !== NEW,
      )
      .map(({ representation }) => `${name}: ${representation.name}`),
  );
  const implied = implications.map(({ consequence }) => consequence.rule.name);
  return [...new Set([...earned, ...implied])].sort().join("; ");
}

export interface Miss {
  readonly step: Step;
  /** The kind of model after it. */
  readonly kind: string;
}

/** Nothing if the last step has the expected kind. Otherwise the step after which none has. */
export function missOf(
  steps: readonly Step[],
  expected: string,
  see: (text: string) => string,
): Miss | undefined {
  let miss: Miss | undefined;
  for (const step of steps.toReversed()) {
    let kind: string;
    try {
      kind = see(step.text);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      kind = `refused: ${error.diagnostics[0]?.message}`;
    }
    if (kind === expected) break;
    miss = { step, kind };
  }
  return miss;
}

export const showMiss = ({ step, kind }: Miss, expected: string): string =>
  [
    `${step.rewrite}: ${step.before}`,
    `  into ${step.after}`,
    `  had  ${expected}`,
    `  has  ${kind}`,
  ].join("\n");
