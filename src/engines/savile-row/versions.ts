/** The versions of Savile Row and its back ends, in their own words. */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { NonEmpty } from "../../syntax/containers.js";

/** How a program is asked for its version. */
export interface VersionQuery {
  readonly flag: string;
  /** Its first group is the version, in what the program prints. */
  readonly answer: RegExp;
}

/** Most print a line such as "4.0.1", "sc2021" or "Z3 version 4.8.12 - 64 bit". */
export const USUAL_QUERY: VersionQuery = {
  flag: "--version",
  answer: /(?:^|\s)v?(\d+\.\d[\w.+-]*|^\w*\d\w*$)/m,
};

export const SAVILE_ROW_QUERY: VersionQuery = { flag: "-help", answer: /^Savile Row (\d\S*)/m };

/**
 * `file` is the program that `command` starts. A version such as Minion's "2" covers years of changes,
 * so the start of the file's SHA-256 goes with it.
 */
export function versionOf(
  [program, ...args]: NonEmpty<string>,
  file: string,
  { flag, answer }: VersionQuery,
): string {
  const { stdout, stderr } = spawnSync(program, [...args, flag], {
    encoding: "utf8",
    input: "",
    timeout: 30_000,
  });
  const version = answer.exec(`${stdout}\n${stderr}`)?.[1];
  if (version?.includes(".")) return version;
  const checksum = createHash("sha256").update(readFileSync(file)).digest("hex").slice(0, 8);
  return `${version ?? "of unknown version"} (build ${checksum})`;
}
