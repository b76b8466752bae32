/** The two ways to store a run's solutions. Neither keeps them in memory. */
import type { Format } from "../../translate/solution.js";
import type { Solution } from "../solve.js";
import type { RunFolder } from "./run-folder.js";

export interface SolutionFiles {
  /** How the name of the file with the first, or the best, solution ends. */
  readonly firstEnding: string;
  /** Writes the best solution so far, where the run's answer will be. */
  keep(text: string, json: string | undefined): void;
  /** Gives the solution's own file, if it has one. `json` is its text where JSON is wanted too. */
  add(solution: Solution, json: string | undefined): string | undefined;
  /** The run has an answer, which replaces the last run's. */
  finish(): void;
  /** Removes what has not been finished. */
  discard(): void;
}

type Store = (
  run: RunFolder,
  options: { readonly format: Format; readonly solutions?: number; readonly pareto?: boolean },
) => SolutionFiles;

const sixDigits = (number: number): string => String(number).padStart(6, "0");

/** One of several solutions in a file. */
export const entryOf = (number: number, text: string): string =>
  `$ Solution: ${sixDigits(number)}\n${text}\n`;

export const oneFileEach: Store = (run, { solutions = 1, pareto }) => {
  let count = 0;
  const firstEnding = `-solution${sixDigits(1)}.solution`;
  return {
    firstEnding,
    keep: (text, json) => run.keep(firstEnding, text, json),
    add({ text, objective }, json) {
      run.supersede();
      const number = sixDigits(++count);
      const copy = pareto || (solutions > 1 && objective === undefined) ? `-${number}` : "";
      const write = (extension: string, content: string): string =>
        run.write(`-solution${number}${extension}`, content, copy + extension);
      const plain = write(".solution", text);
      return json ? write(".solution.json", json) : plain;
    },
    finish: run.supersede,
    discard: () => undefined,
  };
};

export const inOneFile: Store = (run, { format }) => {
  const plain = run.draft();
  const json = format === "plain" ? undefined : run.draft();
  let count = 0;
  return {
    firstEnding: ".solutions",
    keep(text, own) {
      const list = own && format === "json" ? `[\n${own.trimEnd()}\n]\n` : own;
      run.keep(".solutions", entryOf(1, text), list);
    },
    add({ text }, own = "") {
      plain.add(entryOf(++count, text));
      json?.add(format === "json" ? `${count === 1 ? "[" : ","}\n${own.trimEnd()}` : own);
      return undefined;
    },
    finish() {
      if (format === "json") json?.add(count === 0 ? "[]\n" : "\n]\n");
      run.supersede();
      run.adopt(".solutions", plain);
      if (json) run.adopt(".solutions.json", json);
    },
    discard() {
      plain.discard();
      json?.discard();
    },
  };
};
