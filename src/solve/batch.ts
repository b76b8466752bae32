/** Solves each model on each instance, and writes the models, parameters and solutions. */
import { join, resolve } from "node:path";
import type { Specification } from "../check/specification.js";
import type { Model } from "../emit/model.js";
import { modelName } from "../emit/models.js";
import { OutputFolder, type OutputOptions } from "../files/output-folder.js";
import { InputError, type Source } from "../syntax/diagnostic.js";
import { readInstance, type Instance } from "../translate/instance.js";
import { showSolution } from "../translate/solution.js";
import { SolverError } from "./backend.js";
import { Copies, stemOf } from "./copies.js";
import { timedOut } from "./prime.js";
import {
  solveModel,
  Undecodable,
  type Solution,
  type SolveOptions,
  type SolveResult,
} from "./solve.js";
import { deadlineAfter, unlessLate } from "./time-limit.js";

export interface NamedInstance {
  /** The parameter file's name without its extension, made unique. Empty if there is no file. */
  readonly name: string;
  readonly parameters?: Source;
  /** Absent if time ran out while it was read and checked. */
  readonly instance?: Instance;
  /** How long that took. */
  readonly seconds: number;
}

/** The name, or the first of `name-2`, `name-3`, … that is free. It is then taken. */
export function claim(name: string, taken: Set<string>): string {
  let free = name;
  for (let count = 2; taken.has(free); count++) free = `${name}-${count}`;
  taken.add(free);
  return free;
}

/** An error that lies in the specification, such as a false `where`, says which file caused it. */
function readNaming(spec: Specification, parameters: Source): Instance {
  try {
    return readInstance(spec, parameters);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const named = error.diagnostics.map((each) =>
      each.span?.source === spec.source
        ? { ...each, message: `${each.message}, with ${parameters.name}` }
        : each,
    );
    throw new InputError(named);
  }
}

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

/** Each instance has `timeLimit` seconds to be read and checked. */
export function instancesOf(
  spec: Specification,
  files: readonly Source[],
  timeLimit?: number,
): NamedInstance[] {
  const taken = new Set<string>();
  return (files.length > 0 ? files : [undefined]).map((parameters) => {
    const started = performance.now();
    const instance = unlessLate(deadlineAfter(timeLimit), () =>
      parameters && files.length > 1
        ? readNaming(spec, parameters)
        : readInstance(spec, parameters),
    );
    const name = parameters ? claim(stemOf(parameters.name), taken) : "";
    return { name, parameters, instance, seconds: secondsSince(started) };
  });
}

type NamedModel = Pick<Model, "name" | "text">;

export interface BatchOptions
  extends Omit<SolveOptions, "onSolution" | "onParameters">, Pick<OutputOptions, "warn" | "note"> {
  readonly outputDirectory: string;
  readonly format: "plain" | "json";
  /** Also write each solution beside the specification. */
  readonly copy: boolean;
  /** Seconds that the command has already used, apart from reading the instances. */
  readonly spent: number;
  readonly onSolution: (solution: Solution, path: string, text: string) => void;
  /** `run` is the start of the run's file names, such as `model000001-small`. */
  readonly onEnd: (run: string, result: SolveResult | SolverError | Undecodable) => void;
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
    this.inputs = [spec.source.name, ...instances.map(({ parameters }) => parameters?.name)];
    if (options.copy) this.copies = new Copies(spec.source.name, this.inputs);
  }

  /** Made only once there is a model to put in it. */
  private get folder(): OutputFolder {
    const { outputDirectory, warn, note } = this.options;
    const onRemove = (name: string): void => this.copies?.removeCopyOf(join(outputDirectory, name));
    this.opened ??= new OutputFolder(outputDirectory, {
      inputs: this.inputs,
      warn,
      note,
      onRemove,
    });
    return this.opened;
  }

  /** Work that several runs share counts against the time limit of the first of them. */
  async solve(models: Iterator<NamedModel>): Promise<void> {
    const { timeLimit = Infinity, signal, onEnd } = this.options;
    const quickest = Math.min(...this.instances.map(({ seconds }) => seconds));
    for (let number = 1; ; number++) {
      const started = performance.now() - (number === 1 ? this.options.spent * 1000 : 0);
      const deadline = started + (timeLimit - (number === 1 ? quickest : 0)) * 1000;
      const next = unlessLate(deadline, () => models.next());
      if (!next) return onEnd(modelName(number), outOfTime(timeLimit));
      if (next.done) return;
      const model = this.place(next.value);
      let shared = secondsSince(started);
      for (const instance of this.instances) {
        if (signal?.aborted) return;
        const spent = shared + (number === 1 ? instance.seconds : 0);
        await this.run(next.value.name, model, instance, { spent, first: number === 1 });
        shared = 0;
      }
    }
  }

  close(): void {
    this.opened?.close();
  }

  private place({ name, text }: NamedModel): Source {
    const { folder, spec } = this;
    const target = join(folder.path, `${name}.eprime`);
    if (resolve(target) === resolve(spec.source.name)) folder.reserveModel(name, text);
    else folder.writeModel(name, text);
    return spec.dialect === "prime" ? spec.source : { name: target, text };
  }

  private async run(
    name: string,
    model: Source,
    { instance, parameters, ...named }: NamedInstance,
    { spent, first }: { spent: number; first: boolean },
  ): Promise<void> {
    const { spec, folder, options } = this;
    const { format, solutions = 1, timeLimit = Infinity } = options;
    if (!instance) return options.onEnd(joined(name, named.name), outOfTime(named.seconds));
    const files = folder.startRun(joined(name, named.name), parameters);
    let count = 0;
    const onSolution = (solution: Solution): void => {
      files.supersede();
      const number = String(++count).padStart(6, "0");
      const numbered = solutions > 1 && solution.objective === undefined;
      const copy = `${first ? "" : `-${name}`}${files.name.slice(name.length)}${numbered ? `-${number}` : ""}`;
      const write = (extension: string, text: string): [path: string, text: string] => {
        const path = folder.write(`${files.name}-solution${number}${extension}`, text);
        this.copies?.write(copy + extension, text);
        return [path, text];
      };
      const plain = write(".solution", solution.text);
      const json = format === "json" && showSolution(spec, instance, solution.values, format);
      options.onSolution(solution, ...(json ? write(".solution.json", json) : plain));
    };
    try {
      const result = await solveModel(spec, instance, model, {
        ...options,
        timeLimit: timeLimit - spent,
        onParameters: (text) => folder.write(`${files.name}.eprime-param`, text),
        onSolution,
      });
      if (result.status === "unsatisfiable") files.supersede();
      options.onEnd(files.name, result);
    } catch (error) {
      if (!(error instanceof SolverError || error instanceof Undecodable)) throw error;
      options.onEnd(files.name, error);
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
