/** Solving in a worker that may be ended at any time. The page has each solution before it is validated. */
import { hasObjective, type Specification } from "../check/specification.js";
import { placementsBy } from "../editor/pictures/placements.js";
import { shownSolution } from "../editor/tables.js";
import type { Model } from "../emit/model.js";
import { showObjective } from "../evaluate/objective.js";
import type { Point } from "../solve/pareto/front.js";
import { solveFront } from "../solve/pareto/search.js";
import { marked, showStanding } from "../solve/pareto/show.js";
import { brokenIn, skipping } from "../solve/renamings.js";
import { solveRacing, type RaceOptions } from "../solve/race/race.js";
import { summary } from "../solve/batch/summary.js";
import { type Solution, type SolveResult } from "../solve/solve.js";
import { secondsSince } from "../engines/time-limit.js";
import { collectErrors, formatDiagnostic } from "../syntax/diagnostic.js";
import type { Instance } from "../translate/instance.js";
import { asFiles, TableWriter } from "../translate/tables/write.js";
import { validateSolution } from "../translate/validate.js";
import { Course, frontCharts } from "./charts.js";
import { UNEXPLAINED } from "./conflict.js";
import type { Solved, Watcher } from "./messages.js";

interface Options extends RaceOptions {
  readonly pareto?: boolean;
  /** The model whose globals say how to draw a solution. */
  readonly drawn: Model;
}

interface Found {
  readonly solution: Solution;
  shown: Solved["solutions"][number];
}

/** What a search that is ended after this long has come to. */
const interrupted = (count: number, searchSeconds: number): SolveResult => ({
  status: "satisfiable",
  exhausted: false,
  stopped: "signal",
  statistics: { buildSeconds: 0, searchSeconds },
  count,
  solutions: [],
});

export async function solveAndValidate(
  spec: Specification,
  instance: Instance,
  model: Model,
  { pareto, drawn, ...settings }: Options,
  { signal, onProgress, onPartial }: Watcher<Solved>,
): Promise<Solved> {
  const started = performance.now();
  const notes = brokenIn(model).map(skipping);
  let found: Found[] = [];
  let front: readonly Point[] = [];
  const course = new Course(spec);
  const solved = (result: SolveResult): Solved => ({
    summary: [
      `${model.name}: ${summary(result, found.at(-1)?.solution.objective, front)}`,
      ...[...new Set(Object.values(result.authors ?? {}))].flatMap((rival) =>
        typeof rival === "object" ? `with the help of the model ${rival.label}` : [],
      ),
      ...notes,
    ].join("; "),
    solutions: found.map(({ shown }) => shown),
    charts: pareto ? frontCharts(spec, front) : course.charts(),
    conflict: result.status === "unsatisfiable" ? UNEXPLAINED : undefined,
  });
  let draw: ReturnType<typeof placementsBy> | undefined;
  const shownOf = ({ text, values }: Solution): Found["shown"] => ({
    text,
    values: shownSolution(spec, instance.enums, values),
    // A picture that is beyond the evaluator's limits must not cost the solution.
    placements:
      collectErrors([], () => (draw ??= placementsBy(drawn, spec, instance))(values)) ?? [],
    tables: asFiles(new TableWriter(instance).tables(spec, values)),
  });
  const keep = (solution: Solution): void => {
    course.add(solution.objective);
    found = [...(hasObjective(spec) ? [] : found), { solution, shown: shownOf(solution) }];
    onPartial(solved(interrupted(found.length, secondsSince(started))));
  };
  const takeFront = (points: readonly Point[]): void => {
    front = points;
    found = points.map((solution) => {
      const heading = `Objective ${showStanding(solution)}`;
      return { solution, shown: { ...shownOf(solution), heading, text: marked(solution) } };
    });
    onPartial(solved(interrupted(found.length, secondsSince(started))));
  };
  const options: RaceOptions = {
    ...settings,
    signal,
    onProgress: ({ searching, solutions, objective }) => {
      course.add(objective);
      const best =
        objective === undefined ? `${solutions} found` : `best so far ${showObjective(objective)}`;
      onProgress(solutions > 0 ? `Searching, ${best}` : searching ? "Searching" : "Building");
    },
  };
  const result = await (pareto
    ? solveFront(spec, instance, model, { ...options, onFront: takeFront })
    : solveRacing(spec, instance, model, { ...options, onBest: keep, onSolution: keep }));
  course.end();
  // The user's rules may not have been checked, so every solution is.
  for (const each of found) {
    onPartial(solved(result));
    onProgress("Validating");
    const faults = validateSolution(spec, instance, each.solution.values);
    each.shown = { ...each.shown, faults: faults.map(formatDiagnostic) };
  }
  return solved(result);
}
