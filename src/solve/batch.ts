/** Solves each model on each instance, and writes the models, parameters and solutions. */
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import type { Specification } from "../check/specification.js";
import type { Model } from "../emit/model.js";
import { attemptTo } from "../files/system-error.js";
import { writeAtomically, type OutputFolder } from "../files/write.js";
import { InputError, type Source } from "../syntax/diagnostic.js";
import { readInstance, type Instance } from "../translate/instance.js";
import { showSolution } from "../translate/solution.js";
import { SolverError } from "./backend.js";
import {
  solveModel,
  Undecodable,
  type Solution,
  type SolveOptions,
  type SolveResult,
} from "./solve.js";

export interface NamedInstance {
  /** The parameter file's name without its extension, made unique. Empty if there is no file. */
  readonly name: string;
  readonly parameters?: Source;
  readonly instance: Instance;
}

export const stemOf = (path: string): string => basename(path, extname(path));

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

export function instancesOf(spec: Specification, files: readonly Source[]): NamedInstance[] {
  if (files.length === 0) return [{ name: "", instance: readInstance(spec, undefined) }];
  const taken = new Set<string>();
  return files.map((parameters) => ({
    name: claim(stemOf(parameters.name), taken),
    parameters,
    instance: files.length > 1 ? readNaming(spec, parameters) : readInstance(spec, parameters),
  }));
}

export interface BatchOptions extends Omit<SolveOptions, "onSolution" | "onParameters"> {
  /** Opening removes an earlier run's files, so it waits until there is a model to replace them. */
  readonly openFolder: () => OutputFolder;
  readonly outputDirectory: string;
  readonly format: "plain" | "json";
  /** Also write each solution beside the specification. */
  readonly copy: boolean;
  readonly onSolution: (solution: Solution, path: string, text: string) => void;
  /** `run` is the start of the run's file names, such as `model000001-small`. */
  readonly onEnd: (run: string, result: SolveResult | SolverError | Undecodable) => void;
}

const joined = (...parts: (string | false)[]): string => parts.filter(Boolean).join("-");

/** A file beside the specification is an earlier run's copy if that run's folder holds the same text. */
function removeCopies(spec: string, output: string, inputs: readonly (string | undefined)[]): void {
  const solutionsIn = (folder: string, prefix: string): string[] =>
    (existsSync(folder) && statSync(folder).isDirectory()
      ? readdirSync(folder, { withFileTypes: true })
      : []
    )
      .filter(
        (entry) =>
          entry.isFile() &&
          entry.name.startsWith(prefix) &&
          /\.solution(?:\.json)?$/.test(entry.name),
      )
      .map(({ name }) => join(folder, name));
  attemptTo("remove an earlier run's copies", () => {
    const earlier = new Set(solutionsIn(output, "model").map((path) => readFileSync(path, "utf8")));
    const isCopy = (path: string): boolean =>
      /^(?:-.*)?\.solution(?:\.json)?$/.test(basename(path).slice(stemOf(spec).length));
    for (const path of solutionsIn(dirname(spec), stemOf(spec)).filter(isCopy)) {
      if (!inputs.includes(path) && earlier.has(readFileSync(path, "utf8"))) rmSync(path);
    }
  });
}

export async function solveBatch(
  spec: Specification,
  instances: readonly NamedInstance[],
  models: Iterable<Pick<Model, "name" | "text">>,
  options: BatchOptions,
): Promise<void> {
  const { format, solutions = 1 } = options;
  const inputs = [spec.source.name, ...instances.map(({ parameters }) => parameters?.name)];
  let opened: OutputFolder | undefined;
  for (const { name: modelName, text } of models) {
    const first = !opened;
    if (first && options.copy) removeCopies(spec.source.name, options.outputDirectory, inputs);
    const folder = (opened ??= options.openFolder());
    const target = join(folder.path, `${modelName}.eprime`);
    const written =
      resolve(target) === resolve(spec.source.name)
        ? target
        : folder.write(`${modelName}.eprime`, text);
    const model = spec.dialect === "prime" ? spec.source : { name: written, text };
    for (const { name, instance } of instances) {
      if (options.signal?.aborted) return;
      const run = joined(modelName, name);
      let count = 0;
      const onSolution = (solution: Solution): void => {
        const number = String(++count).padStart(6, "0");
        const numbered = solutions > 1 && solution.objective === undefined;
        const copy = joined(
          stemOf(spec.source.name),
          !first && modelName,
          name,
          numbered && number,
        );
        const write = (extension: string, content: string): [path: string, text: string] => {
          if (options.copy)
            writeAtomically(join(dirname(spec.source.name), copy + extension), content, inputs);
          return [folder.write(`${run}-solution${number}${extension}`, content), content];
        };
        const plain = write(".solution", solution.text);
        const json = format === "json" && showSolution(spec, instance, solution.values, format);
        options.onSolution(solution, ...(json ? write(".solution.json", json) : plain));
      };
      const onParameters = (content: string): string =>
        folder.write(`${run}.eprime-param`, content);
      const result = await solveModel(spec, instance, model, {
        ...options,
        onParameters,
        onSolution,
      }).catch((error: unknown) => {
        if (error instanceof SolverError || error instanceof Undecodable) return error;
        throw error;
      });
      options.onEnd(run, result);
    }
  }
}
