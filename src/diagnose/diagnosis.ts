/** A conflict in the specification's own terms. This is also the form of `diagnose`'s JSON output. */
import type { Specification } from "../check/specification.js";
import { isStreamlined } from "../emit/manifest.js";
import { showValue } from "../evaluate/literal.js";
import type { RuleSet } from "../rules/rule-set.js";
import { displayName, typeOf } from "../syntax/build.js";
import { fail, locate, textOf, type Span } from "../syntax/diagnostic.js";
import { patternNames } from "../syntax/traverse.js";
import type { Instance } from "../translate/instance.js";
import { restrictionsOf, without } from "./attributes.js";
import { findConflict, type SearchOptions } from "./conflict.js";
import { parametersOf, type Named } from "./parameters.js";
import { findsUsedBy } from "./relaxation.js";
import { enter, type Requirement } from "./requirements.js";
import { causeOf, showCause } from "./undefined.js";

export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The source text, on one line. */
  readonly text: string;
}

export interface Culprit extends Place {
  /** An objective takes part by having to be defined. */
  readonly kind: "constraint" | "objective" | "attribute";
  /** Of an attribute, the variable whose domain has it. */
  readonly variable?: string;
  /** The conjunct that matters, where the constraint has others. */
  readonly part?: string;
  /** The instance of a `forAll` that matters: each name with its value in Essence, outermost first. */
  readonly bindings: readonly Named[];
  /** Set where it is false because something in it is always undefined. */
  readonly undefined?: string;
}

export interface Diagnosis {
  /** Only "unsatisfiable" comes with a conflict. "unknown" means that time ran out before either was shown. */
  readonly status: "unsatisfiable" | "satisfiable" | "unknown";
  /** Without any one member of the conflict, the others have a solution. */
  readonly minimal: boolean;
  readonly conflict: readonly Culprit[];
  /** The declarations of the variables concerned. Their ranges hold throughout. */
  readonly variables: readonly Place[];
  /** The values that the conflict and those ranges use, such as `seats`, `seats(top)` or an enum's `|Guest|`. */
  readonly parameters: readonly Named[];
}

const placeOf = (span: Span, text = textOf(span)): Place => ({
  file: span.source.name,
  ...locate(span),
  text,
});

function culpritOf(spec: Specification, instance: Instance, requirement: Requirement): Culprit {
  const { kind, whole, part, steps } = requirement;
  const environment = new Map(instance.environment);
  enter(requirement, environment);
  // A set pattern or a filtered generator binds the user's names by lettings, after a loop of the checker's.
  const names = steps.flatMap(({ pattern }) => patternNames(pattern)).filter(({ span }) => span);
  const bindings = names.flatMap((name) => {
    const value = environment.get(name.name);
    if (value === undefined) return [];
    return { name: displayName(name.name), value: showValue(value, typeOf(name), instance.enums) };
  });
  const cause = causeOf(spec, instance, requirement);
  const inner = cause?.bindings.length ? `for ${cause.bindings.join(", ")}, ` : "";
  return {
    kind,
    ...placeOf(whole),
    ...(part && { part: textOf(part) }),
    bindings,
    ...(cause && { undefined: inner + showCause(cause) }),
  };
}

export const DEFAULT_TIME_LIMIT = 60;

export async function diagnose(
  spec: Specification,
  instance: Instance,
  rules: RuleSet,
  { timeLimit = DEFAULT_TIME_LIMIT, ...options }: SearchOptions = {},
): Promise<Diagnosis> {
  if (isStreamlined(spec.source)) {
    const message = `${spec.source.name} is streamlined, so it cannot show that there is no solution`;
    fail(message, undefined, "diagnose its specification");
  }
  const found = await findConflict(spec, instance, rules, { ...options, timeLimit });
  if (typeof found === "string")
    return { status: found, minimal: false, conflict: [], variables: [], parameters: [] };
  const { requirements, restrictions, minimal } = found;
  const attributes = restrictions.map(({ variable, span }): Culprit => ({
    kind: "attribute",
    ...placeOf(span),
    variable,
    bindings: [],
  }));
  const finds = requirements.length > 0 ? findsUsedBy(spec, requirements) : found.finds;
  const blameless = finds
    .flatMap(restrictionsOf)
    .filter(({ span }) => !restrictions.some((each) => each.span === span));
  const domains = finds.map((find) => without(find, blameless).domain);
  return {
    status: "unsatisfiable",
    minimal,
    conflict: [...attributes, ...requirements.map((each) => culpritOf(spec, instance, each))],
    variables: finds.map(({ name, nameSpan, domain }) =>
      placeOf(nameSpan, `${name} : ${domain.span ? textOf(domain.span) : ""}`),
    ),
    parameters: parametersOf(spec, instance, requirements, domains),
  };
}
