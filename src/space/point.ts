/**
 * A choice of representations, as it is built up and varied. Each step is a new immutable state from
 * immer, which shares the rest with the last, so the searches can branch from any of them.
 */
import { produce } from "immer";
import type { NonEmpty } from "../syntax/containers.js";

/** One variable's choices: the search's, and then each site's. A lone number stands for all of them. */
export type Numbers = NonEmpty<bigint>;

/** For each decision variable, its choices. Then, for each implication, 1 if the model has it and 0 if not. */
export type Point = readonly Numbers[];

export const isChannelled = (point: Point): boolean => point.some((numbers) => numbers.length > 1);

/** The same for two compact points only if they are the same. */
export const keyOf = (point: Point): string => point.join(" ");

/** One number where all are the same. */
export const compact = (numbers: Numbers): Numbers =>
  numbers.every((each) => each === numbers[0]) ? [numbers[0]] : numbers;

/** The point with one variable's choices changed. */
export const choosing = (point: Point, axis: number, numbers: Numbers): Point =>
  produce(point, (draft) => {
    draft[axis] = [...compact(numbers)];
  });

/** The point with one choice for several variables, and for all of their sites. */
export const choosingAll = (point: Point, axes: readonly number[], number: bigint): Point =>
  produce(point, (draft) => {
    for (const axis of axes) draft[axis] = [number];
  });

/** Counts like an odometer, whose wheels have `counts` places. Nothing follows the last point. */
export function following(point: Point, counts: readonly (readonly bigint[])[]): Point | undefined {
  const isLast = (numbers: Numbers, axis: number): boolean =>
    numbers.every((number, place) => number + 1n === counts[axis]?.[place]);
  if (point.every(isLast)) return undefined;
  return produce(point, (draft) => {
    for (const [axis, numbers] of draft.entries()) {
      for (const [place, number] of numbers.entries()) {
        const carries = number + 1n === counts[axis]?.[place];
        numbers[place] = carries ? 0n : number + 1n;
        if (!carries) return;
      }
    }
  });
}
