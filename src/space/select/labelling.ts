/** From a point of a space to its label, and back. */
import { nthChoices, numberOf, restricted, showChoices } from "../../refine/layout/options.js";
import { isRepresented, type Variable } from "../../refine/layout/variables.js";
import { streamlinersOf, type Assumed, type Streamliner } from "../../streamline/streamliners.js";
import { cached, zip } from "../../syntax/containers.js";
import { didYouMean, fail } from "../../syntax/diagnostic.js";
import type { Axis } from "../axis.js";
import { placeOf } from "../sites/places.js";
import { compact, type Numbers, type Point } from "../point.js";
import type { Site } from "../sites/sites.js";
import { patternsFor, refuseGiven, sitesAt, variableNamed } from "../restrictions.js";
import type { Space } from "../space.js";
import { showLabel, squeezed, type Label, type Represented } from "./label.js";
import { settingsAt } from "./symmetries.js";

/** One model: where it is in which space, and what is added to it. */
export interface Chosen {
  readonly space: Space;
  readonly point: Point;
  readonly streamliners: readonly Assumed[];
}

export const choiceName = ({ menus }: Variable, number: bigint): string =>
  squeezed(showChoices(nthChoices(menus, number)));

function represented(space: Space, { variable, sites }: Axis, numbers: Numbers): Represented {
  const [search, ...others] = numbers;
  const places = new Map<bigint, string[]>();
  const inOrder = zip(sites, others).sort(([a], [b]) => a.span.start - b.span.start);
  for (const [{ span }, number] of inOrder) {
    if (number !== search)
      cached(places, number, () => []).push(placeOf(space.refinement.spec, span));
  }
  return {
    variable: variable.name,
    searched: choiceName(variable, search),
    others: [...places].map(([number, own]) => ({
      choice: choiceName(variable, number),
      places: own,
    })),
  };
}

/** Where names are the same, each after the first is followed by its position among them. */
function toldApart(names: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return names.map((name) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count > 1 ? `${name}#${count}` : name;
  });
}

/** One for each of the space's implications. */
const impliedNames = ({ refinement }: Space): string[] =>
  toldApart(
    refinement.implications.map(({ name, span }) =>
      squeezed(`${name.replace(/, line \d+\)$/, ")")}@${placeOf(refinement.spec, span)}`),
    ),
  );

const streamlinerNames = new WeakMap<Space, ReadonlyMap<string, Streamliner>>();

/** The built-in ones come first, so a user's rule changes none of their names. */
function streamlinersByName(space: Space): ReadonlyMap<string, Streamliner> {
  return cached(streamlinerNames, space, () => {
    const { spec, declarations } = space.refinement;
    const all = streamlinersOf(spec, declarations.scope().session.rules);
    const names = all.map(({ onVariable, name }) => squeezed(`${onVariable}:${name}`));
    return new Map(zip(toldApart(names), all));
  });
}

/** One from a stored short list may be of a rule that is not loaded. */
function streamlinerName(space: Space, { name, constraint }: Assumed): string {
  const found = [...streamlinersByName(space)].find(([, each]) => each.constraint === constraint);
  return found?.[0] ?? squeezed(name);
}

export function streamlinerNamed(space: Space, name: string): Streamliner {
  const known = streamlinersByName(space);
  const found = known.get(name);
  if (found) return found;
  const hint = didYouMean(name, known.keys()) ?? "'tincture streamlining' lists them";
  return fail(`there is no streamliner '${name}'`, undefined, hint);
}

export function labelOf({ space, point, streamliners }: Chosen): string {
  const { allowed, declarations } = space.refinement;
  const finds = zip(space.axes, point)
    .filter(([{ variable }, numbers]) =>
      numbers.some((number) => isRepresented({ variable, number })),
    )
    .map(([axis, numbers]) => represented(space, axis, numbers));
  const givens = [...declarations.variables.values()].flatMap((variable) =>
    (allowed.get(variable) ?? []).map((number) => ({
      variable: variable.name,
      searched: choiceName(variable, number),
      others: [],
    })),
  );
  return showLabel({
    variables: [...finds, ...givens],
    implied: impliedNames(space).filter((_, at) => point[space.axes.length + at]?.[0] === 1n),
    ...settingsAt(space, point),
    streamliners: streamliners.map((each) => streamlinerName(space, each)),
  });
}

/** A label has to spell a choice out, even if only one fits today: other rules may offer more. */
export function choiceNamed(variable: Variable, choice: string): bigint {
  const menus = restricted(variable.menus, [patternsFor(variable, choice)]);
  const number = numberOf(variable.menus, nthChoices(menus, 0n));
  const whole = choiceName(variable, number);
  if (whole !== choice) {
    const message = `'${variable.name}=${choice}' does not say every representation inside`;
    fail(message, undefined, `did you mean '${whole}'? To leave them open, use --represent`);
  }
  return number;
}

function numbersFor(space: Space, axis: Axis, { searched, others }: Represented): Numbers {
  const { variable, sites } = axis;
  const search = choiceNamed(variable, searched);
  const own = new Map<Site, bigint>();
  for (const { choice, places } of others) {
    const number = choiceNamed(variable, choice);
    for (const site of places.flatMap((at) => sitesAt(space.refinement.spec, axis, at))) {
      if ((own.get(site) ?? number) !== number) {
        const message = `the label gives this constraint two representations of '${variable.name}'`;
        fail(message, site.span);
      }
      own.set(site, number);
    }
  }
  return compact([search, ...sites.map((site) => own.get(site) ?? search)]);
}

export function pointLabelled(space: Space, label: Label): Point {
  const terms = new Map<Variable, Represented>();
  for (const term of label.variables) {
    const variable = variableNamed(space.refinement, term.variable);
    if (terms.has(variable)) fail(`the label names '${term.variable}' twice`);
    if (term.others.length > 0) refuseGiven(variable);
    terms.set(variable, term);
  }
  const choices = space.axes.map((axis): Numbers => {
    const { variable } = axis;
    const term = terms.get(variable);
    if (term) return numbersFor(space, axis, term);
    if (!isRepresented({ variable, number: 0n })) return [0n];
    const example = `${variable.name}=${choiceName(variable, variable.initial)}`;
    const hint = `add a term such as '${example}'. To leave it open, use --represent`;
    return fail(`the label does not say how '${variable.name}' is represented`, undefined, hint);
  });
  const names = impliedNames(space);
  for (const name of label.implied.filter((each) => !names.includes(each))) {
    const hint = didYouMean(name, names) ?? `this specification has ${names.join(", ") || "none"}`;
    fail(`there is no implied constraint '${name}'`, undefined, hint);
  }
  return [...choices, ...names.map((name): Numbers => [label.implied.includes(name) ? 1n : 0n])];
}
