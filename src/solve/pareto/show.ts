/** The points of a Pareto front in words, and in solution files. */
import type { Specification } from "../../check/specification.js";
import { showObjective } from "../../evaluate/objective.js";
import type { Instance } from "../../translate/instance.js";
import { showTables, TableWriter } from "../../translate/tables/write.js";
import type { Point } from "./front.js";

/** What is said of a point where its solution is not at hand. */
export type Standing = Pick<Point, "objective" | "proved">;

const UNPROVED = "not proved: a solution that was not found may dominate it";

export const showStanding = ({ objective, proved }: Standing): string =>
  showObjective(objective) + (proved ? "" : `, ${UNPROVED}`);

/** Its text in Essence, which already has the objective. */
export const marked = ({ text, proved }: Point): string =>
  proved ? text : text.replace(/^\$ objective: .*$/m, (line) => `${line}\n$ ${UNPROVED}`);

/** Its JSON with two more keys. A name in Essence cannot start with `$`, and readers pass over them. */
export function markedJson({ objective, proved }: Standing, json: string): string {
  const gap = json.startsWith("{\n") ? "\n  " : "";
  const keys = `{${gap}"$objective": [${objective.join(", ")}],${gap || " "}"$proved": ${proved}`;
  const rest = json.slice(1);
  return keys + (rest.trim() === "}" ? "" : gap ? "," : ", ") + rest;
}

/** Its tables in CSV, after one for its objective. */
export function markedTables(
  spec: Specification,
  instance: Instance,
  { objective, proved, values }: Point,
): string {
  const rows = [
    [...objective.map((_, at) => `objective ${at + 1}`), "proved"],
    [...objective, proved].map(String),
  ];
  return showTables([
    { name: "$objective", rows },
    ...new TableWriter(instance).tables(spec, values),
  ]);
}

export function showFront(points: readonly Standing[], complete: boolean): string {
  const count = `${points.length} point${points.length === 1 ? "" : "s"}`;
  if (complete) return `the Pareto front is complete, with ${count}`;
  const open = points.filter(({ proved }) => !proved).length;
  return `${count}, ${open > 0 ? `${open} not proved` : "proved"}, and the Pareto front may have more`;
}
