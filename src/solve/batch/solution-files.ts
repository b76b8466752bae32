/** The two ways to store a run's solutions. Neither keeps them in memory. */
import { suffixOf, type Format } from "../../translate/solution.js";
import { BYTE_ORDER_MARK, forExcel } from "../../translate/tables/csv-text.js";
import type { Solution } from "../solve.js";
import type { RunFolder } from "./run-folder.js";

export interface SolutionFiles {
  /** How the name of the file with the first, or the best, solution ends. */
  readonly firstEnding: string;
  /** Writes the best solution so far, where the run's answer will be. */
  keep(text: string, other: string | undefined): void;
  /** Gives the solution's own file, if it has one. `other` is its text in JSON or CSV, where that is wanted too. */
  add(solution: Solution, other: string | undefined): string | undefined;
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

const asFile = (text: string | undefined, format: Format): string | undefined =>
  text && format === "csv" ? forExcel(text) : text;

export const oneFileEach: Store = (run, { format, solutions = 1, pareto }) => {
  const suffix = suffixOf(format);
  let count = 0;
  const firstEnding = `-solution${sixDigits(1)}.solution`;
  return {
    firstEnding,
    keep: (text, other) => run.keep(firstEnding, text, suffix, asFile(other, format)),
    add({ text, objective }, other) {
      run.supersede();
      const number = sixDigits(++count);
      const copy = pareto || (solutions > 1 && objective === undefined) ? `-${number}` : "";
      const write = (extension: string, content: string): string =>
        run.write(`-solution${number}${extension}`, content, copy + extension);
      const plain = write(".solution", text);
      const content = asFile(other, format);
      return content ? write(`.solution${suffix}`, content) : plain;
    },
    finish: run.supersede,
    discard: () => undefined,
  };
};

export const inOneFile: Store = (run, { format }) => {
  const plain = run.draft();
  const suffix = suffixOf(format);
  const other = format === "plain" ? undefined : run.draft();
  let count = 0;
  return {
    firstEnding: ".solutions",
    keep(text, own) {
      const list = own && format === "json" ? `[\n${own.trimEnd()}\n]\n` : asFile(own, format);
      run.keep(".solutions", entryOf(1, text), suffix, list);
    },
    add({ text }, own = "") {
      plain.add(entryOf(++count, text));
      if (format === "csv")
        other?.add(`${count === 1 ? BYTE_ORDER_MARK : "\n"}# solution ${count}\n${own}`);
      else other?.add(format === "json" ? `${count === 1 ? "[" : ","}\n${own.trimEnd()}` : own);
      return undefined;
    },
    finish() {
      if (format === "json") other?.add(count === 0 ? "[]\n" : "\n]\n");
      run.supersede();
      run.adopt(".solutions", plain);
      if (other) run.adopt(`.solutions${suffix}`, other);
    },
    discard() {
      plain.discard();
      other?.discard();
    },
  };
};
