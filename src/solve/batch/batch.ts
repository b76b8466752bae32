/** Solves each model on each instance, and writes the models, parameters and solutions. */
import { join } from "node:path";
import { hasObjective, type Specification } from "../../check/specification.js";
import { modelName } from "../../emit/models.js";
import { OutputFolder, type OutputOptions } from "../../files/output-folder.js";
import type { Source } from "../../syntax/diagnostic.js";
import { pathsOf } from "../../translate/parameters.js";
import { showSolution, type Format } from "../../translate/solution.js";
import { solveAhead, type AheadOptions, type Streamlined } from "../ahead.js";
import { SolverError } from "../../engines/backend.js";
import type { Point } from "../pareto/front.js";
import { solveFront } from "../pareto/search.js";
import { markedJson, markedTables, type Standing } from "../pareto/show.js";
import type { Rivals } from "../race/rival.js";
import { timedOut } from "../run.js";
import { Undecodable, type Solution, type SolveResult } from "../solve.js";
import { secondsSince, unlessLate } from "../../engines/time-limit.js";
import { BestSoFar } from "./best-so-far.js";
import { Copies } from "./copies.js";
import { FrontSoFar } from "./front-so-far.js";
import type { NamedInstance } from "./instances.js";
import { omissionOf } from "../renamings.js";
import { RunFolder } from "./run-folder.js";
import { inOneFile, oneFileEach } from "./solution-files.js";
import { reportsOf, type Ending } from "./statistics.js";

export interface NamedModel {
  readonly name: string;
  readonly text: string;
  /** It is in the output folder already, and stays as it is. */
  readonly existing?: boolean;
  /** It leaves symmetries unbroken, so it may find one solution many times. */
  readonly kernel?: boolean;
  /** Its streamlined forms, to be tried before it. */
  readonly ahead?: readonly Streamlined[];
  /** Present if the user has not chosen it, so that others may race against it. */
  readonly rivals?: Rivals;
}

export interface BatchOptions
  extends
    Omit<AheadOptions, "onSolution" | "onBest" | "onParameters">,
    Pick<OutputOptions, "warn" | "note" | "manifest" | "spared"> {
  readonly outputDirectory: string;
  readonly format: Format;
  readonly oneFile: boolean;
  /** Give a solution for each point of the Pareto front, in place of the best. */
  readonly pareto?: boolean;
  /** Also write each run's results beside the specification. */
  readonly copy: boolean;
  /** Seconds that the command has already used, apart from reading the instances. */
  readonly spent: number;
  /** `path` is the solution's own file, if it has one. `text` is in the format asked for. */
  readonly onSolution: (solution: Solution, text: string, path?: string) => void;
  /** Hears of the files that hold all of a run's solutions, and of copies of solutions. */
  readonly onFile: (path: string, kind: "all" | "copy") => void;
  /** `run` is the start of the run's file names, such as `model000001-small`. */
  readonly onEnd: (run: string, ending: Ending, instance?: NamedInstance) => void;
}

const joined = (...parts: (string | false)[]): string => parts.filter(Boolean).join("-");

const outOfTime = (seconds: number): SolveResult => ({
  ...timedOut(seconds),
  count: 0,
  solutions: [],
});

class Batch {
  private readonly inputs: readonly (string | undefined)[];
  private readonly copies?: Copies;
  private opened?: OutputFolder;

  constructor(
    private readonly spec: Specification,
    private readonly instances: readonly NamedInstance[],
    private readonly options: BatchOptions,
  ) {
    this.inputs = [spec.source.name, ...instances.flatMap(({ parameters }) => pathsOf(parameters))];
    if (options.copy) this.copies = new Copies(spec.source.name, this.inputs);
  }

  /** Made only once there is a model to put in it. */
  private get folder(): OutputFolder {
    const { outputDirectory, warn, note, manifest, spared } = this.options;
    const onRemove = (name: string): void => this.copies?.removeCopyOf(join(outputDirectory, name));
    this.opened ??= new OutputFolder(outputDirectory, {
      inputs: this.inputs,
      warn,
      note,
      spared,
      onRemove,
      manifest,
    });
    return this.opened;
  }

  /** Work that several runs share counts against the time limit of the first of them. */
  async solve(models: Iterator<NamedModel>): Promise<void> {
    const { timeLimit = Infinity, signal } = this.options;
    const quickest = Math.min(...this.instances.map(({ seconds }) => seconds));
    for (let number = 1; ; number++) {
      const started = performance.now() - (number === 1 ? this.options.spent * 1000 : 0);
      const deadline = started + (timeLimit - (number === 1 ? quickest : 0)) * 1000;
      const next = unlessLate(deadline, () => models.next());
      if (!next) return this.endUnrefined(number);
      if (next.done) return;
      const model = this.place(next.value);
      let shared = secondsSince(started);
      for (const instance of this.instances) {
        if (signal?.aborted) return;
        const spent = shared + (number === 1 ? instance.seconds : 0);
        await this.run(next.value, model, instance, { spent, first: number === 1 });
        shared = 0;
      }
    }
  }

  close(): void {
    this.opened?.close();
  }

  private place({ name, text, existing }: NamedModel): Source {
    const { folder, spec } = this;
    if (existing) folder.reserveModel(name, text);
    else folder.writeModel(name, text);
    return spec.dialect === "prime"
      ? spec.source
      : { name: join(folder.path, `${name}.eprime`), text };
  }

