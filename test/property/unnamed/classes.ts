/** The property: breaking the symmetry of unnamed types keeps a solution of each class, and adds none. */
import { statementsOf } from "../../../src/check/specification.js";
import { evaluate } from "../../../src/evaluate/evaluate.js";
import { transform } from "../../../src/evaluate/transform.js";
import { RENAMINGS, type UnnamedBreaking } from "../../../src/symmetry/renaming.js";
import { symmetricTypes } from "../../../src/symmetry/unnamed.js";
import { valueSymmetries } from "../../../src/symmetry/values/interchangeable.js";
import { typeOf } from "../../../src/syntax/build.js";
import type { Expr } from "../../../src/syntax/tree.js";
import { describe, pose } from "../campaign.js";
import type { Case } from "../generate.js";
import { assignments, showAssignment, type Assignment } from "../oracle.js";
import { enumerator, type Solver } from "../solvers.js";
import { trial, type Family, type Problem } from "../trial.js";

export const LEVELS = Object.keys(RENAMINGS) as (keyof typeof RENAMINGS)[];

interface Renamed {
  readonly name: string;
  readonly low: number;
  readonly high: Expr;
}

/** For each assignment as text, the first of those that renaming the types leads to from it. */
function classesOf({ spec, instance }: Problem, types: readonly Renamed[]) {
  const swaps = types.flatMap(({ name, low, high }) => {
    const last = Number(evaluate(high, instance.environment));
    return Array.from({ length: last - low }, (_, at) => ({ name, low: low + at }));
  });
  const imageOf = (values: Assignment, { name, low }: (typeof swaps)[number]): Assignment => {
    const swap = {
      kind: "permutation",
      items: [
        [low, low + 1],
        [low + 1, low],
      ],
    } as const;
    return new Map(
      statementsOf(valueSymmetries(spec).retyped, "find").map((find) => [
        find.name,
        transform(swap, { kind: "unnamed", name }, values.get(find.name)!, typeOf(find.domain))!,
      ]),
    );
  };
  const classes = new Map<string, string>();
  for (const first of assignments(spec, instance)) {
    const name = showAssignment(spec, instance, first);
    const waiting = [first];
    for (const values of waiting) {
      const text = showAssignment(spec, instance, values);
      if (classes.has(text)) continue;
      classes.set(text, name);
      waiting.push(...swaps.map((swap) => imageOf(values, swap)));
    }
  }
  return classes;
}

export interface Outcome {
  readonly faults: string[];
  /** Whether some type was taken to be symmetric. */
  readonly symmetric: boolean;
  readonly checked: number;
}

/** With no levels it needs no model: it checks only that the types taken to be symmetric are so. */
export async function tryBreaking(
  written: Case,
  seed: number,
  levels: readonly UnnamedBreaking[],
  families: readonly Family[],
  { models = 1, solver = enumerator as Solver, withValues = false } = {},
): Promise<Outcome> {
  const problem = pose(written, seed);
  if (!problem)
    return { faults: [`invalid:\n${written.specification}`], symmetric: false, checked: 0 };
  const { types } = symmetricTypes(problem.spec);
  const values = withValues ? valueSymmetries(problem.spec).all : [];
  const renamed = [...types.map(({ name, size }) => ({ name, low: 1, high: size })), ...values];
  const symmetric = renamed.length > 0;
  const classes = classesOf(problem, renamed);
  const scoreOf = (text: string): string => String(problem.expected.solutions.get(text));
  const split = [...classes].find(([text, first]) => scoreOf(text) !== scoreOf(first));
  if (split) {
    const fault = `taken to be symmetric:\n${written.specification}but it tells ${split.join(" from ")}`;
    return { faults: [fault], symmetric, checked: 0 };
  }
  const faults: string[] = [];
  let checked = 0;
  for (const how of symmetric ? levels : []) {
    const exact = how === "full" || (how === "complete-independently" && types.length === 1);
    const breaking = {
      how,
      classes,
      exact: exact && values.length === 0,
      values: values.map(({ name }) => name),
    };
    const verdict = await trial({ ...problem, breaking }, families, models, solver);
    checked += verdict.checked;
    if (verdict.failure) faults.push(`${how}, ${describe({ problem, failure: verdict.failure })}`);
  }
  return { faults, symmetric, checked };
}
