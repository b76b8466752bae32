/**
 * Checks counts of solutions against one another. Models may differ rightly: one that leaves a symmetry
 * unbroken finds a solution many times, and streamliners or the breaking of unnamed types remove solutions.
 */
import {
  contestantOf,
  isCounted,
  nameOf,
  type ComparedModel,
  type Count,
  type Disagreement,
  type Run,
} from "../results.js";

interface Counted {
  readonly run: Run;
  readonly count: Count;
  readonly model: ComparedModel;
}

const isGenerated = ({ id }: ComparedModel): boolean => id !== undefined;

/** Whether `a` must have every solution of `b`. A hand-written model's are in terms of its own. */
function covers(a: ComparedModel, b: ComparedModel): boolean {
  if (a === b) return true;
  if (!isGenerated(a) || !isGenerated(b) || a.unnamedSymmetryBreaking) return false;
  return (a.streamliners ?? []).every((number) => b.streamliners?.includes(number));
}

/** Which solution it keeps of each class may depend on the model, but not how many. */
const keepsOneOfEachClass = (model: ComparedModel): boolean =>
  model.unnamedSymmetryBreaking === "full" && !model.kernel && !model.streamliners;

/** Whether the two must have equally many solutions. */
export const countAlike = (a: ComparedModel, b: ComparedModel): boolean =>
  (covers(a, b) && covers(b, a)) || (keepsOneOfEachClass(a) && keepsOneOfEachClass(b));

/** Whether `other` has found a solution that `own`, which has finished, should have found too. */
function exceeds(other: Counted, own: Counted): boolean {
  if (!isCounted(own.run)) return false;
  const more = other.count.solutions - own.count.solutions;
  if (covers(own.model, other.model))
    return more > 0 || (more === 0 && other.count.digest !== own.count.digest);
  return more > 0 && countAlike(own.model, other.model);
}

function complaintOf(own: Counted, all: readonly Counted[]): string | undefined {
  const { solutions, encodings } = own.count;
  if (encodings > solutions && isGenerated(own.model) && !own.model.kernel)
    return `finds ${solutions} solutions ${encodings} times, though it leaves no symmetry unbroken`;

  const support = ({ count }: Counted): number =>
    new Set(all.flatMap((each) => (each.count.digest === count.digest ? each.model : []))).size;
  // A surplus that was not all validated may be the fault itself. The majority then decides.
  const isSuspect = (more: Counted, fewer: Counted): boolean =>
    more.count.validated < Math.min(more.count.solutions, fewer.count.solutions + 1) &&
    support(more) < support(fewer);
  const witness =
    all.find((other) => exceeds(other, own) && !isSuspect(other, own)) ??
    all.find((other) => exceeds(own, other) && isSuspect(own, other));
  if (!witness) return undefined;
  const said = ({ run, count }: Counted): string =>
    `${isCounted(run) ? "counts" : "has found"} ${count.solutions}`;
  return witness.count.solutions === solutions
    ? `${said(own)} solutions, but they are not the ${solutions} of ${nameOf(witness.run)}`
    : `${said(own)} solutions, but ${nameOf(witness.run)} ${said(witness)}`;
}

export function miscounts(runs: readonly Run[], models: readonly ComparedModel[]): Disagreement[] {
  const counted = runs.flatMap((run): Counted[] => {
    const model = models.find(({ name }) => name === run.model);
    return run.count && model && run.status !== "invalid" ? [{ run, count: run.count, model }] : [];
  });
  return counted.flatMap((own) => {
    const { run } = own;
    // A false claim that there is no solution is reported as that.
    if (run.status === "unsatisfiable") return [];
    const complaint = complaintOf(
      own,
      counted.filter((other) => other.run.instance === run.instance),
    );
    if (!complaint) return [];
    return { ...contestantOf(run), instance: run.instance, message: `${nameOf(run)} ${complaint}` };
  });
}
