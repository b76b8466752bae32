/**
 * Finds the Pareto front of a tuple objective. Each round asks for the lexicographic optimum among the
 * solutions that beat every known point in some component. Nothing dominates that optimum, whichever
 * component leads, and a round that has no solution shows that the front is complete.
 */
import { isMaximising, statementsOf, type Specification } from "../../check/specification.js";
import { isStreamlined } from "../../emit/manifest.js";
import { SolverError, type Statistics } from "../../engines/backend.js";
import { edited, moreConstraints, replacement } from "../../engines/edits.js";
import { deadlineAfter, secondsUntil, unlessLate } from "../../engines/time-limit.js";
import type { Objective } from "../../evaluate/objective.js";
import { equal } from "../../evaluate/values.js";
import { typeOf } from "../../syntax/build.js";
import { fail, type Diagnostic, type Source } from "../../syntax/diagnostic.js";
import type { Int } from "../../syntax/tree.js";
import type { Instance } from "../../translate/instance.js";
import { validateSolution } from "../../translate/validate.js";
import { listedObjective } from "../lexicographic.js";
import { together } from "../run.js";
import {
  solveModel,
  VALIDATION_MILLISECONDS,
  type Solution,
  type SolveOptions,
  type SolveResult,
} from "../solve.js";
import { Front, rotated, type Point } from "./front.js";
import { marked } from "./show.js";

export interface FrontOptions extends Omit<SolveOptions, "onSolution" | "onBest"> {
  /** Hears each point in order once the search has ended, even if the solver has failed. */
  readonly onSolution?: (point: Point) => void;
  /** Hears the points whenever they change. They are not validated. It must not throw. */
  readonly onFront?: (points: readonly Point[]) => void;
}

export interface FrontResult extends SolveResult {
  readonly solutions: readonly Point[];
}

/**
 * A round that goes on for this long after its first solution gives way to one that the next component
 * leads, so that a front too hard to finish is not all at one end. It doubles once each has led, and
 * under a time limit it is short enough for that to happen in the first half.
 */
const PATIENCE_SECONDS = 10;

export function requireTradeOff(spec: Specification): void {
  const [objective] = statementsOf(spec, "minimising", "maximising");
  const hint = "write one as in 'minimising [cost, -quality]'";
  const needs = "a Pareto front needs an objective with several components";
  if (!objective) fail(`${needs}, and ${spec.source.name} has no objective`, undefined, hint);
  if (!("items" in typeOf(objective.value)))
    fail(`${needs}, and this is a single value`, objective.span, hint);
}

class Search {
  readonly front: Front;
  private readonly deadline: number;
  /** By component, a value that no solution outside the front's cover beats. */
  private readonly limits = new Map<number, Int>();
  /** How many rounds have given way. */
  private turns = 0;

  constructor(
    private readonly spec: Specification,
    private readonly instance: Instance,
    private readonly model: Source,
    private readonly options: FrontOptions,
  ) {
    this.front = new Front(isMaximising(spec));
    this.deadline = deadlineAfter(options.timeLimit);
  }

  /** Ends as the last round did, with the statistics of them all. */
  async run(afterRound: () => void): Promise<SolveResult> {
    let statistics: Statistics | undefined;
    for (;;) {
      const result = await this.round();
      statistics = statistics ? together(statistics, result.statistics) : result.statistics;
      this.options.onFront?.(this.front.points);
      if (result.count === 0 || result.stopped === "time" || this.options.signal?.aborted)
        return { ...result, statistics };
      afterRound();
    }
  }

  private get width(): number {
    return this.front.points[0]?.objective.length ?? 1;
  }

  private get patience(): number {
    const { timeLimit = Infinity } = this.options;
    const first = Math.min(PATIENCE_SECONDS, timeLimit / (2 * this.width));
    return first * 2 ** Math.floor(this.turns / this.width);
  }

