/** The copies of solutions that `--copy-solutions on` keeps beside the specification. */
import { rmSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { attemptTo } from "../files/system-error.js";
import { isAmong, readIfThere, writeAtomically } from "../files/write.js";

export const stemOf = (path: string): string => basename(path, extname(path));

const SOLUTION = /^(model\d+|.*?)(-.*)?-solution(\d{6,})(\.solution(?:\.json)?)$/s;

export class Copies {
  constructor(
    private readonly specification: string,
    private readonly inputs: readonly (string | undefined)[],
  ) {}

  private pathOf(rest: string): string {
    return join(dirname(this.specification), stemOf(this.specification) + rest);
  }

  /** `rest` is what follows the specification's name, such as `-small.solution`. */
  write(rest: string, text: string): void {
    writeAtomically(this.pathOf(rest), text, this.inputs);
  }

  /** Removes the copy of a solution in the output folder, unless the copy has been edited. */
  removeCopyOf(solution: string): void {
    const [, model, instance = "", number, extension] = SOLUTION.exec(basename(solution)) ?? [];
    if (!extension) return;
    const names = [instance, `-${model}${instance}`].flatMap((run) => [run, `${run}-${number}`]);
    attemptTo("remove an earlier run's copies", () => {
      const text = readIfThere(solution);
      for (const copy of names.map((name) => this.pathOf(name + extension)))
        if (readIfThere(copy) === text && !isAmong(copy, this.inputs)) rmSync(copy);
    });
  }
}
