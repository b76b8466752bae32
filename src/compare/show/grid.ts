/** Models by instances: one measure of each, as its median and range over the seeds. */
import { MEASURES } from "../figures.js";
import {
  isCounted,
  isSolved,
  nameOf,
  runsOf,
  showReached,
  showStatus,
  wasRun,
  wasTimed,
  type ComparedModel,
  type Comparison,
  type Contestant,
  type MeasureName,
  type Run,
} from "../results.js";
import { showFigure, word, type Cell, type Table } from "./cells.js";
import { distinction } from "./labels.js";

/** What one run shows of a measure. */
export interface Reading {
  readonly value?: number;
  /** The value is a lower bound: the run was `unfinished`, or the solver's count is `partial`. */
  readonly bound?: "unfinished" | "partial";
  /** Shown in place of the value. */
  readonly text?: string;
}

export interface Spread {
  readonly median: Reading;
  readonly least: Reading;
  readonly most: Reading;
  /** How many seeds it rests on, where the race or an interruption left some out. */
  readonly only?: number;
}

export interface GridRow extends Contestant {
  readonly described: ComparedModel;
  /** One for each instance. */
  readonly spreads: readonly Spread[];
}

function readingOf(run: Run, measure: MeasureName): Reading {
  const { of, kind } = MEASURES[measure];
  const value = of(run);
  const status = { text: showStatus(run) };
  const isFinished = isSolved(run) || isCounted(run);
  if (value === undefined) return isFinished && kind !== "objective" ? { text: "n/a" } : status;
  if (kind === "size") return { value };
  if (kind === "objective") {
    const text =
      run.status === "optimal" ? showReached(run) : `${run.status} at ${showReached(run)}`;
    return { value, text };
  }
  if (isFinished)
    return { value, bound: kind === "work" && run.partialCounts ? "partial" : undefined };
  return kind !== "time" && wasTimed(run) && value > 0 ? { value, bound: "unfinished" } : status;
}

const isMeasured = ({ value, bound }: Reading): boolean =>
  value !== undefined && bound !== "unfinished";

const WRONG: Reading = { text: "WRONG" };

/** A run that did not finish is taken to be beyond all that did, and one that was not made is left out. */
function spreadOf(runs: readonly Run[], measure: MeasureName): Spread {
  const made = runs.filter(wasRun);
  const sorted = made
    .map((run) => readingOf(run, measure))
    .sort(
      (a, b) =>
        Number(!isMeasured(a)) - Number(!isMeasured(b)) ||
        Number(a.value === undefined) - Number(b.value === undefined) ||
        (a.value ?? 0) - (b.value ?? 0),
    );
  const at = (place: number): Reading => sorted.at(place) ?? { text: "not run" };
  const low = at(Math.floor((sorted.length - 1) / 2));
  const high = at(Math.floor(sorted.length / 2));
  const median =
    low.value !== undefined && high.value !== undefined && high.text === undefined
      ? { value: (low.value + high.value) / 2, bound: high.bound ?? low.bound }
      : high;
  const only = made.length > 0 && made.length < runs.length ? made.length : undefined;
  return { median, least: at(0), most: at(-1), only };
}

/** In the order of the models, but with the variants of one model together. */
export function gridOf(comparison: Comparison, measure: MeasureName): GridRow[] {
  const { models, solvers = [undefined], instances, runs, disagreements } = comparison;
  const placeOf = (model: ComparedModel): number => models.findIndex(({ id }) => id === model.id);
  const ordered = models.toSorted((a, b) => placeOf(a) - placeOf(b));
  return ordered.flatMap((described) =>
    solvers.map((solver) => {
      const contestant = { model: described.name, solver };
      const own = runsOf(runs, contestant);
      const spreads = instances.map((instance) => {
        const isWrong = disagreements.some(
          (each) => each.instance === instance && nameOf(each) === nameOf(contestant),
        );
        const repeats = own.filter((run) => run.instance === instance);
        return isWrong ? { median: WRONG, least: WRONG, most: WRONG } : spreadOf(repeats, measure);
      });
      return { ...contestant, described, spreads };
    }),
  );
}

const SIGNS = { unfinished: "> ", partial: "≥ " };

export function showSpread({ median, least, most, only }: Spread, measure: MeasureName): string {
  const show = ({ value = NaN, bound, text }: Reading): string =>
    text ?? `${bound ? SIGNS[bound] : ""}${showFigure(value, measure)}`;
  if (least.value === undefined) return [...new Set([least, median, most].map(show))].join(", ");
  const remarks = [
    show(least) !== show(most) && `${show(least)} – ${show(most)}`,
    only && `${only} seed${only > 1 ? "s" : ""} only`,
  ].filter(Boolean);
  return remarks.length > 0 ? `${show(median)} (${remarks.join("; ")})` : show(median);
}

export const hasRepeats = ({ seeds = [] }: Comparison): boolean => seeds.length > 1;

export function titleOf(comparison: Comparison, measure: MeasureName): string {
  const { noun, kind } = MEASURES[measure];
  const unit = kind === "time" ? " in seconds" : "";
  const over = hasRepeats(comparison)
    ? `, median (least – most) of ${comparison.seeds?.length} seeds`
    : "";
  return `${noun.charAt(0).toUpperCase()}${noun.slice(1)}${unit}${over}`;
}

/** What the signs in these rows mean. */
export function legendOf(rows: readonly GridRow[]): string[] {
  const readings = rows
    .flatMap(({ spreads }) => spreads)
    .flatMap(({ least, median, most }) => [least, median, most]);
  const meanings = {
    unfinished: "> marks a run that did not finish.",
    partial: "≥ marks a figure that the solver counted only as far as its last solution.",
  };
  return Object.entries(meanings)
    .filter(([bound]) => readings.some((each) => each.bound === bound))
    .map(([, meaning]) => meaning);
}

export function gridTable(comparison: Comparison, measure: MeasureName): Table {
  const cellOf = (spread: Spread): Cell => ({
    text: showSpread(spread, measure),
    value: isMeasured(spread.median) ? spread.median.value : Number.MAX_VALUE,
  });
  return {
    title: titleOf(comparison, measure),
    columns: ["model", "solver", ...comparison.instances, "label"],
    rows: gridOf(comparison, measure).map((row) => [
      word(row.model),
      word(row.solver),
      ...row.spreads.map(cellOf),
      word(distinction(comparison, row)),
    ]),
  };
}
