/** The copies of results that `--copy-solutions` keeps beside the specification. */
import { rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fingerprintOf } from "../../files/ledger.js";
import { stemOf } from "../../files/names.js";
import { attemptTo } from "../../files/system-error.js";
import { isAmong, writeAtomically, type Content } from "../../files/write.js";

const RESULT =
  /^(model\d+|.*?)(-.*?)??(?:-solution(\d{6,}))?(\.solutions?(?:\.json|\.csv)?|\.stats\.json)$/s;

export class Copies {
  constructor(
    private readonly specification: string,
    private readonly inputs: readonly (string | undefined)[],
  ) {}

  private pathOf(rest: string): string {
    return join(dirname(this.specification), stemOf(this.specification) + rest);
  }

  /** `rest` is what follows the specification's name, such as `-small.solution`. */
  write(rest: string, content: Content): string {
    writeAtomically(this.pathOf(rest), content, this.inputs);
    return this.pathOf(rest);
  }

  /** Removes the copy of a result in the output folder, unless the copy has been edited. */
  removeCopyOf(result: string): void {
    const [, model, instance = "", number, extension] = RESULT.exec(basename(result)) ?? [];
    if (!extension) return;
    const runs = [instance, `-${model}${instance}`];
    const names = number ? runs.flatMap((run) => [run, `${run}-${number}`]) : runs;
    attemptTo("remove an earlier run's copies", () => {
      const mark = fingerprintOf(result);
      for (const copy of names.map((name) => this.pathOf(name + extension)))
        if (mark && fingerprintOf(copy) === mark && !isAmong(copy, this.inputs)) rmSync(copy);
    });
  }
}
