/** `cumulative`, and `disjunctive` as its case with a capacity of 1. */
import type { Constraint } from "../../constraints.js";
import { times } from "../arithmetic.js";
import { all, any, atMost, equal, less } from "../logic.js";
import { between, greatest, least, NARROWEST_RANGE, valuesIn } from "../../ranges.js";
import { bounded } from "../slack.js";
import type { Store } from "../store.js";
import { add, boundsOf, constant, valueOf, type Formula, type Sum } from "../terms.js";

export interface Task {
  readonly start: Sum;
  readonly duration: Sum;
  readonly need: Sum;
}

const ZERO = constant(0);

const lowest = (sum: Sum): bigint => boundsOf(sum)[0];
const highest = (sum: Sum): bigint => boundsOf(sum)[1];
const endOf = ({ start, duration }: Task): Sum => add([start, duration]);

function runsAt(task: Task, time: Sum): Formula {
  if (valueOf(task.duration) === 1n) return equal(task.start, time);
  return all([atMost(task.start, time), less(time, endOf(task))]);
}

/** No two of the tasks can run together. */
function areExclusive(tasks: readonly Task[], capacity: Sum): boolean {
  return tasks.every(({ need }) => 2n * lowest(need) > highest(capacity));
}

function byPairs(store: Store, tasks: readonly Task[], capacity: Sum): Formula {
  const isIdle = ({ duration }: Task): Formula => atMost(duration, ZERO);
  const apart = (a: Task, b: Task): Formula =>
    any([isIdle(a), isIdle(b), atMost(endOf(a), b.start), atMost(endOf(b), a.start)]);
  return all(
    tasks.flatMap((task, at) => {
      store.grow(at >> 2);
      const fits = any([isIdle(task), bounded(store, task.need, capacity)]);
      return [fits, ...tasks.slice(0, at).map((earlier) => apart(earlier, task))];
    }),
  );
}

/** The need is greatest when some task starts, so only those times matter, unless there are fewer in all. */
function byTimes(store: Store, tasks: readonly Task[], capacity: Sum): Formula {
  const starts = tasks.map(({ start }) => start);
  const first = least(starts.map(lowest));
  const last = greatest(starts.map(highest));
  const moments =
    last - first <= 2 * tasks.length ? valuesIn(between(first, last)).map(constant) : starts;
  const needAt = (time: Sum): Sum =>
    add(tasks.map((task) => times(store, store.toInt(runsAt(task, time)), task.need)));
  return all(moments.map((time) => bounded(store, needAt(time), capacity)));
}

export const decomposeCumulative = (store: Store, tasks: readonly Task[], capacity: Sum): Formula =>
  (areExclusive(tasks, capacity) ? byPairs : byTimes)(store, tasks, capacity);

export function cumulative(store: Store, every: readonly Task[], capacity: Sum): Formula {
  const amounts = [capacity, ...every.flatMap(({ duration, need }) => [duration, need])];
  const natural = all(amounts.map((amount) => atMost(ZERO, amount)));
  const tasks = every.filter(({ duration, need }) => highest(duration) > 0n && highest(need) > 0n);
  const total = tasks.reduce((sum, { need }) => sum + highest(need), 0n);
  if (tasks.length === 0 || natural === false || total <= lowest(capacity)) return natural;
  const decompose = (): Formula => decomposeCumulative(store, tasks, capacity);

  // Solvers differ on a task that may take no time or need nothing, so its amounts must be known.
  const plain = tasks.every(
    ({ duration, need }) =>
      [duration, need].every((amount) => valueOf(amount) !== undefined) &&
      highest(need) <= highest(capacity),
  );
  // Only the decomposition can cut a capacity down to the size at which it matters.
  const boundless = highest(capacity) > greatest([total, NARROWEST_RANGE]);
  if (!plain || boundless || tasks.length < 3) return all([natural, decompose()]);
  const whole = (): Constraint => ({
    kind: "cumulative",
    starts: tasks.map(({ start }) => store.atom(start)),
    durations: tasks.map(({ duration }) => lowest(duration)),
    needs: tasks.map(({ need }) => lowest(need)),
    capacity: store.atom(capacity),
  });
  return all([natural, { kind: "global", whole, decompose }]);
}
