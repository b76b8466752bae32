import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

let root: string | undefined;

/** The folder that holds package.json and rules/, whether this runs from dist/ or from src/. */
export const packageRoot = (): string => (root ??= findRoot());

function findRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json"))) {
    if (dirname(folder) === folder) throw new Error("Tincture's package.json is missing");
    folder = dirname(folder);
  }
  return folder;
}
