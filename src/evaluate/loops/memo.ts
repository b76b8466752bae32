/** Results that are kept by the values of the loop variables on which they depend. */
import { cached } from "../../syntax/containers.js";
import type { Environment } from "../evaluate.js";

/** In list entries, of about 8 bytes. Past this a memo starts afresh, so it holds some 16 MB. */
const MOST_WEIGHT = 2_000_000;

/** What keeping any result costs in the same unit, and an interval of a domain. */
const OVERHEAD = 16;
const INTERVAL = 6;

interface Branch<T> {
  scalars?: Map<unknown, Branch<T>>;
  /** A list that nothing else holds will never be asked for again. */
  objects?: WeakMap<object, Branch<T>>;
  kept?: { readonly result: T };
}

const newBranch = <T>(): Branch<T> => ({});

/** Roughly how many entries a value holds, judged by the first at each level. */
export function weightOf(value: unknown): number {
  if (typeof value !== "object" || value === null) return 1;
  if ("intervals" in value && Array.isArray(value.intervals))
    return value.intervals.length * INTERVAL;
  if (!("items" in value)) return 1;
  return Array.isArray(value.items) ? value.items.length * weightOf(value.items[0]) : 1;
}

export class Memo<T> {
  private root: Branch<T> = {};
  private weight = 0;

  /** A list or set is known by its identity, so an equal one that was built anew is a miss. */
  constructor(readonly keys: readonly string[]) {}

  recall(environment: Environment, compute: () => T, weigh: (result: T) => number = weightOf): T {
    const branch = this.branchFor(environment);
    if (branch.kept) return branch.kept.result;
    const result = compute();
    branch.kept = { result };
    this.weight += OVERHEAD + weigh(result);
    if (this.weight > MOST_WEIGHT) {
      this.forget();
      this.branchFor(environment).kept = { result };
    }
    return result;
  }

  forget(): void {
    this.root = {};
    this.weight = 0;
  }

  private branchFor(environment: Environment): Branch<T> {
    let branch = this.root;
    for (const key of this.keys) {
      const value = environment.get(key);
      branch =
        typeof value === "object" && value !== null
          ? cached((branch.objects ??= new WeakMap()), value, newBranch<T>)
          : cached((branch.scalars ??= new Map()), value, newBranch<T>);
    }
    return branch;
  }
}
