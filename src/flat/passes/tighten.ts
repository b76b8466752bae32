/**
 * Flattening bounds each result by its operands. This also works the other way, from what the
 * constraints ask of the results, so that `a ** 3 + b ** 3 = 1729` needs no large integer.
 */
import type { Store } from "../build/store.js";
import { boundsOf } from "../build/terms.js";
import { noteEffort } from "../../syntax/effort.js";
import type { Constraint } from "../constraints.js";
import { forEachAtom } from "../facts.js";
import { reachOf } from "../ranges.js";
import { isVariable } from "../variables.js";
import { narrowingIn, revise, upToSize } from "./bounds.js";

/**
 * Bounds that shrink by one in each round would take too long to settle. So the work stops at this
 * many visits to each atom, and this many more in all, which lets a small model go on for longer.
 */
const VISITS_EACH = 4;
const MORE_VISITS = 100_000;

interface Task {
  readonly constraint: Constraint;
  size: number;
  waiting: boolean;
}

/** Narrows the domains in the store, whose constraints these are. Throws `Unsatisfiable`. */
export function tighten(store: Store, constraints: readonly Constraint[]): void {
  const tasks = constraints.map((constraint): Task => ({ constraint, size: 0, waiting: false }));
  const watchers = new Array<Task[] | undefined>(store.size);
  let left = MORE_VISITS;
  for (const task of tasks) {
    forEachAtom(task.constraint, (atom) => {
      task.size++;
      if (isVariable(atom)) (watchers[atom.id] ??= []).push(task);
    });
    left += VISITS_EACH * task.size;
  }

  const queue: Task[] = [];
  const wake = (task: Task): void => {
    if (!task.waiting) queue.push(task);
    task.waiting = true;
  };
  // A definition has nothing to add until one of its variables has narrowed.
  for (const task of tasks) if (!task.constraint.defines) wake(task);
  const changed = new Set(store.narrowed);
  const narrow = narrowingIn(store, (variable) => {
    changed.add(variable);
    left -= variable.domain.length;
  });

  const dominated = store.dominated.filter(([part]) => watchers[part.id]);
  while (left > 0) {
    for (const { id } of changed) watchers[id]?.forEach(wake);
    changed.clear();
    if (queue.length === 0) return;
    for (const task of queue.splice(0)) {
      const { constraint, size } = task;
      task.waiting = false;
      left -= size + (constraint.kind === "element" ? constraint.options.length : 0);
      noteEffort(1);
      revise(constraint, narrow);
    }
    for (const [part, whole] of dominated) narrow(part, upToSize(reachOf(boundsOf(whole))));
    left -= dominated.length;
  }
}
