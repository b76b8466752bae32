/** The rule applications that lead to one model. */
import { locate } from "../syntax/diagnostic.js";
import type { Expr } from "../syntax/tree.js";
import { describe } from "./assemble.js";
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
    const text = site.unnamed
      ? "symmetry of unnamed types"
      : site.span.source.text
          .slice(site.span.start, site.span.end)
          .replace(/\$.*/g, "")
          .replace(/\s+/g, " ");
    return recorded(
      `Line ${locate(site.span).line}: ${text}`,
      () => problem.refineWith(site, choices).value,
    );
  });
  const encodings = space.encodingsAt(point).flatMap(([first, ...others]) => [
    ...[first!, ...others].flatMap((encoding) =>
      problem.structure(encoding).constraints.flatMap(({ kind, representation, about, state }) => {
        const subject = `${kind === "symmetry" ? "Symmetry breaking" : "Structure"} of ${encoding.variable.name}, ${representation}: ${about}`;
        return state
          ? [recorded(subject, () => state(encoding.value, problem.scopeFor(encoding)))]
          : [];
      }),
    ),
    ...others.map((other) =>
      recorded(
        `Channelling of ${other.variable.name}: ${describe(first!)} with ${describe(other)}`,
        () => problem.stateChannel(first!, other),
      ),
    ),
  ]);
  return [...sites, ...encodings];
}
