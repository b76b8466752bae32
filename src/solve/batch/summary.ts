/** What a run came to, in words. */
import { showObjective, type Objective } from "../../evaluate/objective.js";
import { showFront, type Standing } from "../pareto/show.js";
import type { SolveResult } from "../solve.js";

const STOPPED = {
  time: "time ran out",
  signal: "interrupted",
  solver: "the solver stopped before the end of its search",
  streamliners: "the streamliners leave nothing else to search",
} as const;

export function summary(
  { status, exhausted, stopped, doubt, count, statistics }: SolveResult,
  objective: Objective | undefined,
  front: readonly Standing[] = [],
): string {
  const found = `${count} solution${count === 1 ? "" : "s"}`;
  const reached = objective !== undefined && `objective ${showObjective(objective)}`;
  const answer = {
    optimal: `${reached}, proved optimal`,
    satisfiable: reached
      ? `${reached}, not proved optimal`
      : `${found}${exhausted ? ", and there are no more" : ""}`,
    unsatisfiable: "no solution exists",
    unknown: "no answer",
  }[status];
  const reason = stopped ? `: ${doubt ?? STOPPED[stopped]}` : "";
  const time = (statistics.buildSeconds + statistics.searchSeconds).toFixed(2);
  return `${front.length > 0 ? showFront(front, exhausted) : answer}${reason} (${time} s)`;
}
