/** Gathers the refined pieces of one model. */
import { and, isTrue } from "../algebra/scalars.js";
import type { HelperVariable } from "../refine/globals/lift.js";
import { nthChoices, showChoices } from "../refine/layout/options.js";
import type { Obligation } from "../refine/layout/structure.js";
import type { Encoding, Variable } from "../refine/layout/variables.js";
import { checkedConstraint, type Assumed } from "../streamline/streamliners.js";
import type { NonEmpty } from "../syntax/containers.js";
import { locate, textOf, type Span } from "../syntax/diagnostic.js";
import { asPrime, type PrimeExpr } from "../syntax/prime.js";
import type { Expr } from "../syntax/tree.js";
import type { Point } from "./point.js";
import type { RefinedSite } from "./refinement.js";
import type { Implication, Site } from "./sites/sites.js";
import type { Branches } from "./search/globals.js";
import { searchOrder } from "./search/search.js";
import type { Space } from "./space.js";
import {
  notesOfTypes,
  notesOfValues,
  noting,
  renamingOrigin,
  type SymmetryNote,
} from "./symmetry-notes.js";

export interface Constraint {
  /** Where it came from. */
  readonly origin: string;
  /** The constraint or declaration that it is for. */
  readonly span: Span;
  /** The variable, if it is for one. */
  readonly owner?: string;
  /** It is one of the specification's own. */
  readonly stated?: boolean;
  readonly value: PrimeExpr;
  /** The names of the symmetries that it breaks. */
  readonly breaks?: readonly string[];
  /** It is structure that only chooses one of a value's encodings. */
  readonly isCanonical?: boolean;
  /** Set if it is the decomposition of globals: the constraint with them whole, and the helpers that it adds. */
  readonly decomposes?: { readonly whole: PrimeExpr; readonly helpers: readonly string[] };
}

export interface RefinedModel {
  /** For each decision variable, the one searched on first. */
  readonly encodings: readonly NonEmpty<Encoding>[];
  /** The implications that it has, and the variables that they add. */
  readonly implied: readonly string[];
  readonly derived: readonly Encoding[];
  /** The variables that rules add, each with the place that it is for. */
  readonly helpers: readonly (HelperVariable & { readonly span: Span })[];
  /** The choice for each given. */
  readonly choice: (given: Variable) => bigint;
  readonly constraints: readonly Constraint[];
  readonly objective?: { readonly kind: "minimising" | "maximising"; readonly value: PrimeExpr };
  readonly branching: readonly Branches<PrimeExpr>[];
  readonly symmetries: readonly SymmetryNote[];
  readonly streamliners: readonly Assumed[];
}

export const describe = ({ variable, number }: Encoding): string =>
  showChoices(nthChoices(variable.menus, number));

/** `among` holds all of the variable's encodings in the model. */
export function originOf(
  { symmetry, representation, about }: Obligation,
  encoding: Encoding,
  among: readonly Encoding[],
): string {
  const subject = symmetry
    ? `Symmetry breaking of ${symmetry.name}`
    : `Structure of ${encoding.variable.name}`;
  const which = among.length > 1 ? ` as ${describe(encoding)}` : "";
  return `${subject}${which}, ${representation}: ${about}`;
}

export const channelOrigin = (follower: Encoding): string =>
  `Channelling of ${follower.variable.name}: ${describe(follower.link?.leader ?? follower)} with ${describe(follower)}`;

export const impliedOrigin = ({ consequence: { rule }, span }: Implication): string =>
  `Implied by line ${locate(span).line}, ${rule.name}${rule.data.doc ? `: ${rule.data.doc}` : ""}`;

export const streamlinerOrigin = ({ number, name }: Assumed): string =>
  `Streamliner ${number}, ${name}`;

/** It is no part of the space, so a model is the same with it as without. It follows the search. */
export function streamlinerSite({ refinement }: Space, streamliner: Assumed): Site {
  const { value, span } = checkedConstraint(refinement.spec, streamliner);
  return { kind: "constraint", value, span, variables: refinement.variablesIn(value) };
}

