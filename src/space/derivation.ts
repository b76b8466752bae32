/** The rule applications that lead to one model. */
import { and } from "../algebra/scalars.js";
import { withGlobals } from "../refine/engine/globals.js";
import { withIndexes } from "../refine/givens/indexes.js";
import { lowered } from "../refine/globals/lower.js";
import type { Step } from "../refine/scope.js";
import type { Assumed } from "../streamline/streamliners.js";
import { locate, textOf, type Span } from "../syntax/diagnostic.js";
import { asPrime, type PrimeExpr } from "../syntax/prime.js";
import type { Expr } from "../syntax/tree.js";
import {
  channelOrigin,
  impliedOrigin,
  originOf,
  streamlinerOrigin,
  streamlinerSite,
} from "./assemble.js";
import type { Point } from "./point.js";
import type { Site } from "./sites/sites.js";
import type { Space } from "./space.js";

export interface Derivation {
  readonly subject: string;
  /** The constraint or declaration that it is for. */
  readonly span: Span;
  /** Outermost first. */
  readonly steps: readonly Step[];
  readonly result: PrimeExpr;
}

/** Refines each piece of the model again, this time recording. */
export function derive(
  space: Space,
  point: Point,
  streamliners: readonly Assumed[] = [],
): Derivation[] {
  const { refinement } = space;
  const { session } = refinement.declarations;
  const recorded = (subject: string, span: Span, refine: () => Expr): Derivation => {
    const steps: Step[] = (session.steps = []);
    try {
      const scope = refinement.declarations.scope(span);
      const value = refine();
      const isConstraint = value.type?.kind === "bool";
      const own = lowered(value, scope, isConstraint);
      const added = [...own.definitions, ...own.decompositions.flatMap((each) => each.constraints)];
      const result = isConstraint && added.length > 0 ? and([own.value, ...added]) : own.value;
      return { subject, span, result: asPrime(withIndexes(result, scope)), steps };
    } finally {
      session.steps = undefined;
    }
  };
  const again = (subject: string, site: Site): Derivation => {
    const refined = space.siteAt(point, site);
    return recorded(subject, site.span, () => refinement.refineWith(site, refined).value);
  };
  const sites = refinement.sites.map((site) => {
    const text = site.unnamed
      ? `symmetry of ${site.unnamed.map(({ name }) => name).join(" and ")}`
      : textOf(site.span);
    return again(`Line ${locate(site.span).line}: ${text}`, site);
  });
  const implied = space
    .impliedAt(point)
    .flatMap((each) => each.sites.map((site) => again(impliedOrigin(each), site)));
  const encodings = space.encodingsAt(point).flatMap(([first, ...others]) => [
    ...[first, ...others].flatMap((encoding) =>
      refinement.structure(encoding).constraints.flatMap((obligation) => {
        const subject = originOf(obligation, encoding, [first, ...others]);
        const { state } = obligation;
        const scope = refinement.scopeFor(encoding);
        return state
          ? [
              recorded(subject, encoding.variable.span, () =>
                withGlobals(state(encoding.held, scope), scope),
              ),
            ]
          : [];
      }),
    ),
    ...others.map((other) =>
      recorded(channelOrigin(other), first.variable.span, () => refinement.stateChannel(other)),
    ),
  ]);
  const guesses = streamliners.map((each) =>
    again(streamlinerOrigin(each), streamlinerSite(space, each)),
  );
  return [...sites, ...guesses, ...encodings, ...implied];
}
