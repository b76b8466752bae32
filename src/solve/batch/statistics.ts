/** What a run came to, in files for scripts to read. docs/solvers.md describes the fields. */
import { gapOf, type Objective } from "../../evaluate/objective.js";
import type { Standing } from "../pareto/show.js";
import type { RivalModel, SolveResult } from "../solve.js";

export interface Ending {
  readonly result: SolveResult;
  readonly objective?: Objective;
  /** The points of a Pareto front, in the order of their solutions. */
  readonly front?: readonly Standing[];
  /** Which of the specification's solutions a count or list leaves out. */
  readonly omission?: string;
  /** The solver failed. `result` has what it had found by then. */
  readonly error?: Error;
}

export interface Subject {
  /** The name of the model, and the start of the names of the run's files. */
  readonly model: string;
  readonly run: string;
  readonly solver?: string;
  readonly essence: string;
  readonly parameters?: string;
}

const rounded = (seconds: number): number => Number(seconds.toFixed(3));

/** Under the names that Savile Row gives them. Building the flat model stands for its own work. */
function savileRowInfo({ count, stopped, statistics }: SolveResult): Record<string, string> {
  const { nodes, searchSeconds, buildSeconds } = statistics;
  return {
    ...(nodes !== undefined && { SolverNodes: String(nodes) }),
    SolverSatisfiable: count > 0 ? "1" : "0",
    SolverSolutionsFound: String(count),
    SolverTimeOut: stopped === "time" ? "1" : "0",
    SolverTotalTime: String(rounded(searchSeconds)),
    SavileRowTotalTime: String(rounded(buildSeconds)),
  };
}

/** `JSON.stringify` would refuse an integer above 2^53. */
const objectiveJson = (objective: Objective | undefined): string =>
  typeof objective === "object" ? `[${objective.join(", ")}]` : String(objective ?? null);

const pointJson = ({ objective, proved }: Standing): string =>
  `\n    { "objective": ${objectiveJson(objective)}, "proved": ${proved} }`;

/** The texts of `.stats.json` and `.eprime-info`. */
export function reportsOf(
  { model, run, solver = "auto", essence, parameters }: Subject,
  { result, objective, front, error }: Ending,
): { json: string; info: string } {
  const { buildSeconds, searchSeconds, nodes } = result.statistics;
  const info = savileRowInfo(result);
  const { authors, credit } = result;
  const author = (rival: RivalModel | undefined, engine: string | undefined): object => ({
    model: rival ? `${run}.${rival.name}` : model,
    label: rival?.label,
    engine,
  });
  const finder =
    authors?.found === "start" ? { model: null } : author(authors?.found, credit?.found);
  const isScalar = objective !== undefined && typeof objective !== "object";
  const bound =
    isScalar && result.status === "optimal" ? objective : front ? undefined : result.bound;
  const gap = gapOf(objective, bound);
  const fields = {
    outcome: result.status,
    objective: null,
    front: front && null,
    bound: null,
    gap: gap === undefined ? null : Number(gap.toFixed(6)),
    solutions: result.count,
    exhausted: result.exhausted,
    foundBy: result.count > 0 ? finder : null,
    provedBy: result.exhausted ? author(authors?.proved, credit?.proved) : null,
    nodes: nodes ?? null,
    buildTime: rounded(buildSeconds),
    searchTime: rounded(searchSeconds),
    totalTime: rounded(buildSeconds + searchSeconds),
    status: error ? "Error" : result.stopped === "time" ? "TimeOut" : "OK",
    error: error?.message,
    solver,
    essence,
    essenceParams: parameters === undefined ? [] : [parameters],
    savilerowInfo: info,
  };
  const json = JSON.stringify(fields, null, 2)
    .replace('"objective": null', `"objective": ${objectiveJson(objective)}`)
    .replace('"bound": null', `"bound": ${objectiveJson(bound)}`)
    .replace('"front": null', `"front": [${front?.map(pointJson).join(",")}\n  ]`);
  const lines = Object.entries(info).map(([key, value]) => `${key}:${value}\n`);
  return { json: `${json}\n`, info: lines.join("") };
}
