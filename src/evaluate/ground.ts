/** A domain with its bounds and attributes evaluated. */
import { attributeFor, type Bound, type Quantity } from "../syntax/attributes.js";
import { onlyOf, type NonEmpty } from "../syntax/containers.js";
import type { Int } from "../syntax/tree.js";
import type { CollectionKind } from "../syntax/types.js";
import { add } from "./arithmetic.js";

/** An open end is `-Infinity` or `Infinity`. */
export type Interval = readonly [low: Int, high: Int];

export interface GroundCollection {
  readonly kind: CollectionKind;
  /** An attribute without a value maps to 1. */
  readonly attributes: ReadonlyMap<string, Int>;
  readonly items: NonEmpty<Ground>;
}

export type Ground =
  | { readonly kind: "bool" | "any" }
  /** Ascending, apart from one another, and none empty. */
  | { readonly kind: "int"; readonly intervals: readonly Interval[] }
  | { readonly kind: "tuple"; readonly items: readonly Ground[] }
  | {
      readonly kind: "variant";
      readonly fields: readonly string[];
      readonly items: readonly Ground[];
    }
  | {
      readonly kind: "matrix";
      readonly items: readonly [Ground, Ground];
      readonly indefinite: boolean;
    }
  | GroundCollection;

export function groundInts(intervals: readonly Interval[]): Ground {
  const only = onlyOf(intervals);
  if (only) return { kind: "int", intervals: only[0] <= only[1] ? intervals : [] };
  const ascending = intervals
    .filter(([low, high]) => low <= high)
    .sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0));
  const merged: [Int, Int][] = [];
  for (const [low, high] of ascending) {
    const last = merged.at(-1);
    if (!last || (last[1] < low && add(last[1], 1) < low)) merged.push([low, high]);
    else if (high > last[1]) last[1] = high;
  }
  return { kind: "int", intervals: merged };
}

/** The limits that `size`, `minSize` and `maxSize` (or another such trio) put on a number. */
export function limitsOf(
  domain: GroundCollection,
  quantity: Quantity,
): [least: number, most: number] {
  const get = (bound: Bound, absent: number): number =>
    Number(domain.attributes.get(attributeFor(quantity, bound)) ?? absent);
  return [
    Math.max(get("exact", 0), get("min", 0)),
    Math.min(get("exact", Infinity), get("max", Infinity)),
  ];
}
