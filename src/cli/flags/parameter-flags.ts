/** The flags and arguments that name the files of one instance. */
import { Option } from "commander";
import { readParameters } from "../../files/parameters.js";
import type { Source } from "../../syntax/diagnostic.js";
import { warn } from "../terminal.js";
import { repeated } from "./flags.js";

export const parametersOption = (flag: string, whose: string): Option =>
  new Option(`${flag} <file>`, `${whose}: Essence, JSON, CSV or a folder; repeatable for tables`) //
    .argParser(repeated);

/** As with any flag that is given twice, the last counts. */
export function readOneInstance(paths: readonly string[] = []): Source | undefined {
  const all = readParameters(paths);
  const last = all.at(-1);
  if (all.length > 1)
    warn(`these files make ${all.length} instances, and only '${last?.name}' is used`);
  return last;
}
