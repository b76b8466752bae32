/** What can be measured of a run, for a table of models by instances and for the ranking. */
import { secondsOf, type MeasureName, type Measurement } from "./results.js";

export interface Measure {
  /** As in "the mean of its …". */
  readonly noun: string;
  readonly of: (run: Measurement) => number | undefined;
  /**
   * What an unfinished run shows of it. Of a `time` it shows nothing, and of `work` or a `count` a lower
   * bound. A `size` is known before the search, and an `objective` is the best reached.
   */
  readonly kind: "time" | "work" | "size" | "count" | "objective";
}

export const MEASURES: Readonly<Record<MeasureName, Measure>> = {
  time: { noun: "build plus search time", of: secondsOf, kind: "time" },
  build: { noun: "build time", of: (run) => run.buildSeconds, kind: "time" },
  search: { noun: "search time", of: (run) => run.searchSeconds, kind: "time" },
  nodes: { noun: "nodes", of: (run) => run.nodes, kind: "work" },
  failures: { noun: "failures", of: (run) => run.failures, kind: "work" },
  variables: { noun: "variables", of: (run) => run.variables, kind: "size" },
  constraints: { noun: "constraints", of: (run) => run.constraints, kind: "size" },
  objective: {
    noun: "objective",
    of: ({ objective }) => (objective === undefined ? undefined : Number(objective)),
    kind: "objective",
  },
  solutions: { noun: "solutions", of: (run) => run.count?.solutions, kind: "count" },
  encodings: { noun: "encodings of solutions", of: (run) => run.count?.encodings, kind: "count" },
};

export const isMeasure = (name: string): name is MeasureName => Object.hasOwn(MEASURES, name);

/** What ranks the models when a table shows this. Of an answer, less is not better. */
export const rankedBy = (name: MeasureName = "time"): MeasureName =>
  ["count", "objective"].includes(MEASURES[name].kind) ? "time" : name;

export const meanOf = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
