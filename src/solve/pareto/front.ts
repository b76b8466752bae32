/** The solutions found so far that none of the others dominates, with one for each objective. */
import { compare } from "../../evaluate/values.js";
import { zip } from "../../syntax/containers.js";
import type { Int } from "../../syntax/tree.js";
import type { Solution } from "../solve.js";

export interface Point extends Solution {
  readonly objective: readonly Int[];
  readonly proved: boolean;
}

/** The same items, from the one at `lead` onwards and then round. */
export const rotated = <T>(items: readonly T[], lead: number): T[] => [
  ...items.slice(lead),
  ...items.slice(0, lead),
];

export class Front {
  /** In the objective's lexicographic order, the best first. */
  points: readonly Point[] = [];

  constructor(private readonly maximising: boolean) {}

  /** False if a point is as good in every component. Otherwise it replaces those that it dominates. */
  add(point: Point): boolean {
    if (this.points.some((each) => this.covers(each, point))) return false;
    const kept = this.points.filter((each) => !this.covers(point, each));
    this.points = [...kept, point].sort((a, b) => this.order(a.objective, b.objective));
    return true;
  }

  /**
   * Takes the news that `best` is optimal among the solutions that no point covered, with the components
   * ranked from `lead` onwards. What dominated a point that ranks no lower would have been better still.
   */
  proveUpTo(best: readonly Int[], lead: number): void {
    const bound = rotated(best, lead);
    this.points = this.points.map((each) =>
      this.order(rotated(each.objective, lead), bound) <= 0 ? { ...each, proved: true } : each,
    );
  }

  /** Takes the news that the points cover every solution. */
  proveAll(): void {
    this.points = this.points.map((each) => ({ ...each, proved: true }));
  }

  private covers(point: Point, other: Point): boolean {
    return zip(point.objective, other.objective).every(([a, b]) => this.order(a, b) <= 0);
  }

  /** Negative if the first is better. */
  private order(a: Int | readonly Int[], b: Int | readonly Int[]): number {
    return this.maximising ? compare(b, a) : compare(a, b);
  }
}
