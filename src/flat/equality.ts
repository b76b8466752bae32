/** Finding a constraint that has been seen before. */
import { cached } from "../syntax/containers.js";
import type { Constraint } from "./constraints.js";
import { isList, LONG, partsOf, type Part } from "./facts.js";
import type { Variable } from "./variables.js";

/** The greatest below 2³¹. The remainder by it depends on a large constant's high bits too. */
const PRIME = 2 ** 31 - 1;

const longHashes = new WeakMap<readonly Part[], number>();

/** The step of FNV-1a, kept within the integers that V8 stores without a box. */
const mixed = (hash: number, next: number): number => Math.imul(hash ^ next, 0x01000193) >> 1;

function hashOfList(parts: readonly Part[], hidden: Variable | undefined): number {
  let hash = parts.length;
  for (const part of parts) hash = mixed(hash ^ (hash >> 15), hashOf(part, hidden));
  return hash;
}

function hashOf(part: Part, hidden: Variable | undefined): number {
  if (typeof part === "string") return part.length;
  if (typeof part !== "object") return (Number(part) % PRIME) | 0;
  if (!isList(part)) return part === hidden ? -1 : part.id;
  // A long list may be shared, and the hidden variable is never directly in one that is.
  if (part.length < LONG || isList(part[0])) return hashOfList(part, hidden);
  return cached(longHashes, part, () => hashOfList(part, hidden));
}

interface Entry {
  readonly constraint: Constraint;
  readonly hidden: Variable | undefined;
  readonly next: Entry | undefined;
}

function areSame(a: Part, b: Part, hiddenInA?: Variable, hiddenInB?: Variable): boolean {
  if (isList(a) && isList(b)) {
    if (a === b) return true;
    return (
      a.length === b.length && a.every((part, at) => areSame(part, b[at], hiddenInA, hiddenInB))
    );
  }
  return hiddenInA && (a === hiddenInA || b === hiddenInB)
    ? a === hiddenInA && b === hiddenInB
    : a === b;
}

/** Constraints are the same if their kinds and parts are, apart from a `hidden` variable in each. */
export class ConstraintSet {
  private readonly entries = new Map<number, Entry>();

  /** The same constraint, if it is there already. Otherwise this one is added. */
  add(constraint: Constraint, hidden?: Variable): Constraint | undefined {
    const parts = partsOf(constraint);
    const hash = hashOfList(parts, hidden);
    const next = this.entries.get(hash);
    for (let entry = next; entry; entry = entry.next) {
      const known = entry.constraint;
      if (known.kind === constraint.kind && areSame(parts, partsOf(known), hidden, entry.hidden))
        return known;
    }
    this.entries.set(hash, { constraint, hidden, next });
    return undefined;
  }
}