  private open(model: string, { name, parameters }: NamedInstance, first: boolean): RunFolder {
    const { folder, copies, options } = this;
    const files = folder.startRun(joined(model, name), parameters);
    const stem = (first ? "" : `-${model}`) + files.name.slice(model.length);
    return new RunFolder(folder, files, copies && { copies, stem }, options.onFile);
  }

  private record(
    model: string,
    run: RunFolder,
    { parameters }: NamedInstance,
    ending: Ending,
  ): void {
    const { spec, options } = this;
    const { found, proved } = ending.result.authors ?? {};
    for (const rival of new Set([found, proved])) {
      if (typeof rival !== "object") continue;
      run.write(`.${rival.name}.eprime`, this.folder.asWritten(rival.text));
      run.write(`.${rival.name}.eprime-param`, rival.parameters);
    }
    const subject = {
      model,
      run: run.name,
      solver: options.solver,
      essence: spec.source.name,
      parameters: parameters?.name,
    };
    const { json, info } = reportsOf(subject, ending);
    run.write(".stats.json", json, ".stats.json");
    run.write(".eprime-info", info);
  }

  /** Time ran out before there was a model, which ends the batch. */
  private async endUnrefined(number: number): Promise<void> {
    const { start, timeLimit = 0 } = this.options;
    const [only] = this.instances;
    if (start && only) {
      // With no time the model is never read, and the answer is the solution that was given.
      const model = { name: modelName(number), text: "" };
      return this.run(model, model, only, { spent: timeLimit, first: number === 1 });
    }
    const ending = { result: outOfTime(timeLimit) };
    for (const instance of this.instances)
      this.record(
        modelName(number),
        this.open(modelName(number), instance, number === 1),
        instance,
        ending,
      );
    this.options.onEnd(modelName(number), ending);
  }

  private async run(
    { name, kernel, ahead = [], rivals }: NamedModel,
    model: Source,
    named: NamedInstance,
    { spent, first }: { spent: number; first: boolean },
  ): Promise<void> {
    const { spec, options } = this;
    const { format, counting, timeLimit = Infinity } = options;
    const run = this.open(name, named, first);
    const { instance } = named;
    const front: Standing[] | undefined = options.pareto ? [] : undefined;
    const end = (outcome: Ending): void => {
      const ending = front ? { ...outcome, objective: undefined, front } : outcome;
      this.record(name, run, named, ending);
      options.onEnd(run.name, ending, named);
    };
    if (!instance) return end({ result: outOfTime(named.seconds) });

    const store = (options.oneFile ? inOneFile : oneFileEach)(run, options);
    const best = hasObjective(spec) ? new BestSoFar(spec, run, store, options.warn) : undefined;
    const soFar = new FrontSoFar(run, options.warn);
    const jsonOf = ({ values }: Solution): string | undefined =>
      format === "plain" ? undefined : showSolution(spec, instance, values, format, options);
    const started = performance.now();
    let count = 0;
    let objective: Solution["objective"];
    const onSolution = (solution: Solution, json = jsonOf(solution)): void => {
      count++;
      objective = solution.objective;
      if (count === 1) best?.makeWayFor(solution);
      const path = counting ? undefined : store.add(solution, json);
      options.onSolution(solution, json ?? solution.text, path);
    };
    const onPoint = (point: Point): void => {
      front?.push(point);
      if (format === "csv") return onSolution(point, markedTables(spec, instance, point));
      const json = jsonOf(point);
      onSolution(point, json && markedJson(point, json));
    };
    const settings: AheadOptions = {
      ...options,
      rivals,
      kernel: kernel || options.kernel,
      timeLimit: timeLimit - spent,
      onParameters: (text) => run.write(".eprime-param", text),
      onSolution,
      onBest: (solution) => best?.keep(solution, jsonOf(solution)),
    };
    try {
      if (options.start) settings.onBest?.(options.start);
      const solving = front
        ? solveFront(spec, instance, model, {
            ...settings,
            onSolution: onPoint,
            onFront: (points) => soFar.keep(points),
          })
        : solveAhead(spec, instance, ahead, model, settings);
      const result = await solving.catch((error: unknown) => {
        if (error instanceof SolverError || error instanceof Undecodable) return error;
        throw error;
      });
      const unsatisfiable = !(result instanceof Error) && result.status === "unsatisfiable";
      if (!counting && (count > 0 || unsatisfiable)) store.finish();
      soFar.remove();
      const listing = !best && !unsatisfiable && (counting || (options.solutions ?? 1) > 1);
      const omission = listing ? omissionOf(model) : undefined;
      if (!(result instanceof Error)) return end({ result, objective, omission });
      const statistics = { buildSeconds: 0, searchSeconds: secondsSince(started) };
      const status = count > 0 ? "satisfiable" : "unknown";
      end({
        result: { ...outOfTime(0), status, stopped: "solver", count, statistics },
        objective,
        error: result,
      });
    } finally {
      store.discard();
    }
  }
}

export async function solveBatch(
  spec: Specification,
  instances: readonly NamedInstance[],
  models: Iterable<NamedModel>,
  options: BatchOptions,
): Promise<void> {
  const batch = new Batch(spec, instances, options);
  await batch.solve(models[Symbol.iterator]()).finally(() => batch.close());
}
