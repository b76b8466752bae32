/** The rule applications that lead to one model. */
import { locate, textOf } from "../syntax/diagnostic.js";
import type { Expr } from "../syntax/tree.js";
import { channelOrigin, originOf } from "./assemble.js";
import { withGlobals } from "./globals.js";
import type { Step } from "./scope.js";
import type { Point, Space } from "./space.js";

export interface Derivation {
  readonly subject: string;
  /** Outermost first. */
  readonly steps: readonly Step[];
  readonly result: Expr;
}

/** Refines each piece of the model again, this time recording. */
export function derive(space: Space, point: Point): Derivation[] {
  const { problem } = space;
  const { session } = problem.declarations;
  const recorded = (subject: string, refine: () => Expr): Derivation => {
    const steps: Step[] = (session.steps = []);
    try {
      return { subject, result: refine(), steps };
    } finally {
      session.steps = undefined;
    }
  };
  const sites = problem.sites.map((site) => {
    const { choices } = problem.site(site, (variable) => space.choiceAt(point, variable, site));
    const text = site.unnamed ? "symmetry of unnamed types" : textOf(site.span);
    return recorded(
      `Line ${locate(site.span).line}: ${text}`,
      () => problem.refineWith(site, choices).value,
    );
  });
  const encodings = space.encodingsAt(point).flatMap(([first, ...others]) => [
    ...[first!, ...others].flatMap((encoding) =>
      problem.structure(encoding).constraints.flatMap((obligation) => {
        const subject = originOf(obligation, encoding.variable.name);
        const { state } = obligation;
        return state
          ? [
              recorded(subject, () =>
                withGlobals(state(encoding.value, problem.scopeFor(encoding))),
              ),
            ]
          : [];
      }),
    ),
    ...others.map((other) =>
      recorded(channelOrigin(first!, other), () => problem.stateChannel(first!, other)),
    ),
  ]);
  return [...sites, ...encodings];
}
