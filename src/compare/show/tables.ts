/** A comparison's tables, as the terminal and the HTML report both show them. */
import {
  isCounted,
  runsOf,
  secondsOf,
  showReached,
  showStatus,
  wasRun,
  type Comparison,
  type Standing,
} from "../results.js";
import { word, type Cell, type Table } from "./cells.js";
import { describe, distinction, modelOf } from "./labels.js";
import { rangeOverSeeds, scoreOf, showRange, showScore, unitOf } from "./scores.js";

const count = (value: number | undefined): Cell => ({
  text: value?.toLocaleString("en") ?? "",
  value,
});
const time = (value: number | undefined): Cell => ({ text: value?.toFixed(2) ?? "", value });

/** A count that may have been cut short. */
const counted = (isPartial: boolean | undefined, value: number | undefined): Cell => ({
  text: (isPartial && value !== undefined ? "≥ " : "") + count(value).text,
  value,
});

const remark = ({ wrong, tied, dropped }: Standing): string =>
  wrong ? "WRONG" : tied && !dropped ? "tie" : "";

const place = ({ tied, rank }: Standing): string => `${tied ? "=" : ""}${rank}`;

/** What a contestant reached on the last instance that it left unfinished with a solution. */
function bestEffort({ runs, instances }: Comparison, standing: Standing): string {
  const run = runsOf(runs, standing).findLast(
    (each) => each.status === "timeout" && each.objective !== undefined,
  );
  if (!run) return "";
  return instances.length > 1 ? `${showReached(run)} on ${run.instance}` : showReached(run);
}

function standingRow(comparison: Comparison, standing: Standing): Cell[] {
  const { solved, scored = comparison.instances.length } = standing;
  const model = modelOf(comparison, standing);
  const range = rangeOverSeeds(comparison, standing);
  const score = {
    text: showScore(comparison, standing),
    value: scoreOf(comparison, standing) ?? Number.MAX_VALUE,
  };
  const hasRun = runsOf(comparison.runs, standing).some(wasRun);
  return [
    hasRun ? { text: place(standing), value: standing.rank } : word(),
    word(standing.model),
    word(model.id),
    word(standing.solver),
    hasRun ? { text: `${solved}/${scored}`, value: solved } : word(),
    score,
    range ? { text: showRange(comparison, range), value: range[1] - range[0] } : word(),
    word(bestEffort(comparison, standing)),
    word(hasRun ? remark(standing) : ""),
    word(describe(model)),
  ];
}

export const rankingTable = (comparison: Comparison): Table => ({
  title: "Ranking",
  columns: [
    ...["rank", "model", "id", "solver", "solved", `score (${unitOf(comparison)})`],
    ...["over the seeds", "reached", "note", "label"],
  ],
  rows: comparison.ranking.map((standing) => standingRow(comparison, standing)),
});

/** It has no rows unless several solvers were compared. */
export function solversTable(comparison: Comparison): Table {
  const { solvers = [], ranking } = comparison;
  const models = new Set(solvers.length > 0 ? ranking.map(({ model }) => model) : []);
  const cell = (model: string, solver: string): Cell => {
    const standing = ranking.find((each) => each.model === model && each.solver === solver)!;
    const score = showScore(comparison, standing);
    const measured = standing.solved > 0 ? `${score} ${unitOf(comparison)}` : "unsolved";
    const shown = scoreOf(comparison, standing) === undefined ? score : measured;
    const figure = standing.wrong ? remark(standing) : shown;
    return { text: `${figure} (${place(standing)})`, value: standing.rank };
  };
  return {
    title: "Models against solvers: score (rank)",
    columns: ["model", ...solvers, "label"],
    rows: [...models].map((model) => [
      word(model),
      ...solvers.map((solver) => cell(model, solver)),
      word(distinction(comparison, { model })),
    ]),
  };
}

export const runsTable = (comparison: Comparison): Table => ({
  title: "Runs",
  columns: [
    "instance",
    "model",
    "solver",
    "seed",
    "status",
    "objective",
    "solutions",
    "encodings",
    "variables",
    "constraints",
    "build (s)",
    "search (s)",
    "nodes",
    "failures",
    "note",
    "label",
  ],
  rows: comparison.runs.map((run) => [
    word(run.instance),
    word(run.model),
    word(run.solver),
    run.seed === undefined ? word() : { text: String(run.seed), value: run.seed },
    word(showStatus(run)),
    run.objective === undefined ? word() : { text: showReached(run), value: Number(run.objective) },
    counted(!isCounted(run), run.count?.solutions),
    counted(!isCounted(run), run.count?.encodings),
    count(run.variables),
    count(run.constraints),
    ...[run.buildSeconds, run.searchSeconds].map((part) =>
      time(secondsOf(run) > 0 ? part : undefined),
    ),
    counted(run.partialCounts, run.nodes),
    counted(run.partialCounts, run.failures),
    word(wasRun(run) ? run.message : ""),
    word(distinction(comparison, run)),
  ]),
});

export const effectsTable = ({ effects }: Comparison): Table => ({
  title: "Effect of each choice",
  columns: ["decision", "choice", "models", "time against the best choice", "note"],
  rows: effects.map(({ decision, choice, models, slowdown, penalised }) => [
    word(decision),
    word(choice),
    count(models),
    { text: `${slowdown.toFixed(1)}×`, value: slowdown },
    word(penalised ? "some runs unfinished" : ""),
  ]),
});

export const structureTable = ({ models }: Comparison): Table => ({
  title: "Structure",
  columns: [
    "model",
    "id",
    "finds",
    "dimensions",
    "constraints",
    "estimated variables",
    "estimated cost",
    "globals",
    "label",
  ],
  rows: models.map((model) => {
    const { structure, estimate } = model;
    return [
      word(model.name),
      word(model.id),
      ...[structure.finds, structure.dimensions, structure.constraints].map(count),
      ...[estimate?.variables, estimate?.cost].map((size) => count(size && Math.round(size))),
      word(structure.globals.join(", ")),
      word(describe(model)),
    ];
  }),
});
