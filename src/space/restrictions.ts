/** Reads `--represent` and `--responses-representation`, which narrow the choices open to a variable. */
import type { Specification } from "../check/specification.js";
import {
  candidatesIn,
  countOf,
  menusWith,
  nthChoices,
  parseChoices,
  showChoices,
  type ChoicePattern,
  type Menu,
} from "../refine/layout/options.js";
import type { Variable } from "../refine/layout/variables.js";
import { cached } from "../syntax/containers.js";
import { didYouMean, fail } from "../syntax/diagnostic.js";
import { isAt, isPlace, placeOf } from "./sites/places.js";
import type { Refinement } from "./refinement.js";
import type { Site } from "./sites/sites.js";

const LISTED = 30n;

function listChoices(menus: readonly Menu[], most = LISTED): string[] {
  const count = countOf(menus);
  const shown = Array.from({ length: Number(count < most ? count : most) }, (_, at) =>
    showChoices(nthChoices(menus, BigInt(at))),
  );
  return count > most ? [...shown, `and ${count - most} more`] : shown;
}

/** How many of a variable's choices have a number that `x:2` can name. */
const NUMBERED = 1000n;

/** The last `since` of the release that first numbered the choices. */
const FIRST_NUMBERED = 2;

/**
 * A variable's choices as they are numbered from 1. One with no representation has a single, empty one.
 * Those of later representations come last, so that the numbers in a script keep their meaning.
 */
export function numberedChoices({ menus }: Variable): string[] {
  const sinces = candidatesIn(menus).map(({ representation }) => representation.data.since);
  const choices = [...new Set([FIRST_NUMBERED, ...sinces])]
    .filter((since) => since >= FIRST_NUMBERED)
    .sort((a, b) => a - b)
    .map((since) => menusWith(menus, ({ data }) => data.since <= since))
    .flatMap((kept) => listChoices(kept, NUMBERED).slice(0, Number(NUMBERED)));
  return [...new Set(choices)].slice(0, Number(NUMBERED));
}

/** `x:2` as `x=…`, or as nothing if `x` has no representation to choose. */
function byName(text: string, variables: ReadonlyMap<string, Variable>): string[] {
  const [, name = "", number] = /^\s*([^=]+?)\s*:\s*(\d+)\s*$/.exec(text) ?? [];
  if (!number) return [text];
  const variable =
    variables.get(name) ??
    fail(`'${name}' is not a variable`, undefined, didYouMean(name, variables.keys()));
  const choices = numberedChoices(variable);
  const choice = choices[Number(number) - 1];
  if (choice === undefined)
    fail(`'${name}' has no representation ${number}: they are numbered 1 to ${choices.length}`);
  return choice ? [`${name}=${choice}`] : [];
}

export function variableNamed({ declarations: { variables } }: Refinement, name: string): Variable {
  const variable = variables.get(name);
  if (variable && variable.menus.length > 0) return variable;
  const open = [...variables.values()]
    .filter(({ menus }) => menus.length > 0)
    .map((each) => each.name);
  const hint = `${didYouMean(name, open) ?? ""} those with representations: ${open.join(", ") || "none"}`;
  return fail(`'${name}' is not a variable with a representation`, undefined, hint.trim());
}

const fits = (menus: readonly Menu[], patterns: readonly ChoicePattern[]): boolean =>
  patterns.length <= menus.length &&
  patterns.every(({ name, inner }, at) =>
    menus[at]?.some((each) => each.representation.name === name && fits(each.menus, inner)),
  );

/** What the user wrote for a variable's choice, if some choice fits it. */
export function patternsFor(variable: Variable, choice: string): ChoicePattern[] {
  const patterns = parseChoices(choice);
  if (patterns && fits(variable.menus, patterns)) return patterns;
  const listed = listChoices(variable.menus).map((each) => `\n    ${each}`);
  const guess = didYouMean(choice, numberedChoices(variable));
  const hint = `${guess ? `${guess} ` : ""}its representations are:${listed.join("")}`;
  return fail(`'${variable.name}' cannot be represented as '${choice}'`, undefined, hint);
}

export function refuseGiven({ name, role }: Variable): void {
  if (role === "given")
    fail(
      `'${name}' is not a decision variable, so its representation is fixed everywhere or nowhere`,
    );
}

/** The constraints at a place such as `12` or `12.2`, of those that mention a variable. */
export function sitesAt(
  spec: Specification,
  { variable, sites }: { readonly variable: Variable; readonly sites: readonly Site[] },
  place: string,
): Site[] {
  const found = sites.filter(({ span }) => isAt(spec, span, place));
  if (found.length > 0) return found;
  const inOrder = sites.toSorted((a, b) => a.span.start - b.span.start);
  const places = inOrder.map(({ span }) => placeOf(spec, span));
  const hint = places[0] ? `those that do start at ${places.join(", ")}` : "none does";
  const message = `no constraint that chooses a representation of '${variable.name}' starts at line ${place}`;
  return fail(message, undefined, hint);
}

/** The place of the encoding that the search uses. */
export const SEARCH = "search";

/** One alternative that the user leaves open. */
export interface Restriction {
  readonly patterns: readonly ChoicePattern[];
  /** `SEARCH`, or where a constraint starts. Absent if it is for the whole variable. */
  readonly place?: string;
}

const WRITTEN = /^\s*([^=@]+?)\s*=([^@]*)(?:@(.*))?$/s;

const HOW_TO_WRITE = `write it as 'x=Explicit(Occurrence)', or for one place as 'x=Explicit@12' or 'x=Explicit@${SEARCH}'`;

export function restrictions(
  refinement: Refinement,
  represent: readonly string[],
): Map<Variable, Restriction[]> {
  const found = new Map<Variable, Restriction[]>();
  for (const text of represent.flatMap((each) => byName(each, refinement.declarations.variables))) {
    const [, name = "", choice = "", list] = WRITTEN.exec(text) ?? [];
    const places = list?.split(",").map((place) => place.trim());
    if (!parseChoices(choice) || places?.some((place) => place !== SEARCH && !isPlace(place)))
      fail(`cannot read --represent '${text}'`, undefined, HOW_TO_WRITE);
    const variable = variableNamed(refinement, name);
    if (places) refuseGiven(variable);
    const patterns = patternsFor(variable, choice.trim());
    for (const place of places ?? [undefined])
      cached(found, variable, () => []).push({ patterns, place });
  }
  return found;
}