export function assemble(
  space: Space,
  point: Point,
  streamliners: readonly Assumed[] = [],
): RefinedModel {
  const { refinement } = space;
  const encodings = space.encodingsAt(point);
  const constraints: Constraint[] = [];
  let symmetries: readonly SymmetryNote[] = [];
  const helpers: (HelperVariable & { span: Span })[] = [];
  /** Adds what a value's helpers and decompositions need, after what `state` makes of the value. */
  const lower = (
    place: Omit<Constraint, "value">,
    value: Expr,
    state?: (value: PrimeExpr) => void,
  ): void => {
    const { span, owner } = place;
    const own = refinement.lowered(value, span, !state);
    const add = (value: Expr, rest: Omit<Constraint, "value">): void => {
      if (!isTrue(value)) constraints.push({ ...rest, value: asPrime(value) });
    };
    if (state) state(asPrime(own.value));
    else add(own.value, place);
    const { line } = locate(span);
    add(and(own.definitions), { origin: `Line ${line}: helper variables`, span, owner });
    helpers.push(...own.variables.map((each) => ({ ...each, span })));
    for (const { whole, names, variables, constraints: parts } of own.decompositions) {
      const origin = `Decomposition of ${names.join(" and ")}. ${place.origin}`;
      const decomposes = { whole: asPrime(whole), helpers: variables.map(({ name }) => name.name) };
      add(and(parts), place.breaks ? { ...place, decomposes } : { ...place, origin, decomposes });
      helpers.push(...variables.map((each) => ({ ...each, span })));
    }
  };
  const add = (origin: string, span: Span, value: Expr, breaks?: readonly string[]): void =>
    lower({ origin, span, breaks }, value);
  const addFor = (
    { variable }: Encoding,
    place: Omit<Constraint, "value" | "span">,
    value: Expr,
  ): void => lower({ ...place, span: variable.span, owner: variable.name }, value);
  let objective: RefinedModel["objective"];

  for (const { span, value } of refinement.conditions)
    add(`Line ${locate(span).line}: the domain has values`, span, value);
  const refinedAt = (site: Site): RefinedSite => space.siteAt(point, site);
  for (const site of refinement.sites) {
    const refined = refinedAt(site);
    const { line } = locate(site.span);
    const text = textOf(site.span);
    if (site.kind !== "constraint") {
      const { kind, span } = site;
      const origin = `Line ${line}: the objective`;
      lower({ origin, span }, refined.value, (value) => (objective = { kind, value }));
      add(`Line ${line}: the objective is defined`, site.span, refined.condition);
    } else if (site.unnamed) {
      const types = site.unnamed.map(({ name }) => name);
      add(renamingOrigin(types), site.span, refined.value, types);
    } else lower({ origin: `Line ${line}: ${text}`, span: site.span, stated: true }, refined.value);
  }
  for (const each of streamliners) {
    const site = streamlinerSite(space, each);
    add(streamlinerOrigin(each), site.span, refinedAt(site).value);
  }

  for (const own of encodings) {
    for (const encoding of own) {
      for (const obligation of refinement.structure(encoding).constraints) {
        const { value, symmetry, isCanonical } = obligation;
        const origin = originOf(obligation, encoding, own);
        if (value)
          addFor(encoding, { origin, isCanonical, breaks: symmetry && [symmetry.name] }, value);
        symmetries = noting(symmetries, encoding, obligation, origin);
      }
    }
    for (const other of own.slice(1)) {
      addFor(other, { origin: channelOrigin(other) }, refinement.channel(other));
    }
  }
  const implied = space.impliedAt(point);
  const derived = implied.flatMap((each) => {
    const own = each.derived.map((variable) => variable.encoding(variable.initial));
    const inRange = own.flatMap((encoding) =>
      refinement.structure(encoding).constraints.flatMap(({ value }) => value ?? []),
    );
    add(
      impliedOrigin(each),
      each.span,
      and([...inRange, ...each.sites.map((site) => refinedAt(site).value)]),
    );
    return own;
  });
  return {
    encodings,
    implied: implied.map(({ name }) => name),
    derived,
    helpers,
    choice: (given) => space.givenAt(point, given),
    constraints: constraints.map((each) => ({ ...each, value: refinement.indexed(each.value) })),
    objective: objective && { ...objective, value: refinement.indexed(objective.value) },
    branching: searchOrder(space, point, { objective, constraints, derived, helpers }).map(
      (each) => ({ ...each, value: asPrime(each.value) }),
    ),
    symmetries: [
      ...symmetries,
      ...notesOfTypes(refinement, encodings.flat()),
      ...notesOfValues(
        refinement,
        encodings.flat(),
        constraints.map(({ origin }) => origin),
      ),
    ],
    streamliners: streamliners.map(({ number, name, constraint }) => ({
      number,
      name,
      constraint,
    })),
  };
}
