/** What a comparison shows of the instances and the seeds, whichever model wins. */
import { isCounted, isSolved, nameOf, versionOf, type Comparison, type Run } from "../results.js";
import { countAlike } from "../runs/counts.js";
import { showFigure } from "./cells.js";
import { modelOf } from "./labels.js";

const listed = (names: readonly string[]): string =>
  new Intl.ListFormat("en-GB").format(
    names.length > 5 ? [...names.slice(0, 4), `${names.length - 4} more`] : names,
  );

const isDisputed = ({ disagreements }: Comparison, instance: string): boolean =>
  disagreements.some((each) => each.instance === instance);

export function unsolvableNotes(comparison: Comparison): string[] {
  const { instances, runs } = comparison;
  const unsolvable = instances.filter(
    (name) =>
      runs.some(({ instance, status }) => instance === name && status === "unsatisfiable") &&
      !isDisputed(comparison, name),
  );
  if (unsolvable.length === 0) return [];
  const has = unsolvable.length > 1 ? "have" : "has";
  return [
    `${listed(unsolvable)} ${has} no solution, so what is measured there is the proof of that.`,
  ];
}

/** The runs that have finished counting, in groups that must agree. */
function agreeing(comparison: Comparison, runs: readonly Run[]): [Run, ...Run[]][] {
  const groups: [Run, ...Run[]][] = [];
  for (const run of runs.filter(isCounted)) {
    const group = groups.find(([first]) =>
      countAlike(modelOf(comparison, first), modelOf(comparison, run)),
    );
    if (group) group.push(run);
    else groups.push([run]);
  }
  return groups;
}

function countIn(comparison: Comparison, group: readonly [Run, ...Run[]]): string {
  const [first] = group;
  const { id, unnamedSymmetryBreaking: unnamed, streamliners } = modelOf(comparison, first);
  const solutions = first.count?.solutions ?? 0;
  const models = new Set(group.map(({ model }) => model)).size;
  return [
    `${showFigure(solutions, "solutions")} solution${solutions === 1 ? "" : "s"}`,
    unnamed && `with unnamed symmetry breaking ${unnamed}`,
    streamliners && "with streamliners",
    id === undefined && "in its own variables",
    models > 1 ? `(${models} models agree)` : `(${first.model} alone)`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function countNotes(comparison: Comparison): string[] {
  if (!comparison.counting) return [];
  return comparison.instances.flatMap((instance) => {
    const runs = comparison.runs.filter((run) => run.instance === instance);
    if (isDisputed(comparison, instance) || runs.some(({ status }) => status === "unsatisfiable"))
      return [];
    const counts = agreeing(comparison, runs).map((group) => countIn(comparison, group));
    const open = new Set(runs.map(({ model }) => model));
    for (const { model } of runs.filter(isCounted)) open.delete(model);
    if (counts.length === 0) return `No model finished counting on ${instance}.`;
    const rest = open.size > 0 ? ` ${listed([...open])} did not finish counting.` : "";
    return `${instance} has ${counts.join("; ")}.${rest}`;
  });
}

/** Whether a solver's repeats went alike. Nothing if no run finished twice with a count of its nodes. */
function searchesAlike(runs: readonly Run[]): boolean | undefined {
  const finished = runs.filter((run) => isSolved(run) && run.nodes);
  const cells = new Set(finished.map((run) => JSON.stringify([nameOf(run), run.instance])));
  const searches = new Set(
    finished.map((run) => JSON.stringify([nameOf(run), run.instance, run.nodes])),
  );
  return finished.length > cells.size ? searches.size === cells.size : undefined;
}

export function seedNotes(comparison: Comparison): string[] {
  const { seeds = [], seedless = [], solvers = [undefined], runs } = comparison;
  if (seeds.length < 2) return [];
  return solvers.flatMap((solver) => {
    const version = versionOf(comparison, { solver });
    const alike = searchesAlike(runs.filter((run) => run.solver === solver));
    const consequence = "so its spread is only the noise of the clock.";
    if (seedless.includes(version) && alike !== false)
      return `The solver ${version} ignores the seed, ${consequence}`;
    return alike
      ? `The solver ${version} took the same nodes under every seed, ${consequence}`
      : [];
  });
}
