/** The rule applications that lead to one model. */
import { withGlobals } from "../algebra/globals.js";
import type { Step } from "../refine/scope.js";
import { locate, textOf } from "../syntax/diagnostic.js";
import { asPrime, type PrimeExpr } from "../syntax/prime.js";
import type { Expr } from "../syntax/tree.js";
import { channelOrigin, originOf } from "./assemble.js";
import type { Point } from "./point.js";
import type { Space } from "./space.js";

export interface Derivation {
  readonly subject: string;
  /** Outermost first. */
  readonly steps: readonly Step[];
  readonly result: PrimeExpr;
}

/** Refines each piece of the model again, this time recording. */
export function derive(space: Space, point: Point): Derivation[] {
  const { refinement } = space;
  const { session } = refinement.declarations;
  const recorded = (subject: string, refine: () => Expr): Derivation => {
    const steps: Step[] = (session.steps = []);
    try {
      return { subject, result: asPrime(refine()), steps };
    } finally {
      session.steps = undefined;
    }
  };
  const sites = refinement.sites.map((site) => {
    const { choices } = refinement.site(site, (variable) => space.choiceAt(point, variable, site));
    const text = site.unnamed ? "symmetry of unnamed types" : textOf(site.span);
    return recorded(
      `Line ${locate(site.span).line}: ${text}`,
      () => refinement.refineWith(site, choices).value,
    );
  });
  const encodings = space.encodingsAt(point).flatMap(([first, ...others]) => [
    ...[first, ...others].flatMap((encoding) =>
      refinement.structure(encoding).constraints.flatMap((obligation) => {
        const subject = originOf(obligation, encoding.variable.name);
        const { state } = obligation;
        return state
          ? [
              recorded(subject, () =>
                withGlobals(state(encoding.value, refinement.scopeFor(encoding))),
              ),
            ]
          : [];
      }),
    ),
    ...others.map((other) =>
      recorded(channelOrigin(first, other), () => refinement.stateChannel(first, other)),
    ),
  ]);
  return [...sites, ...encodings];
}
