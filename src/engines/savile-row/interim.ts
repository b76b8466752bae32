/**
 * Savile Row passes on the best solution only once its solver has ended. Minion lists each better one
 * in a file as it goes, and a second Savile Row can translate a line of that file.
 */
import fs from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { readIfThere } from "../../files/write.js";
import type { NonEmpty } from "../../syntax/containers.js";
import { runProgram } from "../programs.js";
import { callsIn } from "./witness.js";

/** With these, the first Savile Row leaves the table that the second needs. */
export const SYMBOL_FLAGS = ["-save-symbols", "-out-aux", "symbols"];

/** A search that ends within this time starts no second Java. */
const LOOK_MILLISECONDS = 400;

/** Minion's latest solution. The line after it may be half written. */
function latestLine(folder: string): string | undefined {
  const args = callsIn(folder).at(-1)?.args ?? [];
  const name = args.includes("-solsout") && args[args.indexOf("-solsout") + 1];
  return name ? readIfThere(join(folder, name)).split("\n").at(-2) : undefined;
}

/** Passes on the text of each latest solution, until `stop` fires. `command` starts Savile Row. */
export async function followMinion(
  command: NonEmpty<string>,
  folder: string,
  stop: AbortSignal,
  onSolution: (text: string) => void,
): Promise<void> {
  const files = ["-out-aux", "symbols", "-minion-sol-file", "line", "-out-solution", "latest"];
  let translated: string | undefined;
  while (await pause(LOOK_MILLISECONDS, true, { signal: stop }).catch(() => false)) {
    const line = latestLine(folder);
    if (!line || line === translated) continue;
    translated = line;
    fs.writeFileSync(join(folder, "line"), `${line}\n`);
    const status = await runProgram({
      command: [...command, "-mode", "ReadSolution", ...files],
      folder,
      stop,
      onLine: () => undefined,
    });
    if (status === 0 && !stop.aborted) onSolution(readIfThere(join(folder, "latest")));
  }
}
