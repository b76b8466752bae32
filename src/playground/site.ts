/** The files of the playground. Serving it and writing it out use the same ones. */
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { packageRoot } from "../files/package-root.js";
import { packageScript } from "../engines/minizinc/thread.js";
import type { PackedSolver } from "./messages.js";

/** A script is the only kind of file that a page can load when it is opened from a folder. */
function solverScript(): string {
  const folder = dirname(packageScript());
  const packed = (name: string): string =>
    gzipSync(readFileSync(join(folder, name)), { level: 3 }).toString("base64");
  const files: PackedSolver = {
    worker: packed("minizinc-worker.js"),
    wasm: packed("minizinc.wasm"),
    data: packed("minizinc.data"),
  };
  const notice = readFileSync(join(folder, "..", "LICENSE"), "utf8").replaceAll("*/", "* /");
  return `/*! MiniZinc, from https://github.com/MiniZinc/minizinc-js\n${notice}*/\nself.tinctureSolver = ${JSON.stringify(files)};\n`;
}

/** Each is read only when it is asked for. */
export function siteFiles(): Map<string, () => string> {
  const folder = join(packageRoot(), "dist", "playground");
  let solver: string | undefined;
  const built = readdirSync(folder).map(
    (name) => [name, () => readFileSync(join(folder, name), "utf8")] as const,
  );
  return new Map([...built, ["solver.js", () => (solver ??= solverScript())]]);
}
