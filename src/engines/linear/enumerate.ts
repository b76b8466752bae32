/** Many solutions from a solver that gives one in a run. */
import { zip } from "../../syntax/containers.js";
import { SolverError } from "../backend.js";
import type { FlatModel } from "../../flat/model.js";
import type { Constraint } from "../../flat/constraints.js";
import { atLeast, atMost, excluding, type Addition } from "../flatzinc/additions.js";

type Values = readonly number[];

/** A part of the space, with the solutions that have been found in it. */
interface Cell {
  readonly bounds: readonly Constraint[];
  readonly known: readonly Values[];
}

/** Each solution to rule out makes a run slower, so a cell with more than these is halved. */
const MOST_KNOWN = 4;

function halves({ outputs }: FlatModel, { bounds, known }: Cell): Cell[] {
  const [first = [], second = []] = known;
  const at = zip(first, second).findIndex(([a, b]) => a !== b);
  const variable = outputs[at];
  if (!variable) throw new SolverError("highs gave one solution twice", "use another solver");
  const valueIn = (values: Values): number => values[at] ?? 0;
  const cut = Math.min(valueIn(first), valueIn(second));
  return [
    {
      bounds: [...bounds, atLeast(variable, cut + 1)],
      known: known.filter((values) => valueIn(values) > cut),
    },
    {
      bounds: [...bounds, atMost(variable, cut)],
      known: known.filter((values) => valueIn(values) <= cut),
    },
  ];
}

/**
 * `solve` gives a solution, or else whether it has proved that there is none. The result is true if
 * every solution has been found.
 */
export async function enumerate(
  flat: FlatModel,
  wanted: number,
  solve: (addition: Addition) => Promise<Values | boolean>,
): Promise<boolean> {
  const cells: Cell[] = [{ bounds: [], known: [] }];
  let found = 0;
  for (let cell = cells.pop(); cell; cell = cells.pop()) {
    if (cell.known.length > MOST_KNOWN) {
      cells.push(...halves(flat, cell));
      continue;
    }
    const { variables, constraints } = excluding(flat, cell.known);
    const result = await solve({ variables, constraints: [...constraints, ...cell.bounds] });
    if (result === true) continue;
    if (result === false || ++found >= wanted) return false;
    cells.push({ ...cell, known: [...cell.known, result] });
  }
  return true;
}
