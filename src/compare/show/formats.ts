/** A comparison as text for a terminal, JSON, CSV and one self-contained HTML page. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../files/package-root.js";
import type { OutputFolder } from "../../files/output-folder.js";
import { nameOf, showReached, versionOf, wasRun, type Comparison, type Run } from "../results.js";
import { isNumeric, trimmed, type Table } from "./cells.js";
import { csvOf, type Field } from "./csv.js";
import { TABLE_FORMATS } from "./exports.js";
import { gridOf, gridTable, hasRepeats, legendOf } from "./grid.js";
import { describe, listed, modelOf } from "./labels.js";
import { effectsTable, rankingTable, runsTable, solversTable, structureTable } from "./tables.js";
import { verdictOf } from "./verdict.js";

function layOut(table: Table): string {
  const lines = [
    table.columns,
    ...table.rows.map((row) => row.map(({ text }) => text.replace(/\p{Cc}/gu, " "))),
  ];
  const pads = table.columns.map((_, at) => {
    const width = lines.reduce((most, line) => Math.max(most, line[at]!.length), 0);
    const right = isNumeric(table, at);
    return (text: string): string => (right ? text.padStart(width) : text.padEnd(width));
  });
  const body = lines.map((line) =>
    `  ${line.map((text, at) => pads[at]!(text)).join("  ")}`.trimEnd(),
  );
  return [table.title, ...body].join("\n");
}

export const wrapped = (text: string): string =>
  text.replace(/(.{1,100}|\S+)(?: |$)/g, "$1\n").trimEnd();

/** `footnote` goes before the conclusion, so that the winner's command is the last line. */
export function showComparison(comparison: Comparison, footnote = ""): string {
  const show = (table: Table): string => (table.rows.length > 0 ? layOut(trimmed(table)) : "");
  const { instances, winner, method, measure = "time" } = comparison;
  // With one run of each model, the table of their times would repeat that of the runs.
  const hasGrid = instances.length > 1 || hasRepeats(comparison) || measure !== "time";
  const grid = (): string =>
    [show(gridTable(comparison, measure)), ...legendOf(gridOf(comparison, measure))].join("\n  ");
  const sections =
    instances.length === 0
      ? [show(structureTable(comparison))]
      : [
          show(runsTable(comparison)),
          hasGrid ? grid() : "",
          ...[rankingTable, solversTable, effectsTable].map((table) => show(table(comparison))),
          wrapped(`Each run used ${comparison.solver}. ${method}`),
        ];
  const ending = `${verdictOf(comparison).map(wrapped).join("\n")}${winner ? `\n  ${winner.command}` : ""}`;
  return `${[...sections, footnote, ending].filter(Boolean).join("\n\n")}\n`;
}

export const comparisonJson = (comparison: Comparison): string =>
  `${JSON.stringify(comparison, null, 2)}\n`;

function recordOf(comparison: Comparison, run: Run): Record<string, Field> {
  const model = modelOf(comparison, run);
  const isStarted = wasRun(run);
  return {
    model: run.model,
    instance: run.instance,
    status: run.status,
    objective: run.objectives ? showReached(run) : run.objective,
    variables: run.variables,
    constraints: run.constraints,
    build_seconds: isStarted ? run.buildSeconds : undefined,
    search_seconds: isStarted ? run.searchSeconds : undefined,
    nodes: run.nodes,
    failures: run.failures,
    rank: comparison.ranking.find((standing) => nameOf(standing) === nameOf(run))?.rank,
    representations: listed(model),
    message: isStarted ? run.message : "not run",
    ...(run.solver && { solver: run.solver }),
    id: model.id,
    label: describe(model),
    solver_version: versionOf(comparison, run),
    ...(comparison.seeds && { seed: run.seed }),
    ...(comparison.counting && {
      solutions: run.count?.solutions,
      encodings: run.count?.encodings,
    }),
  };
}

/** A line for each run, or for each model where only structure is compared. */
export function comparisonCsv(comparison: Comparison): string {
  const { runs, models } = comparison;
  const records =
    runs.length > 0
      ? runs.map((run) => recordOf(comparison, run))
      : models.map((model) => ({
          model: model.name,
          ...model.structure,
          globals: model.structure.globals.join(" "),
          estimated_variables: model.estimate?.variables,
          estimated_cost: model.estimate?.cost,
          representations: listed(model),
          id: model.id,
          label: describe(model),
        }));
  return csvOf(records);
}

/** The user's text is only ever data in the page, and its script sets it only as text. */
export function comparisonHtml(comparison: Comparison): string {
  const asset = (name: string): string => readFileSync(join(packageRoot(), "dist", name), "utf8");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<title>Tincture: comparison of models</title>
<style>${asset("report.css")}</style>
</head>
<body>
<main><noscript>This report needs JavaScript. The same results are in results.csv.</noscript></main>
<script type="application/json" id="comparison">${JSON.stringify(comparison).replaceAll("<", "\\u003c")}</script>
<script>${asset("report.js")}</script>
</body>
</html>
`;
}

/** Writes the models, their solutions and every format, and returns the report's path. */
export function writeComparison(folder: OutputFolder, comparison: Comparison): string {
  folder.removeComparedSolutions();
  for (const { name, text, id } of comparison.models) {
    if (id !== undefined) folder.writeModel(name, text);
  }
  folder.removeOtherModels();
  for (const { model, instance, solver, seed, solution } of comparison.runs) {
    const suffix = solver ? `-${solver.replace(/[^\w.]+/g, "-")}` : "";
    const repeat = seed === undefined ? "" : `-seed${seed}`;
    if (solution) folder.write(`${model}-${instance}${suffix}${repeat}.solution`, solution);
  }
  folder.write("results.json", comparisonJson(comparison));
  folder.write("results.csv", comparisonCsv(comparison));
  for (const { file, write } of Object.values(TABLE_FORMATS))
    folder.write(file, write(comparison, comparison.measure ?? "time"));
  return folder.write("report.html", comparisonHtml(comparison));
}
