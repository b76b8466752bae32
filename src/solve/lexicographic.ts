/**
 * Optimises a list of integers in dictionary order, with a solver that optimises one. Each stage
 * holds the earlier components at their optimum, and looks for a better value of the next.
 */
import { statementsOf } from "../check/specification.js";
import type { Source, Span } from "../syntax/diagnostic.js";
import { parse } from "../syntax/parse/parser.js";
import { showExpr } from "../syntax/print/printer.js";
import type { Int, Statement } from "../syntax/tree.js";
import { objectiveOf } from "../translate/validate.js";
import type { PrimeSolution } from "../engines/backend.js";
import { edited, moreConstraints, replacement } from "../engines/edits.js";
import { together, type Outcome, type PrimeOptions, type Problem, type Progress } from "./run.js";

/** A model's objective, which is a list, as the pieces of text that constraints on it are made of. */
interface ListedObjective {
  readonly statements: readonly Statement[];
  readonly span: Span;
  readonly component: (at: number) => string;
  readonly better: "<" | ">";
  readonly defined: string;
}

export function listedObjective(source: Source): ListedObjective {
  const { statements } = parse(source, "prime");
  const { kind, value, span } = statementsOf({ statements }, "minimising", "maximising")[0]!;
  const whole = showExpr(value);
  const component = (at: number): string => {
    const item = value.kind === "matrix" && value.items[at];
    return item ? `(${showExpr(item)})` : `catchUndef(flatten(${whole})[${at + 1}], 0)`;
  };
  const better = kind === "minimising" ? "<" : ">";
  // An assignment under which any component is undefined is no solution.
  const defined = `sum(${whole}) = sum(${whole})`;
  return { statements, span, component, better, defined };
}

/** The model for the component at a place from 0, given the best objective so far. */
function stageOf(source: Source, place: number, best: readonly Int[]): Source {
  const { statements, span, component, better, defined } = listedObjective(source);
  const constraints = [
    defined,
    ...best
      .slice(0, place + 1)
      .map((reached, at) => `${component(at)} ${at < place ? "=" : better} ${reached}`),
  ];
  return edited(source, [
    replacement(span, component(place)),
    moreConstraints(source, statements, constraints),
  ]);
}

export async function solveInStages(
  { model, instance }: Problem,
  options: PrimeOptions,
  solve: (stage: Source, options: PrimeOptions) => Promise<Outcome>,
): Promise<Outcome> {
  let best: readonly Int[] | undefined;
  let latest: Progress | undefined;
  const onProgress = (progress: Progress): void =>
    options.onProgress?.({ ...(latest = progress), objective: best, bound: undefined });
  const onSolution = ({ values }: PrimeSolution): boolean | void => {
    best = [objectiveOf(model, instance, values) ?? []].flat();
    if (latest) onProgress(latest);
    return options.onSolution?.({ values, objective: best });
  };
  // A stage's objective and bound are those of one component.
  const own: PrimeOptions = { ...options, outside: undefined, onSolution, onProgress };
  let outcome = await solve(stageOf(model.source, 0, []), own);
  for (let place = 1; outcome.exhausted && best && place < best.length; place++) {
    const next = await solve(stageOf(model.source, place, best), own);
    outcome = {
      ...next,
      status: next.exhausted ? "optimal" : "satisfiable",
      statistics: together(outcome.statistics, next.statistics),
      credit: { found: next.credit?.found ?? outcome.credit?.found, proved: next.credit?.proved },
    };
  }
  return { ...outcome, bound: undefined };
}