  private modelFor(lead: number): Source {
    const { model, front, limits, width } = this;
    if (front.points.length === 0) return model;
    const { statements, span, component, better, defined } = listedObjective(model);
    const beats = (value: Int, at: number): string => `${component(at)} ${better} ${value}`;
    const constraints = [
      defined,
      ...[...limits].map(([at, value]) => `${value} ${better}= ${component(at)}`),
      ...front.points.map(({ objective }) => objective.map(beats).join(" \\/ ") || "false"),
    ];
    const components = Array.from({ length: width }, (_, at) => component(at));
    return edited(model, [
      ...(lead > 0 ? [replacement(span, `[${rotated(components, lead).join(", ")}]`)] : []),
      moreConstraints(model, statements, constraints),
    ]);
  }

  private async round(): Promise<SolveResult> {
    const { spec, instance, front, options } = this;
    const lead = this.turns % this.width;
    const before = front.points;
    const control = new AbortController();
    const stop = (): void => control.abort();
    if (options.signal?.aborted) stop();
    options.signal?.addEventListener("abort", stop);
    let timer: ReturnType<typeof setTimeout> | undefined;
    let best: readonly Int[] = [];
    let modelsBest: Objective | undefined;
    const hear = (solution: Solution): void => {
      best = [solution.objective ?? []].flat();
      if (front.add({ ...solution, objective: best, proved: false }))
        options.onFront?.(front.points);
      timer ??= setTimeout(stop, this.patience * 1000);
    };
    const result = await solveModel(spec, instance, this.modelFor(lead), {
      ...options,
      validate: false,
      timeLimit: secondsUntil(this.deadline),
      signal: control.signal,
      onParameters: before.length === 0 ? options.onParameters : undefined,
      onBest: hear,
      onSolution: hear,
      onProgress: ({ searching, engines, objective }) => {
        modelsBest = objective;
        options.onProgress?.({ searching, engines, solutions: front.points.length });
      },
    }).finally(() => {
      clearTimeout(timer);
      options.signal?.removeEventListener("abort", stop);
    });
    const agrees = equal(rotated(best, lead), modelsBest ?? null);
    if (result.count > 0 && (front.points === before || !agrees)) {
      const hint = "if it is a stored model, generate it again";
      throw new SolverError("the model's objective is not the specification's", hint);
    }
    if (result.status === "optimal") {
      front.proveUpTo(best, lead);
      const leading = best[lead];
      if (leading !== undefined) this.limits.set(lead, leading);
    } else if (result.status === "unsatisfiable") front.proveAll();
    else this.turns++;
    return result;
  }
}

/** The result is `optimal` and `exhausted` only if the front is complete. Throws as `solveModel` does. */
export async function solveFront(
  spec: Specification,
  instance: Instance,
  model: Source,
  options: FrontOptions = {},
): Promise<FrontResult> {
  requireTradeOff(spec);
  if (isStreamlined(model)) {
    const message = `${model.name} is streamlined, so it may lack points of the Pareto front`;
    fail(message, undefined, "use a model without streamliners");
  }
  const search = new Search(spec, instance, model, options);
  const validated = deadlineAfter(options.timeLimit) + VALIDATION_MILLISECONDS;
  const checked = new WeakMap<Point["values"], readonly Diagnostic[] | undefined>();
  // It is done after each round too, so that little is left for the time limit's grace.
  const validate = (): void => {
    for (const { values } of search.front.points.filter((each) => !checked.has(each.values))) {
      const check = (): Diagnostic[] => validateSolution(spec, instance, values);
      checked.set(values, options.validate ? unlessLate(validated, check) : []);
    }
  };
  let solutions: Point[] = [];
  const last = await search.run(validate).finally(() => {
    validate();
    solutions = search.front.points.map((point) => ({
      ...point,
      text: marked(point),
      faults: checked.get(point.values),
    }));
    for (const point of solutions) options.onSolution?.(point);
  });
  if (solutions.length === 0) return { ...last, solutions };
  const exhausted = last.status === "unsatisfiable";
  return {
    status: exhausted ? "optimal" : "satisfiable",
    exhausted,
    stopped: exhausted ? undefined : (last.stopped ?? "signal"),
    doubt: last.doubt,
    statistics: last.statistics,
    count: solutions.length,
    solutions,
  };
}
