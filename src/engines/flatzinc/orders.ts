/** The order in which a solver searches a flat model's variables. */
import { shuffled, type Random } from "../../evaluate/random.js";
import type { Ordering } from "../backend.js";
import type { FlatModel } from "../../flat/model.js";
import type { Variable } from "../../flat/variables.js";
import type { Phase } from "./print.js";

/** The variables as they come. FlatZinc needs a phase for each run of one sort. */
export function inOrder(variables: readonly Variable[], value = "indomain_min"): Phase[] {
  const runs: [Variable, ...Variable[]][] = [];
  for (const variable of variables) {
    const run = runs.at(-1);
    if (run?.[0].sort === variable.sort) run.push(variable);
    else runs.push([variable]);
  }
  return runs.map((run) => ({ variables: run, choice: "input_order", value }));
}

/** A phase for each sort, in which the solver chooses the next variable. */
export function dynamically(
  variables: readonly Variable[],
  choice: string,
  value = "indomain_min",
  first = variables[0]?.sort,
): Phase[] {
  const sorted = variables.toSorted((a, b) => Number(b.sort === first) - Number(a.sort === first));
  return inOrder(sorted, value).map((phase) => ({ ...phase, choice }));
}

/** Where failures are not counted, the smallest domain is the nearest choice. */
function choiceFor(heuristic: string, countsFailures: boolean): string {
  if (heuristic === "ldf") return "anti_first_fail";
  return countsFailures && ["conflict", "wdeg", "domoverwdeg"].includes(heuristic)
    ? "dom_w_deg"
    : "first_fail";
}

/** A heuristic that no model can state: variables and values both at random, for varied solutions. */
export const SCATTERED = "scattered";

/** The items of `branching on` in turn, each in its own order unless the manifest gives it another. */
function asListed({ search, listed }: FlatModel, guided: Ordering["guided"]): Phase[] {
  const phases: Phase[] = [];
  let done = 0;
  for (const [item, end] of listed.slice(1).entries()) {
    const isHalved = guided?.greatestDown?.includes(item);
    if (!isHalved && !guided?.leastFirst.includes(item)) continue;
    const start = listed[item] ?? end;
    phases.push(...inOrder(search.slice(done, start)));
    const own = search.slice(start, end);
    phases.push(
      ...(isHalved ? dynamically(own, "largest", "indomain_split") : dynamically(own, "smallest")),
    );
    done = end;
  }
  return [...phases, ...inOrder(search.slice(done))];
}

/** The order that the model asks for. */
export function modelOrder(
  flat: FlatModel,
  { heuristic, leading = Infinity, guided }: Ordering,
  random: Random,
  countsFailures = true,
): Phase[] {
  if (!heuristic) return asListed(flat, guided);
  if (heuristic === "static") return inOrder(flat.search);
  if (heuristic === SCATTERED) return inOrder(shuffled(flat.search, random), "indomain_random");
  const split = flat.listed[Math.min(leading, flat.listed.length - 1)];
  const choice = choiceFor(heuristic, countsFailures);
  // A Boolean's domain is the smallest.
  const first = ({ first_fail: "bool", anti_first_fail: "int" } as const)[choice];
  return [flat.search.slice(0, split), flat.search.slice(split)].flatMap((group) =>
    heuristic === "random"
      ? inOrder(shuffled(group, random))
      : dynamically(group, choice, "indomain_min", first),
  );
}
