/** The value of an objective: one integer, or several that are compared in turn. */
import type { Int } from "../syntax/tree.js";
import { hasItems, isInt, isTuple, type Value } from "./values.js";

export type Objective = Int | readonly Int[];

/** A Boolean counts as 0 or 1, and an enum member as its position. */
function integersIn(value: Value): Int[] {
  if (isTuple(value)) return value.flatMap(integersIn);
  if (hasItems(value)) return value.items.flatMap(integersIn);
  return [isInt(value) ? value : Number(value)];
}

export const asObjective = (value: Value): Objective =>
  typeof value === "object" ? integersIn(value) : isInt(value) ? value : Number(value);

export const showObjective = (objective: Objective): string =>
  typeof objective === "object" ? `(${objective.join(", ")})` : String(objective);

/** As the library and stored results have it. `objective` is the component that counts most. */
export const objectiveFields = (
  objective: Objective | undefined,
): { objective?: Int; objectives?: readonly Int[] } =>
  typeof objective === "object"
    ? { objective: objective[0], objectives: objective }
    : { objective };

/** How far an objective is from a bound on it, as a share of the larger of the two. */
export function gapOf(
  objective: Objective | undefined,
  bound: Int | undefined,
): number | undefined {
  if (objective === undefined || typeof objective === "object" || bound === undefined)
    return undefined;
  const larger = Math.max(Math.abs(Number(objective)), Math.abs(Number(bound)), 1);
  return Math.abs(Number(BigInt(objective) - BigInt(bound))) / larger;
}
