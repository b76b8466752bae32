/** A race of streamliners as text for a terminal, and as CSV. */
import { showTable } from "../../emit/explain/summary.js";
import { numbersOf } from "../../streamline/streamliners.js";
import { secondsOf, type Run } from "../results.js";
import { csvOf } from "../show/csv.js";
import { wrapped } from "../show/formats.js";
import type { Figures, Finalist, StreamlinerComparison } from "./results.js";

function cellsOf({ tried, kept, speedUp, atLeast }: Figures): string[] {
  const figure = speedUp === undefined ? "" : Number(speedUp.toPrecision(2)).toLocaleString("en");
  return [atLeast ? `≥ ${figure}` : figure, tried > 0 ? `${kept}/${tried}` : ""];
}

function tableOf(title: string, finalists: readonly Finalist[]): string {
  if (finalists.length === 0) return "";
  const rows = finalists.map(({ streamliners, easier, harder }) => [
    `  ${numbersOf(streamliners)}`,
    ...cellsOf(easier),
    ...cellsOf(harder),
  ]);
  const head = ["  streamliners", "easier: speed-up", "kept", "harder: speed-up", "kept"];
  return `${title}\n${showTable([head, ...rows], [1, 2, 3, 4])}`.trimEnd();
}

const namesOf = ({ streamliners }: Finalist): string =>
  streamliners.map(({ name }) => name).join(" and ");

/** How each run ended, as in "2 solved, 1 no solution". */
function endingsOf(runs: readonly Run[]): string {
  const words: Partial<Record<Run["status"], string>> = {
    optimal: "solved",
    satisfiable: "solved",
    emptied: "no solution",
    unsatisfiable: "no solution",
    timeout: "out of time",
  };
  const endings = runs.map(({ status }) => words[status] ?? status);
  return [...new Set(endings)]
    .map((ending) => `${endings.filter((each) => each === ending).length} ${ending}`)
    .join(", ");
}

/** For a race with no short list: the complete model, and then each entry, the nearest to helping first. */
function triedIn({ raced = [], runs, easier }: StreamlinerComparison): string {
  if (raced.length === 0) return "";
  const workOf = (name: string): string[] => {
    const own = runs.filter(({ model, instance }) => model === name && easier.includes(instance));
    const nodes = own.reduce((sum, run) => sum + (run.nodes ?? NaN), 0);
    const seconds = own.reduce((sum, run) => sum + secondsOf(run), 0);
    return [
      seconds.toFixed(2),
      Number.isNaN(nodes) ? "" : nodes.toLocaleString("en"),
      endingsOf(own),
    ];
  };
  const rows = raced
    .toSorted(
      (a, b) => b.easier.kept - a.easier.kept || (b.easier.speedUp ?? 0) - (a.easier.speedUp ?? 0),
    )
    .map((entry) => {
      const numbers = numbersOf(entry.streamliners);
      return [`  ${numbers}`, ...cellsOf(entry.easier), ...workOf(numbers), namesOf(entry)];
    });
  const head = ["  streamliners", "speed-up", "kept", "time (s)", "nodes", "runs", "name"];
  const complete = ["  none", "", "", ...workOf("complete"), "the complete model"];
  return `Tried on ${easier.join(", ")}\n${showTable([head, complete, ...rows], [1, 2, 3, 4])}`.trimEnd();
}

function legendOf(finalists: readonly Finalist[]): string {
  const all = finalists.flatMap(({ streamliners }) => streamliners);
  return [...new Map(all.map((each) => [each.number, each])).values()]
    .sort((a, b) => a.number - b.number)
    .map(({ number, name, constraint }) => `  ${number}: ${name}\n      ${constraint}`)
    .join("\n");
}

function methodOf(comparison: StreamlinerComparison): string {
  const { singles, combinations, easier, harder, unsatisfiable, solver, model } = comparison;
  const raced = `Raced ${singles} streamliners and ${combinations} combinations on ${easier.join(", ")}.`;
  return [
    easier.length > 0 && raced,
    harder.length > 0 && `The harder instances, for checking the best, are ${harder.join(", ")}.`,
    unsatisfiable.length > 0 && `Left out, with no solution to keep: ${unsatisfiable.join(", ")}.`,
    `Each run used ${solver}, and the model with id ${model}.`,
    "'kept' counts the instances on which a solution was found, before the complete model's time was clearly passed.",
    "A speed-up is the geometric mean over those. With an objective, the solution has to be as good as the complete model's, and the times are those to reach it.",
  ]
    .filter(Boolean)
    .join(" ");
}

function verdictOf(comparison: StreamlinerComparison, command: string): string {
  const { interrupted, shortList, rejected, easier, harder } = comparison;
  if (interrupted) return "The race was interrupted; run it again to resume.";
  if (easier.length === 0)
    return "No instance has a solution to keep, as far as the complete model could tell.";
  if (shortList.length === 0)
    return rejected.length > 0
      ? "No streamliner helped on the harder instances."
      : "No streamliner helped. Where the complete model hardly searches, add larger instances.";
  const doubt = harder.length === 0 ? "With one instance, nothing is left to check them on. " : "";
  return `${doubt}To try the short list ahead of the complete model:\n  ${command}`;
}

/** `command` is the one that solves with the short list. */
export function showStreamliners(
  comparison: StreamlinerComparison,
  footnote: string,
  command: string,
): string {
  const { shortList, rejected } = comparison;
  const sections = [
    shortList.length > 0 ? tableOf("Short list", shortList) : triedIn(comparison),
    tableOf("No help on the harder instances", rejected),
    legendOf([...shortList, ...rejected]),
    wrapped(methodOf(comparison)),
    footnote,
    verdictOf(comparison, command),
  ];
  return `${sections.filter(Boolean).join("\n\n")}\n`;
}

/** A line for each run. */
export const streamlinersCsv = ({
  runs,
  raced = [],
  model,
  solver,
}: StreamlinerComparison): string =>
  csvOf(
    runs.map((run) => ({
      streamliners: run.model,
      instance: run.instance,
      status: run.status,
      objective: run.objective,
      build_seconds: run.buildSeconds,
      search_seconds: run.searchSeconds,
      nodes: run.nodes,
      message: run.message,
      name: raced.filter((each) => numbersOf(each.streamliners) === run.model).map(namesOf)[0],
      id: model,
      solver_version: solver,
    })),
  );
