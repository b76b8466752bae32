/** What there is to plot of a search: each component of the objective against time, or against another. */
import { statementsOf, type Specification } from "../check/specification.js";
import { secondsSince } from "../engines/time-limit.js";
import type { Objective } from "../evaluate/objective.js";
import type { Standing } from "../solve/pareto/show.js";
import { isBetter } from "../solve/solve.js";
import { isOp } from "../syntax/build.js";
import { textOf } from "../syntax/diagnostic.js";
import type { Int } from "../syntax/tree.js";
import type { Chart } from "./messages.js";

/** An objective's later components are not plotted. Four make six pairs. */
const MOST_COMPONENTS = 4;

const LONGEST_LABEL = 36;

/** For each component, its text if that is short, and otherwise its number. */
function labelsOf(spec: Specification, objective: readonly Int[]): string[] {
  const value = statementsOf(spec, "minimising", "maximising")[0]?.value;
  const written = isOp(value, "tuple") && value.args.length === objective.length ? value.args : [];
  if (objective.length === 1) return ["objective"];
  return objective.slice(0, MOST_COMPONENTS).map((_, at) => {
    const span = written[at]?.span;
    return span && textOf(span).length <= LONGEST_LABEL ? textOf(span) : `component ${at + 1}`;
  });
}

/** When each better objective was found. */
export class Course {
  private readonly started = performance.now();
  private readonly steps: { readonly seconds: number; readonly objective: Objective }[] = [];
  private ended?: number;

  constructor(private readonly spec: Specification) {}

  add(objective: Objective | undefined): void {
    if (objective !== undefined && isBetter(this.spec, objective, this.steps.at(-1)?.objective))
      this.steps.push({ seconds: Number(secondsSince(this.started).toFixed(3)), objective });
  }

  end(): void {
    this.ended = secondsSince(this.started);
  }

  charts(): Chart[] {
    const { spec, steps } = this;
    return labelsOf(spec, [steps[0]?.objective ?? []].flat()).map((label, at) => ({
      axes: ["seconds", label],
      points: steps.map(({ seconds, objective }) => ({
        x: seconds,
        y: Number([objective].flat()[at]),
      })),
      seconds: this.ended ?? secondsSince(this.started),
    }));
  }
}

/** One for each pair of components. */
export function frontCharts(spec: Specification, front: readonly Standing[]): Chart[] {
  const labels = labelsOf(spec, front[0]?.objective ?? []);
  return labels.flatMap((upright, y) =>
    labels.slice(0, y).map((across, x) => ({
      axes: [across, upright],
      points: front.map(({ objective, proved }) => ({
        x: Number(objective[x]),
        y: Number(objective[y]),
        isProved: proved,
      })),
    })),
  );
}
