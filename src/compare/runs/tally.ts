/** Counts one run's solutions as values of the specification, however often the model finds each. */
import type { Solution } from "../../solve/solve.js";
import { deadlineAfter, unlessLate } from "../../engines/time-limit.js";
import { cached } from "../../syntax/containers.js";
import type { Diagnostic } from "../../syntax/diagnostic.js";
import type { Count } from "../results.js";

/** Validation is far slower than search, so it comes after the run and has these bounds. */
const VALIDATED = { most: 10_000, seconds: 2 };

/** 64 bits, as two unsigned halves. */
function hashOf(text: string): [number, number] {
  let high = 0xdeadbeef;
  let low = 0x41c6ce57;
  for (let at = 0; at < text.length; at++) {
    high = Math.imul(high ^ text.charCodeAt(at), 2654435761);
    high ^= high >>> 15;
    low = Math.imul(low ^ text.charCodeAt(at), 1597334677);
    low ^= low >>> 13;
  }
  const mixed = (own: number, other: number): number =>
    (Math.imul(own ^ (own >>> 16), 2246822507) ^ Math.imul(other ^ (other >>> 13), 3266489909)) >>>
    0;
  return [mixed(high, low), mixed(low, high)];
}

export class Tally {
  /** Each hash is filed under 11 of its bits, which leaves 53 for a number to hold. */
  private readonly seen = new Map<number, Set<number>>();
  private readonly kept: Solution[] = [];
  private solutions = 0;
  private encodings = 0;
  private validated = 0;
  private sums: readonly [number, number] = [0, 0];

  add(solution: Solution): void {
    this.encodings++;
    const [high, low] = hashOf(solution.text);
    const known = cached(this.seen, high >>> 21, () => new Set<number>());
    const rest = (high & 0x1fffff) * 2 ** 32 + low;
    if (known.has(rest)) return;
    known.add(rest);
    this.solutions++;
    this.sums = [(this.sums[0] + high) >>> 0, (this.sums[1] + low) >>> 0];
    if (this.kept.length < VALIDATED.most) this.kept.push(solution);
  }

  /** Validates the first solutions, and returns the first that has faults. */
  validate(faultsOf: (solution: Solution) => readonly Diagnostic[]): Solution | undefined {
    const deadline = deadlineAfter(VALIDATED.seconds);
    return unlessLate(deadline, () => {
      for (const solution of this.kept) {
        const faults = faultsOf(solution);
        if (faults.length > 0) return { ...solution, faults };
        this.validated++;
        // A browser does not enforce the deadline.
        if (performance.now() > deadline) break;
      }
      return undefined;
    });
  }

  get count(): Count {
    const { solutions, encodings, validated } = this;
    const digest = this.sums.map((sum) => sum.toString(16).padStart(8, "0")).join("");
    return { solutions, encodings, validated, digest };
  }
}
